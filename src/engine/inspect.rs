//! Questions that a front end may put to a waiting session.
//!
//! Answers are plain text, bounded in size however large the values are. Asking runs no user code.

use super::View;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub name: String,
    pub kind: &'static str,
    /// Elements, characters or digits, where the value has a size.
    pub size: Option<usize>,
    /// The start of the value's text, on one line.
    pub preview: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scope {
    /// The user's own names, sorted.
    pub globals: Vec<Variable>,
    /// Those of the call that is stopped, if one is.
    pub locals: Vec<Variable>,
    /// The active calls, innermost first.
    pub calls: Vec<String>,
}

pub trait Inspect {
    fn scope(&self) -> Scope;

    /// The user's own names, for completion.
    fn names(&self) -> Vec<String>;

    /// How to call one of the user's functions, as in `gcd(a, b)`.
    fn signature(&self, name: &str) -> Option<String>;

    fn view(&self, name: &str) -> Option<View>;
}
