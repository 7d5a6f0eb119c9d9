//! The order of numbers, and the order of all values in which `!setrandom off` prints sets.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::{Set, Tuple, Value};
use crate::limits::{self, Stop};
use crate::number::float::exact_float;
use crate::number::integer;

/// `None` if either value is no number, or is NaN.
pub fn compare_numbers(a: &Value, b: &Value) -> Result<Option<Ordering>, Stop> {
    match (a, b) {
        (Value::Ratio(_), _) | (_, Value::Ratio(_))
            if let (Some(a), Some(b)) = (a.as_rational(), b.as_rational()) =>
        {
            a.compare(&b).map(Some)
        }
        _ => Ok(compare_quickly(a, b)),
    }
}

/// The same, but also `None` for a fraction and another exact number, which can take long.
pub(super) fn compare_quickly(a: &Value, b: &Value) -> Option<Ordering> {
    use Value::*;
    match (a, b) {
        (Int(a), Int(b)) => Some(a.cmp(b)),
        (Float(a), Float(b)) => a.get().partial_cmp(&b.get()),
        (Int(a), Float(b)) if let Some(a) = exact_float(*a) => a.partial_cmp(&b.get()),
        (Int(a), Float(b)) => integer::compare_with_float(&BigInt::from(*a), b.get()),
        (Big(a), Float(b)) => integer::compare_with_float(a, b.get()),
        (Ratio(a), Float(b)) => a.to_float().partial_cmp(&b.get()),
        (Big(a), Big(b)) => Some(a.cmp(b)),
        (Big(a), Int(_)) => Some(a.as_ref().cmp(&BigInt::ZERO)),
        (Float(_), Int(_) | Big(_) | Ratio(_)) | (Int(_), Big(_)) => {
            compare_quickly(b, a).map(Ordering::reverse)
        }
        _ => None,
    }
}

/// An equal value in which every set, at any depth, holds its elements in rising order.
pub fn canonical(value: &Value) -> Result<Value, Stop> {
    let inner = |items: &[Value]| -> Result<Vec<Value>, Stop> {
        limits::reserve(size_of_val(items))?;
        limits::poll()?;
        limits::deep(|| items.iter().map(canonical).collect())
    };
    Ok(match value {
        Value::Tuple(tuple) if !tuple.items().iter().all(Value::is_plain) => {
            Value::Tuple(Tuple::collect(tuple.origin(), inner(tuple.items())?.into_iter())?)
        }
        Value::Set(set) => Value::Set(Set::from_distinct(sort(inner(set.items())?)?.into_iter())?),
        other => other.clone(),
    })
}

/// Whether the value has at most `budget` parts, so that sorting it is quick.
fn is_small(value: &Value, mut budget: usize) -> bool {
    let mut pending = vec![value];
    while let Some(value) = pending.pop() {
        let parts = value.held_items();
        let Some(left) = budget.checked_sub(parts.len()) else { return false };
        budget = left;
        pending.extend(parts);
    }
    true
}

/// For views that must be quick: a value of more than `budget` parts stays as it is.
pub fn canonical_if_small(value: &Value, budget: usize) -> Value {
    is_small(value, budget)
        .then(|| canonical(value).ok())
        .flatten()
        .unwrap_or_else(|| value.clone())
}

/// A merge sort, because the library's sorts cannot be interrupted, and may panic on an order
/// that is not transitive, as that of rationals beside floats is not.
fn sort(mut items: Vec<Value>) -> Result<Vec<Value>, Stop> {
    if items.len() <= 8 {
        for next in 1..items.len() {
            let mut place = next;
            while place > 0 && compare(&items[place - 1], &items[place])?.is_gt() {
                items.swap(place - 1, place);
                place -= 1;
            }
        }
        return Ok(items);
    }
    let mut merged = Vec::with_capacity(items.len());
    let mut right = sort(items.split_off(items.len() / 2))?.into_iter();
    let mut left = sort(items)?.into_iter();
    while let (Some(a), Some(b)) = (left.as_slice().first(), right.as_slice().first()) {
        limits::poll()?;
        merged.extend(if compare(a, b)?.is_le() { left.next() } else { right.next() });
    }
    merged.extend(left.chain(right));
    Ok(merged)
}

fn rank(value: &Value) -> u8 {
    use Value::*;
    match value {
        Int(_) | Big(_) | Ratio(_) | Float(_) => 0,
        Atom(_) => 1,
        Name(_) => 2,
        False => 3,
        True => 4,
        Short(_) | Text(_) => 5,
        Om | Silent => 6,
        Func(_) | Patched(_) => 7,
        Predefined(_) => 8,
        File(_) | Pointer(_) | Cell(_) | Cursor(_) => 9,
        Set(_) => 10,
        Tuple(_) | Pair(_) => 11,
    }
}

/// Both values must be canonical.
fn compare(a: &Value, b: &Value) -> Result<Ordering, Stop> {
    use Value::*;
    let is_nan = |value: &Value| value.as_float().is_some_and(f64::is_nan);
    Ok(match (a, b) {
        (Int(a), Int(b)) => a.cmp(b),
        _ if rank(a) != rank(b) => rank(a).cmp(&rank(b)),
        (Set(a), Set(b)) if a.len() != b.len() => a.len().cmp(&b.len()),
        (Set(a), Set(b)) => sequences(a.items(), b.items())?,
        (Pair(a), Pair(b)) => (a.first(), a.second()).cmp(&(b.first(), b.second())),
        _ if let (Some(a), Some(b)) = (a.as_tuple(), b.as_tuple()) => {
            sequences(a.items(), b.items())?.then(a.origin().cmp(&b.origin()))
        }
        (Predefined(a), Predefined(b)) => a.name.cmp(b.name),
        (Name(a), Name(b)) => a.text.cmp(&b.text),
        _ if a.is_number() => compare_numbers(a, b)?.unwrap_or_else(|| is_nan(a).cmp(&is_nan(b))),
        _ => match (a.as_str(), b.as_str()) {
            (Some(a), Some(b)) => a.compare(b),
            _ => a.identity().cmp(&b.identity()),
        },
    })
}

fn sequences(a: &[Value], b: &[Value]) -> Result<Ordering, Stop> {
    limits::deep(|| {
        for (a, b) in a.iter().zip(b) {
            let order = compare(a, b)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(a.len().cmp(&b.len()))
    })
}
