//! `%` with an operator: a fold from the left, with sums and products taken in bulk.

use super::{Rules, iterate, update};
use crate::isetl::syntax::Binary;
use crate::isetl::value::{Outcome, Value};
use crate::limits;

/// Adds the leading words or floats of a collection, in a loop that does nothing else.
fn add_up(total: &mut Value, state: &mut iterate::State) {
    let [source, Value::Int(position), _] = state else { return };
    let items = source.held_items().get(*position as usize..).unwrap_or_default().iter();
    let added = match total {
        Value::Int(sum) => items
            .map_while(|item| {
                if let Value::Int(n) = item {
                    sum.checked_add(*n).map(|next| *sum = next)
                } else {
                    None
                }
            })
            .count(),
        Value::Float(first) => {
            let mut sum = first.get();
            let added = items
                .map_while(|item| if let Value::Float(x) = item { Some(x.get()) } else { None })
                .map(|x| sum += x)
                .count();
            *total = sum.into();
            added
        }
        _ => 0,
    };
    *position += added as i64;
}

/// Folds the rest of a loop's source into `total`, from the left.
pub fn reduce(
    op: Binary,
    total: &mut Value,
    state: &mut iterate::State,
    rules: Rules,
) -> Outcome<()> {
    if op == Binary::Add {
        add_up(total, state);
    }
    let signal = limits::signal();
    // Factors are gathered in a word, so that a long product is gone through less often.
    let mut factor = 1_i64;
    let settle = |total: &mut Value, factor: &mut i64| match std::mem::replace(factor, 1) {
        1 => Ok(()),
        word => update(Binary::Multiply, total, &mut Value::Int(word), rules),
    };
    while let Some(mut item) = iterate::next(state)? {
        if signal.is_raised() {
            limits::poll()?;
        }
        match (op, &mut *total, &item) {
            (Binary::Add, Value::Int(a), Value::Int(b)) if let Some(sum) = a.checked_add(*b) => {
                *a = sum
            }
            (Binary::Add, Value::Float(a), Value::Float(b)) => *total = (a.get() + b.get()).into(),
            (Binary::Multiply, Value::Big(_), &Value::Int(word)) => {
                if factor.checked_mul(word).is_none() {
                    settle(total, &mut factor)?;
                }
                factor *= word;
            }
            _ => {
                settle(total, &mut factor)?;
                update(op, total, &mut item, rules)?;
            }
        }
        item.discard();
    }
    settle(total, &mut factor)
}
