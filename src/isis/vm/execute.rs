//! Runs the instructions of one frame, until it calls or returns.

use std::rc::Rc;

use super::{Code, Home, Op, Operator, Register};
use crate::isis::fault::Halt;
use crate::isis::globals::Globals;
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
                registers[result as usize].set(code.constants[index as usize].clone());
            }
            Op::Copy { result, source } => {
                let value = registers[source as usize].clone();
                registers[result as usize].set(value);
            }
            Op::Move { result, source } => {
                let value = registers[source as usize].take();
                registers[result as usize].set(value);
            }
            Op::Global { result, slot } => {
                let value = match runtime.globals.get(slot) {
                    Some(value) => value.clone(),
                    None => runtime.undefined(slot, &code.spans[*next - 1]),
                };
                registers[result as usize].set(value);
            }
            Op::IsBound { result, slot } => {
                registers[result as usize].set(Value::Bool(runtime.globals.get(slot).is_some()));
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
                registers[result as usize] = elements.iter_mut().map(Value::take).collect();
            }
            Op::MakeClosure { result, index } => {
                registers[result as usize] = close(&code.procedures[index as usize], registers);
            }

            Op::Operate { operator, result, left, right } => {
                let (left, right) = (&registers[left as usize], &registers[right as usize]);
                match operator.quickly(left, right) {
                    Some(value) if runtime.globals.is_intact(operator) => {
                        registers[result as usize].set(value);
                    }
                    _ => {
                        let call =
                            [runtime.globals.operator(operator), left.clone(), right.clone()];
                        return Ok(call_operator(call, result, code, *next, registers));
                    }
                }
            }
            Op::OperateInt { operator, result, left, right } => {
                let left = &registers[left as usize];
                match operator.quickly(left, &Value::Int(right)) {
                    Some(value) if runtime.globals.is_intact(operator) => {
                        registers[result as usize].set(value);
                    }
                    _ => {
                        let callee = runtime.globals.operator(operator);
                        let call = [callee, left.clone(), Value::Int(right)];
                        return Ok(call_operator(call, result, code, *next, registers));
                    }
                }
            }
            Op::Compare { operator, when, left, right, to } => {
                if let (Value::Int(left), Value::Int(right)) =
                    (&registers[left as usize], &registers[right as usize])
                    && runtime.globals.is_intact(operator)
                {
                    *next = branch(operator, [*left, *right], when, to, *next);
                }
            }
            Op::CompareInt { operator, when, left, right, to } => {
                if let Value::Int(left) = registers[left as usize]
                    && runtime.globals.is_intact(operator)
                {
                    *next = branch(operator, [left, right], when, to, *next);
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

            Op::Call { result, callee, count } => {
                let Some(element) = element(&registers[callee as usize..], count) else {
                    return Ok(Exit::Call { result, callee, count });
                };
                registers[callee as usize].release();
                registers[result as usize].set(element);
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
fn branch(operator: Operator, [left, right]: [i32; 2], when: bool, to: u32, next: usize) -> usize {
    const SKIPPED: usize = 2;
    if operator.holds(left, right) == when { to as usize } else { next + SKIPPED }
}

/// The value of a call that is a list with a good index.
#[inline(always)]
fn element(call: &[Value], count: u32) -> Option<Value> {
    match call {
        [Value::List(list), Value::Int(index), ..] if count == 1 => {
            list.get(usize::try_from(*index).ok()?).cloned()
        }
        _ => None,
    }
}

/// Lays out the call in the spare registers that follow every frame.
fn call_operator(
    call: [Value; 3],
    result: Register,
    code: &Code,
    next: usize,
    registers: &mut [Value],
) -> Exit {
    registers[code.registers..].iter_mut().zip(call).for_each(|(spare, value)| spare.set(value));
    let (callee, count) = (code.registers as Register, 2);
    match code.ops[next] {
        Op::Return { source } if source == result => Exit::TailCall { callee, count },
        _ => Exit::Call { result, callee, count },
    }
}

/// Makes the call at `next`, if it is of a primitive on the list in the variable at `home`.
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
    if runtime.tracer.is_active() || primitive.starts_task() {
        return Ok(false);
    }
    let old @ Value::List(_) = load(home, registers, &runtime.globals) else { return Ok(false) };
    let Some(held) = arguments.clone().find(|&argument| registers[argument].is_same(&old)) else {
        return Ok(false);
    };
    drop(old);
    store(home, Value::Null, registers, &mut runtime.globals);
    // Registers past the call are dead, but an earlier test may have left the list in one.
    registers[arguments.end..code.registers].iter_mut().for_each(Value::release);
    match primitive.call(&mut registers[arguments.clone()], runtime, &code.spans[next]) {
        Ok(value) => {
            registers[arguments].iter_mut().for_each(Value::release);
            registers[result as usize].set(value);
            Ok(true)
        }
        Err(halt) => {
            store(home, registers[held].take(), registers, &mut runtime.globals);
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
            Value::Cell(cell) => cell.borrow().clone(),
            value => value.clone(),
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

fn close(code: &Rc<Code>, registers: &[Value]) -> Value {
    let captures = code.captures.iter().map(|&home| local(home, registers).clone()).collect();
    Value::Closure(Rc::new(Closure { code: code.clone(), captures: Values(captures) }))
}
