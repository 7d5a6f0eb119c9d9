//! The index that finds a set's pairs by their first part.
//!
//! The table holds one pair for each key. Further pairs with that key hang from it in a doubly
//! linked list, so that any pair comes or goes in constant time.

use crate::isetl::value::table::Table;
use crate::isetl::value::{Pair, Value, hash};

/// What a map is applied to. Several arguments stand for their tuple, which need not be built.
#[derive(Clone, Copy)]
pub enum Key<'a> {
    One(&'a Value),
    Parts { items: &'a [Value], origin: i64 },
}

impl<'a> Key<'a> {
    #[inline]
    pub fn of(arguments: &'a [Value], origin: i64) -> Self {
        if let [one] = arguments {
            return Self::One(one);
        }
        let len = arguments.iter().rposition(|item| !item.is_om()).map_or(0, |last| last + 1);
        Self::Parts { items: &arguments[..len], origin }
    }

    #[inline(always)]
    pub fn hash(self) -> hash::Hash {
        match self {
            Self::One(key) => key.hash(),
            Self::Parts { items, origin } => hash::of_sequence(items, origin),
        }
    }

    #[inline(always)]
    pub fn is(self, other: &Value) -> bool {
        match (self, other) {
            (Self::One(key), _) => key.equals(other),
            (Self::Parts { items, origin }, Value::Tuple(other)) => {
                other.len() == items.len()
                    && other.origin() == origin
                    && other.items().iter().zip(items).all(|(a, b)| a.equals(b))
            }
            (_, &Value::Pair(other)) => self.is_pair(other),
            _ => false,
        }
    }

    /// For [`Parts`](Self::Parts) alone.
    #[inline(never)]
    pub fn is_pair(self, pair: Pair) -> bool {
        matches!(self, Self::Parts { items: [a, b], origin: 1 }
            if a.equals(&pair.parts()[0]) && b.equals(&pair.parts()[1]))
    }

    #[inline(always)]
    pub(super) fn starts(self, element: &Value) -> bool {
        element.with_parts(|first, _| self.is(first)) == Some(true)
    }
}

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Link {
    previous: u32,
    next: u32,
}

const ALONE: Link = Link { previous: NONE, next: NONE };

#[derive(Clone)]
pub struct KeyIndex {
    pub heads: Table,
    /// By position. Those past its end are alone, so a single-valued map needs none.
    links: Vec<Link>,
    /// How many of the set's elements are pairs.
    pub pairs: usize,
    /// Whether every key so far was [integral](is_integral).
    pub all_integral: bool,
}

/// Whether the key is made of word-sized integers alone.
#[inline(always)]
pub fn is_integral(key: &Value) -> bool {
    match key {
        Value::Tuple(parts) => parts.items().iter().all(|part| matches!(part, Value::Int(_))),
        other => matches!(other, Value::Int(_) | Value::Pair(_)),
    }
}

impl KeyIndex {
    pub fn build(items: &[Value]) -> Self {
        let mut index = Self {
            heads: Table::with_capacity(items.len().min(64)),
            links: Vec::new(),
            pairs: 0,
            all_integral: true,
        };
        for position in 0..items.len() {
            index.add(items, position);
        }
        index
    }

    #[inline(always)]
    fn link(&self, position: usize) -> Link {
        self.links.get(position).copied().unwrap_or(ALONE)
    }

    fn link_mut(&mut self, position: usize) -> &mut Link {
        if position >= self.links.len() {
            self.links.resize(position + 1, ALONE);
        }
        &mut self.links[position]
    }

    #[inline(always)]
    pub fn first(&self, items: &[Value], key: Key) -> Option<usize> {
        self.heads.find(key.hash(), |position| key.starts(&items[position]))
    }

    #[inline(always)]
    pub fn next(&self, position: usize) -> Option<usize> {
        Some(self.link(position).next).filter(|&next| next != NONE).map(|next| next as usize)
    }

    /// Takes note of the element now at `position`.
    pub fn add(&mut self, items: &[Value], position: usize) {
        items[position].with_parts(|key, _| self.add_under(key, items, position));
    }

    #[inline(always)]
    fn add_under(&mut self, key: &Value, items: &[Value], position: usize) {
        self.pairs += 1;
        self.all_integral &= is_integral(key);
        let Some(head) = self.first(items, Key::One(key)) else {
            return self.heads.insert(key.hash(), position);
        };
        let next = std::mem::replace(&mut self.link_mut(head).next, position as u32);
        *self.link_mut(position) = Link { previous: head as u32, next };
        if next != NONE {
            self.link_mut(next as usize).previous = position as u32;
        }
    }

    /// Forgets the element at `position`, which is about to go.
    pub fn remove(&mut self, element: &Value, position: usize) {
        let Some(key) = element.with_parts(|key, _| key.hash()) else { return };
        self.pairs -= 1;
        let Link { previous, next } = self.link(position);
        self.reconnect(key, position, next, previous);
    }

    /// Follows an element that is about to move to a vacant position.
    pub fn relocate(&mut self, element: &Value, from: usize, to: usize) {
        let Some(key) = element.with_parts(|key, _| key.hash()) else { return };
        let link = self.link(from);
        if link.previous != NONE || link.next != NONE {
            *self.link_mut(to) = link;
        }
        self.reconnect(key, from, to as u32, to as u32);
    }

    /// Unlinks `position`: what led to it leads to `forward`, what followed it looks to `backward`.
    fn reconnect(&mut self, key: hash::Hash, position: usize, forward: u32, backward: u32) {
        let link =
            self.links.get_mut(position).map_or(ALONE, |link| std::mem::replace(link, ALONE));
        match (link.previous, forward) {
            (NONE, NONE) => self.heads.remove(key, position),
            (NONE, _) => self.heads.relocate(key, position, forward as usize),
            (previous, _) => self.link_mut(previous as usize).next = forward,
        }
        if link.next != NONE {
            self.link_mut(link.next as usize).previous = backward;
        }
    }
}
