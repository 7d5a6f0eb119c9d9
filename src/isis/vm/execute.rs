//! Runs the instructions of one frame, until it calls or returns.

use std::rc::Rc;

use super::{Code, Home, Op, Register};
use crate::isis::fault::Halt;
use crate::isis::globals::Globals;
use crate::isis::primitives::Primitive;
use crate::isis::runtime::Runtime;
use crate::isis::value::{Closure, Value, Values};
use crate::limits;

/// Why a frame has stopped.
pub enum Exit {
    Call { result: Register, callee: Register, count: u32 },
    TailCall { callee: Register, count: u32 },
    Return(Register),
    Resume,
}

/// `registers` starts at the frame. `next` is left at the instruction after the one that stopped.
#[inline(always)]
pub fn execute(
    code: &Code,
    next: &mut usize,
    registers: &mut [Value],
    runtime: &mut Runtime,
) -> Result<Exit, Halt> {
    let ops = code.ops.as_slice();
    loop {
        let op = &ops[*next];
        *next += 1;
        match *op {
            Op::Constant { result, index } => {
                registers[result as usize].set(code.constants[index as usize].share());
            }
            Op::Copy { result, source } => {
                let value = registers[source as usize].share();
                registers[result as usize].set(value);
            }
            Op::Move { result, source } => {
                let value = registers[source as usize].take();
                registers[result as usize].set(value);
            }
            Op::Global { result, slot } => {
                let value = match runtime.globals.get(slot) {
                    Some(value) => value.share(),
                    None => runtime.undefined(slot, &code.spans[*next - 1]),
                };
                registers[result as usize].set(value);
            }
            Op::IsBound { result, slot } => {
                registers[result as usize].set(Value::boolean(runtime.globals.get(slot).is_some()));
            }
            Op::Load { result, home } => {
                let value = load(home, registers, &runtime.globals);
                registers[result as usize].set(value);
            }
            Op::Store { home, source } => {
                let value = registers[source as usize].take();
                store(home, value, registers, &mut runtime.globals);
            }
            Op::MakeCell { register } => {
                let register = &mut registers[register as usize];
                *register = runtime.collector.new_cell(register.take())?;
            }
            Op::MakeList { result, first, count } => {
                let elements = &mut registers[first as usize..][..count as usize];
                registers[result as usize] = Value::gather(elements);
            }
            Op::MakeClosure { result, index } => {
                registers[result as usize] = close(&code.procedures[index as usize], registers);
            }

            Op::OperateOne { operator, result, operand } => {
                if runtime.globals.is_intact(operator)
                    && let Some(value) = operator.on_one(&registers[operand as usize])
                {
                    registers[result as usize].set(value);
                } else if let Some(call) = operate(code, *next, registers, &runtime.globals) {
                    return Ok(call);
                }
            }
            Op::Operate { operator, result, left, right } => {
                match (&registers[left as usize], &registers[right as usize]) {
                    _ if !runtime.globals.is_intact(operator) => {}
                    (Value::Int(a), Value::Int(b)) => {
                        if let Some(integer) = operator.on_integers(a.get(), b.get()) {
                            registers[result as usize].set(Value::integer(integer));
                            continue;
                        }
                    }
                    (Value::Real(a), Value::Real(b)) => {
                        if let Some(real) = operator.on_reals(a.get(), b.get()) {
                            registers[result as usize].set(Value::real(real));
                            continue;
                        }
                    }
                    _ => {}
                }
                if let Some(call) = operate(code, *next, registers, &runtime.globals) {
                    return Ok(call);
                }
            }
            Op::OperateInt { operator, result, left, right } => {
                if runtime.globals.is_intact(operator)
                    && let Some(left) = registers[left as usize].as_integer()
                    && let Some(integer) = operator.on_integers(left, right)
                {
                    registers[result as usize].set(Value::integer(integer));
                    continue;
                }
                if let Some(call) = operate(code, *next, registers, &runtime.globals) {
                    return Ok(call);
                }
            }
            Op::Compare { operator, when, left, right, to } => {
                let jumps = match (&registers[left as usize], &registers[right as usize]) {
                    _ if !runtime.globals.is_intact(operator) => continue,
                    (Value::Int(left), Value::Int(right)) => when.include(left.get(), right.get()),
                    (Value::Real(left), Value::Real(right)) => {
                        when.include(left.get(), right.get())
                    }
                    (Value::Char(left), Value::Char(right)) if operator.is_equality() => {
                        when.include(left.get(), right.get())
                    }
                    _ => continue,
                };
                *next = branch(jumps, to, *next);
            }
            Op::CompareInt { operator, when, left, right, to } => {
                if let Some(left) = registers[left as usize].as_integer()
                    && runtime.globals.is_intact(operator)
                {
                    *next = branch(when.include(left, right), to, *next);
                }
            }

            Op::Jump { to } => *next = to as usize,
            Op::Loop { to } => {
                if runtime.signal.is_raised() {
                    limits::poll()?;
                }
                *next = to as usize;
            }
            Op::JumpIf { test, when, to } => {
                if registers[test as usize].is_true() == when {
                    *next = to as usize;
                }
            }
            Op::JumpIfUnequal { subject, case, to } => {
                if !registers[subject as usize].equals(&registers[case as usize])? {
                    *next = to as usize;
                }
            }

            Op::Index { result, list, index } => {
                if let Some(value) = element(&registers[list as usize], &registers[index as usize])
                {
                    registers[result as usize].set(value);
                    *next += 3;
                }
            }
            Op::Call { result, callee, count } => {
                let call = &mut registers[callee as usize..][..=count as usize];
                let value = match &mut *call {
                    [Value::Primitive(primitive), arguments @ ..]
                        if runs_at_once(primitive, runtime) =>
                    {
                        primitive.call(arguments, runtime, &code.spans[*next - 1])?
                    }
                    [list @ Value::List(_), index] => match element(list, index) {
                        Some(element) => element,
                        None => return Ok(Exit::Call { result, callee, count }),
                    },
                    _ => return Ok(Exit::Call { result, callee, count }),
                };
                Value::release_all(call);
                registers[result as usize].set(value);
            }
            Op::Update { home } => {
                *next += usize::from(update(home, code, *next, registers, runtime)?)
            }
            Op::TailCall { callee, count } => return Ok(Exit::TailCall { callee, count }),
            Op::Return { source } => return Ok(Exit::Return(source)),
            Op::Resume => return Ok(Exit::Resume),
        }
    }
}

