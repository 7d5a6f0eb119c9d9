//! The line being typed, its cursor, and the lines typed before it.

use std::collections::VecDeque;
use std::ops::Range;

use unicode_segmentation::UnicodeSegmentation;

const HISTORY_LENGTH: usize = 100;

#[derive(Debug, Default)]
pub struct Buffer {
    text: String,
    /// In bytes. It moves by whole characters as they are seen, accents included.
    cursor: usize,
    /// Newest first.
    history: VecDeque<String>,
    /// How many steps back in the history the text came from.
    steps_back: usize,
    /// What was typed before the first step back.
    draft: String,
}

impl Buffer {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn cursor(&self) -> usize {
        self.cursor
    }

    pub fn move_to(&mut self, cursor: usize) {
        self.cursor = cursor;
    }

    /// Where the character before the cursor starts.
    pub fn previous(&self) -> Option<usize> {
        self.text[..self.cursor].grapheme_indices(true).next_back().map(|(at, _)| at)
    }

    /// Where the character under the cursor ends.
    pub fn next(&self) -> Option<usize> {
        self.text[self.cursor..].graphemes(true).next().map(|under| self.cursor + under.len())
    }

    /// Leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        self.cursor = range.start + text.len();
        self.text.replace_range(range, text);
    }

    pub fn insert(&mut self, text: &str) {
        self.replace(self.cursor..self.cursor, text);
    }

    /// `None` if there is no older line.
    pub fn show_older(&mut self) -> Option<()> {
        let line = self.history.get(self.steps_back)?.clone();
        if self.steps_back == 0 {
            self.draft = self.text.clone();
        }
        self.steps_back += 1;
        self.replace(0..self.text.len(), &line);
        Some(())
    }

    /// `None` if this is the newest line.
    pub fn show_newer(&mut self) -> Option<()> {
        self.steps_back = self.steps_back.checked_sub(1)?;
        let line =
            self.steps_back.checked_sub(1).map_or(&self.draft, |at| &self.history[at]).clone();
        self.replace(0..self.text.len(), &line);
        Some(())
    }

    pub fn add_to_history(&mut self) {
        if !self.text.is_empty() && self.history.front() != Some(&self.text) {
            self.history.truncate(HISTORY_LENGTH - 1);
            self.history.push_front(self.text.clone());
        }
    }

    /// Gives the line and starts a new one.
    pub fn take(&mut self) -> String {
        (self.cursor, self.steps_back) = (0, 0);
        std::mem::take(&mut self.text)
    }
}
