//! A counted, copy-on-write array in one allocation: the storage of tuples, sets and strings.
//!
//! `Rc<Vec<T>>` costs two allocations and two loads, and programs make millions of small pairs.
//!
//! Invariant: the block holds a `Header` and then `capacity` slots, of which exactly
//! `start..start + len` are initialised; `owners` counts the handles; and a block is changed only
//! through a handle that is its sole owner.
#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};
use std::ptr::{self, NonNull};

use crate::limits::{self, Stop};

/// An element that decides how it is dropped, so that deep nests need not recurse blindly.
pub trait Item: Clone {
    fn release(self) {}

    #[inline(always)]
    fn clone_into_vacant(items: &[Self], vacant: &mut [MaybeUninit<Self>]) {
        vacant.iter_mut().zip(items).for_each(|(slot, item)| _ = slot.write(item.clone()));
    }
}

impl Item for u8 {
    #[inline(always)]
    fn clone_into_vacant(bytes: &[u8], vacant: &mut [MaybeUninit<u8>]) {
        match (bytes, vacant) {
            (&[byte], [slot]) => _ = slot.write(byte),
            // Two copies that overlap, of a fixed size, which need no call.
            (_, vacant) if let 4..=8 = bytes.len() => copy_ends::<4>(bytes, vacant),
            (_, vacant) if let 9..=16 = bytes.len() => copy_ends::<8>(bytes, vacant),
            (_, vacant) => _ = vacant.write_copy_of_slice(bytes),
        }
    }
}

#[inline(always)]
fn copy_ends<const N: usize>(bytes: &[u8], vacant: &mut [MaybeUninit<u8>]) {
    let tail = bytes.len() - N;
    vacant[..N].write_copy_of_slice(&bytes[..N]);
    vacant[tail..tail + N].write_copy_of_slice(&bytes[tail..]);
}

#[repr(C)]
struct Header<M> {
    owners: Cell<usize>,
    start: u32,
    len: u32,
    capacity: u32,
    /// 0 until someone computes it, and again after any change.
    hash: Cell<u32>,
    meta: M,
}

pub struct Shared<M: Clone, T: Item>(NonNull<Header<M>>, PhantomData<(M, T)>);

impl<M: Clone, T: Item> Shared<M, T> {
    const ALIGNED: () = assert!(align_of::<T>() <= align_of::<Header<M>>());

    #[inline]
    fn layout(capacity: u32) -> Layout {
        let () = Self::ALIGNED;
        let size = size_of::<T>().saturating_mul(capacity as usize);
        Layout::from_size_align(
            size.saturating_add(size_of::<Header<M>>()),
            align_of::<Header<M>>(),
        )
        .expect("the memory limit is below the address space")
    }

    #[inline(always)]
    fn affordable(capacity: usize) -> Result<u32, Stop> {
        if capacity > 1024 {
            limits::reserve(capacity.saturating_mul(size_of::<T>()))?;
        }
        capacity.try_into().map_err(|_| Stop::OutOfMemory)
    }

    #[inline(always)]
    pub fn with_capacity(meta: M, capacity: usize) -> Result<Self, Stop> {
        Ok(Self::new(meta, Self::affordable(capacity)?))
    }

    /// A block with just these items, or fewer if the iterator ends early.
    #[inline(always)]
    pub fn collect(meta: M, items: impl ExactSizeIterator<Item = T>) -> Result<Self, Stop> {
        let capacity = items.len();
        let mut block = Self::with_capacity(meta, capacity)?;
        let (first, mut len) = (block.slot(0), 0);
        // SAFETY: the block is new and has `capacity` vacant slots, which count only once written.
        unsafe {
            for item in items.take(capacity) {
                first.add(len).write(item);
                len += 1;
            }
            block.0.as_mut().len = len as u32;
        }
        Ok(block)
    }

    #[inline(always)]
    pub fn pair(meta: M, first: T, second: T) -> Self {
        let items = ManuallyDrop::new((first, second));
        let mut block = Self::new(meta, 2);
        // SAFETY: the block is new and has two vacant slots. Each item is moved once.
        unsafe {
            block.slot(0).write(ptr::read(&items.0));
            block.slot(1).write(ptr::read(&items.1));
            block.count_added(2);
        }
        block
    }

    /// For capacities too small to be worth asking the memory limit about.
    #[inline(always)]
    pub fn new(meta: M, capacity: u32) -> Self {
        let layout = Self::layout(capacity);
        // SAFETY: the layout is not empty, and starts with room for the header.
        unsafe {
            let block = NonNull::new(alloc::alloc(layout).cast::<Header<M>>())
                .unwrap_or_else(|| alloc::handle_alloc_error(layout));
            let (owners, hash) = (Cell::new(1), Cell::new(0));
            block.write(Header { owners, start: 0, len: 0, capacity, hash, meta });
            Self(block, PhantomData)
        }
    }

