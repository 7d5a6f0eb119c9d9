//! The progress of an `EACH`, `FILTER` or `INSERT` through its sequence.
//!
//! Where the body is one built-in function, the sweep can hurry through by itself. It stops short
//! of an element that is refused, which the ordinary instructions then try again and report.

use std::slice::from_ref;

use crate::ifp::builtins::{Binary, EMPTY_SEQUENCE, Fault, NOT_A_SEQUENCE, Outcome, Pairing};
use crate::ifp::value::{Sequence, Value};
use crate::limits::{self, Stop};

#[derive(Clone, Copy)]
pub enum Walk {
    Forward,
    /// From the right, through a sequence that may not be empty.
    Backward,
    /// Through the pairs that a function would make of two objects, without making them.
    Pairs(Pairing),
}

/// What a `FILTER` keeps of an element. Only of a pair is a half kept.
#[derive(Clone, Copy)]
pub enum Kept {
    Whole,
    First,
    Second,
}

/// An element, or the two halves of a pair that has not been made.
type Visited<'a> = (&'a Value, Option<&'a Value>);

pub struct Sweep {
    walk: Walk,
    first: Value,
    second: Value,
    len: usize,
    started: usize,
    results: Vec<Value>,
}

impl Sweep {
    pub fn new(walk: Walk, first: &Value, second: &Value) -> Result<Self, Fault> {
        let len = match (walk, first.length()) {
            (Walk::Pairs(pairing), _) => pairing.count(first, second)?,
            (Walk::Backward, Some(0)) => return Err(EMPTY_SEQUENCE.into()),
            (_, len) => len.ok_or(NOT_A_SEQUENCE)?,
        };
        let (first, second) = (first.share(), second.share());
        Ok(Self { walk, first, second, len, started: 0, results: Vec::new() })
    }

    /// What is visited after `index` others.
    #[inline(always)]
    fn visited(&self, index: usize) -> Visited<'_> {
        let (first, second) = (&self.first, &self.second);
        match self.walk {
            Walk::Forward => (&items(first)[index], None),
            Walk::Backward => (&items(first)[self.len - 1 - index], None),
            Walk::Pairs(pairing) => {
                let (first, second) = Columns::of(pairing, first, second).row(index);
                (first, Some(second))
            }
        }
    }

    #[inline(always)]
    pub fn next(&mut self) -> Option<Visited<'_>> {
        if self.started == self.len {
            return None;
        }
        self.started += 1;
        Some(self.visited(self.started - 1))
    }

    /// For `EACH`, which has a result for every element.
    #[inline(always)]
    pub fn collect(&mut self, result: Value) -> Result<(), Stop> {
        if self.results.capacity() == 0 {
            self.results = Sequence::room_for(self.len)?;
        }
        self.results.push(result);
        Ok(())
    }

    pub fn keep_current(&mut self, kept: Kept) {
        self.results.push(object(self.visited(self.started - 1), kept));
    }

    /// For `EACH` over pairs, or with `kept` for `FILTER`.
    #[inline(never)]
    pub fn hurry_through_pairs(&mut self, run: Binary, kept: Option<Kept>) -> Result<(), Stop> {
        let Walk::Pairs(pairing) = self.walk else { return Ok(()) };
        if kept.is_none() {
            self.results = Sequence::room_for(self.len)?;
        }
        let (columns, signal) = (Columns::of(pairing, &self.first, &self.second), limits::signal());
        while self.started < self.len && !signal.is_raised() {
            let (a, b) = columns.row(self.started);
            match (unless_refused(run(a, b))?, kept) {
                (Some(result), None) => self.results.push(result),
                (Some(Value::True), Some(kept)) => self.results.push(object((a, Some(b)), kept)),
                (Some(Value::False), _) => {}
                _ => break,
            }
            self.started += 1;
        }
        Ok(())
    }

    /// For `INSERT`.
    #[inline(never)]
    pub fn hurry_to_total(&mut self, run: Binary, total: &mut Value) -> Result<(), Stop> {
        for item in items(&self.first)[..self.len - self.started].iter().rev() {
            limits::poll()?;
            let Some(result) = unless_refused(run(item, total))? else { break };
            total.set(result);
            self.started += 1;
        }
        Ok(())
    }

    pub fn into_results(self) -> Value {
        self.results.into()
    }

    /// The sequence that an `EACH` or a `FILTER` was applied to.
    pub fn argument(&self) -> Result<Value, Stop> {
        let items = (0..self.len).map(|index| object(self.visited(index), Kept::Whole));
        Ok(Sequence::collect(self.len, items)?.into())
    }
}

/// The first and the second halves of the pairs. A column of one element repeats it.
struct Columns<'a>(&'a [Value], &'a [Value]);

impl<'a> Columns<'a> {
    #[inline(always)]
    fn of(pairing: Pairing, first: &'a Value, second: &'a Value) -> Self {
        match pairing {
            Pairing::Distl => Self(from_ref(first), items(second)),
            Pairing::Distr => Self(items(first), from_ref(second)),
            Pairing::Trans => Self(items(first), items(second)),
        }
    }

    #[inline(always)]
    fn row(&self, index: usize) -> (&'a Value, &'a Value) {
        let cell = |column: &'a [Value]| column.get(index).unwrap_or_else(|| &column[0]);
        (cell(self.0), cell(self.1))
    }
}

#[inline(always)]
fn items(sequence: &Value) -> &[Value] {
    sequence.items().unwrap_or_default()
}

#[inline(always)]
fn object(visited: Visited, kept: Kept) -> Value {
    match (visited, kept) {
        ((first, Some(second)), Kept::Whole) => Value::pair(first.share(), second.share()),
        ((_, Some(half)), Kept::Second) | ((half, _), _) => half.share(),
    }
}

#[inline(always)]
fn unless_refused(outcome: Outcome) -> Result<Option<Value>, Stop> {
    match outcome {
        Ok(value) => Ok(Some(value)),
        Err(Fault::Refused(_)) => Ok(None),
        Err(Fault::Stopped(stop)) => Err(stop),
    }
}
