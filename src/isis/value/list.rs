//! Lists: arrays that never seem to change, yet are cheap to grow and cut at both ends.
//!
//! A list that nothing else refers to is edited in place, with spare room before and after its
//! elements. A large part of a shared list is a window on it, so walking down a list copies little.

use std::ops::{Deref, Range};
use std::rc::Rc;
use std::{iter, mem};

use super::{Value, Values, character};
use crate::limits::{self, Stop};

/// Below this length, copying is cheaper than bookkeeping.
const SHORT: usize = 8;

#[derive(Clone)]
pub struct List(Rc<Storage>);

enum Storage {
    Own(Buffer),
    /// `whole` is never a window itself, and `range` counts in its slots.
    Window {
        whole: List,
        range: Range<usize>,
    },
}

/// The elements are the slots from `start` on. Those before it are spare, and Null.
pub struct Buffer {
    slots: Values,
    start: usize,
}

impl List {
    /// An empty vector with room for `length` values, if the memory limit allows it.
    pub fn room_for(length: usize) -> Result<Vec<Value>, Stop> {
        reserve(length)?;
        Ok(Vec::with_capacity(length))
    }

    pub fn copied_from(values: &[Value]) -> Result<Self, Stop> {
        reserve(values.len())?;
        Ok(values.to_vec().into())
    }

    /// The list of the characters of a text that may be long.
    pub fn from_text(text: &str) -> Result<Self, Stop> {
        let mut characters = Self::room_for(text.chars().count())?;
        characters.extend(text.chars().map(Value::from));
        Ok(characters.into())
    }

    /// The text of a list that holds only characters.
    pub fn to_text(&self) -> Option<String> {
        let character = |value: &Value| match value {
            Value::Char(code) => Some(character(code.get())),
            _ => None,
        };
        self.iter().map(character).collect()
    }

    /// Whether the list has characters, and nothing else.
    pub fn is_string(&self) -> bool {
        self.starts_as_string(self.len())
    }

    /// The same, judged by no more than the first `count` elements.
    pub fn starts_as_string(&self, count: usize) -> bool {
        !self.is_empty() && self.iter().take(count).all(|value| matches!(value, Value::Char(_)))
    }

    /// The elements, to be changed, with leave to add `extra`. A failure changes nothing.
    pub fn edit(&mut self, extra: usize) -> Result<&mut Buffer, Stop> {
        reserve(extra)?;
        if let Some(Storage::Window { whole, range }) = Rc::get_mut(&mut self.0)
            && let Some(Storage::Own(buffer)) = Rc::get_mut(&mut whole.0)
        {
            buffer.keep(range.start - buffer.start..range.end - buffer.start);
            *self = whole.clone();
        }
        if !matches!(Rc::get_mut(&mut self.0), Some(Storage::Own(_))) {
            let mut copy = Self::room_for(self.len().saturating_add(extra))?;
            copy.extend_from_slice(self);
            *self = copy.into();
        }
        match Rc::get_mut(&mut self.0) {
            Some(Storage::Own(buffer)) => Ok(buffer),
            _ => unreachable!("a fresh copy is not shared"),
        }
    }

    /// Makes this the list of its elements in `range`. A failure changes nothing.
    pub fn keep(&mut self, range: Range<usize>) -> Result<(), Stop> {
        if let Some(Storage::Own(buffer)) = Rc::get_mut(&mut self.0) {
            buffer.keep(range);
            return Ok(());
        }
        let (whole, slots) = self.extent();
        // A small window would keep a large list alive for little gain.
        *self = if range.len() < SHORT || range.len() < whole.len() / 4 {
            Self::copied_from(&self[range])?
        } else {
            self.window(slots.start + range.start..slots.start + range.end)
        };
        Ok(())
    }

    /// The list that owns the elements, and which of its slots they are.
    pub fn extent(&self) -> (&Self, Range<usize>) {
        match &*self.0 {
            Storage::Own(buffer) => (self, buffer.start..buffer.slots.len()),
            Storage::Window { whole, range } => (whole, range.clone()),
        }
    }

    /// The list of these slots of the list that owns the elements.
    pub fn window(&self, slots: Range<usize>) -> Self {
        Self(Rc::new(Storage::Window { whole: self.extent().0.clone(), range: slots }))
    }

    pub fn shares_elements_with(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.extent().0.0, &other.extent().0.0)
    }

    pub(super) fn identity(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub(super) fn references(&self) -> usize {
        Rc::strong_count(&self.0)
    }

    /// Visits each value that this list holds a reference to.
    pub(super) fn visit_contents(&self, visit: &mut dyn FnMut(&Value)) {
        match &*self.0 {
            Storage::Own(buffer) => buffer.slots.iter().for_each(visit),
            Storage::Window { whole, .. } => visit(&Value::List(whole.clone())),
        }
    }

    /// What the list held, if this was the last reference to it.
    pub(super) fn into_contents(self) -> Option<Values> {
        match Rc::into_inner(self.0)? {
            Storage::Own(buffer) => Some(buffer.slots),
            Storage::Window { whole, .. } => whole.into_contents(),
        }
    }
}

fn reserve(length: usize) -> Result<(), Stop> {
    limits::reserve(length.saturating_mul(size_of::<Value>()))
}

impl From<Vec<Value>> for List {
    fn from(values: Vec<Value>) -> Self {
        Self(Rc::new(Storage::Own(Buffer { slots: Values(values), start: 0 })))
    }
}

impl Deref for List {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        match &*self.0 {
            Storage::Own(buffer) => &buffer.slots[buffer.start..],
            Storage::Window { whole, range } => match &*whole.0 {
                Storage::Own(buffer) => &buffer.slots[range.clone()],
                Storage::Window { .. } => unreachable!("a window is never on a window"),
            },
        }
    }
}

impl Buffer {
    pub fn elements(&mut self) -> &mut [Value] {
        &mut self.slots[self.start..]
    }

    fn len(&self) -> usize {
        self.slots.len() - self.start
    }

    pub fn append(&mut self, values: &[Value]) {
        self.slots.extend_from_slice(values);
    }

    pub fn prepend(&mut self, values: &[Value]) {
        if self.start < values.len() {
            let spare = values.len() + self.len() / 2;
            self.slots.splice(..0, iter::repeat_n(Value::Null, spare));
            self.start += spare;
        }
        self.start -= values.len();
        self.elements()[..values.len()].clone_from_slice(values);
    }

    pub fn insert(&mut self, index: usize, value: Value) {
        if index == self.len() {
            self.slots.push(value);
        } else if index == 0 && self.len() >= SHORT {
            self.prepend(&[value]);
        } else {
            self.slots.insert(self.start + index, value);
        }
    }

    pub fn remove(&mut self, index: usize) {
        if index == 0 {
            self.keep(1..self.len());
        } else {
            self.slots.remove(self.start + index);
        }
    }

    fn keep(&mut self, range: Range<usize>) {
        self.slots.truncate(self.start + range.end);
        self.elements()[..range.start].fill(Value::Null);
        self.start += range.start;
        if self.slots.capacity() > 4 * (self.len() + SHORT) {
            self.slots.drain(..mem::take(&mut self.start));
            self.slots.shrink_to(2 * range.len());
        }
    }
}
