//! One line of text to fill in.

use ratatui::style::Style;
use tui_textarea::{CursorMove, TextArea};

use crate::ide::key::{Code, Key};

const MOST_CHARACTERS: usize = 4096;

pub struct Field(TextArea<'static>);

impl Field {
    pub fn new(text: &str) -> Self {
        let mut field = Self(TextArea::default());
        field.0.set_cursor_line_style(Style::new());
        field.paste(text);
        field
    }

    pub fn text(&self) -> &str {
        &self.0.lines()[0]
    }

    pub fn widget(&self) -> &TextArea<'static> {
        &self.0
    }

    /// Takes the first line of `text`.
    pub fn paste(&mut self, text: &str) {
        let room = MOST_CHARACTERS.saturating_sub(self.text().len());
        let line =
            text.chars().take_while(|c| !matches!(c, '\r' | '\n')).filter(|c| !c.is_control());
        self.0.insert_str(line.take(room).collect::<String>());
    }

    pub fn press(&mut self, key: Key) {
        match (key.code, key.ctrl) {
            (Code::Char(character), false) => self.paste(character.encode_utf8(&mut [0; 4])),
            (Code::Char('u'), true) => _ = self.0.delete_line_by_head(),
            (Code::Backspace, _) => _ = self.0.delete_char(),
            (Code::Delete, _) => _ = self.0.delete_next_char(),
            (Code::Left, _) => self.0.move_cursor(CursorMove::Back),
            (Code::Right, _) => self.0.move_cursor(CursorMove::Forward),
            (Code::Home, _) => self.0.move_cursor(CursorMove::Head),
            (Code::End, _) => self.0.move_cursor(CursorMove::End),
            _ => {}
        }
    }
}
