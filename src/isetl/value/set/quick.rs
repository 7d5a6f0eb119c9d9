//! What the machine does to a set in line. Each gives `None`, having changed nothing, where the
//! answer would take a call: to build an index, to grow, to copy, or to compare deeply.

use std::mem::{ManuallyDrop, forget, replace};

use super::keys::KeyIndex;
use super::{FEW, Set};
use crate::isetl::value::{Pair, Short, Value};

impl Set {
    /// Whether the integer is an element, if the bits can tell.
    #[inline(always)]
    pub fn has_small(&self, n: i64) -> Option<bool> {
        (0..64).contains(&n).then(|| self.0.meta().bits >> n & 1 != 0)
    }

    /// Whether an integer or a packed pair is an element, if the bitmap can tell.
    #[inline(always)]
    pub fn has_exact(&self, value: &Value) -> Option<bool> {
        match (self.0.meta().indexes.get(), value) {
            (Some(indexes), _) => Some(indexes.exact.get()?.contains(value.quick_exact_hash()?)),
            (None, &Value::Pair(pair)) => self.has_among_few(pair),
            _ => None,
        }
    }

    /// Whether the pair is an element of a small set that holds only packed pairs.
    #[inline(always)]
    fn has_among_few(&self, pair: Pair) -> Option<bool> {
        for item in Some(self.items()).filter(|items| items.len() <= FEW)? {
            let Value::Pair(other) = *item else { return None };
            if other == pair {
                return Some(true);
            }
        }
        Some(false)
    }

    /// Adds an integer or a packed pair.
    #[inline(always)]
    pub fn quick_insert(&mut self, value: &Value) -> Option<()> {
        let (value, bit) = match *value {
            Value::Int(n @ 0..64) => (Value::Int(n), 1 << n),
            Value::Int(n) => (Value::Int(n), 0),
            Value::Pair(pair) => (Value::Pair(pair), 0),
            _ => return None,
        };
        let value = ManuallyDrop::new(value);
        let is_new = match (self.0.meta().indexes.get(), &*value) {
            (None, &Value::Pair(pair)) => !self.has_among_few(pair)?,
            (None, _) if bit != 0 => self.0.meta().bits & bit == 0,
            (None, _) => return None,
            (Some(_), _) => {
                let bitmap = self.0.meta_with_room()?.indexes.get_mut()?.only_bitmap()?;
                bitmap.insert_in_place(value.quick_exact_hash()?)?
            }
        };
        if is_new {
            let lookup = self.0.meta_with_room()?;
            lookup.bits |= bit;
            lookup.in_bits += u32::from(bit != 0);
            self.0.push_in_place(|| Some(ManuallyDrop::into_inner(value)))?;
        }
        Some(())
    }

    /// `m(key)` in a small map whose keys are all short strings, unless there are several images.
    #[inline(always)]
    pub fn quick_image_of_string(&self, key: Short) -> Option<Value> {
        let mut found = None;
        for item in Some(self.items()).filter(|items| items.len() <= FEW)? {
            let Value::Tuple(pair) = item else { return None };
            let &[Value::Short(first), ref image] = pair.items() else { return None };
            if first == key && found.replace(image).is_some() {
                return None;
            }
        }
        found.map_or(Some(Value::Om), Value::quick_clone)
    }

    /// `m(key)` for a key with an exact hash, unless there are several images.
    #[inline(always)]
    pub fn quick_image(&self, key: &Value) -> Option<Value> {
        let found = match self.0.meta().indexes.get() {
            Some(indexes) => only_pair(indexes.keys.get()?, key),
            None => only_among_few(self.items(), key),
        };
        match found? {
            Some(position) => {
                self.items().get(position)?.with_parts(|_, image| image.quick_clone())?
            }
            None => Some(Value::Om),
        }
    }

    /// `m(key) := image` with origin 1, where one integer takes the place of another.
    #[inline(always)]
    pub fn quick_set_image(&mut self, key: &Value, image: i64) -> Option<()> {
        let (lookup, items) = self.0.parts_in_place()?;
        let found = match lookup.indexes.get() {
            Some(indexes) => only_pair(indexes.only_keys().filter(|keys| keys.all_integral)?, key),
            None => only_among_few(items, key),
        };
        let image = ManuallyDrop::new(Value::Int(image));
        match items.get_mut(found??)? {
            Value::Pair(pair) => *pair = Pair::of(1, key, &image)?,
            Value::Tuple(pair) if pair.origin() == 1 => {
                let old = pair.get_in_place(2).filter(|old| old.is_plain())?;
                forget(replace(old, ManuallyDrop::into_inner(image)));
            }
            _ => return None,
        }
        Some(())
    }
}

/// Where the pair with this key is, if there is one. `None` if there are several.
#[inline(always)]
fn only_pair(keys: &KeyIndex, key: &Value) -> Option<Option<usize>> {
    let found = keys.heads.find(key.quick_exact_hash()?, |_| true);
    found.and_then(|position| keys.next(position)).is_none().then_some(found)
}

/// The same for an integer key, in a small map whose keys are all integers.
#[inline(always)]
fn only_among_few(items: &[Value], key: &Value) -> Option<Option<usize>> {
    let (&Value::Int(key), ..=FEW) = (key, items.len()) else { return None };
    let mut found = None;
    for (position, item) in items.iter().enumerate() {
        let first =
            item.with_parts(|first, _| if let Value::Int(n) = *first { Some(n) } else { None })??;
        if first == key && found.replace(position).is_some() {
            return None;
        }
    }
    Some(found)
}
