//! The memory that addresses point into: blocks that the script has allocated, and nothing else.
//!
//! An address is only a number. Blocks lie far apart and no address is used twice, so running off
//! the end of a block, or using one that was freed, is always caught.

use std::collections::BTreeMap;

use super::fault::Fault;
use crate::limits::{self, Stop};

const FIRST_ADDRESS: u64 = 0x1000_0000;
const GAP: u64 = 0x1_0000;

pub const BAD_ACCESS: &str = "Bad memory access.";

pub struct Arena {
    blocks: BTreeMap<u64, Box<[u8]>>,
    next: u64,
}

impl Default for Arena {
    fn default() -> Self {
        Self { blocks: BTreeMap::new(), next: FIRST_ADDRESS }
    }
}

impl Arena {
    /// The address of a new block of zeros.
    pub fn allocate(&mut self, size: usize) -> Result<u64, Stop> {
        limits::reserve(size)?;
        let address = self.next;
        let stride = (size as u64).next_multiple_of(GAP) + GAP;
        self.next = address.checked_add(stride).ok_or(Stop::OutOfMemory)?;
        self.blocks.insert(address, vec![0; size].into());
        Ok(address)
    }

    /// Frees all of the blocks, or none.
    pub fn free(&mut self, mut addresses: Vec<u64>) -> Result<(), Fault> {
        addresses.sort_unstable();
        let repeated = addresses.windows(2).any(|pair| pair[0] == pair[1]);
        if repeated || !addresses.iter().all(|address| self.blocks.contains_key(address)) {
            return Err(Fault::Memory(BAD_ACCESS));
        }
        for address in addresses {
            self.blocks.remove(&address);
        }
        Ok(())
    }

    /// The `length` bytes at `address`, which must all lie in one block.
    pub fn bytes(&mut self, address: u64, length: usize) -> Result<&mut [u8], Fault> {
        let inside = self.blocks.range_mut(..=address).next_back().and_then(|(start, block)| {
            block.get_mut(usize::try_from(address - start).ok()?..)?.get_mut(..length)
        });
        inside.or((length == 0).then_some(&mut [])).ok_or(Fault::Memory(BAD_ACCESS))
    }

    /// A copy of those bytes, for work that may overlap them.
    pub fn copy(&mut self, address: u64, length: usize) -> Result<Vec<u8>, Fault> {
        let bytes = self.bytes(address, length)?;
        limits::reserve(length)?;
        Ok(bytes.to_vec())
    }
}
