//! The text of values: for `print`, for `printf`, for messages, and in short for the screen.

mod answers;
mod breaker;
mod printf;
mod text;

pub use answers::same_answer;
pub use breaker::Breaker;
pub use printf::write_formatted;
pub use text::{Sink, preview, write_brief, write_value};

use crate::isetl::value::Outcome;

/// The settings that the text of a value depends on.
#[derive(Clone, Copy)]
pub struct Style {
    /// Decimals. Negative for scientific notation.
    pub precision: i64,
    pub width: usize,
    /// Sets are written in rising order.
    pub sorted: bool,
    /// The origin that tuples need not show.
    pub origin: i64,
}

/// Where finished text goes.
pub type Output<'a> = &'a mut dyn FnMut(&str) -> Outcome<()>;
