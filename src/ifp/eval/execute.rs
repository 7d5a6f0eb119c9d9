//! Runs the instructions of one frame, until it calls or returns.

use super::Evaluator;
use super::code::{Code, Op, Operand, Register};
use super::machine::push;
use super::sweep::Sweep;
use super::words;
use crate::ifp::builtins::{self, Fault, NOT_A_SEQUENCE};
use crate::ifp::value::{End, Sequence, Value};

const NON_BOOLEAN: &str = "non-boolean predicate";

/// Why a frame has stopped.
pub enum Exit {
    Call { base: Register, routine: usize },
    Apply { base: Register },
    Return,
}

impl Evaluator<'_> {
    /// `registers` starts at the frame. `next` is left after the instruction that stopped.
    #[inline(always)]
    pub(super) fn execute(
        &mut self,
        code: &Code,
        next: &mut usize,
        registers: &mut [Value],
        sweeps: &mut Vec<Sweep>,
    ) -> Result<Exit, Fault> {
        let ops = code.ops.as_slice();
        loop {
            let op = &ops[*next];
            *next += 1;
            match *op {
                Op::Move { result, x } => {
                    let value = code.take(x, registers);
                    registers[result as usize].set(value);
                }
                Op::Swap { a, b } => registers.swap(a as usize, b as usize),
                Op::Clear { register } => registers[register as usize].set(Value::False),
                Op::Build { result, ref elements } => {
                    let value = build(elements, code, registers);
                    registers[result as usize].set(value);
                }
                Op::Require { x, least, most, refusal } => {
                    let length = code.read(x, registers).length();
                    length.filter(|length| (least..=most).contains(length)).ok_or(refusal)?;
                }
                Op::Select { result, x, end, before } => {
                    let value = select(code.read(x, registers), end, before)?.share();
                    registers[result as usize].set(value);
                }
                Op::Fail { refusal } => return Err(refusal.into()),

                Op::Calculate { operator, result, a, b } => {
                    if let Some((a, b)) = words::read(a, b, registers)
                        && let Some(value) = operator.apply(a, b)
                    {
                        registers[result as usize].set(value);
                        *next += 1;
                    }
                }
                Op::Compare { ref when, a, b, to } => match words::read(a, b, registers) {
                    Some((a, b)) if when.include(a.cmp(&b)) => *next += 2,
                    Some(_) => *next = to as usize,
                    None => {}
                },
                Op::One { result, x, run } => {
                    let value = run(code.read(x, registers))?;
                    registers[result as usize].set(value);
                    self.poll()?;
                }
                Op::Two { result, a, b, run } => {
                    let value = run(code.read(a, registers), code.read(b, registers))?;
                    registers[result as usize].set(value);
                    self.poll()?;
                }
                Op::Trim { register, end } => {
                    builtins::trim(&mut registers[register as usize], end)?
                }
                Op::Append { register, end, item } => {
                    builtins::check_appendable(&registers[register as usize], end)?;
                    let item = code.take(item, registers);
                    if let Value::Sequence(sequence) = &mut registers[register as usize] {
                        sequence.push(end, item)?;
                    }
                }
                Op::Fetch { result, x, ref key } => {
                    let value = builtins::fetch(code.read(x, registers), key.as_ref())?;
                    registers[result as usize].set(value);
                }
                Op::Def { result, x } => {
                    let value = self.definition_of(code.read(x, registers))?;
                    registers[result as usize].set(value);
                }
                Op::Debug { x, ref label } => {
                    self.debug(label.as_ref(), code.read(x, registers))?
                }

                Op::Jump { to } => {
                    self.poll()?;
                    *next = to as usize;
                }
                Op::Unless { verdict, to } => match code.read(verdict, registers) {
                    Value::True => {}
                    Value::False => *next = to as usize,
                    _ => return Err(NON_BOOLEAN.into()),
                },

                Op::Begin { walk, first, second } => {
                    let (first, second) =
                        (code.read(first, registers), code.read(second, registers));
                    push(sweeps, Sweep::new(walk, first, second)?)?;
                }
                Op::Next { first, second, to } => {
                    self.poll()?;
                    if let Some((item, partner)) = innermost(sweeps).next() {
                        registers[first as usize].set(item.share());
                        if let Some(partner) = partner {
                            registers[second as usize].set(partner.share());
                        }
                    } else {
                        let results = sweeps.pop().map(Sweep::into_results);
                        registers[first as usize].set(results.unwrap_or_default());
                        *next = to as usize;
                    }
                }
                Op::Collect { x, to } => {
                    innermost(sweeps).collect(code.take(x, registers))?;
                    *next = to as usize;
                }
                Op::Keep { verdict, kept, to } => {
                    if code.read(verdict, registers).as_bool().ok_or(NON_BOOLEAN)? {
                        innermost(sweeps).keep_current(kept);
                    }
                    *next = to as usize;
                }
                Op::HurryThroughPairs { run, kept } => {
                    innermost(sweeps).hurry_through_pairs(run, kept)?;
                }
                Op::HurryToTotal { run, total } => {
                    innermost(sweeps).hurry_to_total(run, &mut registers[total as usize])?;
                }

                Op::Call { base, routine } => return Ok(Exit::Call { base, routine }),
                Op::Apply { base } => return Ok(Exit::Apply { base }),
                Op::Return { x } => {
                    let result = code.take(x, registers);
                    for register in &mut registers[1..code.registers] {
                        register.set(Value::False);
                    }
                    registers[0].set(result);
                    return Ok(Exit::Return);
                }

                Op::Enter { .. } | Op::Exit => self.trace(code, *next - 1, registers)?,
            }
        }
    }
}

#[inline(always)]
fn innermost(sweeps: &mut [Sweep]) -> &mut Sweep {
    sweeps.last_mut().expect("the instructions of a sweep follow its start")
}

#[inline(always)]
fn select(x: &Value, end: End, before: usize) -> Result<&Value, &'static str> {
    let Value::Sequence(sequence) = x else { return Err(NOT_A_SEQUENCE) };
    sequence.get(end, before).ok_or(match end {
        End::Left => "index off right end",
        End::Right => "index off left end",
    })
}

#[inline(never)]
fn build(elements: &[Operand], code: &Code, registers: &mut [Value]) -> Value {
    let items = elements.iter().map(|&element| code.take(element, registers));
    Sequence::with_length(elements.len(), items).into()
}
