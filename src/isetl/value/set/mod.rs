//! Sets: an array of distinct elements, with indexes that are built when first needed.
//!
//! A word of bits answers for the integers 0 to 63. A few other elements are searched in turn; more
//! get a hash table. A set applied as a map gets an index by key. Once built, an index is kept up
//! to date, and copied with the set.

mod algebra;
mod keys;
mod map;
mod table;

use std::cell::OnceCell;

pub use keys::Key;
pub use map::Image;

use super::shared::Shared;
use super::{Value, hash};
use crate::limits::{self, Stop};
use keys::KeyIndex;
use table::Table;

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

#[derive(Clone, Default)]
struct Indexes {
    members: OnceCell<Table>,
    keys: OnceCell<KeyIndex>,
    /// Whether a change at a point has already dropped `members` once.
    used_as_table: bool,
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
    fn members(&self) -> Option<&Table> {
        self.0.meta().indexes.get()?.members.get()
    }

    #[inline(always)]
    pub fn contains(&self, value: &Value) -> bool {
        match value {
            Value::Int(n @ 0..64) => self.0.meta().bits >> n & 1 != 0,
            _ => self.contains_other(value),
        }
    }

    #[inline(never)]
    fn contains_other(&self, value: &Value) -> bool {
        match self.members() {
            Some(members) => {
                members.find(value.hash(), |at| value.equals(&self.items()[at])).is_some()
            }
            None => self.contains_unindexed(value),
        }
    }

    #[inline(never)]
    fn contains_unindexed(&self, value: &Value) -> bool {
        self.contains_by(value, |other| value.equals(other))
    }

    #[inline(always)]
    pub(super) fn contains_by(&self, value: &Value, equal: impl FnMut(&Value) -> bool) -> bool {
        match bit_of(value) {
            0 => self.as_bits().is_none() && self.position_by(value, equal).is_some(),
            bit => self.0.meta().bits & bit != 0,
        }
    }

    #[inline(always)]
    fn position_by(&self, value: &Value, mut equal: impl FnMut(&Value) -> bool) -> Option<usize> {
        let items = self.items();
        if items.len() <= FEW || self.as_bits().is_some() {
            if !(1..=FEW).contains(&value.items().len()) || items.len() < 2 {
                return items.iter().position(equal);
            }
            // Small collections are quick to hash and remember it, which beats comparing them.
            let hash = value.hash();
            return items
                .iter()
                .position(|item| item.hash() == hash && (hash::is_exact(hash) || equal(item)));
        }
        let indexes = self.indexes();
        let members = match indexes.members.get() {
            Some(members) => members,
            None => match self.position_by_key(value, &mut equal) {
                Some(answer) => return answer,
                None => indexes.members.get_or_init(|| self.build_members()),
            },
        };
        members.find(value.hash(), |position| equal(&items[position]))
    }

    /// The answer, if the index by key can give it quickly. A map then needs no second table.
    #[inline(never)]
    fn position_by_key(
        &self,
        value: &Value,
        equal: &mut dyn FnMut(&Value) -> bool,
    ) -> Option<Option<usize>> {
        let keys = self.indexes().keys.get()?;
        let Some((key, _)) = value.as_pair() else {
            return (keys.pairs == self.len()).then_some(None);
        };
        let mut candidate = keys.first(self.items(), Key::One(key));
        for _ in 0..FEW {
            match candidate {
                Some(position) if !equal(&self.items()[position]) => {
                    candidate = keys.next(position)
                }
                answer => return Some(answer),
            }
        }
        None
    }

    #[inline(never)]
    fn build_members(&self) -> Table {
        let mut members = Table::with_capacity(self.len().max(5 * FEW));
        for (position, item) in self.items().iter().enumerate() {
            members.insert(item.hash(), position);
        }
        members
    }

    /// The value must not be OM. An equal element that is already there stays.
    #[inline(never)]
    pub fn insert(&mut self, value: Value) -> Result<(), Stop> {
        let is_known = match self.members() {
            Some(members) => {
                let hash = value.hash();
                let is_known = members.find(hash, |at| value.equals(&self.items()[at])).is_some();
                if !is_known && self.indexes().keys.get().is_none() {
                    members.afford_one()?;
                    self.push_unindexed(value)?;
                    let (lookup, items) = self.0.parts_mut();
                    let members =
                        lookup.indexes.get_mut().and_then(|indexes| indexes.members.get_mut());
                    members.into_iter().for_each(|members| members.insert(hash, items.len() - 1));
                    return Ok(());
                }
                is_known
            }
            None => self.contains(&value),
        };
        if !is_known {
            return self.push_distinct(value);
        }
        value.discard();
        Ok(())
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
        let Indexes { members, keys, .. } = self.indexes();
        members.get().map_or(Ok(()), Table::afford_one)?;
        keys.get().map_or(Ok(()), |keys| keys.heads.afford_one())?;
        let position = self.len();
        self.push_unindexed(value)?;
        let (lookup, items) = self.0.parts_mut();
        if let Some(indexes) = lookup.indexes.get_mut() {
            if let Some(members) = indexes.members.get_mut() {
                members.insert(items[position].hash(), position);
            }
            if let Some(keys) = indexes.keys.get_mut() {
                keys.add(items, position);
            }
        }
        Ok(())
    }

    pub fn remove(&mut self, value: &Value) {
        if let Some(position) = self.position_by(value, |other| value.equals(other)) {
            self.remove_at(position);
        }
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
            if let Some(members) = indexes.members.get_mut() {
                members.remove(items[position].hash(), position);
                if position != last {
                    members.relocate(items[last].hash(), last, position);
                }
            }
            if let Some(keys) = indexes.keys.get_mut() {
                keys.remove(&items[position], position);
                if position != last {
                    keys.relocate(&items[last], last, position);
                }
            }
        }
        items.swap(position, last);
        self.0.pop().unwrap_or_default().discard();
    }
}
