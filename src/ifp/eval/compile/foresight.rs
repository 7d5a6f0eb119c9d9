//! What can be told of a function from its first few levels, before it is compiled.

use crate::ifp::eval::code::{Operand, Shape};
use crate::ifp::syntax::{Form, Function, Piece};
use crate::ifp::value::End;

const LEVELS: u32 = 6;

/// The elements of its argument that a function may look at, one bit each from the left.
#[derive(Clone, Copy)]
pub struct Needs(u32);

impl Needs {
    pub const NOTHING: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    pub fn of(function: &Function) -> Self {
        Self::within(function, LEVELS)
    }

    fn within(function: &Function, levels: u32) -> Self {
        let Some(levels) = levels.checked_sub(1) else { return Self::ALL };
        let of = |part: &Function| Self::within(part, levels);
        match &function.form {
            Form::Select(End::Left, position @ 1..=32) => Self(1 << (position - 1)),
            Form::Variable(..) => Self::NOTHING,
            Form::Constant(literal) if matches!(literal.0[..], [Piece::Value(_)]) => Self::NOTHING,
            Form::Compose(steps) => steps.first().map_or(Self::ALL, |first| of(first)),
            Form::Construct(parts) => {
                parts.iter().fold(Self::NOTHING, |all, part| all.and(of(part)))
            }
            _ => Self::ALL,
        }
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// A selector that goes off the end needs the whole argument, for its report.
    pub fn within_shape(self, argument: &Shape) -> Vec<Operand> {
        let needs_all = self.0 >> argument.width().unwrap_or(0) != 0;
        let operands = argument.operands().iter().enumerate();
        operands.filter(|(at, _)| needs_all || self.0 >> at & 1 != 0).map(|(_, x)| *x).collect()
    }
}

/// The length of the function's result, if that always comes from a construction.
pub fn width(function: &Function) -> Option<usize> {
    width_within(function, LEVELS)
}

fn width_within(function: &Function, levels: u32) -> Option<usize> {
    let levels = levels.checked_sub(1)?;
    match &function.form {
        Form::Construct(parts) => Some(parts.len()),
        Form::Compose(steps) => width_within(steps.last()?, levels),
        Form::Bind(_, [_, body]) => width_within(body, levels),
        Form::If([_, then, otherwise]) => width_within(then, levels)
            .filter(|&width| width_within(otherwise, levels) == Some(width)),
        _ => None,
    }
}
