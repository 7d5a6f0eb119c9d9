//! Union, intersection, difference and inclusion. One that fails leaves its operands as they were.

use super::Set;
use crate::isetl::value::Value;
use crate::limits::{self, Stop};

/// Removals cannot be undone, so only this many are made in place, where nothing interrupts them.
const UNINTERRUPTED: usize = 1 << 16;

impl Set {
    pub fn unite(&mut self, other: &Self) -> Result<(), Stop> {
        if other.len() == 0 {
            return Ok(());
        }
        let len = self.len();
        if !self.0.is_unique() {
            self.0.reserve(other.len())?;
        }
        let signal = limits::signal();
        let added = other.items().iter().try_for_each(|item| {
            if signal.is_raised() {
                limits::poll()?;
            }
            self.quick_insert(item).map_or_else(|| self.insert(item.clone()), Ok)
        });
        while added.is_err() && self.len() > len {
            self.remove_last();
        }
        added
    }

    pub fn subtract(&mut self, other: &Self) -> Result<(), Stop> {
        if other.len() * 2 < self.len() && other.len() <= UNINTERRUPTED {
            other.items().iter().for_each(|item| self.remove(item));
        } else {
            *self = self.filtered(|item| !other.contains(item))?;
        }
        Ok(())
    }

    pub fn intersection(&self, other: &Self) -> Result<Self, Stop> {
        let (small, large) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        small.filtered(|item| large.contains(item))
    }

    fn filtered(&self, keep: impl Fn(&Value) -> bool) -> Result<Self, Stop> {
        let mut result = Self::with_capacity(self.len().min(8))?;
        for batch in self.items().chunks(1024) {
            limits::poll()?;
            for item in batch.iter().filter(|item| keep(item)) {
                result.push_distinct(item.clone())?;
            }
        }
        Ok(result)
    }

    pub fn is_subset(&self, other: &Self) -> Result<bool, Stop> {
        if self.len() > other.len() || self.0.meta().bits & !other.0.meta().bits != 0 {
            return Ok(false);
        }
        if self.as_bits().is_none() {
            for batch in self.items().chunks(1024) {
                limits::poll()?;
                if !batch.iter().all(|item| other.contains(item)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