#[inline(always)]
fn branch(jumps: bool, to: u32, next: usize) -> usize {
    const SKIPPED: usize = 2;
    if !jumps {
        return next + SKIPPED;
    }
    // Keeps this a branch, which the processor can predict, and not a conditional move.
    std::hint::black_box(());
    to as usize
}

/// The value of a call that is a list with a good index.
#[inline(always)]
fn element(list: &Value, index: &Value) -> Option<Value> {
    list.as_list()?.get(usize::try_from(index.as_integer()?).ok()?).map(Value::share)
}

/// Whether a call of the primitive needs no frame, for itself or for the tracer.
#[inline(always)]
fn runs_at_once(primitive: &Primitive, runtime: &Runtime) -> bool {
    !primitive.starts_task() && !runtime.tracer.is_active()
}

/// The operator instruction before `next`, in its less common cases.
///
/// If it needs an ordinary call, lays that out in the spare registers that follow every frame.
#[inline(never)]
fn operate(code: &Code, next: usize, registers: &mut [Value], globals: &Globals) -> Option<Exit> {
    let (operator, result, left, right) = match code.ops[next - 1] {
        Op::OperateOne { operator, result, operand } => (operator, result, operand, None),
        Op::Operate { operator, result, left, right } => {
            (operator, result, left, Some(registers[right as usize].share()))
        }
        Op::OperateInt { operator, result, left, right } => {
            (operator, result, left, Some(Value::integer(right)))
        }
        _ => unreachable!("only an operator's instruction comes here"),
    };
    let left = &registers[left as usize];
    if globals.is_intact(operator)
        && let Some(value) = right.as_ref().and_then(|right| operator.on_two(left, right))
    {
        registers[result as usize].set(value);
        return None;
    }
    let call = [globals.operator(operator), left.share()].into_iter().chain(right);
    registers[code.registers..].iter_mut().zip(call).for_each(|(spare, value)| spare.set(value));
    let (callee, count) = (code.registers as Register, operator.operands() as u32);
    Some(match code.ops[next] {
        Op::Return { source } if source == result => Exit::TailCall { callee, count },
        _ => Exit::Call { result, callee, count },
    })
}

