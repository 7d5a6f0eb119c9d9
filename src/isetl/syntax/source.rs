//! Source lines, and places in them.

use std::rc::Rc;

use crate::engine::{Origin, Place};

pub struct Line {
    /// With its line end, if it had one.
    pub text: String,
    pub origin: Origin,
}

impl Line {
    pub fn content(&self) -> &str {
        self.text.strip_suffix('\n').unwrap_or(&self.text)
    }
}

/// The lines on which one input was written.
pub type Lines = Rc<[Rc<Line>]>;

/// Bytes of one of an input's lines. What spans several lines is cut to its first.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn through(self, last: Self) -> Self {
        Self { end: if last.line == self.line { last.end } else { u32::MAX }, ..self }
    }

    pub fn text(self, lines: &[Rc<Line>]) -> &str {
        let line = lines.get(self.line as usize).map_or("", |line| line.content());
        line.get(self.start as usize..line.len().min(self.end as usize)).unwrap_or("")
    }

    pub fn place(self, lines: &[Rc<Line>]) -> Option<Place> {
        let line = lines.get(self.line as usize)?;
        let start = line.text.get(..self.start as usize)?.chars().count();
        let columns = start..start + self.text(lines).chars().count();
        Some(Place { origin: line.origin.clone(), columns })
    }
}
