//! The end of a sequence's life: its memory is used again, or freed without deep recursion.

use std::cell::{Cell, RefCell};
use std::mem;
use std::rc::Rc;

use super::{FEW, Sequence, Store, Value};

/// The memory of a short sequence that is no longer needed, kept for the next one.
///
/// Most sequences are pairs that carry arguments from one step to the next.
#[derive(Default)]
pub struct Spare(Option<Sequence>);

impl Spare {
    /// Drops `value`, all but its memory if that can serve.
    #[inline(always)]
    pub fn recycle(&mut self, value: Value) {
        let Value::Sequence(mut sequence) = value else { return value.discard() };
        if self.0.is_none()
            && let Some(Store::Few(_, items)) = Rc::get_mut(&mut sequence.0)
        {
            items.iter_mut().for_each(|item| mem::take(item).discard());
            self.0 = Some(sequence);
        }
    }

    #[inline(always)]
    pub fn sequence<const N: usize>(&mut self, items: [Value; N]) -> Sequence {
        const { assert!(N <= FEW) };
        let empty = || Sequence(Rc::new(Store::Few(0, [Value::False, Value::False, Value::False])));
        let mut sequence = self.0.take().unwrap_or_else(empty);
        if let Some(Store::Few(len, slots)) = Rc::get_mut(&mut sequence.0) {
            *len = N as u8;
            slots.iter_mut().zip(items).for_each(|(slot, item)| mem::replace(slot, item).discard());
        }
        sequence
    }
}

thread_local! { /// How many sequences are being dropped inside one another.
    static DROPPING: Cell<usize> = const { Cell::new(0) };
    static POSTPONED: RefCell<Vec<Store>> = const { RefCell::new(Vec::new()) };
}

/// The drop that the compiler would write overflows the stack on a deep sequence or a long chain.
impl Drop for Sequence {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(store) = Rc::get_mut(&mut self.0) {
            store.clear();
        }
    }
}

impl Store {
    const DEEPEST_DROP: usize = 32;

    #[inline(never)]
    fn clear(&mut self) {
        let depth = DROPPING.get();
        DROPPING.set(depth + 1);
        match self {
            _ if depth >= Self::DEEPEST_DROP => self.clear_deep(depth),
            Self::Few(_, items) => items.iter_mut().for_each(|item| {
                mem::take(item).discard();
            }),
            _ => *self = Self::Many(Vec::new()),
        }
        DROPPING.set(depth);
    }

    /// The deepest drop that is allowed takes over all those below it, one after another.
    #[cold]
    fn clear_deep(&mut self, depth: usize) {
        let store = mem::replace(self, Self::Many(Vec::new()));
        POSTPONED.with_borrow_mut(|postponed| postponed.push(store));
        if depth == Self::DEEPEST_DROP {
            while let Some(store) = POSTPONED.with_borrow_mut(Vec::pop) {
                drop(store);
            }
            POSTPONED.take();
        }
    }
}
