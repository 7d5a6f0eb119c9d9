//! IFP as it is written: the trees, and the readers that make them from lines.
//!
//! What a character means depends on where it stands (`<` opens a sequence and also compares), so
//! there are no tokens: each reader asks the [`Scanner`] for what it expects.

mod command;
mod function;
pub mod layout;
mod object;
mod scanner;

use std::rc::Rc;

use super::value::{End, Value};
use crate::engine::Place;
use crate::limits;
pub use command::{COMMANDS, Command, Definition, Import};
pub use function::KEYWORDS;
pub use scanner::{Cursor, ReadError, Scanner, SyntaxError};

/// How deep forms may stand inside one another.
pub const DEEPEST_FORM: usize = 10_000;
/// How deep the brackets of a pattern may go.
pub const DEEPEST_PATTERN: usize = 100;

pub struct Function {
    pub form: Form,
    /// Of its first word or sign. A function made from an object has none.
    pub place: Option<Place>,
}

pub enum Form {
    Name(Name),
    /// With the number of variables that were bound after it.
    Variable(String, usize),
    Constant(Literal),
    /// Counts from 1.
    Select(End, usize),
    Fetch(Literal),
    Debug(Literal),
    /// No step is a composition itself.
    Compose(Vec<Rc<Function>>),
    Construct(Vec<Rc<Function>>),
    Each(Rc<Function>),
    Filter(Rc<Function>),
    Insert(Rc<Function>),
    If([Rc<Function>; 3]),
    While([Rc<Function>; 2]),
    /// `{pattern := first} second`
    Bind(Rc<Pattern>, [Rc<Function>; 2]),
}

impl Drop for Function {
    fn drop(&mut self) {
        let form = std::mem::replace(&mut self.form, Form::Construct(Vec::new()));
        limits::deep(|| drop(form));
    }
}

/// A bare name or a path, as it was written.
pub struct Name {
    pub text: String,
    pub place: Option<Place>,
}

pub enum Pattern {
    Name(String),
    Sequence(Vec<Pattern>),
}

impl Pattern {
    /// Adds the names, in the order in which they are bound.
    pub fn declare(&self, scope: &mut Vec<String>) {
        match self {
            Self::Name(name) => scope.push(name.clone()),
            Self::Sequence(parts) => parts.iter().for_each(|part| part.declare(scope)),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Name(name) => name.clone(),
            Self::Sequence(parts) => {
                format!("[{}]", parts.iter().map(Self::text).collect::<Vec<_>>().join(","))
            }
        }
    }
}

/// The variable `name` of `scope`, if it has one.
pub fn variable(scope: &[String], name: &str) -> Option<Form> {
    let later = scope.iter().rev().position(|bound| bound == name)?;
    Some(Form::Variable(name.to_owned(), later))
}

/// A written object, in postfix order. It is one piece unless it holds `?` or a function, whose
/// representation depends on what its names mean at the time.
pub struct Literal(pub Vec<Piece>);

pub enum Piece {
    Value(Value),
    Bottom,
    Function(Rc<Function>),
    /// The sequence of so many objects before it.
    Sequence(usize),
}
