//! Paints an editor: its rows, in layers of colour, marks and selection.

use std::ops::Range;
use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use super::syntax::{COLOURED_BYTES, Colouring, Highlighter};
use crate::engine::Language;
use crate::ide::config::Theme;
use crate::ide::edit::scan::{Brackets, Partner};
use crate::ide::edit::wrap::{self, Glyph};
use crate::ide::edit::{Editor, Pos, Text, search};
use crate::text;

/// How far above the window the start of a comment is looked for.
const LINES_OF_CONTEXT: usize = 40;

/// What the painter must know about a line besides its text.
pub struct Facts {
    pub style: Style,
    /// For program text.
    pub language: Option<&'static dyn Language>,
    pub fault: Option<Range<usize>>,
    pub about_to_run: bool,
}

pub struct Painter<'a> {
    pub theme: &'a Theme,
    pub highlighter: &'a mut Highlighter,
    /// A file has line numbers and no prompts.
    pub file: bool,
    /// If the editor has the keys.
    pub focus: Option<Focus<'a>>,
}

#[derive(Clone, Copy)]
pub struct Focus<'a> {
    /// What is being searched for.
    pub pattern: &'a str,
    /// Where to show the cursor instead.
    pub flash: Option<Pos>,
}

/// A line's layers, bottom first.
struct Layers {
    base: Style,
    prompt: usize,
    colouring: Rc<Colouring>,
    marks: Vec<(Range<usize>, Style)>,
    /// Replaces all else, across the whole width.
    band: Option<Style>,
}

