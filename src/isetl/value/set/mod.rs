//! Sets: an array of distinct elements, in no order that a program may rely on.
//!
//! A word of bits answers for the integers 0 to 63. A few other elements are searched in turn; more
//! get indexes, which are copied with the set.

mod algebra;
mod bitmap;
mod indexes;
mod keys;
mod map;
mod quick;

use std::cell::OnceCell;

pub use keys::Key;
pub use map::Image;

use super::shared::Shared;
use super::{Value, hash};
use crate::limits::{self, Stop};
use indexes::Indexes;

/// Up to this many elements, looking at each beats hashing.
const FEW: usize = 8;

#[derive(Clone, Default)]
pub(super) struct Lookup {
    /// Bit `n` tells whether the number `n` is an element.
    bits: u64,
    /// How many elements the bits stand for.
    in_bits: u32,
    indexes: OnceCell<Box<Indexes>>,
}

#[derive(Clone)]
pub struct Set(pub(super) Shared<Lookup, Value>);

/// The bit that stands for this value, or 0.
#[inline(always)]
fn bit_of(value: &Value) -> u64 {
    match value {
        Value::Int(n @ 0..64) => 1 << n,
        Value::Float(x) if (0.0..64.0).contains(&x.get()) && x.get() as u32 as f64 == x.get() => {
            1 << x.get() as u32
        }
        _ => 0,
    }
}

impl Set {
    #[inline]
    pub fn new() -> Self {
        Self(Shared::new(Lookup::default(), 0))
    }

    #[inline]
    pub fn with_capacity(capacity: usize) -> Result<Self, Stop> {
        Shared::with_capacity(Lookup::default(), capacity).map(Self)
    }

    /// The items must differ, and none may be OM.
    #[inline]
    pub fn from_distinct(items: impl Iterator<Item = Value>) -> Result<Self, Stop> {
        let mut set = Self::with_capacity(items.size_hint().0)?;
        for item in items {
            set.push_distinct(item)?;
        }
        Ok(set)
    }

    /// A set of these items, or OM if one of them is OM.
    pub fn collect(items: impl Iterator<Item = Value>) -> Result<Value, Stop> {
        let mut set = Self::with_capacity(items.size_hint().0.min(1024))?;
        for item in items {
            if item.is_om() {
                return Ok(Value::Om);
            }
            limits::poll()?;
            set.insert(item)?;
        }
        Ok(Value::Set(set))
    }

    #[inline(always)]
    pub fn items(&self) -> &[Value] {
        self.0.items()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn owners(&self) -> usize {
        self.0.owners()
    }

    pub fn address(&self) -> usize {
        self.0.address()
    }

    /// The whole set as a word, if it holds only numbers from 0 to 63.
    #[inline(always)]
    pub(super) fn as_bits(&self) -> Option<u64> {
        let lookup = self.0.meta();
        (lookup.in_bits as usize == self.len()).then_some(lookup.bits)
    }

    #[inline(always)]
    fn indexes(&self) -> &Indexes {
        self.0.meta().indexes.get_or_init(Box::default)
    }

    #[inline(always)]
    pub fn contains(&self, value: &Value) -> bool {
        match *value {
            Value::Int(n) if let Some(answer) = self.has_small(n) => answer,
            _ => self.has_exact(value).unwrap_or_else(|| self.contains_other(value)),
        }
    }

    #[inline(never)]
    fn contains_other(&self, value: &Value) -> bool {
        self.contains_by(value, |other| value.equals(other))
    }

    #[inline(always)]
    pub(super) fn contains_by(&self, value: &Value, equal: impl FnMut(&Value) -> bool) -> bool {
        match bit_of(value) {
            0 if self.as_bits().is_some() => false,
            0 if self.len() <= FEW => self.search(value, equal).is_some(),
            0 => self.indexes().contains(self.items(), value, equal),
            bit => self.0.meta().bits & bit != 0,
        }
    }

    /// Looks at each element in turn.
    #[inline(always)]
    fn search(&self, value: &Value, mut equal: impl FnMut(&Value) -> bool) -> Option<usize> {
        let items = self.items();
        if !(1..=FEW).contains(&value.held_items().len()) || items.len() < 2 {
            return items.iter().position(equal);
        }
        // A small collection is quick to hash and remembers it, which beats comparing it.
        let hash = value.hash();
        items.iter().position(|item| item.hash() == hash && (hash::is_exact(hash) || equal(item)))
    }

    /// The value must not be OM. An equal element that is already there stays.
    #[inline(never)]
    pub fn insert(&mut self, value: Value) -> Result<(), Stop> {
        if self.contains(&value) {
            value.discard();
            return Ok(());
        }
        self.push_distinct(value)
    }

    /// The value must be neither OM nor an element.
    #[inline(always)]
    pub fn push_distinct(&mut self, value: Value) -> Result<(), Stop> {
        if self.0.meta().indexes.get().is_some() {
            return self.push_indexed(value);
        }
        self.push_unindexed(value)
    }

    #[inline(always)]
    fn push_unindexed(&mut self, value: Value) -> Result<(), Stop> {
        let bit = bit_of(&value);
        self.0.push(value)?;
        let lookup = self.0.parts_mut().0;
        lookup.bits |= bit;
        lookup.in_bits += u32::from(bit != 0);
        Ok(())
    }

    fn push_indexed(&mut self, value: Value) -> Result<(), Stop> {
        self.indexes().afford_one()?;
        let position = self.len();
        self.push_unindexed(value)?;
        let (lookup, items) = self.0.parts_mut();
        if let Some(indexes) = lookup.indexes.get_mut() {
            indexes.add_value(&items[position], position);
            indexes.keys.get_mut().into_iter().for_each(|keys| keys.add(items, position));
        }
        Ok(())
    }

    pub fn remove(&mut self, value: &Value) {
        let equal = |other: &Value| value.equals(other);
        let position = match self.len() <= FEW || self.as_bits().is_some() {
            true => self.search(value, equal),
            false => self.indexes().position(self.items(), value, equal),
        };
        position.into_iter().for_each(|position| self.remove_at(position));
    }

    pub fn remove_last(&mut self) {
        if let Some(last) = self.len().checked_sub(1) {
            self.remove_at(last);
        }
    }

    /// The last element takes the vacant position.
    fn remove_at(&mut self, position: usize) {
        let (lookup, items) = self.0.parts_mut();
        let last = items.len() - 1;
        let bit = bit_of(&items[position]);
        lookup.bits &= !bit;
        lookup.in_bits -= u32::from(bit != 0);
        if let Some(indexes) = lookup.indexes.get_mut() {
            indexes.swap_remove(items, position);
        }
        items.swap(position, last);
        self.0.pop().unwrap_or_default().discard();
    }
}
