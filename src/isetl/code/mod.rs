//! Bytecode: what the compiler makes and the machine runs.
//!
//! `V` is the type of the constants. It is a parameter only because values in turn hold code.

mod effect;
mod op;

use std::ops::Range;
use std::rc::Rc;

pub use effect::{Effect, Shape, Spread};
pub use op::{Op, RangeUse, Reg};

use crate::isetl::syntax::{Binary, Lines, Quantifier, Span, Symbol};

/// A func constant, or a whole input.
pub struct Routine<V> {
    pub code: Code<V>,
    /// The same with hooks for watching and stepping, which therefore cost nothing when off.
    pub hooked: Option<Code<V>>,
    pub parameters: Vec<Symbol>,
    pub required: usize,
    pub is_proc: bool,
    /// Read under the extensions, so its parameters can hold pointers.
    pub extended: bool,
    pub lines: Lines,
    /// Which of the lines `!pp` shows.
    pub printable: Range<usize>,
}

impl<V> Routine<V> {
    /// Otherwise it is an input, which runs at once and so needs only one code.
    pub fn is_func(&self) -> bool {
        self.hooked.is_some()
    }

    /// The text that `!pp` shows.
    pub fn source(&self) -> String {
        self.lines[self.printable.clone()].iter().flat_map(|line| [line.content(), "\n"]).collect()
    }
}

pub struct Code<V> {
    pub ops: Vec<Op>,
    /// How many registers the ops use.
    pub frame_size: usize,
    /// One for each op.
    pub sites: Vec<Site>,
    pub constants: Vec<V>,
    pub texts: Vec<Rc<str>>,
    pub places: Vec<Place>,
    pub chains: Vec<Chain>,
    pub effects: Vec<Effect>,
    pub funcs: Vec<FuncSite<V>>,
    /// Outer ones first, so the last of a name hides the others.
    pub variables: Vec<Declared>,
}

impl<V> Default for Code<V> {
    fn default() -> Self {
        Self {
            ops: Vec::new(),
            frame_size: 0,
            sites: Vec::new(),
            constants: Vec::new(),
            texts: Vec::new(),
            places: Vec::new(),
            chains: Vec::new(),
            effects: Vec::new(),
            funcs: Vec::new(),
            variables: Vec::new(),
        }
    }
}

impl<V> Drop for Code<V> {
    fn drop(&mut self) {
        crate::limits::deep(|| self.funcs.clear());
    }
}

/// The line that an error report shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CurrentLine {
    At(u32),
    /// Whatever it was in the caller.
    Inherited,
    /// It depends on the path taken, so the code keeps it in its frame.
    Tracked,
    /// `read` has left none.
    Cleared,
}

#[derive(Clone, Copy)]
pub struct Site {
    pub span: Span,
    pub line: CurrentLine,
}

/// Where a variable lives.
#[derive(Clone, Copy, Debug)]
pub enum Location {
    Register(Reg),
    Global(Symbol),
    /// In the cell that this register holds.
    Cell(Reg),
    /// In this cell of the running closure.
    Capture(u32),
}

pub struct Declared {
    pub symbol: Symbol,
    pub location: Location,
    /// The ops at which it is in scope.
    pub ops: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Point(Reg),
    Images(Reg),
    Slice(Option<Reg>, Option<Reg>),
}

/// A target whose subscripts have been evaluated. If its root holds a pointer, that is followed.
#[derive(Clone, Debug)]
pub struct Place {
    pub root: Location,
    pub path: Vec<Step>,
    /// Unknown where the root is a computed pointer.
    pub symbol: Option<Symbol>,
    /// For messages.
    pub name: Rc<str>,
}

impl Place {
    /// A register that is no variable.
    pub fn anonymous(register: Reg) -> Self {
        Self {
            root: Location::Register(register),
            path: Vec::new(),
            symbol: None,
            name: "Anonymous".into(),
        }
    }
}

/// An assignment such as `S := S less x with y`, which may change its target in place.
pub struct Chain {
    pub place: u32,
    /// Their operands are in the registers after the one that holds the left side.
    pub operators: Vec<Binary>,
}

/// How to make a closure.
pub struct FuncSite<V> {
    pub routine: Rc<Routine<V>>,
    /// A register gives the first value of a new cell; the others give the cell itself.
    pub cells: Vec<Location>,
}

/// A `forall` or `exists`, as `!why` speaks of it.
pub struct Question {
    pub quantifier: Quantifier,
    pub text: Rc<str>,
    pub bound: Vec<(Symbol, Location)>,
    /// The first of its registers, and how many they are.
    pub registers: (Reg, usize),
    /// Whether a quantifier that ends during the deciding pass is part of the reason.
    pub chains: bool,
}
