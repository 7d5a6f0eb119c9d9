//! The functions that give `t` or `f`.

use std::cmp::Ordering;

use num_integer::Integer;

use super::structure::SEQUENCE_OBJECT;
use super::{Builtin, Fault, NOT_A_SEQUENCE, Outcome, items, one, sequence, two};
use crate::ifp::value::Value;
use crate::limits;

const ANY_PAIR: &str = "argument not a pair";
const ATOMS: &str = "not an atomic pair";
const BOOLEANS: &str = "not a boolean pair";
const SEQUENCES: &str = "not a pair of sequences";

pub const FUNCTIONS: &[Builtin] = &[
    two("=", |a, b| truth(a.equals(b)?), ANY_PAIR),
    two("~=", |a, b| truth(!a.equals(b)?), ANY_PAIR),
    two("<", |a, b| truth(order(a, b)?.is_lt()), ATOMS),
    two("<=", |a, b| truth(order(a, b)?.is_le()), ATOMS),
    two(">=", |a, b| truth(order(a, b)?.is_ge()), ATOMS),
    two(">", |a, b| truth(order(a, b)?.is_gt()), ATOMS),
    one("~", |x| truth(!boolean(x, "not boolean")?)),
    two("and", |a, b| connect(a, b, |a, b| a && b), BOOLEANS),
    two("or", |a, b| connect(a, b, |a, b| a || b), BOOLEANS),
    two("xor", |a, b| connect(a, b, |a, b| a != b), BOOLEANS),
    two("imply", |a, b| connect(a, b, |a, b| !a || b), BOOLEANS),
    one("all", |xs| truth(!holds(xs, false)?)),
    one("any", |xs| truth(holds(xs, true)?)),
    one("atom", |x| truth(!matches!(x, Value::Sequence(_)))),
    one("boolean", |x| truth(x.as_bool().is_some())),
    one("false", |x| truth(matches!(x, Value::False))),
    one("numeric", |x| truth(x.is_number())),
    one("pair", |x| truth(x.as_pair().is_some())),
    one("null", |xs| truth(sequence(xs, NOT_A_SEQUENCE)?.len() == 0)),
    one("odd", odd),
    two("longer", |a, b| truth(order_of_lengths(a, b)?.is_gt()), SEQUENCES),
    two("shorter", |a, b| truth(order_of_lengths(a, b)?.is_lt()), SEQUENCES),
    two("member", member, SEQUENCE_OBJECT),
];

#[inline]
fn truth(truth: bool) -> Outcome {
    Ok(truth.into())
}

fn boolean(x: &Value, refusal: &'static str) -> Result<bool, Fault> {
    Ok(x.as_bool().ok_or(refusal)?)
}

fn connect(a: &Value, b: &Value, connective: impl Fn(bool, bool) -> bool) -> Outcome {
    truth(connective(boolean(a, BOOLEANS)?, boolean(b, BOOLEANS)?))
}

/// Whether `wanted` is among `xs`, all of which must be booleans.
fn holds(xs: &Value, wanted: bool) -> Result<bool, Fault> {
    items(xs)?
        .iter()
        .try_fold(false, |found, x| Ok(found | (boolean(x, "non-boolean element")? == wanted)))
}

#[inline(always)]
fn order(a: &Value, b: &Value) -> Result<Ordering, Fault> {
    match (a, b) {
        (Value::Integer(a), Value::Integer(b)) => Ok(a.cmp(b)),
        _ => order_of_atoms(a, b),
    }
}

fn order_of_atoms(a: &Value, b: &Value) -> Result<Ordering, Fault> {
    match (a, b) {
        (Value::Sequence(_), _) | (_, Value::Sequence(_)) => Err(ATOMS.into()),
        _ if a.as_bool().or(b.as_bool()).is_some() => Err("booleans not comparable".into()),
        (Value::String(a), Value::String(b)) => Ok(a.cmp(b)),
        _ if a.is_close_to(b) => Ok(Ordering::Equal),
        _ => Ok(a.compare_numbers(b).ok_or("strings and numbers not comparable")?),
    }
}

fn order_of_lengths(a: &Value, b: &Value) -> Result<Ordering, Fault> {
    Ok(sequence(a, SEQUENCES)?.len().cmp(&sequence(b, SEQUENCES)?.len()))
}

fn odd(x: &Value) -> Outcome {
    match x {
        Value::Integer(n) => truth(n.is_odd()),
        Value::Big(n) => truth(n.is_odd()),
        Value::Float(x) if x.get().fract() == 0.0 => truth(x.get() % 2.0 != 0.0),
        _ => Err("not an integer".into()),
    }
}

fn member(xs: &Value, wanted: &Value) -> Outcome {
    for x in xs.items().ok_or(SEQUENCE_OBJECT)? {
        limits::poll()?;
        if x.equals(wanted)? {
            return truth(true);
        }
    }
    truth(false)
}
