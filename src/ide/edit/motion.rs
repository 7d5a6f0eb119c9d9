//! Moving the cursor.

use unicode_segmentation::UnicodeSegmentation;

use super::{Editor, Pos};

const PAGE_ROWS: isize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    Up,
    Down,
    WordLeft,
    WordRight,
    LineStart,
    LineEnd,
    PageUp,
    PageDown,
    Top,
    Bottom,
}

impl Motion {
    fn rows(self) -> Option<isize> {
        match self {
            Self::Up => Some(-1),
            Self::Down => Some(1),
            Self::PageUp => Some(-PAGE_ROWS),
            Self::PageDown => Some(PAGE_ROWS),
            _ => None,
        }
    }
}

fn in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Editor {
    /// Moves the cursor. With `selecting`, the selection grows to it.
    pub fn go(&mut self, motion: Motion, selecting: bool) {
        let goal = motion.rows().map(|_| self.goal_column());
        let anchor = self.anchor.unwrap_or(self.cursor);
        self.jump(self.destination(motion));
        self.goal = goal;
        self.anchor = selecting.then_some(anchor);
    }

    fn goal_column(&self) -> usize {
        self.goal.unwrap_or_else(|| self.rows().column_of(self.cursor))
    }

    pub(super) fn destination(&self, motion: Motion) -> Pos {
        let Pos { line, byte } = self.cursor;
        let (before, after) = self.cursor_line().split_at(byte);
        let along = |byte| Pos::new(line, byte);
        match motion {
            Motion::Left | Motion::WordLeft if before.is_empty() => {
                line.checked_sub(1).map_or(self.cursor, |above| self.text.line_end(above))
            }
            Motion::Right | Motion::WordRight if after.is_empty() => {
                self.text.clamp(Pos::new(line + 1, 0))
            }
            Motion::Left => along(byte - before.graphemes(true).next_back().map_or(0, str::len)),
            Motion::Right => along(byte + after.graphemes(true).next().map_or(0, str::len)),
            Motion::WordLeft => {
                along(before.trim_end_matches(|c| !in_word(c)).trim_end_matches(in_word).len())
            }
            Motion::WordRight => {
                let rest = after.trim_start_matches(|c| !in_word(c)).trim_start_matches(in_word);
                along(byte + after.len() - rest.len())
            }
            Motion::LineStart => along(0),
            Motion::LineEnd => self.text.line_end(line),
            Motion::Top => Pos::default(),
            Motion::Bottom => self.text.end(),
            Motion::Up | Motion::Down | Motion::PageUp | Motion::PageDown => {
                let rows = self.rows();
                let row = rows.step(rows.row_of(self.cursor), motion.rows().unwrap_or(0));
                rows.place_at(row, self.goal_column())
            }
        }
    }
}