    #[inline(always)]
    fn header(&self) -> &Header<M> {
        // SAFETY: this handle keeps the block alive.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    fn header_mut(&mut self) -> &mut Header<M> {
        if !self.is_unique() {
            self.reshape(0, self.header().len);
        }
        // SAFETY: this handle is the sole owner.
        let header = unsafe { self.0.as_mut() };
        header.hash.set(0);
        header
    }

    /// The address of slot `index`, counted from the first element.
    #[inline(always)]
    fn slot(&self, index: usize) -> *mut T {
        debug_assert!(self.header().start as usize + index <= self.header().capacity as usize);
        // SAFETY: no caller in this file asks for more than the end of the block.
        unsafe { self.0.as_ptr().add(1).cast::<T>().add(self.header().start as usize + index) }
    }

    #[inline(always)]
    pub fn items(&self) -> &[T] {
        // SAFETY: these slots are initialised.
        unsafe { std::slice::from_raw_parts(self.slot(0), self.len()) }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.header().len as usize
    }

    #[inline(always)]
    pub fn meta(&self) -> &M {
        &self.header().meta
    }

    #[inline(always)]
    pub fn owners(&self) -> usize {
        self.header().owners.get()
    }

    /// Whoever changes it must add or forget a handle to match.
    #[inline(always)]
    pub fn owner_count(&self) -> &Cell<usize> {
        &self.header().owners
    }

    #[inline(always)]
    pub fn is_unique(&self) -> bool {
        self.owners() == 1
    }

    #[inline(always)]
    pub fn address(&self) -> usize {
        self.0.addr().get()
    }

    #[inline(always)]
    pub fn known_hash(&self) -> Option<u32> {
        Some(self.header().hash.get()).filter(|&hash| hash != 0)
    }

    #[inline(always)]
    pub fn cached_hash(&self, compute: impl FnOnce() -> u32) -> u32 {
        self.known_hash().unwrap_or_else(|| {
            self.header().hash.set(compute());
            self.header().hash.get()
        })
    }

    /// Copies the block first if it has other owners, as every change does.
    #[inline(always)]
    pub fn parts_mut(&mut self) -> (&mut M, &mut [T]) {
        self.header_mut();
        // SAFETY: this handle is now the sole owner.
        unsafe { self.own_parts() }
    }

    /// The same, unless that would take a copy.
    #[inline(always)]
    pub fn parts_in_place(&mut self) -> Option<(&mut M, &mut [T])> {
        // SAFETY: this handle is the sole owner.
        self.is_unique().then(|| unsafe { self.own_parts() })
    }

    /// The meta, if a push would neither grow nor copy the block.
    #[inline(always)]
    pub fn meta_with_room(&mut self) -> Option<&mut M> {
        // SAFETY: a block with room has a sole owner.
        self.has_room(1).then(|| unsafe { self.own_parts().0 })
    }

    /// # Safety
    /// This handle must be the sole owner.
    #[inline(always)]
    unsafe fn own_parts(&mut self) -> (&mut M, &mut [T]) {
        self.header().hash.set(0);
        let (first, len) = (self.slot(0), self.len());
        // The header and the slots do not overlap.
        unsafe { (&mut self.0.as_mut().meta, std::slice::from_raw_parts_mut(first, len)) }
    }

    /// After this, adding `extra` elements at the end cannot fail.
    #[inline(always)]
    pub fn reserve(&mut self, extra: usize) -> Result<(), Stop> {
        if self.has_room(extra) { Ok(()) } else { self.grow(extra) }
    }

    #[inline(always)]
    fn has_room(&self, extra: usize) -> bool {
        let header = self.header();
        extra <= (header.capacity - header.start - header.len) as usize && self.is_unique()
    }

    /// Pushes what `make` gives, if the block has room and no other owner.
    #[inline(always)]
    pub fn push_in_place(&mut self, make: impl FnOnce() -> Option<T>) -> Option<()> {
        let slot = self.has_room(1).then(|| self.slot(self.len()))?;
        // SAFETY: the slot is vacant and this handle's alone, so `make` cannot reach the block.
        unsafe {
            slot.write(make()?);
            self.count_added(1);
        }
        Some(())
    }

    #[inline(never)]
    fn grow(&mut self, extra: usize) -> Result<(), Stop> {
        let (len, start) = (self.len(), self.header().start as usize);
        let needed = len.saturating_add(extra);
        // A copy is often changed once and kept, so only a sole owner gets room to spare.
        let (start, room) = match self.is_unique() {
            false => (0, needed),
            true if len < 1024 => (start.min(len / 2), needed.max(2 * len).max(4)),
            true => (start.min(len / 2), needed.max(len + len / 2)),
        };
        let capacity = Self::affordable(start.saturating_add(room))?;
        self.reshape(start as u32, capacity);
        Ok(())
    }

