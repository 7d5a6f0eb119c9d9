//! From lines of text to nested data. What the brackets mean is for the compiler to say.

pub mod layout;
mod literal;
mod reader;

use std::fmt;
use std::rc::Rc;

use super::value::Value;
use crate::engine::{Origin, Place};
use crate::limits;
pub use literal::NAME_SIGNS;
pub use reader::{Read, Reader};

/// How deep brackets may nest in source text.
pub const DEEPEST_NESTING: usize = 10_000;

pub struct Line {
    pub origin: Origin,
    /// From 1, in its file or among all that was typed.
    pub number: usize,
}

/// A stretch of one line, in characters from 0. An expression of several lines has its first.
#[derive(Clone)]
pub struct Span {
    line: Rc<Line>,
    start: u32,
    end: u32,
}

impl Span {
    pub fn place(&self) -> Place {
        Place { origin: self.line.origin.clone(), columns: self.start as usize..self.end as usize }
    }
}

impl fmt::Display for Span {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.line.origin {
            Origin::Typed(_) => write!(out, "Console")?,
            Origin::File { path, .. } => write!(out, "{}", path.display())?,
        }
        write!(out, ", line {}, col {}", self.line.number, self.start)
    }
}

#[derive(Clone)]
pub struct Position {
    /// In the text that is being read, which may be a string given to `eval`.
    pub line_number: usize,
    pub span: Span,
}

pub struct Datum {
    pub shape: Shape,
    pub position: Position,
}

pub enum Shape {
    Constant(Value),
    Name(Rc<str>),
    Parentheses(Vec<Datum>),
    Brackets(Vec<Datum>),
}

impl Drop for Datum {
    fn drop(&mut self) {
        if let Shape::Parentheses(parts) | Shape::Brackets(parts) = &mut self.shape {
            limits::deep(|| parts.clear());
        }
    }
}

pub struct SyntaxError {
    pub position: Position,
    pub message: String,
    pub hint: Option<String>,
}
