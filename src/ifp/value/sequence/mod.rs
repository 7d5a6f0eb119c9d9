//! Immutable sequences that serve both as arrays and as lists.
//!
//! IFP programs index sequences, and also build and consume them one element at a time, at either
//! end, while older versions are still in use. So a sequence is an array, a window on one, or an
//! array with a linked chain at each end, which is laid flat once if all its elements are wanted.
//! An array that nothing else refers to is changed in place.

mod array;
mod release;

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use super::Value;
use crate::limits::{self, Stop};
use array::Array;

/// So many elements need no allocation of their own.
const FEW: usize = 3;
/// A sequence up to this long is copied to add an element.
const SHORT: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Left,
    Right,
}

#[derive(Clone)]
pub struct Sequence(Rc<Store>);

enum Store {
    Few(u8, [Value; FEW]),
    Many(Array),
    /// Part of a [`Store::Many`].
    Window(Sequence, Range<usize>),
    Chained(Chained),
}

struct Chained {
    len: usize,
    /// Indexed by [`End`].
    chains: [Chain; 2],
    /// Never chained itself.
    middle: Sequence,
    flat: OnceCell<Sequence>,
}

/// Elements from the outermost inwards. A link is the pair of an element and the next link.
#[derive(Clone, Default)]
struct Chain {
    len: usize,
    first: Option<Sequence>,
}

impl Chain {
    fn links(&self) -> impl Iterator<Item = &Sequence> {
        std::iter::successors(self.first.as_ref(), |link| match &link.items()[1] {
            Value::Sequence(next) => Some(next),
            _ => None,
        })
    }

    fn items(&self) -> impl Iterator<Item = &Value> {
        self.links().map(|link| &link.items()[0])
    }
}

impl Chained {
    fn flat(&self) -> &Sequence {
        self.flat.get_or_init(|| {
            let mut items = Vec::with_capacity(self.len);
            items.extend(self.chains[0].items().chain(self.middle.items()).cloned());
            let right = items.len();
            items.extend(self.chains[1].items().cloned());
            items[right..].reverse();
            items.into()
        })
    }

    fn get(&self, index: usize) -> Option<&Value> {
        let [left, right] = &self.chains;
        let from_right = self.len.checked_sub(index + 1)?;
        let (chain, steps) = match (index < left.len, from_right < right.len) {
            (true, _) => (left, index),
            (_, true) => (right, from_right),
            _ => return self.middle.items().get(index - left.len),
        };
        // This balances the walks against the copies in a table that is read while it grows.
        if steps.saturating_mul(steps) <= self.len {
            chain.items().nth(steps)
        } else {
            self.flat().items().get(index)
        }
    }
}

impl From<Vec<Value>> for Sequence {
    fn from(items: Vec<Value>) -> Self {
        if items.len() <= FEW { Self::few(items) } else { Self(Rc::new(Store::Many(items.into()))) }
    }
}

impl Sequence {
    #[inline(always)]
    pub fn pair(first: Value, second: Value) -> Self {
        Self(Rc::new(Store::Few(2, [first, second, Value::False])))
    }

    /// There may be no more than [`FEW`] of `items`.
    #[inline]
    fn few(items: impl IntoIterator<Item = Value>) -> Self {
        let (mut len, mut slots) = (0, [Value::False, Value::False, Value::False]);
        for (slot, item) in slots.iter_mut().zip(items) {
            slot.set(item);
            len += 1;
        }
        Self(Rc::new(Store::Few(len, slots)))
    }

    /// For `len` items that are known to be within the limits.
    #[inline]
    pub fn with_length(len: usize, items: impl Iterator<Item = Value>) -> Self {
        if len <= FEW { Self::few(items) } else { Vec::from_iter(items).into() }
    }

    /// Room for `len` elements, if the memory limit allows it.
    #[inline]
    pub fn room_for(len: usize) -> Result<Vec<Value>, Stop> {
        limits::reserve(len.saturating_mul(size_of::<Value>()))?;
        Ok(Vec::with_capacity(len))
    }

