//! Which natural numbers and small pairs are in a set, at one bit each.
//!
//! Such elements tend to come in runs, so their bits fit in a cache that a table would overflow.

use hashbrown::HashMap;

use crate::isetl::value::hash::Hash;
use crate::limits::{self, Stop};

/// Words of 64 neighbouring exact hashes.
#[derive(Clone, Default)]
pub struct Bitmap(HashMap<Hash, u64, foldhash::fast::FixedState>);

/// The word and the bit for an exact hash. Its tag, of one bit or two, stays in the word's key.
#[inline(always)]
fn locate(hash: Hash) -> (Hash, u64) {
    let tag_bits = 2 - (hash & 1);
    (hash & !(63 << tag_bits), 1 << (hash >> tag_bits & 63))
}

impl Bitmap {
    pub fn with_capacity(words: usize) -> Self {
        Self(HashMap::with_capacity_and_hasher(words, Default::default()))
    }

    /// Fails if adding a word would grow the map past the memory limit.
    #[inline(always)]
    pub fn afford_one(&self) -> Result<(), Stop> {
        let grows = self.0.len() > 1024 && self.0.len() == self.0.capacity();
        if grows { limits::reserve(2 * self.0.allocation_size()) } else { Ok(()) }
    }

    #[inline(always)]
    pub fn contains(&self, hash: Hash) -> bool {
        let (key, bit) = locate(hash);
        self.0.get(&key).is_some_and(|word| word & bit != 0)
    }

    /// Whether the bit was not yet set.
    #[inline(always)]
    pub fn insert(&mut self, hash: Hash) -> bool {
        let (key, bit) = locate(hash);
        let word = self.0.entry(key).or_default();
        std::mem::replace(word, *word | bit) & bit == 0
    }

    #[inline]
    pub fn remove(&mut self, hash: Hash) {
        let (key, bit) = locate(hash);
        if let Some(word) = self.0.get_mut(&key) {
            *word &= !bit;
            if *word == 0 {
                self.0.remove(&key);
            }
        }
    }
}
