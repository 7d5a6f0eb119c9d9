//! What every painter shares: the cells, the theme, and the map for the mouse.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use unicode_width::UnicodeWidthStr;

use crate::ide::app::Target;
use crate::ide::config::{Abilities, Theme};
use crate::ide::edit::wrap;
use crate::text;

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub targets: Vec<(Rect, Target)>,
}

/// Row `index` of `area`, which is empty if there is none.
pub fn row(area: Rect, index: usize) -> Rect {
    let index = index.min(area.height.into()) as u16;
    Rect { y: area.y + index, height: u16::from(index < area.height), ..area }
}

/// Breaks `text` into lines of at most `width` cells, at blanks where it can.
pub fn fill(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    for mut rest in text::visible(text).split('\n') {
        while let Some(over) = wrap::glyphs(rest, 0..rest.len())
            .find(|glyph| glyph.column > 0 && glyph.column + glyph.width > width)
        {
            let cut = rest[..over.byte + over.text.len()]
                .rfind(' ')
                .filter(|&blank| blank > 0)
                .unwrap_or(over.byte);
            lines.push(rest[..cut].to_owned());
            rest = rest[cut..].trim_start();
        }
        lines.push(rest.to_owned());
    }
    lines
}

impl Canvas<'_> {
    pub fn clear(&mut self, area: Rect, symbol: &str, style: Style) {
        for cell in area.positions() {
            self.buffer[cell].reset();
            self.buffer[cell].set_symbol(symbol).set_style(self.theme.text.patch(style));
        }
    }

    /// Writes what fits in the first row of `area`, and gives what is left of that row.
    pub fn write(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        if area.is_empty() {
            return area;
        }
        let (end, _) =
            self.buffer.set_stringn(area.x, area.y, text::visible(text), area.width.into(), style);
        Rect { x: end, width: area.right() - end, height: 1, ..area }
    }

    /// As [`Self::write`], in place of the style that is there. Gives the cells that it took.
    pub fn label(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        let taken = Rect { width: text.width().min(area.width.into()) as u16, ..row(area, 0) };
        self.clear(taken, " ", style);
        self.write(taken, text, style);
        taken
    }

    pub fn centre(&mut self, area: Rect, text: &str, style: Style) {
        self.label(super::layout::centred(row(area, 0), text.width(), 1), text, style);
    }

    /// Leaves only what the terminal can show.
    pub fn limit_to(&mut self, abilities: Abilities) {
        if abilities.colour && abilities.unicode {
            return;
        }
        for cell in &mut self.buffer.content {
            if !abilities.colour {
                (cell.fg, cell.bg) = (Color::Reset, Color::Reset);
            }
            if !abilities.unicode && !cell.symbol().is_ascii() {
                cell.set_char(match cell.symbol() {
                    "─" => '-',
                    "│" => '|',
                    "┌" | "┐" | "└" | "┘" | "├" | "┼" => '+',
                    "…" => '~',
                    _ => '?',
                });
            }
        }
    }
}
