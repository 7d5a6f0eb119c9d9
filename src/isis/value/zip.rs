//! Walks nested lists side by side, for the primitives that work element by element.

use std::mem;

use super::{List, Value};
use crate::limits::{self, Stop};

/// What to do with the elements that are not lists.
pub trait Leaves {
    /// The result for one element, given those at the same place in the other values.
    fn leaf(&mut self, first: &Value, others: &[&Value]) -> Value;

    /// One of the other values has nothing at this place, and is left out from here down.
    fn missing(&mut self) {}
}

impl<F: FnMut(&Value, &[&Value]) -> Value> Leaves for F {
    fn leaf(&mut self, first: &Value, others: &[&Value]) -> Value {
        self(first, others)
    }
}

/// A list that is being rebuilt.
struct Level<'a> {
    list: &'a [Value],
    others: Vec<&'a Value>,
    done: Vec<Value>,
}

impl<'a> Level<'a> {
    fn new(list: &'a [Value], others: Vec<&'a Value>) -> Result<Self, Stop> {
        Ok(Self { list, others, done: List::room_for(list.len())? })
    }
}

/// A value of the same shape as `first`, with each element that is no list replaced.
pub fn map_leaves(
    first: &Value,
    others: &[Value],
    leaves: &mut impl Leaves,
) -> Result<Value, Stop> {
    let others: Vec<&Value> = others.iter().collect();
    let Value::List(list) = first else { return Ok(leaves.leaf(first, &others)) };
    let mut level = Level::new(list, others)?;
    let mut outer: Vec<Level> = Vec::new();
    let mut here = Vec::new();
    loop {
        limits::poll()?;
        let index = level.done.len();
        let Some(element) = level.list.get(index) else {
            let Some(parent) = outer.pop() else { return Ok(level.done.into()) };
            let finished = mem::replace(&mut level, parent);
            level.done.push(finished.done.into());
            continue;
        };
        here.clear();
        for other in &level.others {
            match other.as_list().and_then(|list| list.get(index)) {
                Some(partner) => here.push(partner),
                None => leaves.missing(),
            }
        }
        match element {
            Value::List(inner) => {
                outer.push(mem::replace(&mut level, Level::new(inner, here.clone())?));
            }
            _ => level.done.push(leaves.leaf(element, &here)),
        }
    }
}
