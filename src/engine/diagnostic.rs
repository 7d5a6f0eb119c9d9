//! An error as data: what a front end may add to the classic text of the message.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// Where a line of input came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The host gave the line this number.
    Typed(u64),
    /// Lines count from 1.
    File { path: Arc<Path>, line: usize },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub origin: Origin,
    /// Characters of the line as the language received it, from 0.
    pub columns: Range<usize>,
}

/// One failure. Its classic text has already been written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub place: Option<Place>,
    /// One plain line: what was expected, or what the values were.
    pub summary: String,
    /// The likely slip and its cure.
    pub hint: Option<String>,
}
