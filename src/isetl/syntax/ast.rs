//! The syntax tree. The parser is lenient; the resolver checks the tree and fills in the bindings.

use super::{Binary, Bracket, End, Literal, Quantifier, Span, Symbol, Unary};
use crate::limits;

/// A variable that is not global, numbered within its input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LocalId(pub usize);

#[derive(Clone, Copy)]
pub struct Variable {
    pub symbol: Symbol,
    /// `None` for a global.
    pub local: Option<LocalId>,
}

/// What evaluating an expression may do.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// Applies something, which may be a func that assigns to globals.
    pub calls: bool,
    /// Runs statements of its own, which may assign to anything.
    pub assigns: bool,
    /// Changes the current line, through a branch on another.
    pub moves_line: bool,
}

impl std::ops::BitOr for Traits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            calls: self.calls | other.calls,
            assigns: self.assigns | other.assigns,
            moves_line: self.moves_line | other.moves_line,
        }
    }
}

pub struct Expr {
    pub kind: Kind,
    pub span: Span,
    pub traits: Traits,
}

#[derive(Clone)]
pub enum Kind {
    Literal(Literal),
    NewAtom,
    /// `~`
    Skip,
    Variable(Variable),
    /// `@e`, `@(e1, e2)`
    Named(Vec<Expr>),
    /// Parentheses, which the extensions give a meaning.
    Group(Box<Expr>),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    /// Also `a .f b`.
    Select(Box<Expr>, Box<Selector>),
    Reduce(Box<Reduction>),
    Display(Bracket, Vec<Expr>),
    Range(Bracket, Vec<Expr>),
    Former(Bracket, Box<Expr>, Box<Iteration>),
    Quantified(Quantifier, Box<Iteration>),
    If(Box<If>),
    Where(Box<Where>),
    Func(Box<Func>),
    Calc(Vec<Stmt>),
    /// `f[a, b]`
    Image(Box<Expr>, Vec<Expr>),
    /// `name(v)`
    NameOf(Variable),
    /// `[elementof, ...]`, or `[setof, ...]` if `images`.
    Pointer {
        images: bool,
        parts: Vec<Expr>,
    },
}

#[derive(Clone)]
pub enum Selector {
    Point(Vec<Expr>),
    Images(Vec<Expr>),
    Slice(Option<Expr>, Option<Expr>),
}

#[derive(Clone)]
pub enum Reducer {
    Operator(Binary),
    Func(Expr),
}

#[derive(Clone)]
pub struct Reduction {
    pub reducer: Reducer,
    pub initial: Option<Expr>,
    pub source: Expr,
}

#[derive(Clone)]
pub struct Iteration {
    pub clauses: Vec<Clause>,
    pub condition: Option<Expr>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Walk {
    /// `x in e`
    Elements,
    /// `y = f(x)`. The resolver makes the pattern `[x, y]` and the source `f`.
    Points,
    /// `y = f{x}`, which the parser cannot tell from the above.
    Images,
}

#[derive(Clone)]
pub struct Clause {
    pub walk: Walk,
    pub pattern: Expr,
    pub source: Expr,
    pub bound: Vec<LocalId>,
}

#[derive(Clone)]
pub struct If {
    pub arms: Vec<(Expr, Vec<Stmt>)>,
    pub otherwise: Option<Vec<Stmt>>,
}

#[derive(Clone)]
pub struct Where {
    pub value: Expr,
    /// Targets and their values.
    pub definitions: Vec<(Expr, Expr)>,
    pub bound: Vec<LocalId>,
}

#[derive(Clone)]
pub struct Func {
    pub is_proc: bool,
    /// Written as `:x -> e:`, so its one statement is not a step of its own.
    pub is_short: bool,
    pub parameters: Vec<Variable>,
    pub required: usize,
    pub body: Body,
    /// The outer variables that it uses.
    pub captures: Vec<LocalId>,
    pub first_line: u32,
    pub last_line: u32,
}

#[derive(Clone, Default)]
pub struct Body {
    pub locals: Vec<Variable>,
    /// Each private variable, and the outer one that it starts from.
    pub values: Vec<(Variable, Variable)>,
    pub statements: Vec<Stmt>,
}

#[derive(Clone)]
pub struct Stmt {
    pub action: Action,
    pub span: Span,
    /// Of its own expressions, without the statements inside it.
    pub traits: Traits,
}

/// An item of `printf` or `readf`, and its format.
pub type Formatted = (Expr, Option<Expr>);

#[derive(Clone)]
pub enum Action {
    Evaluate(Expr),
    Assign(Expr, Expr),
    If(Box<If>),
    For(Box<Iteration>, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    Return(Option<Expr>),
    Take(Expr, End, Expr),
    /// `read`, or `readf` if `raw`.
    Read {
        raw: bool,
        targets: Vec<Formatted>,
        file: Option<Expr>,
    },
    /// `print`, or `printf` if `formatted`.
    Write {
        formatted: bool,
        line_end: bool,
        items: Vec<Formatted>,
        file: Option<Expr>,
    },
}

pub enum Input {
    Expression(Expr),
    Statement(Stmt),
    Program(Body),
}

impl Expr {
    pub fn new(kind: Kind, span: Span) -> Self {
        Self { kind, span, traits: Traits::default() }
    }

    pub fn take_kind(&mut self) -> Kind {
        std::mem::replace(&mut self.kind, Kind::Skip)
    }

    pub fn ungrouped(&self) -> &Self {
        let mut inner = self;
        while let Kind::Group(next) = &inner.kind {
            inner = next;
        }
        inner
    }

    /// What a chain of selectors starts from, and the selectors in order.
    pub fn selection(&self) -> (&Self, Vec<&Selector>) {
        let (mut root, mut path) = (self, Vec::new());
        while let Kind::Select(inner, selector) = &root.ungrouped().kind {
            path.push(selector.as_ref());
            root = inner;
        }
        path.reverse();
        (root, path)
    }

    /// The variable that a chain of selectors starts from.
    pub fn root(&self) -> Option<Variable> {
        match self.selection().0.ungrouped().kind {
            Kind::Variable(variable) => Some(variable),
            _ => None,
        }
    }
}

impl Variable {
    pub fn is(self, other: Self) -> bool {
        self.symbol == other.symbol && self.local == other.local
    }
}

// A long chain of operators is a tree as deep as it is long, so neither of these may just recurse.
impl Clone for Expr {
    fn clone(&self) -> Self {
        Self { kind: limits::deep(|| self.kind.clone()), ..*self }
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        let kind = self.take_kind();
        limits::deep(|| drop(kind));
    }
}

impl Drop for Stmt {
    fn drop(&mut self) {
        let action = std::mem::replace(&mut self.action, Action::Return(None));
        limits::deep(|| drop(action));
    }
}
