//! A glance at the program text round the cursor: names, brackets and calls.
//!
//! Brackets in strings and comments do not count. Only a bounded stretch of text is read, so a
//! key costs the same in a line of any length.

use std::ops::Range;

use super::{Pos, Text};
use crate::engine::Profile;

/// How many bytes either side of the cursor are read.
const REACH: usize = 2048;
const PAIRS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];

pub fn is_closer(character: char) -> bool {
    PAIRS.iter().any(|pair| pair.1 == character)
}

fn is_opener(character: char) -> bool {
    PAIRS.iter().any(|pair| pair.0 == character)
}

fn in_name(profile: &Profile, character: char) -> bool {
    character.is_alphanumeric() || profile.name_characters.contains(character)
}

/// The name that touches `byte`, with the `!` of a directive. It may be empty.
pub fn name_at(profile: &Profile, line: &str, byte: usize) -> Range<usize> {
    let near = line.floor_char_boundary(byte.saturating_sub(REACH));
    let far = line.floor_char_boundary(byte + REACH);
    let before = line[near..byte].trim_end_matches(|c| in_name(profile, c));
    let after = line[byte..far].trim_start_matches(|c| in_name(profile, c));
    let (start, end) = (near + before.len(), far - after.len());
    let name = line[start..byte].trim_start_matches(|c| profile.quotes.contains(c));
    byte - name.len() - usize::from(before.ends_with('!') && name.len() == byte - start)..end
}

/// Calls `visit` for each character of code.
fn each_in_code(profile: &Profile, line: &str, mut visit: impl FnMut(usize, char)) {
    let (mut string, mut previous) = (None, ' ');
    let mut characters = line.char_indices();
    while let Some((byte, character)) = characters.next() {
        match string {
            Some(_) if character == '\\' => _ = characters.next(),
            Some(quote) if character == quote => string = None,
            Some(_) => {}
            None if in_name(profile, character) && in_name(profile, previous) => continue,
            None if profile.quotes.contains(character) => string = Some(character),
            None if profile.line_comment.is_some_and(|mark| line[byte..].starts_with(mark)) => {
                break;
            }
            None => visit(byte, character),
        }
        previous = if profile.quotes.contains(character) { ' ' } else { character };
    }
}

/// The brackets near a place, in order.
pub struct Brackets(Vec<(Pos, char)>);

#[derive(Debug, PartialEq, Eq)]
pub enum Partner {
    Found(Pos),
    /// The bracket there is of another kind.
    Mismatched(Pos),
    Missing,
}

impl Brackets {
    /// Those within reach of `place`, in `lines`.
    pub fn near(profile: &Profile, text: &dyn Text, place: Pos, lines: Range<usize>) -> Self {
        let mut found = Vec::new();
        for index in lines {
            let line = text.line(index);
            let middle = match index.cmp(&place.line) {
                std::cmp::Ordering::Less => line.len(),
                std::cmp::Ordering::Equal => place.byte,
                std::cmp::Ordering::Greater => 0,
            };
            let start = line.floor_char_boundary(middle.saturating_sub(REACH));
            let piece = &line[start..line.floor_char_boundary(middle + REACH)];
            if piece.bytes().any(|byte| b"()[]{}".contains(&byte)) {
                each_in_code(profile, piece, |byte, character| {
                    if is_opener(character) || is_closer(character) {
                        found.push((Pos::new(index, start + byte), character));
                    }
                });
            }
        }
        Self(found)
    }

    /// The other half of the bracket at `place`. `None` if no bracket of the code is there.
    pub fn partner(&self, place: Pos) -> Option<Partner> {
        let index = self.0.binary_search_by_key(&place, |bracket| bracket.0).ok()?;
        let own = self.0[index].1;
        let other = if is_closer(own) {
            unpaired(self.0[..index].iter().rev(), is_opener).next()
        } else {
            unpaired(self.0[index + 1..].iter(), is_closer).next()
        };
        Some(match other {
            Some((at, kind)) if PAIRS.contains(&(own, kind)) || PAIRS.contains(&(kind, own)) => {
                Partner::Found(at)
            }
            Some((at, _)) => Partner::Mismatched(at),
            None => Partner::Missing,
        })
    }

    /// The `(` that are still open at `place`, innermost first.
    pub fn open_parentheses(&self, place: Pos) -> impl Iterator<Item = Pos> {
        let before = &self.0[..self.0.partition_point(|bracket| bracket.0 < place)];
        unpaired(before.iter().rev(), is_opener).filter(|open| open.1 == '(').map(|open| open.0)
    }
}

/// The `wanted` brackets whose other half did not come earlier in `brackets`.
fn unpaired<'a>(
    brackets: impl Iterator<Item = &'a (Pos, char)>,
    wanted: fn(char) -> bool,
) -> impl Iterator<Item = (Pos, char)> {
    let mut depth = 0_usize;
    brackets.copied().filter(move |&(_, kind)| {
        let alone = wanted(kind) && depth == 0;
        depth = if wanted(kind) { depth.saturating_sub(1) } else { depth + 1 };
        alone
    })
}

/// Every name in `line`.
pub fn names<'a>(profile: &Profile, line: &'a str) -> impl Iterator<Item = &'a str> {
    line.split(|character| !in_name(profile, character))
        .filter(|name| name.starts_with(char::is_alphabetic))
}
