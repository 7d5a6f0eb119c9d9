//! What the operators and selectors mean. One that fails leaves its operands as they were.

pub mod arithmetic;
pub mod iterate;
pub mod range;
mod reduce;
pub mod select;
pub mod store;
pub mod subsets;

use std::cmp::Ordering;
use std::mem::take;

pub use reduce::reduce;

use crate::isetl::syntax::{Binary, Bracket, Unary};
use crate::isetl::value::{Failure, Fault, Outcome, Set, Str, Tuple, Value, compare_numbers};

/// What messages show in place of any of `<`, `<=`, `>` and `>=`.
pub const RELATION: &str = "<relation>";

/// The settings that operations consult as they run.
#[derive(Clone, Copy)]
pub struct Rules {
    /// The origin of new tuples.
    pub origin: i64,
    /// Whether dividing integers is exact.
    pub rational: bool,
}

impl Default for Rules {
    fn default() -> Self {
        Self { origin: 1, rational: false }
    }
}

/// Replaces `left` by `left op right`, reusing the storage of either if it has no other owner.
/// On success `right` may have been taken.
#[inline(always)]
pub fn update(op: Binary, left: &mut Value, right: &mut Value, rules: Rules) -> Outcome<()> {
    match (op, &*left) {
        (Binary::Add, Value::Short(_) | Value::Text(_)) => concatenate(left, right),
        _ => update_other(op, left, right, rules),
    }
}

#[inline(never)]
fn update_other(op: Binary, left: &mut Value, right: &mut Value, rules: Rules) -> Outcome<()> {
    use Value::{Set as S, Tuple as T};
    if op.updates() {
        left.unpack();
    }
    match (op, &mut *left, &mut *right) {
        (Binary::With | Binary::Less, S(_), other) if other.is_om() => *left = Value::Om,
        (Binary::With, S(set), _) => set.insert(right.clone())?,
        (Binary::With, T(tuple), _) => tuple.push(right.clone())?,
        (Binary::Less, S(set), _) => set.remove(right),
        (Binary::Add, S(a), S(b)) if prefers_right(a.len(), a.owners(), b.len(), b.owners()) => {
            b.unite(a)?;
            *left = take(right);
        }
        (Binary::Add, S(a), S(b)) => a.unite(b)?,
        (Binary::Subtract, S(a), S(b)) => a.subtract(b)?,
        (Binary::Add, T(a), T(b)) if b.owners() == 1 && b.len() > a.len().max(16) => {
            b.prepend(a)?;
            *left = take(right);
        }
        (Binary::Add, T(a), T(b)) => a.append(b)?,
        (Binary::Add, T(a), Value::Pair(b)) => a.append(&b.to_tuple())?,
        (
            Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Quotient,
            Value::Big(_),
            &mut Value::Int(word @ 1..),
        ) => arithmetic::update_big(op, left, word, rules)?,
        _ => left.set(binary(op, left, right, rules)?),
    }
    Ok(())
}

/// A union costs least when it adds the smaller set to the larger, or spares a copy.
fn prefers_right(
    left_len: usize,
    left_owners: usize,
    right_len: usize,
    right_owners: usize,
) -> bool {
    left_len == 0 || (right_len > left_len.max(8) && (right_owners == 1 || left_owners > 1))
}

/// `left + right` where `left` is a string.
#[inline(never)]
fn concatenate(left: &mut Value, right: &mut Value) -> Outcome<()> {
    match (&mut *left, &mut *right) {
        (Value::Short(a), Value::Short(b)) if let Some(joined) = a.joined(*b) => *a = joined,
        (Value::Text(text), Value::Short(tail)) if text.can_take(tail.view()) => {
            text.append(tail.view())?
        }
        (head, Value::Text(text))
            if head.as_str().is_some_and(|head| {
                text.view().len() > head.len().max(32) && text.can_take(head)
            }) =>
        {
            head.as_str().map(|head| text.prepend(head)).transpose()?;
            *left = take(right);
        }
        (Value::Text(text), Value::Text(tail)) if text.can_take(tail.view()) => {
            text.append(tail.view())?
        }
        _ => match (left.as_str(), right.as_str()) {
            (Some(head), Some(tail)) => left.set(Str::join([head, tail])?),
            _ => return Err(Fault::binary(left, "+", right)),
        },
    }
    Ok(())
}

/// Whether `left op right` is sure to give a collection of `left`'s kind.
pub fn only_grows_or_shrinks(op: Binary, left: &Value, right: &Value) -> bool {
    use Value::{Set as S, Tuple as T};
    match (op, left, right) {
        (Binary::With, S(_) | T(_), _) | (Binary::Less, S(_), _) => !right.is_om(),
        (Binary::Add | Binary::Subtract, S(_), S(_)) => true,
        (Binary::Add, T(_), _) => right.is_tuple(),
        (Binary::Add, Value::Text(_), _) => right.as_str().is_some(),
        _ => false,
    }
}

