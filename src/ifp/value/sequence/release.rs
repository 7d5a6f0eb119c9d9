//! Frees a sequence without deep recursion.

use std::cell::{Cell, RefCell};
use std::mem;
use std::rc::Rc;

use super::{Array, Sequence, Store, Value};

thread_local! {
    /// How many sequences are being dropped inside one another.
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
            Self::Few(_, items) => items.iter_mut().for_each(|item| item.set(Value::False)),
            _ => *self = Self::Many(Array::default()),
        }
        DROPPING.set(depth);
    }

    /// The deepest drop that is allowed takes over all those below it, one after another.
    #[cold]
    fn clear_deep(&mut self, depth: usize) {
        let store = mem::replace(self, Self::Many(Array::default()));
        POSTPONED.with_borrow_mut(|postponed| postponed.push(store));
        if depth == Self::DEEPEST_DROP {
            while let Some(store) = POSTPONED.with_borrow_mut(Vec::pop) {
                drop(store);
            }
            POSTPONED.take();
        }
    }
}
