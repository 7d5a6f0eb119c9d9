//! A table from values, known by their hashes, to their positions in an array.
//!
//! Natural numbers that lie close together index an array of their own. All else is probed for
//! linearly, with the hash in the slot. A search then costs one cache miss, where a general table
//! costs three: its control bytes, its slot, and the element.

use super::hash::{self, Hash};
use crate::limits::{self, Stop};

/// The array of numbers has at most this many entries for each number in it, when it grows.
const SPARSEST: usize = 4;
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct Slot {
    /// 0 if the slot is vacant.
    hash: Hash,
    position: u32,
}

#[derive(Clone)]
pub struct Table {
    /// The position of each number below its length. No slot holds such a number.
    numbers: Vec<u32>,
    numbers_present: usize,
    /// A power of two of them, of which some are always vacant.
    slots: Box<[Slot]>,
    slots_taken: usize,
}

fn vacant_slots(capacity: usize) -> Box<[Slot]> {
    vec![Slot::default(); (capacity + capacity / 2 + 1).next_power_of_two()].into()
}

impl Table {
    pub fn with_capacity(capacity: usize) -> Self {
        let slots = vacant_slots(capacity);
        Self { numbers: Vec::new(), numbers_present: 0, slots, slots_taken: 0 }
    }

    /// A table with room for these hashes, and for at least `least` of any kind.
    pub fn fit_for(hashes: impl Iterator<Item = Hash>, least: usize) -> Self {
        let (span, others) = plan(hashes, 0, 0);
        Self { numbers: vec![ABSENT; span], ..Self::with_capacity(others.max(least)) }
    }

    #[inline(always)]
    fn mask(&self) -> usize {
        self.slots.len() - 1
    }

    #[inline(always)]
    fn home(&self, hash: Hash) -> usize {
        ((u128::from(hash::scatter(hash)) * self.slots.len() as u128) >> 64) as usize
    }

    /// Where the array of numbers answers for this hash, if it does.
    #[inline(always)]
    fn number_of(&self, hash: Hash) -> Option<usize> {
        hash::to_number(hash).filter(|&number| number < self.numbers.len())
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        3 * (self.slots_taken + 1) > 2 * self.slots.len()
    }

    /// Fails if adding an entry could grow the table past the memory limit.
    #[inline(always)]
    pub fn afford_one(&self) -> Result<(), Stop> {
        if self.is_full() && self.slots_taken + self.numbers_present > 1024 {
            limits::reserve(2 * size_of_val(&*self.slots) + size_of_val(&*self.numbers))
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
        if let Some(number) = self.number_of(hash) {
            let position = self.numbers[number];
            return (position != ABSENT).then_some(position as usize);
        }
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
    }

    #[inline(always)]
    fn place(&mut self, slot: Slot) {
        if let Some(number) = self.number_of(slot.hash) {
            self.numbers[number] = slot.position;
            self.numbers_present += 1;
        } else {
            self.slots[self.probe(slot.hash, |_| false)] = slot;
            self.slots_taken += 1;
        }
    }

    #[inline(never)]
    fn grow(&mut self) {
        let hashes = self.slots.iter().map(|slot| slot.hash).filter(|&hash| hash != 0);
        let (span, others) = plan(hashes, self.numbers.len(), self.numbers_present);
        self.numbers.resize(span, ABSENT);
        self.slots_taken = 0;
        for slot in std::mem::replace(&mut self.slots, vacant_slots((others + others / 2).max(4))) {
            if slot.hash != 0 {
                self.place(slot);
            }
        }
    }

    /// Later entries move back, so that no search stops early at the gap.
    #[inline]
    pub fn remove(&mut self, hash: Hash, position: usize) {
        if let Some(number) = self.number_of(hash) {
            self.numbers[number] = ABSENT;
            self.numbers_present -= 1;
            return;
        }
        let mut gap = self.probe(hash, |found| found == position);
        if self.slots[gap].hash == 0 {
            return;
        }
        self.slots_taken -= 1;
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
        match self.number_of(hash) {
            Some(number) => self.numbers[number] = to as u32,
            None => self.slots[self.probe(hash, |found| found == from)].position = to as u32,
        }
    }
}

/// How long to make an array of numbers that is `span` long and holds `present`, so that it takes
/// in as many of the hashes as it can without being sparse; and how many hashes are left.
fn plan(hashes: impl Iterator<Item = Hash>, span: usize, present: usize) -> (usize, usize) {
    let (mut by_bits, mut total) = ([0; Hash::BITS as usize], 0);
    for hash in hashes {
        total += 1;
        if let Some(number) = hash::to_number(hash) {
            by_bits[(usize::BITS - number.leading_zeros()) as usize] += 1;
        }
    }
    let (mut best, mut covered) = ((span, total), 0);
    for (bits, count) in by_bits.into_iter().enumerate().filter(|&(_, count)| count > 0) {
        covered += count;
        if 1 << bits <= SPARSEST * (present + covered) {
            best = (1 << bits, total - covered);
        }
    }
    best
}
