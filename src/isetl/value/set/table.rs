//! A hash table from values to their positions in a set's array.

use hashbrown::HashTable;

use crate::limits::{self, Stop};

/// The hash is kept, so that growing the table never has to visit the values.
#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    position: u32,
}

#[derive(Clone, Default)]
pub struct Table(HashTable<Entry>);

/// The table reads both ends of a 64-bit hash.
#[inline(always)]
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Table {
    pub fn with_capacity(capacity: usize) -> Self {
        Self(HashTable::with_capacity(capacity))
    }

    /// Fails if adding an entry would grow the table past the memory limit.
    #[inline(always)]
    pub fn afford_one(&self) -> Result<(), Stop> {
        let growing = self.0.len() == self.0.capacity() && self.0.len() > 1024;
        if growing { limits::reserve(2 * self.0.allocation_size()) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn find(&self, hash: u32, mut is_wanted: impl FnMut(usize) -> bool) -> Option<usize> {
        let matches = |entry: &Entry| entry.hash == hash && is_wanted(entry.position as usize);
        self.0.find(widen(hash), matches).map(|entry| entry.position as usize)
    }

    #[inline(always)]
    pub fn insert(&mut self, hash: u32, position: usize) {
        let entry = Entry { hash, position: position as u32 };
        self.0.insert_unique(widen(hash), entry, |entry| widen(entry.hash));
    }

    #[inline]
    pub fn remove(&mut self, hash: u32, position: usize) {
        if let Ok(found) =
            self.0.find_entry(widen(hash), |entry| entry.position as usize == position)
        {
            found.remove();
        }
    }

    #[inline]
    pub fn relocate(&mut self, hash: u32, from: usize, to: usize) {
        if let Some(entry) = self.0.find_mut(widen(hash), |entry| entry.position as usize == from) {
            entry.position = to as u32;
        }
    }
}
