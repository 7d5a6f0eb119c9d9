//! The instructions of one function, and what they refer to.

use std::rc::Rc;

use super::sweep::{Kept, Walk};
use super::words::{Operator, Orderings, Word};
use crate::ifp::builtins::{Binary, Outcome};
use crate::ifp::syntax::Function;
use crate::ifp::value::{End, Value};

/// Counted from the start of the frame. The argument comes in the first, and the result goes there.
pub type Register = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operand {
    Register(Register),
    /// A register that is not read again, so that its value may be moved.
    Last(Register),
    Constant(u32),
}

/// Where an object is while the code runs.
#[derive(Clone)]
pub enum Shape {
    Whole(Operand),
    /// A sequence that has not been built: these are its elements.
    Spread(Vec<Operand>),
}

impl Shape {
    pub fn of(register: Register) -> Self {
        Self::Whole(Operand::Register(register))
    }

    pub fn operands(&self) -> &[Operand] {
        match self {
            Self::Whole(operand) => std::slice::from_ref(operand),
            Self::Spread(elements) => elements,
        }
    }

    /// The length of a sequence that is spread.
    pub fn width(&self) -> Option<usize> {
        match self {
            Self::Whole(_) => None,
            Self::Spread(elements) => Some(elements.len()),
        }
    }
}

/// An instruction that fails has changed none of its operands.
#[repr(u8)]
#[rustfmt::skip]
pub enum Op {
    Move { result: Register, x: Operand },
    Swap { a: Register, b: Register },
    /// Lets go of what a register held, before a call that may last long.
    Clear { register: Register },
    Build { result: Register, elements: Box<[Operand]> },
    /// Fails unless `x` is a sequence with a length from `least` to `most`.
    Require { x: Operand, least: usize, most: usize, refusal: &'static str },
    /// Takes the element that has `before` others between it and `end`.
    Select { result: Register, x: Operand, end: End, before: usize },
    Fail { refusal: &'static str },

    /// A shortcut for the `One` or `Two` that follows. It skips that if it can do the work.
    Calculate { operator: Operator, result: Register, a: Register, b: Word },
    /// A shortcut for the `Two` and the `Unless` that follow.
    Compare { when: Orderings, a: Register, b: Word, to: u32 },
    One { result: Register, x: Operand, run: fn(&Value) -> Outcome },
    Two { result: Register, a: Operand, b: Operand, run: Binary },
    /// These two change the sequence in the register, in place if nothing else has it.
    Trim { register: Register, end: End },
    Append { register: Register, end: End, item: Operand },
    Fetch { result: Register, x: Operand, key: Option<Value> },
    Def { result: Register, x: Operand },
    Debug { x: Operand, label: Option<Value> },

    Jump { to: u32 },
    /// Jumps on `f`, and fails on anything but a boolean.
    Unless { verdict: Operand, to: u32 },

    /// Starts a sweep. `second` counts only for a walk over pairs.
    Begin { walk: Walk, first: Operand, second: Operand },
    /// Loads the sweep's next element or pair. At its end, loads its results instead, and jumps.
    Next { first: Register, second: Register, to: u32 },
    /// Adds a result to the sweep, and jumps back.
    Collect { x: Operand, to: u32 },
    /// Adds the element or pair to the sweep's results if the verdict is `t`, and jumps back.
    Keep { verdict: Operand, kept: Kept, to: u32 },
    /// Shortcuts for as many rounds of the sweep as succeed.
    HurryThroughPairs { run: Binary, kept: Option<Kept> },
    HurryToTotal { run: Binary, total: Register },

    /// The new frame starts at `base`, where the argument is.
    Call { base: Register, routine: usize },
    /// The same, for the function that is represented in the register after `base`.
    Apply { base: Register },
    Return { x: Operand },

    /// While tracing, these two stand round each application. A form's parts are shown if it is.
    Enter { is_traced: bool, shows_parts: Option<bool> },
    Exit,
}

/// The application that an instruction belongs to, as a report or a trace shows it.
pub struct Site {
    pub function: Rc<Function>,
    /// `None` for all that the innermost sweep walks over.
    pub object: Option<Shape>,
}

#[derive(Default)]
pub struct Code {
    pub ops: Vec<Op>,
    /// One for each instruction. Those that can fail or are traced have a site.
    pub sites: Vec<Option<Site>>,
    pub constants: Vec<Value>,
    /// The size of a frame.
    pub registers: usize,
    /// Whose names the functions of the sites use.
    pub module: Rc<str>,
    /// For the body of a user's function, its whole path.
    pub path: Option<String>,
}

impl Code {
    pub fn site(&self, at: usize) -> &Site {
        self.sites[at].as_ref().expect("an instruction that fails or is traced has a site")
    }

    #[inline(always)]
    pub fn read<'a>(&'a self, operand: Operand, registers: &'a [Value]) -> &'a Value {
        match operand {
            Operand::Register(register) | Operand::Last(register) => &registers[register as usize],
            Operand::Constant(index) => &self.constants[index as usize],
        }
    }

    #[inline(always)]
    pub fn take(&self, operand: Operand, registers: &mut [Value]) -> Value {
        match operand {
            Operand::Last(register) => std::mem::take(&mut registers[register as usize]),
            _ => self.read(operand, registers).share(),
        }
    }

    pub fn object(&self, shape: &Shape, registers: &[Value]) -> Value {
        let read = |operand: &Operand| self.read(*operand, registers).clone();
        match shape {
            Shape::Whole(operand) => read(operand),
            Shape::Spread(elements) => elements.iter().map(read).collect::<Vec<_>>().into(),
        }
    }
}
