//! What the machine leaves to the session: input and output, names, images, and debugging hooks.

use super::{Location, Reg, Step};
use crate::isetl::syntax::{Binary, Symbol};

/// The selector whose operands follow the applied value in a window of registers.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Point(usize),
    Images(usize),
    Slice { low: bool, high: bool },
}

/// An operation some of whose operands are brackets.
#[derive(Clone, Debug)]
pub struct Spread {
    pub dst: Reg,
    /// `None` for an application, whose first operand is what is applied.
    pub operator: Option<Binary>,
    pub first: Reg,
    /// How many brackets stand around each operand.
    pub depths: Vec<usize>,
    /// Written as `f[a]`, so each argument must be a set.
    pub needs_sets: bool,
}

#[derive(Clone, Debug)]
pub enum Effect {
    /// With `formatted`, each item is followed by its format.
    Write {
        formatted: bool,
        line_end: bool,
        first: Reg,
        count: usize,
        file: Option<Reg>,
    },
    Read {
        dst: Reg,
        file: Option<Reg>,
    },
    ReadRaw {
        dst: Reg,
        file: Option<Reg>,
        format: Reg,
        is_last: bool,
    },
    /// A pointer to the variable whose name the parts spell.
    Lookup {
        dst: Reg,
        first: Reg,
        count: usize,
    },
    /// A name atom.
    Name {
        dst: Reg,
        symbol: Symbol,
        location: Location,
    },
    /// Makes the name atom in `pointer` a pointer, or lengthens the pointer that is there.
    Point {
        pointer: Reg,
        step: Option<Step>,
        from_name: bool,
    },
    /// Fails unless a computed left side is a pointer.
    NeedPointer(Reg),
    Spread(Spread),

    /// A statement or a call begins on this line.
    Step(u32),
    Assigning {
        place: u32,
        value: Reg,
    },
    Parameter {
        symbol: Symbol,
        value: Reg,
    },
    /// Leaves in `calls` whether a user's func is about to run.
    Evaluating {
        symbol: Symbol,
        window: Reg,
        shape: Shape,
        calls: Reg,
    },
    Evaluated {
        symbol: Symbol,
        calls: Reg,
        result: Reg,
    },
}
