//! How lines break into screen rows.
//!
//! A line is laid out in blocks of a few dozen rows, and a row never crosses into the next block.
//! So finding a row takes the same time in a line of any length, with nothing to cache. Blocks
//! are whole rows of ASCII; a very long line of other text has a short row now and then.
//! A line that fits one block breaks after a blank where it can, so that no number looks like two.

use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Pos, Text};

pub const TAB_WIDTH: usize = 8;
const ROWS_IN_BLOCK: usize = 32;
/// A longer word, or one that takes a third of the row, is cut wherever the row ends.
const LONGEST_WORD: usize = 20;

/// One character as the reader counts them, and the cells it takes.
pub struct Glyph<'a> {
    pub byte: usize,
    pub text: &'a str,
    pub column: usize,
    pub width: usize,
}

/// Whether the terminal must not be given this glyph, so that a stand-in is shown.
pub fn is_unprintable(glyph: &str) -> bool {
    glyph.contains(char::is_control) || !(1..=2).contains(&glyph.width())
}

/// The glyphs of `line[range]`, which starts a row.
pub fn glyphs(line: &str, range: Range<usize>) -> impl Iterator<Item = Glyph<'_>> {
    let start = range.start;
    line[range].grapheme_indices(true).scan(0, move |next, (offset, text)| {
        let column = *next;
        let width = match text.as_bytes() {
            [b' '..=b'~'] => 1,
            [b'\t'] => TAB_WIDTH - column % TAB_WIDTH,
            // Shown as `^C`.
            [_] => 2,
            _ if is_unprintable(text) => 1,
            _ => text.width(),
        };
        *next += width;
        Some(Glyph { byte: start + offset, text, column, width })
    })
}

fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~'))
}

fn cells(line: &str, range: Range<usize>) -> usize {
    glyphs(line, range).last().map_or(0, |glyph| glyph.column + glyph.width)
}

/// The rows of a text at one width. A row is named by the place where it starts.
pub struct Rows<'a> {
    pub text: &'a dyn Text,
    pub width: usize,
    /// After a line that fills its last row, the cursor has a row to itself.
    pub cursor: Pos,
}

impl Rows<'_> {
    /// The start of block `index`, which is not within a character or before its accents.
    fn block_start(&self, line: &str, index: usize) -> usize {
        let start = line.floor_char_boundary(index * self.width * ROWS_IN_BLOCK);
        let accents = line[start..].chars().take(4).take_while(|c| c.width() == Some(0));
        if index == 0 { 0 } else { start + accents.map(char::len_utf8).sum::<usize>() }
    }

    fn block(&self, line: &str, byte: usize) -> Range<usize> {
        let mut index = byte / (self.width * ROWS_IN_BLOCK);
        if self.block_start(line, index) > byte {
            index -= 1;
        } else if self.block_start(line, index + 1) <= byte {
            index += 1;
        }
        self.block_start(line, index)..self.block_start(line, index + 1)
    }

    /// The bytes of the line that are in the row that starts at `row`.
    pub fn span(&self, row: Pos) -> Range<usize> {
        let line = self.text.line(row.line);
        let full = self.full_span(line, row);
        let cuts_word = line[full.end..].starts_with(|next| next != ' ');
        if !cuts_word || !self.breaks_at_blanks(line) {
            return full;
        }
        let mut last_glyphs =
            line[full.clone()].grapheme_indices(true).rev().take(LONGEST_WORD.min(self.width / 3));
        let blank = last_glyphs.find(|&(_, glyph)| glyph == " ");
        // Several blanks are a prompt or an indentation, which should not stand alone.
        let blank = blank.filter(|&(at, _)| !line[..row.byte + at].ends_with(' '));
        blank.map_or(full, |(at, _)| row.byte..row.byte + at + 1)
    }

    fn breaks_at_blanks(&self, line: &str) -> bool {
        line.len() <= self.width * ROWS_IN_BLOCK
    }

    /// As much as fits in the row.
    fn full_span(&self, line: &str, row: Pos) -> Range<usize> {
        let limit = self.block(line, row.byte).end.max(row.byte);
        let ahead = line.ceil_char_boundary(row.byte + self.width + 1).min(limit);
        if is_plain(&line[row.byte..ahead]) {
            return row.byte..limit.min(row.byte + self.width);
        }
        let overflow = glyphs(line, row.byte..limit)
            .find(|glyph| glyph.column > 0 && glyph.column + glyph.width > self.width);
        row.byte..overflow.map_or(limit, |glyph| glyph.byte)
    }

    fn cursor_overflows(&self, row: Pos, span: Range<usize>) -> bool {
        let line = self.text.line(row.line);
        self.cursor == Pos::new(row.line, line.len()) && cells(line, span) >= self.width
    }

    /// The row that holds `place`.
    pub fn row_of(&self, place: Pos) -> Pos {
        let line = self.text.line(place.line);
        let byte = place.byte.min(line.len().saturating_sub(1));
        let block = self.block(line, byte);
        let mut row = Pos::new(place.line, block.start);
        if !self.breaks_at_blanks(line) && is_plain(&line[block.clone()]) {
            row.byte += (byte - block.start) / self.width * self.width;
        }
        loop {
            let span = self.span(row);
            if span.end > byte || span.is_empty() {
                let own_row = place.byte == line.len() && self.cursor_overflows(row, span);
                return if own_row { place } else { row };
            }
            row.byte = span.end;
        }
    }

    pub fn below(&self, row: Pos) -> Option<Pos> {
        let span = self.span(row);
        if span.end < self.text.line(row.line).len() || self.cursor_overflows(row, span.clone()) {
            Some(Pos::new(row.line, span.end))
        } else {
            (row.line + 1 < self.text.line_count()).then_some(Pos::new(row.line + 1, 0))
        }
    }

    pub fn above(&self, row: Pos) -> Option<Pos> {
        match row.byte {
            0 => Some(self.row_of(self.text.line_end(row.line.checked_sub(1)?))),
            byte => Some(self.row_of(Pos::new(row.line, byte - 1))),
        }
    }

    /// The row `count` rows down from `row`, or up if negative, as far as the text goes.
    pub fn step(&self, row: Pos, count: isize) -> Pos {
        let next = |&row: &Pos| if count < 0 { self.above(row) } else { self.below(row) };
        std::iter::successors(Some(row), next).take(count.unsigned_abs() + 1).last().unwrap_or(row)
    }

    pub fn starting_at(&self, row: Pos) -> impl Iterator<Item = Pos> {
        std::iter::successors(Some(row), |&row| self.below(row))
    }

    pub fn column_of(&self, place: Pos) -> usize {
        cells(self.text.line(place.line), self.row_of(place).byte..place.byte)
    }

    /// The place in `row` that is at `column`, or nearest to it.
    pub fn place_at(&self, row: Pos, column: usize) -> Pos {
        let (line, span) = (self.text.line(row.line), self.span(row));
        let mut byte = span.start;
        for glyph in glyphs(line, span.clone()) {
            byte = glyph.byte;
            if glyph.column + glyph.width > column {
                return Pos::new(row.line, byte);
            }
        }
        Pos::new(row.line, if span.end == line.len() { span.end } else { byte })
    }
}
