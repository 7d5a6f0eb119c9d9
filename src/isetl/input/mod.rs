//! A stream of source lines: files inside files, and beneath them perhaps the keyboard.
//!
//! This is only the state. Fetching a line, with its prompts, needs the host and is the world's.

use std::iter::Peekable;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::engine::{FileLines, Origin};
use crate::isetl::syntax::Line;

/// What kind of source a line came from, which decides what a syntax error in it does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Keyboard,
    Start,
    Include,
    Data,
}

/// A line, and how much of it has been used.
#[derive(Clone)]
pub struct Reading {
    pub line: Rc<Line>,
    pub at: usize,
    pub role: Role,
}

impl Reading {
    pub fn new(text: String, origin: Origin, role: Role) -> Self {
        Self { line: Rc::new(Line { text, origin }), at: 0, role }
    }

    pub fn rest(&self) -> &str {
        &self.line.text[self.at..]
    }

    pub fn drop_rest(&mut self) {
        self.at = self.line.text.len();
    }
}

pub struct OpenFile {
    /// As the user wrote it.
    pub name: String,
    pub role: Role,
    /// A line end has been passed, and its prompt not yet shown.
    pub owes_prompt: bool,
    lines: Peekable<FileLines>,
    ends_in_line_end: bool,
}

impl OpenFile {
    pub fn new(name: &str, path: &Path, text: String, role: Role) -> Self {
        let ends_in_line_end = text.ends_with('\n');
        let lines = FileLines::new(path, text).peekable();
        Self { name: name.to_owned(), role, owes_prompt: false, lines, ends_in_line_end }
    }

    pub fn next_line(&mut self) -> Option<Reading> {
        let (mut text, origin) = self.lines.next()?;
        self.owes_prompt = self.ends_in_line_end || self.lines.peek().is_some();
        text.extend(self.owes_prompt.then_some('\n'));
        Some(Reading::new(text, origin, self.role))
    }
}

pub enum Source {
    /// A start file, which is opened in its turn.
    Unopened(PathBuf),
    File(OpenFile),
    /// What `readf` left of a line.
    Held(Reading),
    /// A line that `!edit` has already shown.
    Edited(Reading),
}

impl Source {
    pub fn role(&self) -> Role {
        match self {
            Self::Unopened(_) => Role::Start,
            Self::File(file) => file.role,
            Self::Held(reading) | Self::Edited(reading) => reading.role,
        }
    }
}

pub struct Stream {
    /// The one being read is last.
    pub sources: Vec<Source>,
    /// Whether the keyboard follows the sources.
    pub keyboard: bool,
    /// A file value, which shows no prompts and takes no includes.
    pub is_data: bool,
    /// The line that is being cut into tokens.
    pub current: Reading,
}

impl Stream {
    pub fn new(sources: Vec<Source>, keyboard: bool, is_data: bool) -> Self {
        let current = Reading::new(String::new(), Origin::Typed(0), Role::Keyboard);
        Self { sources, keyboard, is_data, current }
    }
}