/// Makes the call at `next`, if it is of a primitive on all or part of the list at `home`.
#[inline(never)]
fn update(
    home: Home,
    code: &Code,
    next: usize,
    registers: &mut [Value],
    runtime: &mut Runtime,
) -> Result<bool, Halt> {
    let Op::Call { result, callee, count } = code.ops[next] else { return Ok(false) };
    let arguments = callee as usize + 1..(callee + 1 + count) as usize;
    let Value::Primitive(primitive) = registers[callee as usize] else { return Ok(false) };
    if !runs_at_once(primitive, runtime) {
        return Ok(false);
    }
    let Value::List(old) = load(home, registers, &runtime.globals) else { return Ok(false) };
    let shares =
        |value: &Value| value.as_list().is_some_and(|list| list.shares_elements_with(&old));
    let Some(held) = arguments.clone().find(|&argument| shares(&registers[argument])) else {
        return Ok(false);
    };
    let (_, old_slots) = old.extent();
    drop(old);
    store(home, Value::Null, registers, &mut runtime.globals);
    // Registers past the call are dead, but an earlier test may have left the list in one.
    Value::release_all(&mut registers[arguments.end..code.registers]);
    match primitive.call(&mut registers[arguments.clone()], runtime, &code.spans[next]) {
        Ok(value) => {
            Value::release_all(&mut registers[arguments]);
            registers[result as usize].set(value);
            Ok(true)
        }
        Err(halt) => {
            let old = registers[held].as_list().map(|list| Value::List(list.window(old_slots)));
            store(home, old.unwrap_or_default(), registers, &mut runtime.globals);
            Err(halt)
        }
    }
}

/// The value or cell at `home`, which is not a global.
#[inline(always)]
fn local(home: Home, registers: &[Value]) -> &Value {
    match (home, &registers[0]) {
        (Home::Register(register), _) => &registers[register as usize],
        (Home::Capture(index), Value::Closure(closure)) => &closure.captures[index as usize],
        _ => unreachable!("register 0 holds the running closure"),
    }
}

#[inline(always)]
fn load(home: Home, registers: &[Value], globals: &Globals) -> Value {
    match home {
        Home::Global(slot) => globals.get(slot).cloned().unwrap_or_default(),
        _ => match local(home, registers) {
            Value::Cell(cell) => cell.borrow().share(),
            value => value.share(),
        },
    }
}

#[inline(always)]
fn store(home: Home, value: Value, registers: &[Value], globals: &mut Globals) {
    match home {
        Home::Global(slot) => globals.set(slot, value),
        _ => match local(home, registers) {
            Value::Cell(cell) => cell.borrow_mut().set(value),
            _ => unreachable!("a variable that is captured and set has a cell"),
        },
    }
}

#[inline(never)]
fn close(code: &Rc<Code>, registers: &[Value]) -> Value {
    let captures = code.captures.iter().map(|&home| local(home, registers).share()).collect();
    Value::Closure(Rc::new(Closure { code: code.clone(), captures: Values(captures) }))
}
