//! Text to read, which scrolls both ways.

use crate::ide::key::{Code, Key};

#[derive(Default)]
pub struct Pager {
    pub title: String,
    pub lines: Vec<String>,
    pub footer: String,
    pub top: usize,
    pub left: usize,
    /// How many lines were last shown.
    pub page: usize,
}

impl Pager {
    pub fn new(title: &str, text: &str, footer: &str) -> Self {
        let lines = text.lines().map(String::from).collect();
        Self { title: title.to_owned(), lines, footer: footer.to_owned(), ..Self::default() }
    }

    /// False if the key is not one that scrolls. The view keeps the position within the text.
    pub fn press(&mut self, key: Key) -> bool {
        const SIDESTEP: usize = 8;
        match key.code {
            Code::Up => self.top = self.top.saturating_sub(1),
            Code::Down => self.top += 1,
            Code::PageUp => self.top = self.top.saturating_sub(self.page),
            Code::PageDown => self.top += self.page,
            Code::Home => (self.top, self.left) = (0, 0),
            Code::End => self.top = self.lines.len(),
            Code::Left => self.left = self.left.saturating_sub(SIDESTEP),
            Code::Right => self.left += SIDESTEP,
            _ => return false,
        }
        true
    }
}
