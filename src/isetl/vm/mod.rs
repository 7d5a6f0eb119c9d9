//! The register machine.
//!
//! Frames are windows on one array of values, so recursion uses no native stack. The machine does
//! no input or output: it pauses at an effect, and the session resumes it. After a fault its frames
//! stay as they were, for the report, until the session unwinds them.

mod call;
mod collections;
mod dispatch;
mod frames;
mod handlers;
mod operators;
mod places;
mod pointers;
mod quick;
mod registers;
mod why;

pub use frames::MAX_CALL_DEPTH;
pub use why::Why;

use crate::isetl::code::{CurrentLine, Question, Reg};
use crate::isetl::syntax::Symbol;
use crate::isetl::value::{Collector, Selector, Value};
use registers::{Pc, Stack};

/// Why the machine stopped without a fault.
pub enum Pause {
    Halted,
    /// At this entry of the running code's effects.
    Effect(usize),
    /// Before an op that `!trace` is to show.
    Trace,
}

/// One active call.
struct Frame {
    /// Where the caller goes on.
    resume: Pc,
    /// The caller's register that holds the closure.
    window: Reg,
    /// The caller's register for the result.
    dst: Reg,
    line: CurrentLine,
}

impl Frame {
    /// From the caller's registers to this call's.
    fn shift(&self) -> isize {
        self.window.index() + 1
    }
}

/// A call that the session began, perhaps while the machine was paused.
struct Level {
    depth: usize,
    paused_at: Pc,
    window: Reg,
}

#[derive(Default)]
pub struct Machine {
    stack: Stack,
    pc: Pc,
    frames: Vec<Frame>,
    levels: Vec<Level>,
    /// Calls run their hooked code.
    pub hooked: bool,
    pub tracing: bool,
    pub collector: Collector,
    pub questions: Vec<Question>,
    pub why: Why,
    atoms: u64,
    funcs: u64,
    /// Kept between ops only for its capacity.
    path: Vec<Selector>,
}

impl Machine {
    /// Makes sure that this many globals exist.
    pub fn provide_globals(&mut self, count: usize) {
        self.stack.provide_globals(count);
    }

    pub fn global(&self, symbol: Symbol) -> &Value {
        self.stack.global(symbol)
    }

    pub fn set_global(&mut self, symbol: Symbol, value: Value) {
        self.stack.provide_globals(symbol.index() + 1);
        self.stack.globals().set(Reg::global(symbol), value);
    }

    pub fn register(&self, register: Reg) -> &Value {
        self.stack.register(self.stack.base(), register)
    }

    /// Moves the value out if this is its last use, and copies it otherwise.
    #[inline(always)]
    pub fn fetch(&mut self, register: Reg) -> Value {
        self.stack.registers().fetch(register)
    }

    /// Moves the values out of a run of registers.
    pub fn drain(&mut self, first: Reg, count: usize) -> Vec<Value> {
        (0..count).map(|at| self.fetch(first.plus(at).last())).collect()
    }

    pub fn put(&mut self, register: Reg, value: Value) {
        self.stack.registers().set(register.kept(), value);
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        (self.stack, self.why) = Default::default();
        self.collector.collect();
    }
}
