//! The functions that build sequences and take them apart.

use super::{Builtin, EMPTY_SEQUENCE, Fault, NOT_A_SEQUENCE, Outcome, items, one, sequence, two};
use crate::ifp::value::{End, Sequence, Value};
use crate::limits::{self, Stop};

const OBJECT_SEQUENCE: &str = "must be <object sequence>";
pub const SEQUENCE_OBJECT: &str = "must be <sequence object>";
const SEQUENCE_NUMBER: &str = "not <sequence number>";
const OBJECT_NUMBER: &str = "not <object number>";
const RAGGED: &str = "argument not rectangular.";

pub const FUNCTIONS: &[Builtin] = &[
    two("assoc", assoc, SEQUENCE_OBJECT),
    one("cat", cat),
    two("distl", distl, OBJECT_SEQUENCE),
    two("distr", distr, SEQUENCE_OBJECT),
    two("dropl", |xs, n| cut(xs, n, End::Left, |n, _| n), SEQUENCE_NUMBER),
    two("dropr", |xs, n| cut(xs, n, End::Right, |n, _| n), SEQUENCE_NUMBER),
    one("iota", iota),
    one("length", |xs| Ok(Value::Integer(sequence(xs, NOT_A_SEQUENCE)?.len() as i64))),
    two("pick", pick, SEQUENCE_NUMBER),
    two("repeat", repeat, OBJECT_NUMBER),
    one("reverse", reverse),
    two("takel", |xs, n| cut(xs, n, End::Right, |n, len| len - n), SEQUENCE_NUMBER),
    two("taker", |xs, n| cut(xs, n, End::Left, |n, len| len - n), SEQUENCE_NUMBER),
    one("trans", trans),
];

fn build(len: usize, items: impl Iterator<Item = Value>) -> Outcome {
    Ok(Sequence::collect(len, items)?.into())
}

/// A whole number that may be negative, as `None`.
fn count(n: &Value, not_a_number: &'static str) -> Result<Option<usize>, Fault> {
    let n = n.to_count().ok_or(if n.is_number() { "index not integral" } else { not_a_number })?;
    Ok((n >= 0).then(|| n.try_into().unwrap_or(usize::MAX)))
}

#[inline]
pub fn trim(xs: &mut Value, end: End) -> Result<(), Fault> {
    match xs {
        Value::Sequence(xs) if xs.len() > 0 => xs.pop(end),
        Value::Sequence(_) => return Err(EMPTY_SEQUENCE.into()),
        _ => return Err(NOT_A_SEQUENCE.into()),
    }
    Ok(())
}

pub fn append_refusal(end: End) -> &'static str {
    if end == End::Left { OBJECT_SEQUENCE } else { SEQUENCE_OBJECT }
}

#[inline]
pub fn check_appendable(xs: &Value, end: End) -> Result<(), Fault> {
    sequence(xs, append_refusal(end)).map(drop)
}

/// `dropped` says how many elements go, given `n` and the length.
fn cut(xs: &Value, n: &Value, end: End, dropped: fn(usize, usize) -> usize) -> Outcome {
    let xs = sequence(xs, SEQUENCE_NUMBER)?;
    match count(n, SEQUENCE_NUMBER)?.ok_or("negative index")? {
        n if n > xs.len() => Err("sequence too short".into()),
        n => Ok(xs.without(end, dropped(n, xs.len())).into()),
    }
}

fn pick(xs: &Value, n: &Value) -> Outcome {
    let xs = sequence(xs, SEQUENCE_NUMBER)?;
    let before =
        count(n, SEQUENCE_NUMBER)?.and_then(|n| n.checked_sub(1)).ok_or("non-positive index")?;
    Ok(xs.get(End::Left, before).ok_or("index out of bounds")?.clone())
}

fn repeat(x: &Value, n: &Value) -> Outcome {
    build(count(n, OBJECT_NUMBER)?.ok_or("negative repetition")?, std::iter::repeat(x).cloned())
}

fn iota(n: &Value) -> Outcome {
    let len = count(n, "").map_err(|_| "not an integer")?.ok_or("negative")?;
    build(len, (1..).map(Value::Integer))
}

fn reverse(xs: &Value) -> Outcome {
    let xs = items(xs)?;
    build(xs.len(), xs.iter().rev().cloned())
}

