//! The calls that are under way. They are on the heap, so only memory limits recursion.
//!
//! A call in last place keeps its caller's frame too, so that endless recursion comes to an end.

use std::rc::Rc;

use super::Evaluator;
use super::code::{Code, Site};
use super::execute::Exit;
use super::sweep::Sweep;
use crate::ifp::builtins::{Fault, Outcome};
use crate::ifp::value::Value;
use crate::limits::{self, Stop};

struct Frame {
    code: Rc<Code>,
    next: usize,
    /// The index of its first register.
    base: usize,
}

pub struct Machine {
    frames: Vec<Frame>,
    /// Those of all frames. A frame starts after the last that its caller still needs.
    registers: Vec<Value>,
    sweeps: Vec<Sweep>,
}

impl Machine {
    pub fn new(code: Rc<Code>, argument: Value) -> Self {
        let mut registers = vec![argument];
        registers.resize(code.registers, Value::False);
        Self { frames: vec![Frame { code, next: 0, base: 0 }], registers, sweeps: Vec::new() }
    }

    /// A fault leaves everything as it was, for the report.
    pub fn run(&mut self, evaluator: &mut Evaluator) -> Outcome {
        while let Some(frame) = self.frames.last_mut() {
            let (registers, mut next) = (&mut self.registers[frame.base..], frame.next);
            let exit = evaluator.execute(&frame.code, &mut next, registers, &mut self.sweeps);
            frame.next = next;
            let (base, code) = match exit? {
                Exit::Call { base, routine } => (base, evaluator.routine(routine)?),
                Exit::Apply { base } => {
                    let representation = &mut registers[base as usize + 1];
                    let code = evaluator.represented(representation)?;
                    representation.set(Value::False);
                    (base, code)
                }
                Exit::Return => {
                    self.frames.pop();
                    continue;
                }
            };
            evaluator.poll()?;
            let base = frame.base + base as usize;
            while self.registers.len() < base + code.registers {
                push(&mut self.registers, Value::False)?;
            }
            push(&mut self.frames, Frame { code, next: 0, base })?;
        }
        Ok(self.registers.swap_remove(0))
    }

    /// After a refusal: the code that made it, the application, and its argument.
    pub fn culprit(&self) -> Result<(&Code, &Site, Value), Stop> {
        let Frame { code, next, base } = self.frames.last().expect("a refusal leaves its frame");
        let site = code.site(next - 1);
        let argument = match (&site.object, self.sweeps.last()) {
            (Some(shape), _) => code.object(shape, &self.registers[*base..]),
            (None, sweep) => sweep.map(Sweep::argument).transpose()?.unwrap_or_default(),
        };
        Ok((code, site, argument))
    }

    /// The paths of the user's functions that are under way, innermost first.
    pub fn calls(&self) -> impl Iterator<Item = &str> {
        self.frames.iter().rev().filter_map(|frame| frame.code.path.as_deref())
    }
}

/// A stack grows by a half at a time, and never past the memory limit.
#[inline(always)]
pub fn push<T>(stack: &mut Vec<T>, item: T) -> Result<(), Fault> {
    #[cold]
    fn grow<T>(stack: &mut Vec<T>) -> Result<(), Stop> {
        let more = stack.len() / 2 + 16;
        limits::reserve((stack.len() + more) * size_of::<T>())?;
        stack.reserve_exact(more);
        Ok(())
    }
    if stack.len() == stack.capacity() {
        grow(stack)?;
    }
    stack.push(item);
    Ok(())
}
