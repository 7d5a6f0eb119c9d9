//! A set seen as a map. Elements that are not pairs are ignored.

use super::keys::{KeyIndex, is_integral};
use super::{FEW, Key, Set};
use crate::isetl::value::Value;
use crate::limits::{self, Stop};

const PAIR_BYTES: usize = 80;

/// How many images a key has, and where the only one is.
#[derive(Clone, Copy)]
pub enum Image {
    None,
    At(usize),
    Several,
}

impl Set {
    #[inline(always)]
    fn key_index(&self) -> Option<&KeyIndex> {
        (self.len() > FEW)
            .then(|| self.indexes().keys.get_or_init(|| KeyIndex::build(self.items())))
    }

    /// The position of the first pair that starts with `key`, or of the one `after` another.
    #[inline(always)]
    fn next_pair(&self, key: Key, after: Option<usize>) -> Option<usize> {
        let items = self.items();
        match (self.key_index(), after) {
            (Some(index), None) => index.first(items, key),
            (Some(index), Some(position)) => index.next(position),
            (None, _) => {
                (after.map_or(0, |last| last + 1)..items.len()).find(|&at| key.starts(&items[at]))
            }
        }
    }

    #[inline(always)]
    pub fn find_image(&self, key: Key) -> Image {
        match self.next_pair(key, None) {
            None => Image::None,
            first @ Some(_) if self.next_pair(key, first).is_some() => Image::Several,
            Some(position) => Image::At(position),
        }
    }

    /// The second part of the pair at `position`.
    #[inline(always)]
    pub fn image_at(&self, position: usize) -> Value {
        self.items()[position].with_parts(|_, image| image.clone()).unwrap_or_default()
    }

    pub fn images(&self, key: Key) -> Result<Self, Stop> {
        let mut images = Self::with_capacity(2)?;
        let (mut origin, mut one_origin) = (None, true);
        let mut next = self.next_pair(key, None);
        while let Some(position) = next {
            next = self.next_pair(key, next);
            // Pairs that differ only in their origin have the same image.
            let own =
                if let Value::Tuple(pair) = &self.items()[position] { pair.origin() } else { 1 };
            one_origin &= *origin.get_or_insert(own) == own;
            let image = self.image_at(position);
            if one_origin { images.push_distinct(image) } else { images.insert(image) }?;
        }
        Ok(images)
    }

    /// Lets `change` work on the pair at `position`. It must leave a pair with an equal key, and
    /// must not make it equal to another.
    #[inline(always)]
    fn change_pair<T>(&mut self, position: usize, change: impl FnOnce(&mut Value) -> T) -> T {
        let (lookup, items) = self.0.parts_mut();
        let (mut indexes, element) = (lookup.indexes.get_mut(), &mut items[position]);
        if let Some(indexes) = &mut indexes {
            indexes.prepare_for_changes_at_points();
            indexes.remove_value(element, position);
        }
        let result = change(element);
        if let Some(indexes) = indexes {
            indexes.add_value(element, position);
        }
        result
    }

    /// Lets `change` work on the only image of a key, which it must not make OM.
    pub fn change_image<T>(&mut self, position: usize, change: impl FnOnce(&mut Value) -> T) -> T {
        self.change_pair(position, |pair| {
            pair.unpack();
            let Value::Tuple(pair) = pair else { unreachable!("a pair was found here") };
            change(&mut pair.items_mut()[1])
        })
    }

    fn remove_key(&mut self, key: &Value) {
        while let Some(position) = self.next_pair(Key::One(key), None) {
            self.remove_at(position);
        }
    }

    /// `m(key) := image`, where a new pair takes `origin`.
    pub fn set_image(&mut self, key: &Value, image: Value, origin: i64) -> Result<(), Stop> {
        match self.find_image(Key::One(key)) {
            Image::At(position) if !image.is_om() => {
                // An equal key may differ in form, as 1.0 does from 1. Where none can, it stays.
                let keys = self
                    .0
                    .parts_mut()
                    .0
                    .indexes
                    .get_mut()
                    .and_then(|indexes| indexes.keys.get_mut());
                let stays = keys.is_some_and(|keys| {
                    keys.all_integral &= is_integral(key);
                    keys.all_integral
                });
                self.change_pair(position, |pair| {
                    let Value::Tuple(pair) = pair else {
                        return pair.set(Value::pair(origin, key.clone(), image));
                    };
                    let (pair_origin, parts) = pair.0.parts_mut();
                    *pair_origin = origin;
                    parts[1].set(image);
                    if !stays {
                        parts[0].set(key.clone());
                    }
                });
                return Ok(());
            }
            Image::None => {}
            _ => self.remove_key(key),
        }
        if image.is_om() {
            Ok(())
        } else {
            self.push_distinct(Value::pair(origin, key.clone(), image))
        }
    }

    /// `m{key} := images`.
    pub fn set_images(&mut self, key: &Value, images: &[Value], origin: i64) -> Result<(), Stop> {
        limits::reserve(images.len().saturating_mul(PAIR_BYTES))?;
        let pair = |image: &Value| Value::pair(origin, key.clone(), image.clone());
        let pairs: Vec<Value> = images.iter().map(pair).collect();
        self.0.reserve(pairs.len())?;
        self.remove_key(key);
        pairs.into_iter().try_for_each(|pair| self.push_distinct(pair))
    }

    /// Whether every element is a pair with a defined first part.
    pub fn is_map(&self) -> bool {
        self.items().iter().all(|item| item.with_parts(|key, _| key.is_om()) == Some(false))
    }
}
