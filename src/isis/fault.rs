//! The ways in which evaluation can go wrong.

use crate::limits::Stop;

/// What ends a whole expression. It fills a word, so that a result with a value is two words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Halt {
    Interrupted,
    OutOfMemory,
    TooDeep,
    /// `(exit)`, or the session is shut down.
    Exit,
}

/// What ends a primitive. Unless it is a halt, a line is printed and the call gives Null.
pub enum Fault {
    Halt(Halt),
    /// Printed after the primitive's name.
    Refused(Box<str>),
    /// Printed alone.
    Memory(&'static str),
}

impl Fault {
    #[cold]
    pub fn refused(message: impl Into<Box<str>>) -> Self {
        Self::Refused(message.into())
    }

    /// For the argument at `index`, from 0.
    #[cold]
    pub fn expected(kind: &str, index: usize) -> Self {
        Self::refused(format!("Expects {kind} for arg {}.", index + 1))
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Interrupted => Self::Interrupted,
            Stop::OutOfMemory => Self::OutOfMemory,
            Stop::Shutdown => Self::Exit,
        }
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self::Halt(stop.into())
    }
}
