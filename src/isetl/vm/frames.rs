//! How the session begins and ends calls, and what it can see of the active ones.

use super::registers::Pc;
use super::{Level, Machine};
use crate::isetl::code::{CurrentLine, Declared, Location, Reg, Site};
use crate::isetl::value::{Closure, Code, Failure, Outcome, Value};
use crate::isetl::world::World;

pub const MAX_CALL_DEPTH: usize = 5_000_000;

/// Calls that the session makes inside one another, as for an image, each take native stack.
const MAX_LEVELS: usize = 20_000;

/// An active call, or the input itself.
pub struct Activation<'a> {
    pub closure: &'a Closure,
    pub code: &'a Code,
    /// The op that is running.
    pub at: usize,
    tracked_line: CurrentLine,
}

impl<'a> Activation<'a> {
    pub fn site(&self) -> Site {
        self.code.sites[self.at]
    }

    /// Never `Tracked`.
    pub fn line(&self) -> CurrentLine {
        match self.site().line {
            CurrentLine::Tracked => self.tracked_line,
            known => known,
        }
    }

    /// Outer ones first.
    pub fn variables(&self) -> impl DoubleEndedIterator<Item = &'a Declared> + use<'a> {
        let at = self.at;
        self.code.variables.iter().filter(move |variable| variable.ops.contains(&at))
    }
}

impl Machine {
    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// How many calls the session has begun and not ended.
    pub fn level(&self) -> usize {
        self.levels.len()
    }

    #[inline(always)]
    pub fn set_line(&mut self, line: CurrentLine) {
        if let Some(frame) = self.frames.last_mut() {
            frame.line = line;
        }
    }

    /// Innermost first.
    pub fn activations(&self) -> impl Iterator<Item = Activation<'_>> {
        let (mut base, mut pc) = (self.stack.base(), self.pc);
        let mut levels = self.levels.iter().rev();
        self.frames.iter().rev().filter_map(move |frame| {
            if pc == Pc::default() {
                pc = levels.next()?.paused_at;
            }
            let Value::Func(closure) = self.stack.register(base, Reg::CLOSURE) else { return None };
            let code = pc.code_in(&closure.routine);
            let at = pc.index_in(code).saturating_sub(1);
            (base, pc) = (base.wrapping_sub(frame.shift() as usize), frame.resume);
            Some(Activation { closure, code, at, tracked_line: frame.line })
        })
    }

    /// What a variable of the innermost activation holds.
    pub fn value_at(&self, location: Location) -> Value {
        match location {
            Location::Global(symbol) => self.global(symbol).clone(),
            Location::Capture(index) => match self.register(Reg::CLOSURE) {
                Value::Func(closure) => closure.cells()[index as usize].get(),
                _ => Value::Om,
            },
            Location::Register(register) | Location::Cell(register) => {
                match self.register(register) {
                    Value::Cell(cell) => cell.get(),
                    value => value.clone(),
                }
            }
        }
    }

    /// Begins a call, to be [`run`](Self::run) and then [`end`](Self::end)ed or unwound.
    pub fn begin(&mut self, world: &mut World, callee: Value, arguments: &[Value]) -> Outcome<()> {
        let window =
            self.activations().next().map_or(Reg::CLOSURE, |top| Reg::at(top.code.frame_size));
        let paused_at = std::mem::take(&mut self.pc);
        self.levels.push(Level { depth: self.depth(), paused_at, window });
        if self.level() > MAX_LEVELS {
            return Err(Failure::StackOverflow.into());
        }
        self.make_room((window.index() + 1) as usize + arguments.len())?;
        self.put(window, callee);
        self.stack.registers().run_mut(window.plus(1), arguments.len()).clone_from_slice(arguments);
        self.call(world, window, window, arguments.len())
    }

    /// The result of the call that has halted.
    pub fn end(&mut self) -> Value {
        let result =
            self.levels.last().map(|level| level.window.last()).map(|window| self.fetch(window));
        self.leave_level();
        result.unwrap_or_default()
    }

    fn leave_level(&mut self) {
        self.pc = self.levels.pop().map(|level| level.paused_at).unwrap_or_default();
        if self.levels.is_empty() {
            self.stack.shrink();
            self.frames.shrink_to(1024);
        }
    }

    /// Abandons the calls begun since the [`level`](Self::level) was `level`.
    pub fn unwind(&mut self, level: usize) {
        let Some(&Level { depth, window, .. }) = self.levels.get(level) else { return };
        let shifts: isize = self.frames.drain(depth..).map(|frame| frame.shift()).sum();
        self.stack.shift(-shifts);
        self.stack.clear_from(window);
        self.path.clear();
        self.levels.truncate(level + 1);
        self.leave_level();
    }
}