    /// The first `len` of `items`, within the limits.
    pub fn collect(len: usize, mut items: impl Iterator<Item = Value>) -> Result<Self, Stop> {
        const BETWEEN_POLLS: usize = 1 << 12;
        if len <= FEW {
            return Ok(Self::few(items.take(len)));
        }
        let mut all = Self::room_for(len)?;
        for done in (0..len).step_by(BETWEEN_POLLS) {
            limits::poll()?;
            all.extend(items.by_ref().take(BETWEEN_POLLS.min(len - done)));
        }
        Ok(all.into())
    }

    /// Tells this sequence from all others that exist at the same time.
    pub fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    #[inline]
    pub fn len(&self) -> usize {
        match &*self.0 {
            Store::Few(len, _) => usize::from(*len),
            Store::Many(array) => array.items().len(),
            Store::Window(_, range) => range.len(),
            Store::Chained(chained) => chained.len,
        }
    }

    #[inline]
    pub fn items(&self) -> &[Value] {
        match &*self.0 {
            Store::Few(len, items) => &items[..usize::from(*len)],
            Store::Many(array) => array.items(),
            _ => self.borrowed_items(),
        }
    }

    /// Apart, so that [`Self::items`] does not call itself and can be inlined.
    #[inline(never)]
    fn borrowed_items(&self) -> &[Value] {
        match &*self.0 {
            Store::Window(whole, range) => &whole.items()[range.clone()],
            _ => self.flat().items(),
        }
    }

    #[inline]
    pub fn as_pair(&self) -> Option<(&Value, &Value)> {
        match &*self.0 {
            Store::Few(2, [first, second, _]) => Some((first, second)),
            _ => None,
        }
    }

    /// The element that has `before` others between it and `end`.
    #[inline(always)]
    pub fn get(&self, end: End, before: usize) -> Option<&Value> {
        match (&*self.0, end) {
            (Store::Few(len, items), End::Left) if before < usize::from(*len) => items.get(before),
            (Store::Many(array), End::Left) => array.items().get(before),
            _ => self.look_up(end, before),
        }
    }

    fn look_up(&self, end: End, before: usize) -> Option<&Value> {
        let after = self.len().checked_sub(before)?.checked_sub(1)?;
        let index = if end == End::Left { before } else { after };
        match self.chained() {
            Some(chained) => chained.get(index),
            None => self.items().get(index),
        }
    }

    /// The chains, unless they have been laid flat.
    fn chained(&self) -> Option<&Chained> {
        match &*self.0 {
            Store::Chained(chained) if chained.flat.get().is_none() => Some(chained),
            _ => None,
        }
    }

    fn flat(&self) -> &Self {
        match &*self.0 {
            Store::Chained(chained) => chained.flat(),
            _ => self,
        }
    }

    /// Whatever is this short is a [`Store::Few`], which [`Self::as_pair`] relies on.
    #[inline(always)]
    fn join(chains: [Chain; 2], middle: Self) -> Self {
        if chains.iter().all(|chain| chain.len == 0) {
            return middle;
        }
        let len = chains[0].len + middle.len() + chains[1].len;
        let chained = Chained { len, chains, middle, flat: OnceCell::new() };
        if len <= FEW {
            return chained.flat().clone();
        }
        Self(Rc::new(Store::Chained(chained)))
    }

    #[inline]
    pub fn push(&mut self, end: End, item: Value) -> Result<(), Stop> {
        match Rc::get_mut(&mut self.0) {
            Some(Store::Many(array)) => array.push(end, item)?,
            _ => *self = self.with(end, item),
        }
        Ok(())
    }

