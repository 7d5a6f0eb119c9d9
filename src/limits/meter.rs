//! The global allocator: mimalloc for small blocks, with a count of the bytes that each thread holds.
//!
//! An allocation never fails for the limit's sake. It raises the thread's signal, and the
//! computation stops at its next poll. Code about to make one large block asks [`reserve`] first.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;

use libmimalloc_sys::{mi_free, mi_malloc, mi_zalloc};

use super::{MEMORY, Signal, Stop};

/// Room to work in after a failure whose data stays in variables, so that they can be cleared.
const GRACE: isize = 1 << 20;

struct Meter {
    /// Bytes that may still be allocated: `ceiling` less the bytes in use.
    room: Cell<isize>,
    /// The limit, or more after [`recover`].
    ceiling: Cell<isize>,
    limit: Cell<isize>,
    signal: Cell<Option<Signal>>,
}

const UNLIMITED: isize = isize::MAX / 2;

thread_local! {
    static METER: Meter = const {
        Meter {
            room: Cell::new(UNLIMITED),
            ceiling: Cell::new(UNLIMITED),
            limit: Cell::new(UNLIMITED),
            signal: Cell::new(None),
        }
    };
}

impl Meter {
    fn used(&self) -> isize {
        self.ceiling.get() - self.room.get()
    }

    fn set_ceiling(&self, ceiling: isize) {
        self.room.set(ceiling - self.used());
        self.ceiling.set(ceiling);
    }
}

#[inline(always)]
fn charge(bytes: usize) {
    METER.with(|meter| {
        let room = meter.room.get().wrapping_sub_unsigned(bytes);
        meter.room.set(room);
        if room < 0
            && let Some(signal) = meter.signal.get()
        {
            signal.0.fetch_or(MEMORY, Relaxed);
        }
    });
}

#[inline(always)]
fn refund(bytes: usize) {
    METER.with(|meter| meter.room.set(meter.room.get().wrapping_add_unsigned(bytes)));
}

struct Metered;

#[global_allocator]
static ALLOCATOR: Metered = Metered;

/// Larger blocks are the system's, which grows them without copying and gives them back at once.
const LARGEST_SMALL: usize = 16 << 10;

/// Plain `mi_malloc` promises a word's alignment, and is quicker than the call that takes one.
#[inline(always)]
fn is_small(size: usize, align: usize) -> bool {
    size <= LARGEST_SMALL && align <= align_of::<usize>()
}

// SAFETY: a block's layout decides which allocator made it, and the same one grows and frees it.
// The counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Metered {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        charge(layout.size());
        match is_small(layout.size(), layout.align()) {
            true => unsafe { mi_malloc(layout.size()).cast() },
            false => unsafe { System.alloc(layout) },
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        charge(layout.size());
        match is_small(layout.size(), layout.align()) {
            true => unsafe { mi_zalloc(layout.size()).cast() },
            false => unsafe { System.alloc_zeroed(layout) },
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        refund(layout.size());
        match is_small(layout.size(), layout.align()) {
            true => unsafe { mi_free(block.cast()) },
            false => unsafe { System.dealloc(block, layout) },
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        if !is_small(layout.size().min(new_size), layout.align()) {
            refund(layout.size());
            charge(new_size);
            return unsafe { System.realloc(block, layout, new_size) };
        }
        unsafe {
            let moved = self.alloc(Layout::from_size_align_unchecked(new_size, layout.align()));
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(new_size));
                self.dealloc(block, layout);
            }
            moved
        }
    }
}

pub(super) fn attach(signal: Signal, limit: usize) {
    METER.with(|meter| meter.signal.set(Some(signal)));
    set_memory_limit(limit);
}

#[inline]
pub(super) fn signal() -> Option<Signal> {
    METER.with(|meter| meter.signal.get())
}

/// Fails if `bytes` more would pass the limit. Nothing is set aside.
#[inline]
pub fn reserve(bytes: usize) -> Result<(), Stop> {
    match usize::try_from(METER.with(|meter| meter.room.get())) {
        Ok(room) if bytes <= room => Ok(()),
        _ => Err(Stop::OutOfMemory),
    }
}

pub fn memory_used() -> usize {
    METER.with(Meter::used).try_into().unwrap_or(0)
}

pub fn memory_limit() -> usize {
    METER.with(|meter| meter.limit.get().unsigned_abs())
}

pub fn set_memory_limit(bytes: usize) {
    let limit = bytes.try_into().unwrap_or(UNLIMITED).min(UNLIMITED);
    METER.with(|meter| {
        meter.limit.set(limit);
        meter.set_ceiling(limit);
    });
}

/// To be called between inputs. If variables fill the memory, leaves a little room to clear them.
pub fn recover() {
    METER.with(|meter| {
        let limit = meter.limit.get();
        meter.set_ceiling((meter.used() + GRACE).clamp(limit, limit + limit / 2 + GRACE));
    });
}

/// Runs `work` off the count, for blocks that another thread made or will free.
pub fn unmetered<T>(work: impl FnOnce() -> T) -> T {
    let room = METER.with(|meter| meter.room.replace(UNLIMITED));
    let result = work();
    METER.with(|meter| meter.room.set(room));
    result
}

/// Runs `work` while `bytes` that the allocator does not see count as in use.
pub(super) fn holding<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    charge(bytes);
    let result = work();
    refund(bytes);
    result
}
