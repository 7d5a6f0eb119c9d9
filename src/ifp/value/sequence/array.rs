//! An array that grows and shrinks at both ends in constant time.

use super::{End, Sequence, Value};
use crate::limits::Stop;

/// The elements are the slots from `start` on. Those before it are spare, and hold nothing.
#[derive(Default)]
pub struct Array {
    slots: Vec<Value>,
    start: usize,
}

impl From<Vec<Value>> for Array {
    fn from(slots: Vec<Value>) -> Self {
        Self { slots, start: 0 }
    }
}

impl Array {
    #[inline(always)]
    pub fn items(&self) -> &[Value] {
        &self.slots[self.start..]
    }

    #[inline]
    pub fn push(&mut self, end: End, item: Value) -> Result<(), Stop> {
        let room = match end {
            End::Left => self.start,
            End::Right => self.slots.capacity() - self.slots.len(),
        };
        if room == 0 {
            self.make_room(end)?;
        }
        match end {
            End::Left => {
                self.start -= 1;
                self.slots[self.start].set(item);
            }
            End::Right => self.slots.push(item),
        }
        Ok(())
    }

    /// Some room is left at the other end too, for an array that grows at both in turn.
    #[cold]
    fn make_room(&mut self, end: End) -> Result<(), Stop> {
        let len = self.items().len();
        let (more, less) = (len / 2 + 8, len / 8);
        let mut slots = Sequence::room_for(more + len + less)?;
        slots.resize(if end == End::Left { more } else { less }, Value::False);
        let start = slots.len();
        slots.extend(self.slots.drain(self.start..));
        *self = Self { slots, start };
        Ok(())
    }

    /// There must be an element.
    #[inline]
    pub fn pop(&mut self, end: End) {
        match end {
            End::Left => {
                self.slots[self.start].set(Value::False);
                self.start += 1;
            }
            End::Right => drop(self.slots.pop()),
        }
    }
}
