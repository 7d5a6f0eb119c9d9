//! Copying and dropping values, the commonest work of all.
//!
//! The derived code would jump through a table of every variant. Here a value that owns nothing
//! costs one test, and the four common owners, whose counts all lie in the same place, one more.

use std::cell::Cell;
use std::mem::{MaybeUninit, forget};

use super::shared::Item;
use super::{Tuple, Value};
use crate::limits;

#[inline(always)]
fn is_flat_pair(tuple: &Tuple) -> bool {
    matches!(tuple.items(), [a, b] if a.is_plain() && b.is_plain())
}

impl Value {
    /// Whether the value owns nothing, so that copying and forgetting it are free.
    #[inline(always)]
    pub fn is_plain(&self) -> bool {
        use Value::*;
        matches!(
            self,
            Om | Silent
                | False
                | True
                | Int(_)
                | Float(_)
                | Short(_)
                | Pair(_)
                | Atom(_)
                | Predefined(_)
        )
    }

    #[inline(always)]
    fn common_count(&self) -> Option<&Cell<usize>> {
        match self {
            Self::Tuple(tuple) => Some(tuple.0.owner_count()),
            Self::Set(set) => Some(set.0.owner_count()),
            Self::Text(text) => Some(text.0.owner_count()),
            Self::Func(closure) => Some(closure.0.owner_count()),
            _ => None,
        }
    }

    #[inline(never)]
    fn count_rare_owner(&self) {
        match self {
            Self::Patched(patched) => forget(patched.clone()),
            Self::Big(big) => forget(big.clone()),
            Self::Ratio(ratio) => forget(ratio.clone()),
            Self::File(file) => forget(file.clone()),
            Self::Name(name) => forget(name.clone()),
            Self::Pointer(pointer) => forget(pointer.clone()),
            Self::Cell(cell) => forget(cell.clone()),
            Self::Cursor(cursor) => forget(cursor.clone()),
            _ => unreachable!("counted by the caller"),
        }
    }

    /// A copy, unless making one takes a call.
    #[inline(always)]
    pub fn quick_clone(&self) -> Option<Self> {
        if !self.is_plain() {
            self.common_count()?.update(|owners| owners + 1);
        }
        Some(self.counted_copy())
    }

    /// Moves the value out if this is its `last` use, and copies it otherwise.
    #[inline(always)]
    pub fn quick_fetch(&mut self, last: bool) -> Option<Self> {
        if last { Some(self.take()) } else { self.quick_clone() }
    }

    /// Leaves OM.
    #[inline(always)]
    pub fn take(&mut self) -> Self {
        let value = self.counted_copy();
        forget(std::mem::take(self));
        value
    }

    #[inline(always)]
    #[allow(unsafe_code)]
    fn counted_copy(&self) -> Self {
        const _: () = assert!(size_of::<Value>() == 16 && align_of::<Value>() >= align_of::<u64>());
        let words = std::ptr::from_ref(self).cast::<MaybeUninit<u64>>();
        // SAFETY: callers count the owner that this copy stands for, or forget the original. A value
        // is written a word at a time, and one wide load of both would stall the processor.
        unsafe {
            std::mem::transmute::<[MaybeUninit<u64>; 2], Self>([
                words.read(),
                words.add(1).read_volatile(),
            ])
        }
    }

    /// Takes one off a common count that stays above 0.
    #[inline(always)]
    fn uncount(&self) -> Option<()> {
        self.common_count()
            .filter(|owners| owners.get() > 1)
            .map(|owners| owners.update(|owners| owners - 1))
    }

    /// Drops the value, or gives it back if that takes a call.
    #[inline(always)]
    pub fn quick_drop(self) -> Option<Self> {
        if self.is_plain() || self.uncount().is_some() {
            forget(self);
            return None;
        }
        Some(self)
    }

    /// Leaves a value that owns nothing, unless that takes a call.
    #[inline(always)]
    pub fn quick_empty(&mut self) -> Option<()> {
        if !self.is_plain() {
            self.uncount()?;
            forget(std::mem::take(self));
        }
        Some(())
    }

    /// The same as `drop`, but quicker.
    #[inline(always)]
    pub fn discard(self) {
        if let Some(last) = self.quick_drop() {
            last.drop_whole();
        }
    }

    #[inline(never)]
    fn drop_whole(self) {
        match self {
            Self::Tuple(tuple) if is_flat_pair(&tuple) => tuple.0.free_flat(),
            Self::Text(text) => text.0.free_flat(),
            other => drop(other),
        }
    }

    /// Drops a part of a larger value, however deep the nest is.
    #[inline(always)]
    fn drop_part(self) {
        match self {
            Self::Tuple(tuple) if is_flat_pair(&tuple) => tuple.0.free_flat(),
            other => other.drop_nested(),
        }
    }

    #[inline(never)]
    fn drop_nested(self) {
        limits::deep(|| drop(self));
    }

    #[inline(always)]
    pub fn set(&mut self, value: Self) {
        std::mem::replace(self, value).discard();
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.quick_clone().unwrap_or_else(|| {
            self.count_rare_owner();
            self.counted_copy()
        })
    }
}

impl Item for Value {
    #[inline(always)]
    fn release(self) {
        if let Some(last) = self.quick_drop() {
            last.drop_part();
        }
    }
}