/// The operators that make a new value. The others are in [`update`].
fn binary(op: Binary, a: &Value, b: &Value, rules: Rules) -> Outcome {
    let refuse = || Err(Fault::binary(a, op.text(), b));
    Ok(match op {
        Binary::Equal | Binary::Iff => equal(a, b).into(),
        Binary::Unequal => (!equal(a, b)).into(),
        Binary::Below => compare(a, b)?.is_some_and(Ordering::is_lt).into(),
        Binary::AtLeast => compare(a, b)?.is_some_and(Ordering::is_ge).into(),
        Binary::Above => compare(b, a)?.is_some_and(Ordering::is_lt).into(),
        Binary::AtMost => compare(b, a)?.is_some_and(Ordering::is_ge).into(),
        Binary::In => is_in(a, b)?.into(),
        Binary::NotIn => (!is_in(a, b)?).into(),
        Binary::And | Binary::Or | Binary::Impl => match (op, a.as_bool(), b.as_bool()) {
            (Binary::And, Some(a), Some(b)) => (a && b).into(),
            (Binary::Or, Some(a), Some(b)) => (a || b).into(),
            (_, Some(a), Some(b)) => (!a || b).into(),
            _ => return refuse(),
        },
        Binary::Otherwise => if a.is_om() { b } else { a }.clone(),
        _ if a.is_number() && b.is_number() => return arithmetic::binary(op, a, b, rules),
        _ => match (op, a, b) {
            (Binary::Subset, Value::Set(a), Value::Set(b)) => a.is_subset(b)?.into(),
            (Binary::Multiply, Value::Set(a), Value::Set(b)) => Value::Set(a.intersection(b)?),
            (Binary::Multiply, count, other) | (Binary::Multiply, other, count)
                if count.is_integer() =>
            {
                let times =
                    count.as_clamped_int().map_or(0, |n| n.max(0).try_into().unwrap_or(usize::MAX));
                match (other.as_tuple(), other.as_str()) {
                    (Some(tuple), _) => Value::Tuple(tuple.repeated(times)?),
                    (_, Some(text)) => text.repeated(times)?,
                    _ => return refuse(),
                }
            }
            (Binary::At, Value::Int(origin), other) | (Binary::At, other, Value::Int(origin))
                if let Some(tuple) = other.as_tuple() =>
            {
                Value::Tuple(Tuple::from_slice(*origin, tuple.items())?)
            }
            _ => return refuse(),
        },
    })
}

#[inline]
pub fn equal(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Float(a), Value::Float(b)) => a.get() == b.get(),
        _ => a.equals(b),
    }
}

/// Whether the value equals a new collection with nothing in it.
#[inline(always)]
pub fn is_empty(value: &Value, bracket: Bracket, rules: Rules) -> bool {
    match (value, bracket) {
        (Value::Set(set), Bracket::Set) => set.len() == 0,
        (Value::Tuple(tuple), Bracket::Tuple) => tuple.len() == 0 && tuple.origin() == rules.origin,
        _ => false,
    }
}

/// `None` if a NaN takes part.
pub fn compare(a: &Value, b: &Value) -> Outcome<Option<Ordering>> {
    if let (Value::Short(a), Value::Short(b)) = (a, b) {
        return Ok(Some(a.compare(*b)));
    }
    match (a.as_str(), b.as_str()) {
        (Some(a), Some(b)) => Ok(Some(a.compare(b))),
        _ if a.is_number() && b.is_number() => Ok(compare_numbers(a, b)?),
        _ => Err(Fault::binary(a, RELATION, b)),
    }
}

#[inline(always)]
pub fn is_in(element: &Value, whole: &Value) -> Outcome<bool> {
    match whole {
        Value::Set(set) => Ok(set.contains(element)),
        _ => is_in_sequence(element, whole),
    }
}

#[inline(never)]
fn is_in_sequence(element: &Value, whole: &Value) -> Outcome<bool> {
    match whole {
        Value::Tuple(tuple) => Ok(tuple.items().iter().any(|item| element.equals(item))),
        Value::Pair(pair) => Ok(pair.parts().iter().any(|item| element.equals(item))),
        _ => match (element.as_str(), whole.as_str()) {
            (Some(part), Some(whole)) => Ok(whole.contains(part)),
            _ => Err(Fault::binary(element, "in", whole)),
        },
    }
}

pub fn unary(op: Unary, operand: &Value) -> Outcome {
    let result = match op {
        Unary::Plus => Some(operand.clone()),
        Unary::Minus => arithmetic::negated(operand),
        Unary::Size => operand.size().map(Value::from),
        Unary::Not => operand.as_bool().map(|truth| (!truth).into()),
    };
    result.ok_or_else(|| Failure::Unary(op.text(), operand.clone()).into())
}

/// Adds to what a former is building. A set that is given OM becomes OM, and stays so.
#[inline(always)]
pub fn collect(whole: &mut Value, item: Value) -> Outcome<()> {
    match whole {
        Value::Tuple(tuple) => tuple.push_untrimmed(item)?,
        Value::Set(set) if !item.is_om() => Set::insert(set, item)?,
        _ => *whole = Value::Om,
    }
    Ok(())
}
