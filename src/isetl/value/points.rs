//! The points at which a func was changed.
//!
//! They act as a map, but no program sees their pairs, so none are made: a func that remembers its
//! results pays for a key, a result and a slot.

use super::table::Table;
use super::{Key, Tuple, Value};
use crate::limits::{self, Stop};

#[derive(Clone)]
enum StoredKey {
    Whole(Value),
    /// Two integers with origin 1 and an exact hash, which need no tuple.
    Pair(u16, u16),
}

impl StoredKey {
    fn of(key: &Value) -> Self {
        match (key.exact_hash(), key.as_pair()) {
            (Some(_), Some((&Value::Int(a), &Value::Int(b)))) => Self::Pair(a as u16, b as u16),
            _ => Self::Whole(key.clone()),
        }
    }

    fn to_value(&self) -> Value {
        match *self {
            Self::Whole(ref key) => key.clone(),
            Self::Pair(a, b) => Tuple::pair(1, Value::Int(a.into()), Value::Int(b.into())),
        }
    }
}

#[derive(Clone)]
pub struct Points {
    /// A point that was removed has the result OM.
    entries: Vec<(StoredKey, Value)>,
    positions: Table,
}

impl Points {
    pub fn new() -> Self {
        Self { entries: Vec::new(), positions: Table::with_capacity(2) }
    }

    #[inline(always)]
    fn position(&self, key: Key) -> Option<usize> {
        self.positions.find(
            key.hash(),
            |at| matches!(&self.entries[at].0, StoredKey::Whole(whole) if key.is(whole)),
        )
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> Option<&Value> {
        self.position(key).map(|at| &self.entries[at].1).filter(|result| !result.is_om())
    }

    pub fn set(&mut self, key: &Value, result: Value) -> Result<(), Stop> {
        let entry = (StoredKey::of(key), result);
        if let Some(at) = self.position(Key::One(key)) {
            self.entries[at] = entry;
        } else if !entry.1.is_om() {
            self.positions.afford_one()?;
            if self.entries.len() == self.entries.capacity() {
                limits::reserve(size_of_val(self.entries.as_slice()))?;
            }
            self.positions.insert(key.hash(), self.entries.len());
            self.entries.push(entry);
        }
        Ok(())
    }

    /// Each point with its result, as a pair with this origin.
    pub fn pairs(&self, origin: i64) -> impl Iterator<Item = Value> {
        let present = self.entries.iter().filter(|(_, result)| !result.is_om());
        present.map(move |(key, result)| Tuple::pair(origin, key.to_value(), result.clone()))
    }

    /// Every value that is held here.
    pub(super) fn values(&self) -> impl Iterator<Item = &Value> {
        self.entries
            .iter()
            .flat_map(|(key, result)| match key {
                StoredKey::Whole(key) => [Some(key), Some(result)],
                StoredKey::Pair(..) => [None, Some(result)],
            })
            .flatten()
    }
}

impl Drop for Points {
    fn drop(&mut self) {
        limits::deep(|| self.entries.clear());
    }
}