    /// Moves or copies the elements to slot `start` of a block of this handle's own.
    #[inline(never)]
    fn reshape(&mut self, start: u32, capacity: u32) {
        let len = self.header().len;
        assert!(u64::from(start) + u64::from(len) <= u64::from(capacity));
        // SAFETY: the new block has room, as asserted. Moved elements are forgotten in the old
        // block; cloned ones are counted only once written.
        unsafe {
            if self.is_unique() && start == self.header().start {
                let (old, new) = (Self::layout(self.header().capacity), Self::layout(capacity));
                let block = alloc::realloc(self.0.as_ptr().cast(), old, new.size());
                self.0 =
                    NonNull::new(block.cast()).unwrap_or_else(|| alloc::handle_alloc_error(new));
                self.0.as_mut().capacity = capacity;
            } else if self.is_unique() {
                let old = Self::layout(self.header().capacity);
                let new = Self::layout(capacity);
                let block = NonNull::new(alloc::alloc(new).cast::<Header<M>>())
                    .unwrap_or_else(|| alloc::handle_alloc_error(new));
                block.write(Header { start, capacity, ..self.0.read() });
                let (first, old_block) = (self.slot(0), std::mem::replace(&mut self.0, block));
                ptr::copy_nonoverlapping(first, self.slot(0), len as usize);
                alloc::dealloc(old_block.as_ptr().cast(), old);
            } else {
                let mut copy = Self::new(self.meta().clone(), capacity);
                copy.0.as_mut().start = start;
                copy.write_clones(0, self.items());
                copy.0.as_mut().len = len;
                *self = copy;
            }
        }
    }

    /// # Safety
    /// The slots from `index` on must exist, be vacant and belong to this handle alone.
    #[inline(always)]
    unsafe fn write_clones(&mut self, index: usize, items: &[T]) {
        let vacant =
            unsafe { std::slice::from_raw_parts_mut(self.slot(index).cast(), items.len()) };
        T::clone_into_vacant(items, vacant);
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) -> Result<(), Stop> {
        self.reserve(1)?;
        // SAFETY: `reserve` left a sole owner with a vacant slot after the last.
        unsafe {
            self.slot(self.len()).write(item);
            self.count_added(1);
        }
        Ok(())
    }

    #[inline(always)]
    pub fn extend(&mut self, items: &[T]) -> Result<(), Stop> {
        self.reserve(items.len())?;
        // SAFETY: `reserve` left a sole owner with that many vacant slots after the last.
        unsafe {
            self.write_clones(self.len(), items);
            self.count_added(items.len());
        }
        Ok(())
    }

    /// # Safety
    /// This handle must be the sole owner, and that many slots after the last initialised.
    #[inline(always)]
    unsafe fn count_added(&mut self, added: usize) {
        let header = unsafe { self.0.as_mut() };
        header.len += added as u32;
        header.hash.set(0);
    }

    pub fn prepend(&mut self, items: &[T]) -> Result<(), Stop> {
        let (len, header) = (self.len(), self.header());
        if !self.is_unique() || (header.start as usize) < items.len() {
            let front = items.len() + len / 2;
            let back = ((header.capacity - header.start - header.len) as usize).min(len);
            let capacity = Self::affordable(front + len + back)?;
            self.reshape(front as u32, capacity);
        }
        self.header_mut().start -= items.len() as u32;
        // SAFETY: `start` has just moved back over that many vacant slots.
        unsafe { self.write_clones(0, items) };
        self.header_mut().len += items.len() as u32;
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let header = self.header_mut();
        header.len = header.len.checked_sub(1)?;
        // SAFETY: the slot was initialised, and no longer counts.
        Some(unsafe { self.slot(self.len()).read() })
    }

    #[inline]
    pub fn pop_front(&mut self) -> Option<T> {
        let header = self.header_mut();
        header.len = header.len.checked_sub(1)?;
        header.start += 1;
        // SAFETY: the slot was initialised, and no longer counts.
        Some(unsafe { self.slot(0).sub(1).read() })
    }

    /// Frees a block that has one owner, and whose items own nothing. They are not dropped.
    #[inline(always)]
    pub fn free_flat(self) {
        if self.is_unique() {
            let block = ManuallyDrop::new(self);
            // SAFETY: the last owner is going. At worst, the items or the meta would leak.
            unsafe {
                alloc::dealloc(block.0.as_ptr().cast(), Self::layout(block.header().capacity))
            };
        }
    }

    #[inline(never)]
    fn destroy(&mut self) {
        let layout = Self::layout(self.header().capacity);
        let first = self.slot(0);
        // SAFETY: the last owner is going, so each part is dropped once and never seen again.
        unsafe {
            for index in 0..self.len() {
                first.add(index).read().release();
            }
            self.0.drop_in_place();
            alloc::dealloc(self.0.as_ptr().cast(), layout);
        }
    }
}

impl<M: Clone, T: Item> Clone for Shared<M, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        // It cannot overflow: each owner takes up memory, and none is ever forgotten uncounted.
        self.header().owners.set(self.owners() + 1);
        Self(self.0, PhantomData)
    }
}

impl<M: Clone, T: Item> Drop for Shared<M, T> {
    #[inline(always)]
    fn drop(&mut self) {
        let owners = &self.header().owners;
        owners.set(owners.get() - 1);
        if owners.get() == 0 {
            self.destroy();
        }
    }
}
