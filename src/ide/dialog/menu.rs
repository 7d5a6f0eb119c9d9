//! The ESC menu. Its first column is the classic one; Up and Down wrap round within a column.

use crate::ide::key::{Code, Key};

pub struct MenuItem {
    /// Its first capital, if it has one, is the letter that runs it.
    pub label: &'static str,
    pub command: &'static str,
}

impl MenuItem {
    pub fn letter(&self) -> Option<char> {
        self.label.chars().find(char::is_ascii_uppercase)
    }
}

pub struct Menu {
    pub columns: Vec<Vec<MenuItem>>,
    pub column: usize,
    pub row: usize,
}

impl Menu {
    pub fn chosen(&self) -> &'static str {
        self.columns[self.column][self.row].command
    }

    /// The command to run, if the key picks one.
    pub fn press(&mut self, key: Key) -> Option<&'static str> {
        if key.is_return() {
            return Some(self.chosen());
        }
        let (columns, rows) = (self.columns.len(), self.columns[self.column].len());
        match key.code {
            Code::Up => self.row = (self.row + rows - 1) % rows,
            Code::Down => self.row = (self.row + 1) % rows,
            Code::Left => self.column = (self.column + columns - 1) % columns,
            Code::Right | Code::Tab => self.column = (self.column + 1) % columns,
            _ => {}
        }
        self.row = self.row.min(self.columns[self.column].len() - 1);
        let letter = key.character()?.to_ascii_uppercase();
        let item = self.columns.iter().flatten().find(|item| item.letter() == Some(letter))?;
        Some(item.command)
    }
}