impl Painter<'_> {
    /// Gives the area of the text, and the cell of the cursor if it is in view.
    pub fn paint<T: Text + 'static>(
        &mut self,
        buffer: &mut Buffer,
        area: Rect,
        editor: &mut Editor<T>,
        facts: impl Fn(&T, usize) -> Facts,
    ) -> (Rect, Option<Position>) {
        let digits = editor.text.line_count().ilog10().max(2) as u16 + 1;
        let gutter = if self.file && area.width > 4 * digits { digits + 1 } else { 0 };
        let area = Rect { x: area.x + gutter, width: area.width - gutter, ..area };
        if area.is_empty() {
            return (area, None);
        }
        let shown = editor.any().show(area.width.into(), area.height.into());
        let facts = |index| facts(&editor.text, index);
        let editor: &Editor = editor;
        let rows = editor.rows();
        let lines = shown[0].line..shown[shown.len() - 1].line + 1;
        let pair = self.bracket_pair(editor, facts(editor.cursor.line).language, lines.clone());
        let mut above = self.comment_above(editor, lines.start, facts);
        let mut y = area.y;
        for of_line in shown.chunk_by(|row, next| row.line == next.line) {
            let index = of_line[0].line;
            let (line, facts) = (editor.text.line(index), facts(index));
            let visible = of_line[0].byte..rows.span(of_line[of_line.len() - 1]).end;
            let coloured = if visible.start < COLOURED_BYTES { line } else { "" };
            let colouring = self.colour(coloured, &facts, above);
            above = Some(colouring.clone()).filter(|above| above.continues());
            let mut layers = self.layers(editor, index, visible, &facts, colouring);
            layers.marks.extend(
                pair.iter()
                    .filter(|place| place.line == index)
                    .map(|place| (place.byte..place.byte + 1, self.theme.found)),
            );
            if gutter > 0 && of_line[0].byte == 0 {
                let number = format!("{:>1$}", index + 1, digits.into());
                buffer.set_string(area.x - gutter, y, number, self.theme.faint);
            }
            for &row in of_line {
                self.paint_row(
                    buffer,
                    Rect { y, height: 1, ..area },
                    line,
                    rows.span(row),
                    &layers,
                );
                y += 1;
            }
        }
        (area, self.cursor_cell(editor, &shown, area))
    }

    /// The colouring of the line before `first`, if a comment goes on from it.
    fn comment_above(
        &mut self,
        editor: &Editor,
        first: usize,
        facts: impl Fn(usize) -> Facts,
    ) -> Option<Rc<Colouring>> {
        let context = if self.file { LINES_OF_CONTEXT } else { 0 };
        (first.saturating_sub(context)..first).fold(None, |above, index| {
            let colouring = self.colour(editor.text.line(index), &facts(index), above);
            colouring.continues().then_some(colouring)
        })
    }

    fn cursor_cell(&self, editor: &Editor, shown: &[Pos], area: Rect) -> Option<Position> {
        let flash = self.focus.and_then(|focus| focus.flash);
        let (cursor, rows) =
            (flash.map_or(editor.cursor, |at| editor.text.clamp(at)), editor.rows());
        let row = shown.binary_search(&rows.row_of(cursor)).ok()?;
        let column = rows.column_of(cursor).min(usize::from(area.width) - 1);
        Some(Position::new(area.x + column as u16, area.y + row as u16))
    }

    fn prompt_length(&self, line: &str, facts: &Facts) -> usize {
        facts.language.filter(|_| !self.file).map_or(0, |language| language.prompt_length(line))
    }

    fn colour(&mut self, line: &str, facts: &Facts, above: Option<Rc<Colouring>>) -> Rc<Colouring> {
        let code = &line[self.prompt_length(line, facts)..];
        facts.language.map_or_else(Rc::default, |language| {
            self.highlighter.colour(language.profile(), self.theme, code, above.as_deref())
        })
    }

    /// The bracket at or before the cursor of a file window, and its other half.
    fn bracket_pair(
        &self,
        editor: &Editor,
        language: Option<&'static dyn Language>,
        lines: Range<usize>,
    ) -> Vec<Pos> {
        let Some(language) = language.filter(|_| self.focus.is_some() && self.file) else {
            return Vec::new();
        };
        let cursor = editor.cursor;
        let brackets = Brackets::near(language.profile(), &editor.text, cursor, lines);
        let pair = |place| match brackets.partner(place)? {
            Partner::Found(other) => Some(vec![place, other]),
            _ => None,
        };
        pair(Pos::new(cursor.line, cursor.byte.saturating_sub(1)))
            .or_else(|| pair(cursor))
            .unwrap_or_default()
    }

    fn layers(
        &self,
        editor: &Editor,
        index: usize,
        visible: Range<usize>,
        facts: &Facts,
        colouring: Rc<Colouring>,
    ) -> Layers {
        let (line, theme) = (editor.text.line(index), self.theme);
        let mut marks = Vec::from_iter(facts.fault.clone().map(|bytes| (bytes, theme.fault)));
        let found =
            search::matches(&line[visible.clone()], self.focus.map_or("", |focus| focus.pattern))
                .into_iter();
        marks
            .extend(found.map(|bytes| {
                (visible.start + bytes.start..visible.start + bytes.end, theme.found)
            }));
        let tagged = editor.region().or(editor.tag.map(|tag| tag.line..=tag.line));
        let in_region = tagged.is_some_and(|lines| lines.contains(&index));
        if let Some((from, to)) =
            editor.selection().filter(|(from, to)| (from.line..=to.line).contains(&index))
        {
            let start = if from.line == index { from.byte } else { 0 };
            let style = if in_region { theme.found } else { theme.chosen };
            marks.push((start..if to.line == index { to.byte } else { usize::MAX }, style));
        }
        let band = in_region.then_some(theme.chosen).or(facts.about_to_run.then_some(theme.step));
        Layers {
            base: facts.style,
            prompt: self.prompt_length(line, facts),
            colouring,
            marks,
            band,
        }
    }

    fn paint_row(
        &self,
        buffer: &mut Buffer,
        row: Rect,
        line: &str,
        span: Range<usize>,
        layers: &Layers,
    ) {
        let ends_line = span.end == line.len();
        let mut column = 0;
        if let Some(band) = layers.band {
            buffer.set_style(row, band);
        }
        for glyph in wrap::glyphs(line, span) {
            let mark =
                layers.marks.iter().rfind(|mark| mark.0.contains(&glyph.byte)).map(|mark| mark.1);
            let style = mark.or(layers.band).unwrap_or_else(|| {
                match glyph.byte.checked_sub(layers.prompt) {
                    Some(byte) => layers.base.patch(layers.colouring.style_at(byte)),
                    None => self.theme.prompt,
                }
            });
            column = glyph.column + glyph.width;
            put(buffer, row, &glyph, style);
        }
        // A selected line end shows as one cell.
        if let Some(mark) = layers.marks.iter().find(|mark| ends_line && mark.0.end == usize::MAX) {
            put(buffer, row, &Glyph { byte: 0, text: " ", column, width: 1 }, mark.1);
        }
    }
}

/// Control characters are spelt out here, so that the terminal never obeys one.
fn put(buffer: &mut Buffer, row: Rect, glyph: &Glyph, style: Style) {
    let room = usize::from(row.width).saturating_sub(glyph.column).min(glyph.width);
    let (x, y) = (row.x.saturating_add(glyph.column as u16), row.y);
    match glyph.text.as_bytes() {
        _ if room == 0 => {}
        [b' '..=b'~'] => _ = buffer[(x, y)].set_symbol(glyph.text).set_style(style),
        [b'\t'] => buffer.set_style(Rect::new(x, y, room as u16, 1), style),
        [_] => _ = buffer.set_stringn(x, y, text::visible(glyph.text), room, style),
        _ if wrap::is_unprintable(glyph.text) => {
            _ = buffer.set_stringn(x, y, "\u{fffd}", room, style)
        }
        _ => _ = buffer.set_stringn(x, y, glyph.text, room, style),
    }
}
