//! What an editor asks about source text: where a command ends, and when to indent.

use std::cell::Cell;
use std::ops::Range;

use super::{Cursor, Scanner};
use crate::engine::{Origin, Waiting};

/// The lines of the commands that share line `line`.
pub fn statement_at(text: &str, line: usize) -> Range<usize> {
    let mut lines = text.lines();
    let (mut read, mut start, ended) = (0, 0, Cell::new(false));
    // The scanner asks for a new input exactly between two of them.
    let mut source = |waiting| {
        let between = waiting == Waiting::Input;
        let Some(next) = lines.next().filter(|_| !between || read <= line) else {
            ended.set(true);
            return None;
        };
        if between {
            start = read;
        }
        read += 1;
        Some((next.to_owned(), Origin::Typed(0)))
    };
    let mut cursor = Cursor::default();
    while !ended.get() {
        if Scanner::new(&mut cursor, &mut source).next_command(&mut None).is_err() {
            cursor.drop_line();
        }
    }
    if line < read { start..read } else { line..line + 1 }
}

/// The words and square brackets of a line.
fn marks(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.chain(line.matches(['[', ']']))
}

pub fn opens_block(line: &str) -> bool {
    let change = |mark| match mark {
        "IF" | "WHILE" | "EACH" | "FILTER" | "INSERT" | "[" => 1,
        "END" | "]" => -1,
        _ => 0,
    };
    let depth = isize::from(closes_block(line)) + marks(line).map(change).sum::<isize>();
    depth > 0 || line.split_whitespace().next_back() == Some("AS")
}

pub fn closes_block(line: &str) -> bool {
    line.trim_start().starts_with(']')
        || matches!(marks(line).next(), Some("THEN" | "ELSIF" | "ELSE" | "DO" | "END"))
}
