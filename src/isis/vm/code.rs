//! Bytecode: the instructions of one procedure, and what they refer to.

use std::rc::Rc;

use super::{Operator, Orderings};
use crate::isis::syntax::Span;
use crate::isis::value::Value;
use crate::limits;

/// Counted from the start of the frame. Register 0 holds the closure, and the parameters follow.
pub type Register = u32;

/// Where a variable is found. A register or capture holds either its value or its cell.
#[derive(Clone, Copy)]
pub enum Home {
    Register(Register),
    Capture(u32),
    Global(u32),
}

#[derive(Clone, Copy)]
#[rustfmt::skip]
pub enum Op {
    Constant { result: Register, index: u32 },
    Copy { result: Register, source: Register },
    Move { result: Register, source: Register },
    Global { result: Register, slot: u32 },
    IsBound { result: Register, slot: u32 },
    /// Reads a capture, or what a cell holds.
    Load { result: Register, home: Home },
    /// Moves a value into a cell or a global.
    Store { home: Home, source: Register },
    /// Puts the register's value in a new cell, and the cell in the register.
    MakeCell { register: Register },
    MakeList { result: Register, first: Register, count: u32 },
    MakeClosure { result: Register, index: u32 },

    OperateOne { operator: Operator, result: Register, operand: Register },
    Operate { operator: Operator, result: Register, left: Register, right: Register },
    OperateInt { operator: Operator, result: Register, left: Register, right: i32 },
    /// A shortcut for the `Operate` and `JumpIf` that follow. It skips them if it can decide.
    Compare { operator: Operator, when: Orderings, left: Register, right: Register, to: u32 },
    CompareInt { operator: Operator, when: Orderings, left: Register, right: i32, to: u32 },

    Jump { to: u32 },
    /// A jump back, which looks for Ctrl-C.
    Loop { to: u32 },
    JumpIf { test: Register, when: bool, to: u32 },
    JumpIfUnequal { subject: Register, case: Register, to: u32 },

    /// A shortcut for the three instructions that follow, which call one variable on another.
    Index { result: Register, list: Register, index: Register },
    /// The arguments follow the callee, whose register becomes register 0 of the new frame.
    Call { result: Register, callee: Register, count: u32 },
    /// A shortcut for the `Call` that follows, whose result will replace the variable at `home`.
    /// A primitive gets the variable's list unshared, and so may edit it in place.
    Update { home: Home },
    TailCall { callee: Register, count: u32 },
    Return { source: Register },
    /// The one instruction of a task's frame.
    Resume,
}

impl Op {
    /// Tells a forward jump where it goes.
    pub fn aim(&mut self, destination: u32) {
        if let Self::Jump { to }
        | Self::JumpIf { to, .. }
        | Self::JumpIfUnequal { to, .. }
        | Self::Compare { to, .. }
        | Self::CompareInt { to, .. } = self
        {
            *to = destination;
        }
    }
}

#[derive(Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// The source of each instruction.
    pub spans: Vec<Span>,
    pub constants: Vec<Value>,
    /// Those that are written inside this one.
    pub procedures: Vec<Rc<Code>>,
    /// Where the procedure round this one keeps what a closure must capture.
    pub captures: Vec<Home>,
    pub parameters: Vec<Rc<str>>,
    /// The one parameter is the list of all arguments.
    pub takes_list: bool,
    /// The size of a frame.
    pub registers: usize,
}

impl Code {
    /// How to call the procedure under `name`, as in `(gcd a b)`.
    pub fn usage(&self, name: &str) -> String {
        let words = [name].into_iter().chain(self.parameters.iter().map(|name| &**name));
        format!("({})", Vec::from_iter(words.chain(self.takes_list.then_some("..."))).join(" "))
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        limits::deep(|| self.procedures.clear());
    }
}
