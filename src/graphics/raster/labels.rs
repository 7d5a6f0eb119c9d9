//! Text in the pane: one letter to a cell, whatever its size, so that it can be read.
//!
//! A cell is much larger than a letter of the virtual screen, so labels that were apart there can
//! collide here. A label is then moved by a row or left out, and never mixed with another.

use crate::graphics::mark::Label;
use crate::graphics::step::{glyphs, text_columns};
use crate::graphics::{Align, Colour, WIDTH};

/// A column and a row of cells. It may lie outside the grid.
type Place = (i64, i64);

#[derive(Debug)]
pub(super) struct Labels {
    columns: i64,
    rows: i64,
    letters: Vec<Option<(char, Colour)>>,
    /// Just after the last label, if there was room for it.
    end: Option<Place>,
}

impl Labels {
    pub fn new(columns: usize, rows: usize) -> Self {
        let letters = vec![None; columns * rows];
        Self { columns: columns as i64, rows: rows as i64, letters, end: None }
    }

    pub fn clear(&mut self) {
        self.letters.fill(None);
        self.end = None;
    }

    pub fn get(&self, column: usize, row: usize) -> Option<(char, Colour)> {
        self.letters[self.index((column as i64, row as i64))?]
    }

    fn index(&self, (column, row): Place) -> Option<usize> {
        ((0..self.columns).contains(&column) && (0..self.rows).contains(&row))
            .then(|| (row * self.columns + column) as usize)
    }

    /// Writes a label whose pen stands in the given cell.
    pub fn write(&mut self, label: &Label, (column, row): Place, colour: Colour) {
        let length = text_columns(label.text) as i64;
        if let Some(end) = self.end.filter(|_| label.continues && label.align == Align::Left) {
            return self.put(label.text, end, colour);
        }
        let mut start = column - (length as f64 * label.align.part_before()) as i64;
        // What fits on the virtual screen is kept whole here too.
        if label.left() >= -0.5 && label.right() <= f64::from(WIDTH) {
            start = start.min(self.columns - length).max(0);
        }
        // An aligned label belongs to a tick or a node, and would mislead on another row.
        let shifts: &[i64] = if label.align == Align::Left { &[0, 1, -1] } else { &[0] };
        let gap = i64::from(label.align != Align::Left);
        let mut places = shifts.iter().map(|shift| (start, row + shift));
        self.end = None;
        if let Some(place) = places.find(|&place| self.has_room(label.text, place, gap)) {
            self.put(label.text, place, colour);
        }
    }

    /// Writes to the right of something `reach` columns wide on each side, or else to its left.
    pub fn write_beside(&mut self, text: &str, (column, row): Place, reach: i64, colour: Colour) {
        let length = text_columns(text) as i64;
        let (right, left) = (column + reach + 2, column - reach - 1 - length);
        let place = if right + length <= self.columns {
            (right, row)
        } else if left >= 0 {
            (left, row)
        } else {
            (0, if row < self.rows / 2 { self.rows - 1 } else { 0 })
        };
        self.put(text, place, colour);
    }

    /// Whether the cells are free, with a gap on each side, or hold this very text.
    fn has_room(&self, text: &str, (start, row): Place, gap: i64) -> bool {
        let letter = |column| self.index((column, row)).and_then(|index| self.letters[index]);
        let mut span = start - gap..start + text_columns(text) as i64 + gap;
        (0..self.rows).contains(&row)
            && (span.all(|column| letter(column).is_none())
                || (start..)
                    .zip(symbols(text))
                    .all(|(column, symbol)| letter(column).is_some_and(|(held, _)| held == symbol)))
    }

    fn put(&mut self, text: &str, (mut column, row): Place, colour: Colour) {
        for symbol in symbols(text) {
            if let Some(index) = self.index((column, row)) {
                let cut =
                    column + text_columns(symbol.encode_utf8(&mut [0; 4])) as i64 > self.columns;
                self.letters[index] = Some((if cut { ' ' } else { symbol }, colour));
            }
            column += 1;
        }
        self.end = Some((column, row));
    }
}

/// One character for each cell that the text takes.
fn symbols(text: &str) -> impl Iterator<Item = char> {
    glyphs(text).flat_map(|(glyph, columns)| {
        std::iter::once(glyph).chain(std::iter::repeat(' ')).take(columns)
    })
}
