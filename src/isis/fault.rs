//! The ways in which evaluation can go wrong.

use crate::limits::Stop;

/// What ends a whole expression.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Stop(Stop),
    TooDeep,
    /// `(exit)`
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
        Self::Stop(stop)
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self::Halt(stop.into())
    }
}