/// The functions that make a sequence of pairs from two objects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Pairing {
    Distl,
    Distr,
    Trans,
}

impl Pairing {
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "distl" => Some(Self::Distl),
            "distr" => Some(Self::Distr),
            "trans" => Some(Self::Trans),
            _ => None,
        }
    }

    pub fn refusal(self) -> &'static str {
        match self {
            Self::Distl => OBJECT_SEQUENCE,
            Self::Distr => SEQUENCE_OBJECT,
            Self::Trans => RAGGED,
        }
    }

    /// How many pairs the function makes of these two.
    pub fn count(self, first: &Value, second: &Value) -> Result<usize, Fault> {
        let count = match self {
            Self::Distl => second.length(),
            Self::Distr => first.length(),
            Self::Trans => first.length().filter(|&len| second.length() == Some(len)),
        };
        Ok(count.ok_or(self.refusal())?)
    }
}

fn distl(x: &Value, ys: &Value) -> Outcome {
    let ys = ys.items().ok_or(OBJECT_SEQUENCE)?;
    build(ys.len(), ys.iter().map(|y| Value::pair(x.clone(), y.clone())))
}

fn distr(xs: &Value, y: &Value) -> Outcome {
    let xs = xs.items().ok_or(SEQUENCE_OBJECT)?;
    build(xs.len(), xs.iter().map(|x| Value::pair(x.clone(), y.clone())))
}

fn cat(parts: &Value) -> Outcome {
    let parts = items(parts)?.iter().map(|part| sequence(part, "elements not sequences"));
    let parts = parts.collect::<Result<Vec<_>, _>>()?;
    let len = parts.iter().fold(0_usize, |len, part| len.saturating_add(part.len()));
    let longest = (0..parts.len()).max_by_key(|&index| parts[index].len());
    match longest {
        // A long sequence that gains a few elements is not copied, so growing one takes linear time.
        Some(index) if len - parts[index].len() <= (len / 32).min(32) => {
            let before = parts[..index].iter().flat_map(|part| part.items()).rev();
            let after = parts[index + 1..].iter().flat_map(|part| part.items());
            let grown = before.fold(parts[index].clone(), |xs, x| xs.with(End::Left, x.clone()));
            Ok(after.fold(grown, |xs, x| xs.with(End::Right, x.clone())).into())
        }
        _ => build(len, parts.iter().flat_map(|part| part.items()).cloned()),
    }
}

fn trans(matrix: &Value) -> Outcome {
    let row = |row| {
        limits::poll()?;
        Ok(sequence(row, RAGGED)?.items())
    };
    let rows = items(matrix)?.iter().map(row).collect::<Result<Vec<_>, Fault>>()?;
    let width = rows.first().ok_or("argument is empty sequence.")?.len();
    if rows.iter().any(|row| row.len() != width) {
        return Err(RAGGED.into());
    }
    let mut columns = Sequence::room_for(width)?;
    for column in 0..width {
        limits::poll()?;
        columns.push(build(rows.len(), rows.iter().map(|row| row[column].clone()))?);
    }
    Ok(columns.into())
}

fn assoc(table: &Value, key: &Value) -> Outcome {
    let rows = table.items().ok_or(SEQUENCE_OBJECT)?;
    if rows.iter().any(|row| key_of(row).is_none()) {
        return Err("element not sequence".into());
    }
    Ok(row_with(rows, key)?.cloned().unwrap_or(Value::False))
}

/// The form `^key`. No row has the key `?`.
pub fn fetch(table: &Value, key: Option<&Value>) -> Outcome {
    let rows = items(table)?;
    if rows.iter().any(|row| row.as_pair().is_none()) {
        return Err("element not a pair".into());
    }
    let row = key.map(|key| row_with(rows, key)).transpose()?.flatten();
    Ok(row.and_then(Value::as_pair).ok_or("key not found")?.1.clone())
}

fn key_of(row: &Value) -> Option<&Value> {
    sequence(row, "").ok()?.get(End::Left, 0)
}

fn row_with<'a>(rows: &'a [Value], key: &Value) -> Result<Option<&'a Value>, Stop> {
    for row in rows {
        limits::poll()?;
        if key_of(row).map_or(Ok(false), |found| found.equals(key))? {
            return Ok(Some(row));
        }
    }
    Ok(None)
}
