//! Finding literal text. A pattern without capitals matches either case.

use std::borrow::Cow;
use std::ops::Range;

use super::{Pos, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
}

/// The matches of `pattern` in one line, left to right.
pub fn matches(line: &str, pattern: &str) -> Vec<Range<usize>> {
    if pattern.is_empty() {
        return Vec::new();
    }
    let line = if pattern.contains(char::is_uppercase) || !line.contains(char::is_uppercase) {
        Cow::Borrowed(line)
    } else {
        Cow::Owned(line.chars().map(lower_in_place).collect())
    };
    line.match_indices(pattern).map(|(start, found)| start..start + found.len()).collect()
}

/// The small letter, if it takes as many bytes, so that offsets hold.
fn lower_in_place(character: char) -> char {
    let lower = character.to_lowercase().next().unwrap_or(character);
    if lower.len_utf8() == character.len_utf8() { lower } else { character }
}

/// The first match that starts at or after `start`, or the last before it. The search wraps round.
pub fn find(text: &dyn Text, pattern: &str, start: Pos, way: Direction) -> Option<(Pos, Pos)> {
    let count = text.line_count();
    (0..=count).find_map(|step| {
        let line = match way {
            Direction::Forward => (start.line + step) % count,
            Direction::Backward => (start.line + count - step) % count,
        };
        let mut found = matches(text.line(line), pattern).into_iter();
        let range = match way {
            Direction::Forward => found.find(|range| step > 0 || range.start >= start.byte),
            Direction::Backward => found.rfind(|range| step > 0 || range.start < start.byte),
        }?;
        Some((Pos::new(line, range.start), Pos::new(line, range.end)))
    })
}

/// `text` with every match replaced, and how many there were.
pub fn replace_all(text: &str, pattern: &str, replacement: &str) -> (String, usize) {
    let found = matches(text, pattern);
    let (mut result, mut copied) = (String::new(), 0);
    for range in &found {
        result.extend([&text[copied..range.start], replacement]);
        copied = range.end;
    }
    (result + &text[copied..], found.len())
}
