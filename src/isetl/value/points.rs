//! The points at which a func was changed.
//!
//! They act as a map, but no program sees their pairs, so none are made: a func that remembers its
//! results pays for a key, a result and a slot.

use super::table::Table;
use super::{Key, Value};
use crate::limits::{self, Stop};

#[derive(Clone)]
pub struct Points {
    /// A point that was removed has the result OM.
    entries: Vec<(Value, Value)>,
    positions: Table,
}

impl Points {
    pub fn new() -> Self {
        Self { entries: Vec::new(), positions: Table::with_capacity(2) }
    }

    #[inline(always)]
    fn position(&self, key: Key) -> Option<usize> {
        self.positions.find(key.hash(), |at| key.is(&self.entries[at].0))
    }

    #[inline(always)]
    pub fn get(&self, key: Key) -> Option<&Value> {
        self.position(key).map(|at| &self.entries[at].1).filter(|result| !result.is_om())
    }

    /// The same for an integer or a packed pair, if its hash is exact.
    #[inline(always)]
    pub fn quick_get(&self, key: &Value) -> Option<Option<&Value>> {
        let entry = self.positions.find(key.quick_exact_hash()?, |_| true);
        Some(entry.and_then(|at| Some(&self.entries.get(at)?.1)).filter(|result| !result.is_om()))
    }

    pub fn set(&mut self, key: &Value, result: Value) -> Result<(), Stop> {
        let entry = (key.clone(), result);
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
        present.map(move |(key, result)| Value::pair(origin, key.clone(), result.clone()))
    }

    /// Every value that is held here.
    pub(super) fn values(&self) -> impl Iterator<Item = &Value> {
        self.entries.iter().flat_map(|(key, result)| [key, result])
    }
}

impl Drop for Points {
    fn drop(&mut self) {
        limits::deep(|| self.entries.clear());
    }
}
