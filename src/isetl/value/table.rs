//! A hash table from values to their positions in an array.
//!
//! It probes linearly, with the hash in the slot. A search then costs one cache miss, where a
//! general table costs three: its control bytes, its slot, and the element.

use super::hash::{self, Hash};
use crate::limits::{self, Stop};

#[derive(Clone, Copy, Default)]
struct Slot {
    /// 0 if the slot is vacant.
    hash: Hash,
    position: u32,
}

#[derive(Clone)]
pub struct Table {
    /// A power of two of them, of which some are always vacant.
    slots: Box<[Slot]>,
    len: usize,
}

impl Table {
    pub fn with_capacity(capacity: usize) -> Self {
        let slots = (capacity + capacity / 2 + 1).next_power_of_two();
        Self { slots: vec![Slot::default(); slots].into(), len: 0 }
    }

    #[inline(always)]
    fn mask(&self) -> usize {
        self.slots.len() - 1
    }

    #[inline(always)]
    fn home(&self, hash: Hash) -> usize {
        ((u128::from(hash::scatter(hash)) * self.slots.len() as u128) >> 64) as usize
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        3 * (self.len + 1) > 2 * self.slots.len()
    }

    /// Fails if adding an entry would grow the table past the memory limit.
    #[inline(always)]
    pub fn afford_one(&self) -> Result<(), Stop> {
        if self.is_full() && self.len > 1024 {
            limits::reserve(2 * size_of_val(&*self.slots))
        } else {
            Ok(())
        }
    }

    /// The first slot from the hash's home that is vacant, or has this hash and is wanted.
    #[inline(always)]
    fn probe(&self, hash: Hash, mut is_wanted: impl FnMut(usize) -> bool) -> usize {
        let mut at = self.home(hash);
        loop {
            let slot = self.slots[at];
            if slot.hash == 0 || (slot.hash == hash && is_wanted(slot.position as usize)) {
                return at;
            }
            at = (at + 1) & self.mask();
        }
    }

    /// `is_equal` is not asked where the hash alone tells.
    #[inline(always)]
    pub fn find(&self, hash: Hash, mut is_equal: impl FnMut(usize) -> bool) -> Option<usize> {
        let slot =
            self.slots[self.probe(hash, |position| hash::is_exact(hash) || is_equal(position))];
        (slot.hash != 0).then_some(slot.position as usize)
    }

    #[inline(always)]
    pub fn insert(&mut self, hash: Hash, position: usize) {
        if self.is_full() {
            self.grow();
        }
        self.place(Slot { hash, position: position as u32 });
        self.len += 1;
    }

    #[inline(always)]
    fn place(&mut self, slot: Slot) {
        self.slots[self.probe(slot.hash, |_| false)] = slot;
    }

    #[inline(never)]
    fn grow(&mut self) {
        let larger = vec![Slot::default(); 2 * self.slots.len()].into();
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot.hash != 0 {
                self.place(slot);
            }
        }
    }

    /// Later entries move back, so that no search stops early at the gap.
    #[inline]
    pub fn remove(&mut self, hash: Hash, position: usize) {
        let mut gap = self.probe(hash, |found| found == position);
        if self.slots[gap].hash == 0 {
            return;
        }
        self.len -= 1;
        let mut at = gap;
        loop {
            at = (at + 1) & self.mask();
            let slot = self.slots[at];
            if slot.hash == 0 {
                return self.slots[gap] = slot;
            }
            let distance_from = |start: usize| at.wrapping_sub(start) & self.mask();
            if distance_from(self.home(slot.hash)) >= distance_from(gap) {
                self.slots[gap] = slot;
                gap = at;
            }
        }
    }

    #[inline]
    pub fn relocate(&mut self, hash: Hash, from: usize, to: usize) {
        self.slots[self.probe(hash, |found| found == from)].position = to as u32;
    }
}
