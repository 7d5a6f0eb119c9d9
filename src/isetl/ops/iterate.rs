//! The state of a loop, which lives in three registers.
//!
//! They hold a collection and a position; or the next integer of a range, how many are left, and
//! the step; or a cursor.

use super::range::Range;
use crate::isetl::value::{Failure, Fault, Key, Outcome, Set, Value};
use crate::limits;

pub type State = [Value; 3];

#[inline(always)]
pub fn has_elements(source: &Value) -> bool {
    source.is_collection() || matches!(source, Value::Text(_) | Value::Short(_))
}

/// Begins at the first element of the collection in the first register.
#[inline(always)]
pub fn start(state: &mut State) -> Outcome<()> {
    let is_cursor = matches!(state[0], Value::Cursor(_));
    if !is_cursor && !has_elements(&state[0]) {
        return Err(Failure::CannotIterate(state[0].clone()).into());
    }
    state[1].set(if is_cursor { Value::Om } else { Value::Int(0) });
    Ok(())
}

/// Begins the range whose `bounds` are in the first registers.
pub fn start_range(state: &mut State, bounds: usize) -> Outcome<()> {
    let words = match state[..bounds] {
        [Value::Int(first), Value::Int(last)] => Some((first, 1, last)),
        [Value::Int(first), Value::Int(second), Value::Int(last)] => {
            second.checked_sub(first).filter(|&step| step != 0).map(|step| (first, step, last))
        }
        _ => None,
    };
    if let Some((first, step, last)) = words
        && let Some(span) = last.checked_sub(first).filter(|span| span.unsigned_abs() < 1 << 62)
    {
        let count = match step {
            1 => (span + 1).max(0),
            _ if span != 0 && (span < 0) != (step < 0) => 0,
            _ => span / step + 1,
        };
        state.iter_mut().zip([first, count, step]).for_each(|(slot, n)| slot.set(Value::Int(n)));
    } else {
        *state = [Value::cursor(Range::new(&state[..bounds])?.walk()), Value::Om, Value::Om];
    }
    Ok(())
}

/// Begins `y = f(x)`, or `y = f{x}` if `images`: a walk over the pairs `[x, y]`.
pub fn start_pairs(state: &mut State, images: bool) -> Outcome<()> {
    state[0].unpack();
    state[0] = match (std::mem::take(&mut state[0]), images) {
        (Value::Set(set), _) if !set.is_map() => {
            return Err(Fault::message("Bad mmap in iterator"));
        }
        (Value::Set(set), true) => image_pairs(set)?,
        (Value::Tuple(_), true) => return Err(Fault::message("Can't mmap tuple")),
        (Value::Short(_) | Value::Text(_), true) => {
            return Err(Fault::message("Can't mmap string"));
        }
        (sequence @ (Value::Tuple(_) | Value::Short(_) | Value::Text(_)), false) => {
            let mut positions = 0..;
            Value::cursor(move || {
                let position = positions.next().unwrap_or(usize::MAX);
                let index = match &sequence {
                    Value::Tuple(tuple) => tuple.index_of(position),
                    _ => (position + 1).into(),
                };
                Ok(sequence.element(position).map(|item| Value::pair(1, index, item)))
            })
        }
        (other, _) => other,
    };
    start(state)
}

fn image_pairs(map: Set) -> Outcome {
    let mut keys = Set::new();
    for key in map.items().iter().filter_map(|pair| pair.element(0)) {
        limits::poll()?;
        keys.insert(key)?;
    }
    let mut positions = 0..;
    Ok(Value::cursor(move || {
        let Some(key) = positions.next().and_then(|position| keys.items().get(position)) else {
            return Ok(None);
        };
        Ok(Some(Value::pair(1, key.clone(), Value::Set(map.images(Key::One(key))?))))
    }))
}

/// How many elements are still to come, where that is known.
#[inline]
pub fn remaining(state: &State) -> Option<usize> {
    match state {
        [Value::Int(_), Value::Int(left), _] => usize::try_from(*left).ok(),
        [whole, Value::Int(position), _] => Some(whole.size()? - *position as usize),
        _ => None,
    }
}

/// The step of a range of words.
#[inline(always)]
pub fn count(next: &mut i64, left: &mut i64, step: i64) -> Option<i64> {
    (*left != 0).then(|| {
        *left -= 1;
        std::mem::replace(next, next.wrapping_add(step))
    })
}

#[inline(always)]
pub fn next(state: &mut State) -> Outcome<Option<Value>> {
    if let [Value::Int(next), Value::Int(left), Value::Int(step)] = state {
        return Ok(count(next, left, *step).map(Value::Int));
    }
    let [source, Value::Int(position), _] = state else { return next_of_cursor(state) };
    let item = match source {
        Value::Tuple(tuple) => tuple.items().get(*position as usize).cloned(),
        Value::Set(set) => set.items().get(*position as usize).cloned(),
        other => other_element(other, *position as usize),
    };
    *position += i64::from(item.is_some());
    Ok(item)
}

#[inline(never)]
fn other_element(source: &Value, position: usize) -> Option<Value> {
    source.quick_element(position).or_else(|| source.element(position))
}

#[inline(never)]
fn next_of_cursor(state: &State) -> Outcome<Option<Value>> {
    if let Value::Cursor(cursor) = &state[0] { cursor.borrow_mut()() } else { Ok(None) }
}
