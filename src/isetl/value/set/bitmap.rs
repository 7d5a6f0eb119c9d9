//! Which natural numbers and small pairs are in a set, at one bit each.
//!
//! Such elements tend to come in runs, so their bits fit in a cache that a table would overflow.
//! The words are probed for linearly, which is short enough for the machine to do in line.

use crate::isetl::value::hash::{self, Hash};
use crate::limits::{self, Stop};

const FEWEST_WORDS: usize = 32;

/// The bits of 64 neighbouring exact hashes. One that has become empty stays until the map is full.
#[derive(Clone, Copy, Default)]
struct Word {
    /// 0 if the word is vacant.
    key: Hash,
    bits: u64,
}

#[derive(Clone)]
pub struct Bitmap {
    /// A power of two of them, of which some are always vacant.
    words: Box<[Word]>,
    /// How many more may be taken.
    room: usize,
}

/// The word and the bit for an exact hash. Its two low bits, with its tag, stay in the key.
#[inline(always)]
fn locate(hash: Hash) -> (Hash, u64) {
    (hash & !(63 << 2), 1 << (hash >> 2 & 63))
}

impl Bitmap {
    pub fn new() -> Self {
        Self::with_words(FEWEST_WORDS)
    }

    fn with_words(count: usize) -> Self {
        Self { words: vec![Word::default(); count].into(), room: count / 8 * 5 }
    }

    /// Fails if adding a word would grow the map past the memory limit.
    #[inline(always)]
    pub fn afford_one(&self) -> Result<(), Stop> {
        let grows = self.room == 0 && self.words.len() > 1024;
        if grows { limits::reserve(2 * size_of_val(&*self.words)) } else { Ok(()) }
    }

    /// The word with this key, or else the vacant one where it belongs.
    #[inline(always)]
    fn probe(&self, key: Hash) -> Option<usize> {
        let mut at = hash::stir(key);
        loop {
            at &= self.words.len().checked_sub(1)?;
            if self.words[at].key == key || self.words[at].key == 0 {
                return Some(at);
            }
            at += 1;
        }
    }

    #[inline(always)]
    pub fn contains(&self, hash: Hash) -> bool {
        let (key, bit) = locate(hash);
        self.probe(key).is_some_and(|at| self.words[at].bits & bit != 0)
    }

    /// Whether the bit was not yet set. `None` if the map would have to grow first.
    #[inline(always)]
    pub fn insert_in_place(&mut self, hash: Hash) -> Option<bool> {
        let (key, bit) = locate(hash);
        self.add_bits(key, bit).map(|old| old & bit == 0)
    }

    /// Gives the word's old bits.
    #[inline(always)]
    fn add_bits(&mut self, key: Hash, bits: u64) -> Option<u64> {
        let word = &mut self.words[self.probe(key)?];
        if word.key == 0 {
            self.room = self.room.checked_sub(1)?;
            word.key = key;
        }
        let old = word.bits;
        word.bits |= bits;
        Some(old)
    }

    #[inline(always)]
    pub fn insert(&mut self, hash: Hash) {
        while self.insert_in_place(hash).is_none() {
            self.grow();
        }
    }

    #[inline(never)]
    fn grow(&mut self) {
        let in_use = self.words.iter().filter(|word| word.bits != 0).count();
        let larger = Self::with_words((2 * in_use).next_power_of_two().max(FEWEST_WORDS));
        for word in std::mem::replace(self, larger).words.iter().filter(|word| word.bits != 0) {
            self.add_bits(word.key, word.bits);
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, hash: Hash) {
        let (key, bit) = locate(hash);
        if let Some(at) = self.probe(key) {
            self.words[at].bits &= !bit;
        }
    }
}
