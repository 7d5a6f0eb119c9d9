//! Tuples: sequences with an origin, which never end in OM.

use super::Value;
use super::shared::Shared;
use crate::limits::{self, Stop};

#[derive(Clone)]
pub struct Tuple(pub(super) Shared<i64, Value>);

impl Tuple {
    #[inline]
    pub fn with_capacity(origin: i64, capacity: usize) -> Result<Self, Stop> {
        Shared::with_capacity(origin, capacity).map(Self)
    }

    #[inline(always)]
    pub fn collect(origin: i64, items: impl ExactSizeIterator<Item = Value>) -> Result<Self, Stop> {
        let mut tuple = Self(Shared::collect(origin, items.map(Value::unsilenced))?);
        tuple.trim();
        Ok(tuple)
    }

    #[inline(always)]
    pub(super) fn of_two(origin: i64, first: Value, second: Value) -> Self {
        let mut pair = Self(Shared::pair(origin, first.unsilenced(), second.unsilenced()));
        pair.trim();
        pair
    }

    /// The value inside this many tuples of one element.
    pub fn wrap(value: Value, depth: usize, origin: i64) -> Result<Value, Stop> {
        (0..depth).try_fold(value, |inner, _| {
            Self::collect(origin, [inner].into_iter()).map(Value::Tuple)
        })
    }

    pub fn from_slice(origin: i64, items: &[Value]) -> Result<Self, Stop> {
        Self::collect(origin, items.iter().cloned())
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
    pub fn origin(&self) -> i64 {
        *self.0.meta()
    }

    #[inline(always)]
    pub fn owners(&self) -> usize {
        self.0.owners()
    }

    pub fn address(&self) -> usize {
        self.0.address()
    }

    /// The index of the element at `position`, which counts from 0.
    pub fn index_of(&self, position: usize) -> Value {
        (i128::from(self.origin()) + position as i128).into()
    }

    /// The element with this index, if the index is within the tuple.
    #[inline(always)]
    pub fn get(&self, index: i64) -> Option<&Value> {
        self.items().get(usize::try_from(index.checked_sub(self.origin())? as u64).ok()?)
    }

    /// The same to change, unless that would take a copy. It must not become OM.
    #[inline(always)]
    pub fn get_in_place(&mut self, index: i64) -> Option<&mut Value> {
        let position = usize::try_from(index.checked_sub(self.origin())? as u64).ok()?;
        self.0.parts_in_place()?.1.get_mut(position)
    }

    pub fn set_origin(&mut self, origin: i64) {
        *self.0.parts_mut().0 = origin;
    }

    /// The caller must [`trim`](Self::trim) if it leaves OM at the end.
    #[inline(always)]
    pub fn items_mut(&mut self) -> &mut [Value] {
        self.0.parts_mut().1
    }

    /// The caller must [`trim`](Self::trim) after the last push.
    #[inline(always)]
    pub fn push_untrimmed(&mut self, item: Value) -> Result<(), Stop> {
        self.0.push(item.unsilenced())
    }

    /// The item must not be OM.
    #[inline(always)]
    pub fn push_in_place(&mut self, item: impl FnOnce() -> Option<Value>) -> Option<()> {
        self.0.push_in_place(item)
    }

    #[inline(always)]
    pub fn trim(&mut self) {
        if self.items().last().is_some_and(Value::is_om) {
            self.drop_holes();
        }
    }

    #[inline(never)]
    fn drop_holes(&mut self) {
        while self.items().last().is_some_and(Value::is_om) {
            self.0.pop();
        }
    }

    #[inline]
    pub fn push(&mut self, item: Value) -> Result<(), Stop> {
        if item.is_om() { Ok(()) } else { self.0.push(item) }
    }

    #[inline]
    pub fn store(&mut self, position: usize, item: Value) -> Result<(), Stop> {
        if position < self.len() {
            self.items_mut()[position].set(item.unsilenced());
            self.trim();
        } else if !item.is_om() {
            self.pad(position, 1)?;
            self.0.push(item)?;
        }
        Ok(())
    }

    /// Adds holes up to length `len`, and room for `extra` elements after them.
    fn pad(&mut self, len: usize, extra: usize) -> Result<(), Stop> {
        let holes = len.saturating_sub(self.len());
        self.0.reserve(holes.saturating_add(extra))?;
        (0..holes).try_for_each(|_| self.0.push(Value::Om))
    }

    pub fn append(&mut self, other: &Self) -> Result<(), Stop> {
        self.0.extend(other.items())
    }

    /// Makes this tuple `other + self`.
    pub fn prepend(&mut self, other: &Self) -> Result<(), Stop> {
        self.0.prepend(other.items())?;
        self.set_origin(other.origin());
        Ok(())
    }

    /// Replaces the positions `start..end`, either of which may lie past the end.
    pub fn splice(&mut self, start: usize, end: usize, new: &Self) -> Result<(), Stop> {
        let end = end.min(self.len());
        if start >= self.len() {
            if new.len() > 0 {
                self.pad(start, new.len())?;
            }
            return self.append(new);
        }
        let (removed, added) = (end - start, new.len());
        let kept = removed.min(added);
        self.0.extend(&new.items()[kept..])?;
        let items = self.items_mut();
        items[start..start + kept].clone_from_slice(&new.items()[..kept]);
        items[end..].rotate_right(added - kept);
        items[start + kept..].rotate_left(removed - kept);
        for _ in kept..removed {
            self.0.pop();
        }
        self.trim();
        Ok(())
    }

    pub fn repeated(&self, times: usize) -> Result<Self, Stop> {
        let mut result = Self::with_capacity(self.origin(), self.len().saturating_mul(times))?;
        for _ in 0..if self.len() == 0 { 0 } else { times } {
            limits::poll()?;
            result.append(self)?;
        }
        Ok(result)
    }

    pub fn remove_first(&mut self) {
        self.0.pop_front();
    }

    pub fn remove_last(&mut self) {
        self.0.pop();
        self.trim();
    }
}
