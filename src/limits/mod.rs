//! What stops a computation: Ctrl-C, the memory limit, the end of the session.
//!
//! A front end raises a [`Signal`]. The interpreter thread [`attach`]es it, and from then on any
//! code on that thread can [`poll`] without carrying a context. On other threads nothing stops.

mod machine;
mod meter;

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

pub use machine::{default_memory_limit, memory_ceiling};
pub use meter::{memory_limit, memory_used, recover, reserve, set_memory_limit, unmetered};

/// Why a computation must end early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Ctrl-C: abandon the input and prompt again.
    Interrupted,
    /// Abandon the input, say so, and prompt again.
    OutOfMemory,
    /// End the session without a word: the reader is gone or the time is up.
    Shutdown,
}

const INTERRUPT: u8 = 1;
const MEMORY: u8 = 2;
const SHUTDOWN: u8 = 4;

/// The one flag that interrupts a session.
#[derive(Clone, Copy, Debug)]
pub struct Signal(&'static AtomicU8);

static NEVER_RAISED: AtomicU8 = AtomicU8::new(0);

impl Signal {
    /// The byte is never freed, so that the allocator and signal handlers may hold it.
    pub fn new() -> Self {
        Self(Box::leak(Box::default()))
    }

    pub fn interrupt(self) {
        self.0.fetch_or(INTERRUPT, Relaxed);
    }

    /// Unlike an interrupt, this stays raised.
    pub fn shut_down(self) {
        self.0.fetch_or(SHUTDOWN, Relaxed);
    }

    /// The cheap test for inner loops. When it is true, [`poll`] gives the reason.
    #[inline(always)]
    pub fn is_raised(self) -> bool {
        self.0.load(Relaxed) != 0
    }

    #[cold]
    fn take(self) -> Result<(), Stop> {
        let raised = self.0.fetch_and(SHUTDOWN, Relaxed);
        if raised & SHUTDOWN != 0 {
            Err(Stop::Shutdown)
        } else if raised & INTERRUPT != 0 {
            Err(Stop::Interrupted)
        } else {
            // The peak that raised the flag may have passed.
            reserve(0)
        }
    }
}

/// Puts this thread under `signal` and a limit of `memory_limit` bytes.
pub fn attach(signal: Signal, memory_limit: usize) {
    meter::attach(signal, memory_limit);
}

/// This thread's signal.
#[inline]
pub fn signal() -> Signal {
    meter::signal().unwrap_or(Signal(&NEVER_RAISED))
}

/// Fails if the computation must stop. An interrupt is reported once.
#[inline]
pub fn poll() -> Result<(), Stop> {
    let signal = signal();
    if signal.is_raised() { signal.take() } else { Ok(()) }
}

/// Runs one level of a recursion whose depth the user decides, on a new stack segment if need be.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    const RED_ZONE: usize = 512 << 10;
    const SEGMENT: usize = 4 << 20;
    if stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE) {
        return level();
    }
    meter::holding(SEGMENT, || stacker::grow(SEGMENT, level))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interrupt_is_reported_once_and_a_shutdown_always() {
        let signal = Signal::new();
        attach(signal, usize::MAX);
        signal.interrupt();
        assert_eq!([poll(), poll()], [Err(Stop::Interrupted), Ok(())]);
        signal.shut_down();
        assert_eq!([poll(), poll()], [Err(Stop::Shutdown); 2]);
    }

    #[test]
    fn passing_the_limit_stops_until_the_memory_is_given_back() {
        attach(Signal::new(), 1 << 20);
        assert_eq!(reserve(2 << 20), Err(Stop::OutOfMemory));
        let block = std::hint::black_box(vec![1_u8; 2 << 20]);
        assert_eq!(poll(), Err(Stop::OutOfMemory));
        drop(block);
        assert_eq!(reserve(1 << 10), Ok(()));
    }
}