    /// There must be an element.
    #[inline]
    pub fn pop(&mut self, end: End) {
        let stays_long = self.len() - 1 > FEW;
        match (Rc::get_mut(&mut self.0).filter(|_| stays_long), end) {
            (Some(Store::Many(array)), _) => array.pop(end),
            (Some(Store::Window(_, range)), End::Left) => range.start += 1,
            (Some(Store::Window(_, range)), End::Right) => range.end -= 1,
            _ => *self = self.without(end, 1),
        }
    }

    pub fn with(&self, end: End, item: Value) -> Self {
        if self.len() < SHORT {
            let old = self.items().iter().cloned();
            return match end {
                End::Left => Self::with_length(self.len() + 1, [item].into_iter().chain(old)),
                End::Right => Self::with_length(self.len() + 1, old.chain([item])),
            };
        }
        let (mut chains, middle) = match self.chained() {
            Some(chained) => (chained.chains.clone(), &chained.middle),
            None => (Default::default(), self.flat()),
        };
        let chain = &mut chains[end as usize];
        let next = chain.first.take().map(Value::from).unwrap_or_default();
        *chain = Chain { len: chain.len + 1, first: Some(Self::pair(item, next)) };
        Self::join(chains, middle.clone())
    }

    /// All but `count` elements at `end`. There must be that many.
    pub fn without(&self, end: End, count: usize) -> Self {
        if let Some(Chained { chains, middle, .. }) = self.chained() {
            let near = &chains[end as usize];
            let unlinked = count.min(near.len);
            if count - unlinked <= middle.len() {
                let mut chains = chains.clone();
                let first = near.links().nth(unlinked).cloned();
                chains[end as usize] = Chain { len: near.len - unlinked, first };
                return Self::join(chains, middle.without(end, count - unlinked));
            }
        }
        let kept = if end == End::Left { count..self.len() } else { 0..self.len() - count };
        let flat = self.flat();
        let (whole, start) = match &*flat.0 {
            _ if count == 0 => return flat.clone(),
            _ if kept.len() <= FEW => return Self::few(flat.items()[kept].iter().cloned()),
            Store::Window(whole, range) => (whole, range.start),
            _ => (flat, 0),
        };
        Self(Rc::new(Store::Window(whole.clone(), start + kept.start..start + kept.end)))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;
    use crate::engine::testing::fuzz;

    #[test]
    fn a_value_is_two_words() {
        assert!(size_of::<Value>() <= 16);
    }

    proptest! {
        #![proptest_config(fuzz::config(100))]

        #[test]
        fn every_version_keeps_its_elements(
            steps in prop::collection::vec((0..12, any::<bool>(), any::<Index>()), 0..300),
        ) {
            let mut versions = vec![(Sequence::few([]), VecDeque::new())];
            for (number, (action, left, index)) in (0..).zip(steps) {
                let end = if left { End::Left } else { End::Right };
                let base = if action == 0 { index.index(versions.len()) } else { versions.len() - 1 };
                // A version that is not kept may be changed in place.
                let is_kept = number % 16 == 0 || action == 0;
                let (mut ours, mut model) = if is_kept { versions[base].clone() } else { versions.remove(base) };
                let place = index.index(model.len() + 1);
                match action {
                    0..8 => {
                        ours.push(end, Value::Integer(number)).unwrap();
                        model.insert(if left { 0 } else { model.len() }, number);
                    }
                    8..10 => {
                        let count = if number % 8 == 0 { place } else { place.min(1) };
                        if count == 1 { ours.pop(end) } else { ours = ours.without(end, count) }
                        model.drain(if left { 0..count } else { model.len() - count..model.len() });
                    }
                    _ => {
                        let wanted = if left { model.get(place) } else { model.iter().nth_back(place) };
                        prop_assert_eq!(ours.get(end, place).and_then(Value::to_count), wanted.copied());
                    }
                }
                prop_assert_eq!((ours.len(), ours.as_pair().is_some()), (model.len(), model.len() == 2));
                versions.push((ours, model));
            }
            for (ours, model) in versions {
                prop_assert!(ours.items().iter().filter_map(Value::to_count).eq(model));
            }
        }
    }
}
