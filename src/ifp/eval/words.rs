//! The commonest built-in functions on integers that fit a machine word.
//!
//! An instruction for one is only a shortcut. It leaves all other cases to the function itself.

use std::cmp::Ordering;

use super::code::Register;
use crate::ifp::value::Value;

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Compare(Orderings),
}

impl Operator {
    /// For a function of one integer, also the second that it implies.
    pub fn named(name: &str) -> Option<(Self, Option<i64>)> {
        let compare = |less, equal, greater| Self::Compare(Orderings([less, equal, greater]));
        let operator = match name {
            "add1" => return Some((Self::Add, Some(1))),
            "sub1" => return Some((Self::Subtract, Some(1))),
            "+" => Self::Add,
            "-" => Self::Subtract,
            "*" => Self::Multiply,
            "div" => Self::Div,
            "mod" => Self::Mod,
            "<" => compare(true, false, false),
            "<=" => compare(true, true, false),
            "=" => compare(false, true, false),
            "~=" => compare(true, false, true),
            ">=" => compare(false, true, true),
            ">" => compare(false, false, true),
            _ => return None,
        };
        Some((operator, None))
    }

    #[inline(always)]
    pub fn apply(self, a: i64, b: i64) -> Option<Value> {
        Some(Value::Integer(match self {
            Self::Add => a.checked_add(b)?,
            Self::Subtract => a.checked_sub(b)?,
            Self::Multiply => a.checked_mul(b)?,
            Self::Div if b > 0 => a.div_euclid(b),
            Self::Mod if b > 0 => a.rem_euclid(b),
            Self::Div | Self::Mod => return None,
            Self::Compare(orderings) => return Some(orderings.include(a.cmp(&b)).into()),
        }))
    }
}

/// Whether a comparison is true of less, of equal and of greater.
#[derive(Clone, Copy)]
pub struct Orderings([bool; 3]);

impl Orderings {
    #[inline(always)]
    pub fn include(&self, ordering: Ordering) -> bool {
        self.0[(ordering as isize + 1) as usize]
    }
}

/// The second operand of a shortcut.
#[derive(Clone, Copy)]
pub enum Word {
    Register(Register),
    Constant(i64),
}

/// The two operands, if both are such integers.
#[inline(always)]
pub fn read(a: Register, b: Word, registers: &[Value]) -> Option<(i64, i64)> {
    let in_register = |register: Register| match registers.get(register as usize)? {
        Value::Integer(n) => Some(*n),
        _ => None,
    };
    let b = match b {
        Word::Register(register) => in_register(register)?,
        Word::Constant(n) => n,
    };
    Some((in_register(a)?, b))
}
