//! The built-in functions, one table for each family.

mod arithmetic;
mod logic;
mod strings;
mod structure;

use super::value::{End, Sequence, Value};
use crate::limits::Stop;
pub use structure::{Pairing, append_refusal, check_appendable, fetch, trim};

pub struct Builtin {
    pub name: &'static str,
    pub action: Action,
}

#[derive(Clone, Copy)]
pub enum Action {
    One(fn(&Value) -> Outcome),
    /// Takes a pair, which often need not be built. The text refuses anything else.
    Two(Binary, &'static str),
    /// These two change a sequence at one end, which need not copy it.
    Trim(End),
    Append(End),
    Identity,
    Apply,
    Def,
}

/// Why a function gives no value.
#[derive(Clone, Copy)]
pub enum Fault {
    /// The argument is outside its domain, for this reason.
    Refused(&'static str),
    Stopped(Stop),
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl From<&'static str> for Fault {
    fn from(reason: &'static str) -> Self {
        Self::Refused(reason)
    }
}

pub type Outcome = Result<Value, Fault>;
pub type Binary = fn(&Value, &Value) -> Outcome;

pub const NOT_A_SEQUENCE: &str = "not a sequence";
pub const EMPTY_SEQUENCE: &str = "empty sequence";

/// The functions that have instructions of their own.
const SPECIAL: &[Builtin] = &[
    Builtin { name: "tl", action: Action::Trim(End::Left) },
    Builtin { name: "tlr", action: Action::Trim(End::Right) },
    Builtin { name: "apndl", action: Action::Append(End::Left) },
    Builtin { name: "apndr", action: Action::Append(End::Right) },
    Builtin { name: "id", action: Action::Identity },
    Builtin { name: "apply", action: Action::Apply },
    Builtin { name: "def", action: Action::Def },
];

const FAMILIES: &[(&str, &[Builtin])] = &[
    ("/sys", SPECIAL),
    ("/sys", structure::FUNCTIONS),
    ("/sys", strings::FUNCTIONS),
    ("/math/arith", arithmetic::FUNCTIONS),
    ("/math/logic", logic::FUNCTIONS),
];

/// Every function, after its module.
pub fn all() -> impl Iterator<Item = (&'static str, &'static Builtin)> {
    FAMILIES
        .iter()
        .flat_map(|&(module, family)| family.iter().map(move |function| (module, function)))
}

pub fn named(name: &str) -> Option<(&'static str, &'static Builtin)> {
    all().find(|(_, function)| function.name == name)
}

const fn one(name: &'static str, run: fn(&Value) -> Outcome) -> Builtin {
    Builtin { name, action: Action::One(run) }
}

const fn two(name: &'static str, run: Binary, refusal: &'static str) -> Builtin {
    Builtin { name, action: Action::Two(run, refusal) }
}

/// `x` as a sequence, or else `refusal`.
#[inline]
fn sequence<'a>(x: &'a Value, refusal: &'static str) -> Result<&'a Sequence, Fault> {
    match x {
        Value::Sequence(sequence) => Ok(sequence),
        _ => Err(refusal.into()),
    }
}

fn items(x: &Value) -> Result<&[Value], Fault> {
    Ok(x.items().ok_or(NOT_A_SEQUENCE)?)
}
