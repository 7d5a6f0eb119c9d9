//! What an editor asks about source text: where an expression ends, and when to indent.

use std::ops::Range;

use super::{Line, Reader};
use crate::engine::Origin;

/// The lines from the last point before `line` where nothing is open to the first after it.
pub fn statement_at(text: &str, line: usize) -> Range<usize> {
    let mut reader = Reader::default();
    let mut lines = 0..0;
    for text in text.lines() {
        lines.end += 1;
        if !leaves_open(&mut reader, text) {
            if lines.end > line {
                return lines;
            }
            lines.start = lines.end;
        }
    }
    if lines.end > line { lines } else { line..line + 1 }
}

pub fn opens_block(line: &str) -> bool {
    leaves_open(&mut Reader::default(), line)
}

fn leaves_open(reader: &mut Reader, text: &str) -> bool {
    reader.feed(text.to_owned(), Line { origin: Origin::Typed(0), number: 0 }, None);
    while let Ok(Some(_)) = reader.read() {}
    reader.wanted().is_some()
}
