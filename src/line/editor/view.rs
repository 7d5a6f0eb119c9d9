//! Shows the line on the terminal, wrapped, with the cursor in its place.
//!
//! A place is a count of cells from the start of what is drawn. The terminal does the wrapping, so
//! it can rewrap on a resize, and the same count still finds the cursor.

use std::fmt::Write;

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::text;

pub const TAB_STOP: usize = 8;

#[derive(Debug)]
pub struct View {
    /// What stood on the terminal's line before typing began.
    prompt: String,
    drawn: String,
    cursor: usize,
    cursor_at_end: bool,
}

/// Text as rows of the terminal. All but the last are full.
struct Layout {
    columns: usize,
    rows: Vec<String>,
    cells: usize,
}

impl Layout {
    fn new(columns: usize) -> Self {
        Self { columns, rows: vec![String::new()], cells: 0 }
    }

    /// Gives the place of the first character.
    fn add(&mut self, text: &str, expand_tabs: bool) -> usize {
        let mut first = None;
        for character in text.graphemes(true) {
            let spelt = match character {
                "\t" if expand_tabs => " ".repeat(TAB_STOP - self.cells % self.columns % TAB_STOP),
                _ if character.starts_with(char::is_control) => {
                    text::visible(character).replace('\t', "^I").replace('\n', "^J")
                }
                _ => {
                    first.get_or_insert(self.add_character(character));
                    continue;
                }
            };
            first.get_or_insert(self.cells);
            spelt.graphemes(true).for_each(|part| _ = self.add_character(part));
        }
        first.unwrap_or(self.cells)
    }

    fn add_character(&mut self, character: &str) -> usize {
        let width = character.width();
        if width > self.columns {
            return self.add_character("?");
        }
        while self.cells % self.columns + width > self.columns {
            self.add_character(" ");
        }
        self.rows[self.cells / self.columns].push_str(character);
        self.cells += width;
        self.rows.resize(self.cells / self.columns + 1, String::new());
        self.cells - width
    }
}

impl View {
    /// `prompt` is on the terminal already, with the cursor after it.
    pub fn new(prompt: String, columns: usize) -> (Self, &'static str) {
        let mut layout = Layout::new(columns);
        layout.add(&prompt, true);
        let view =
            Self { prompt, drawn: layout.rows.concat(), cursor: layout.cells, cursor_at_end: true };
        (view, settle(layout.cells, columns))
    }

    /// Starts again, at the left edge of an empty row.
    pub fn forget(&mut self) {
        (self.drawn, self.cursor, self.cursor_at_end) = (String::new(), 0, true);
    }

    /// What to send so that `text` shows. Of a line taller than `height`, the cursor's part does.
    pub fn update(&mut self, text: &str, cursor: usize, columns: usize, height: usize) -> String {
        let mut layout = Layout::new(columns);
        layout.add(&self.prompt, true);
        layout.add(&text[..cursor], false);
        let place = layout.add(&text[cursor..], false);

        let top = (place / columns + 1).saturating_sub(height);
        let bottom = layout.rows.len().min(top.saturating_add(height));
        let is_cut = bottom < layout.rows.len();
        let drawn = layout.rows[top..bottom].concat();
        let (place, end) = (place - top * columns, layout.cells - top * columns);
        // After a full row the cursor waits in it, unless it is made to go on.
        let (last_row, settling) =
            if is_cut { (height - 1, "") } else { (end / columns, settle(end, columns)) };

        let mut commands = String::new();
        match drawn.strip_prefix(&self.drawn).filter(|_| self.cursor_at_end) {
            Some("") => {}
            Some(added) => commands.extend([added, settling]),
            None => {
                move_cursor(&mut commands, self.cursor / columns, 0);
                commands.extend(["\x1B[J", &drawn, settling]);
            }
        }
        if place != end {
            move_cursor(&mut commands, last_row - place / columns, place % columns);
        }
        (self.drawn, self.cursor, self.cursor_at_end) = (drawn, place, place == end);
        commands
    }

    /// What to send to reach a fresh row, once the cursor is at the end.
    pub fn line_end(&self, columns: usize) -> &'static str {
        if settle(self.cursor, columns).is_empty() { "\n" } else { "" }
    }
}

fn settle(cells: usize, columns: usize) -> &'static str {
    if cells > 0 && cells.is_multiple_of(columns) { " \r" } else { "" }
}

fn move_cursor(commands: &mut String, rows_up: usize, column: usize) {
    commands.push('\r');
    for (count, direction) in [(rows_up, 'A'), (column, 'C')] {
        if count > 0 {
            let _ = write!(commands, "\x1B[{count}{direction}");
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engine::testing::fuzz;

    /// The screen and cursor of a terminal of 10 by 3 after each line was shown in turn.
    fn show(lines: &[(String, usize)]) -> (Vec<String>, (u16, u16)) {
        let mut terminal = vt100::Parser::new(3.try_into().unwrap(), 10.try_into().unwrap(), 0);
        terminal.process(b"> ");
        let (mut view, _) = View::new("> ".into(), 10);
        for (text, cursor) in lines {
            terminal.process(view.update(text, *cursor, 10, 3).as_bytes());
        }
        let rows = terminal.screen().rows(0, 10).map(|row| row.trim_end().to_owned());
        (rows.collect(), terminal.screen().cursor_position())
    }

    #[test]
    fn a_wide_character_is_not_split_and_controls_are_spelt() {
        let (rows, cursor) = show(&[("1234567集\x1B\t".into(), 7)]);
        assert_eq!((rows, cursor), (vec!["> 1234567".into(), "集^[^I".into(), "".into()], (1, 0)));
    }

    #[test]
    fn a_line_taller_than_the_terminal_follows_the_cursor() {
        let text = format!("start{}end", "-".repeat(100));
        assert_eq!(show(&[(text.clone(), text.len())]).0[1], "-------end");
        let (rows, cursor) = show(&[(text.clone(), text.len()), (text, 1)]);
        assert_eq!((rows[0].as_str(), cursor), ("> start---", (0, 3)));
    }

    proptest! {
        #![proptest_config(fuzz::config(256))]

        #[test]
        fn the_screen_does_not_depend_on_what_was_shown_before(
            lines in prop::collection::vec(("a{0,40}[a集\x01]{0,9}", 0..60_usize), 1..6),
        ) {
            let lines: Vec<_> =
                lines.into_iter().map(|(text, at)| (text.clone(), text.floor_char_boundary(at))).collect();
            prop_assert_eq!(show(&lines), show(&lines[lines.len() - 1..]));
        }
    }
}
