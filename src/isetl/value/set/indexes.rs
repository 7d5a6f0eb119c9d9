//! A large set's indexes. Each is built when first needed, and from then on kept up to date.

use std::cell::OnceCell;

use super::FEW;
use super::bitmap::Bitmap;
use super::keys::{Key, KeyIndex};
use crate::isetl::value::Value;
use crate::isetl::value::table::Table;
use crate::limits::Stop;

#[derive(Clone, Default)]
pub struct Indexes {
    /// The elements that have an exact hash.
    pub exact: OnceCell<Bitmap>,
    /// Where each element is.
    pub positions: OnceCell<Table>,
    /// Where the pairs with each key are.
    pub keys: OnceCell<KeyIndex>,
    /// Whether a change at a point has already dropped the first two once.
    changed_at_a_point: bool,
}

impl Indexes {
    #[inline(always)]
    pub fn contains(
        &self,
        items: &[Value],
        value: &Value,
        equal: impl FnMut(&Value) -> bool,
    ) -> bool {
        match (value.exact_hash(), self.exact.get()) {
            (Some(hash), Some(exact)) => exact.contains(hash),
            (Some(hash), None) if self.keys.get().is_none() => {
                self.build_exact(items).contains(hash)
            }
            _ => self.position(items, value, equal).is_some(),
        }
    }

    #[inline(never)]
    fn build_exact(&self, items: &[Value]) -> &Bitmap {
        self.exact.get_or_init(|| {
            let mut exact = Bitmap::new();
            items.iter().filter_map(Value::exact_hash).for_each(|hash| exact.insert(hash));
            exact
        })
    }

    #[inline(always)]
    pub fn position(
        &self,
        items: &[Value],
        value: &Value,
        mut equal: impl FnMut(&Value) -> bool,
    ) -> Option<usize> {
        let positions = match self.positions.get() {
            Some(positions) => positions,
            None if let Some(answer) = self.position_by_key(items, value, &mut equal) => {
                return answer;
            }
            None => self.build_positions(items),
        };
        positions.find(value.hash(), |position| equal(&items[position]))
    }

    /// The answer, if the index by key can give it quickly. A map then needs no second table.
    #[inline(never)]
    fn position_by_key(
        &self,
        items: &[Value],
        value: &Value,
        equal: &mut dyn FnMut(&Value) -> bool,
    ) -> Option<Option<usize>> {
        let keys = self.keys.get()?;
        let Some(mut candidate) = value.with_parts(|key, _| keys.first(items, Key::One(key)))
        else {
            return (keys.pairs == items.len()).then_some(None);
        };
        for _ in 0..FEW {
            match candidate {
                Some(position) if !equal(&items[position]) => candidate = keys.next(position),
                answer => return Some(answer),
            }
        }
        None
    }

    #[inline(never)]
    fn build_positions(&self, items: &[Value]) -> &Table {
        self.positions.get_or_init(|| {
            let mut positions = Table::fit_for(items.iter().map(Value::hash), 5 * FEW);
            items
                .iter()
                .enumerate()
                .for_each(|(position, item)| positions.insert(item.hash(), position));
            positions
        })
    }

    /// The bitmap, if it is the only index.
    #[inline(always)]
    pub fn only_bitmap(&mut self) -> Option<&mut Bitmap> {
        self.exact.get_mut().filter(|_| self.positions.get().is_none() && self.keys.get().is_none())
    }

    /// The index by key, if it is the only one.
    #[inline(always)]
    pub fn only_keys(&self) -> Option<&KeyIndex> {
        self.keys.get().filter(|_| self.positions.get().is_none() && self.exact.get().is_none())
    }

    /// Fails if one more element would grow an index past the memory limit.
    #[inline(always)]
    pub fn afford_one(&self) -> Result<(), Stop> {
        self.exact.get().map_or(Ok(()), Bitmap::afford_one)?;
        self.positions.get().map_or(Ok(()), Table::afford_one)?;
        self.keys.get().map_or(Ok(()), |keys| keys.heads.afford_one())
    }

    /// Takes note of an element's value, but not of its key.
    #[inline(always)]
    pub fn add_value(&mut self, element: &Value, position: usize) {
        if let Some((exact, hash)) =
            self.exact.get_mut().and_then(|exact| Some((exact, element.exact_hash()?)))
        {
            exact.insert(hash);
        }
        if let Some(positions) = self.positions.get_mut() {
            positions.insert(element.hash(), position);
        }
    }

    #[inline(always)]
    pub fn remove_value(&mut self, element: &Value, position: usize) {
        if let Some((exact, hash)) =
            self.exact.get_mut().and_then(|exact| Some((exact, element.exact_hash()?)))
        {
            exact.remove(hash);
        }
        if let Some(positions) = self.positions.get_mut() {
            positions.remove(element.hash(), position);
        }
    }

    /// Forgets the element at `position`, whose place the last one is about to take.
    #[inline(always)]
    pub fn swap_remove(&mut self, items: &[Value], position: usize) {
        let last = items.len() - 1;
        self.remove_value(&items[position], position);
        if let Some(positions) = self.positions.get_mut().filter(|_| position != last) {
            positions.relocate(items[last].hash(), last, position);
        }
        if let Some(keys) = self.keys.get_mut() {
            keys.remove(&items[position], position);
            if position != last {
                keys.relocate(&items[last], last, position);
            }
        }
    }

    /// Hashing whole pairs would make each change at a point as slow as the image is large.
    #[inline(always)]
    pub fn prepare_for_changes_at_points(&mut self) {
        if !self.changed_at_a_point && self.keys.get().is_some() {
            self.changed_at_a_point = true;
            self.exact.take();
            self.positions.take();
        }
    }
}
