//! An expression whose forms have been checked and whose names have been resolved.

use std::mem;
use std::rc::Rc;

use crate::isis::syntax::Span;
use crate::isis::value::Value;
use crate::isis::vm::Operator;
use crate::limits;

/// An index into the variables of the whole expression.
pub type VariableId = usize;

/// Some of the variables of one function, one bit each.
pub type VariableSet = u128;

/// A parameter, or a variable of a `local`.
pub struct Variable {
    pub name: Rc<str>,
    /// How many functions stand round the one that it belongs to.
    pub level: usize,
    /// Empty in a function with more variables than a set holds. It then always counts as in use.
    pub bit: VariableSet,
    pub is_captured: bool,
    pub is_assigned: bool,
}

impl Variable {
    /// A variable that never changes is copied into closures. One that does is shared in a cell.
    pub fn needs_cell(&self) -> bool {
        self.is_captured && self.is_assigned
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binding {
    Global(u32),
    Local(VariableId),
    /// A variable of an outer function, and its index among this function's captures.
    Captured(VariableId, u32),
}

pub struct Function {
    pub parameters: Vec<VariableId>,
    /// The one parameter is the list of all arguments.
    pub takes_list: bool,
    /// As the function round this one sees them.
    pub captures: Vec<Binding>,
    pub body: Expr,
}

pub struct Expr {
    pub kind: Kind,
    pub span: Span,
    /// Whether a local variable is set anywhere inside.
    pub assigns: bool,
}

/// A test or case, and the value that goes with it.
pub type Clause = [Expr; 2];

pub enum Kind {
    Constant(Value),
    /// After its last use, a variable's value may be moved instead of shared.
    Get {
        binding: Binding,
        is_last_use: bool,
    },
    Set(Binding, Box<Expr>),
    IsBound(u32),
    List(Vec<Expr>),
    /// `if` and `cond`, and with a subject, `switch`.
    Choice {
        subject: Option<Box<Expr>>,
        clauses: Vec<Clause>,
        otherwise: Box<Expr>,
    },
    While {
        test: Box<Expr>,
        body: Box<Expr>,
        reads: VariableSet,
    },
    /// Ends with `outcome` at the first part whose truth is `decider`, or else with its opposite.
    Logic {
        parts: Vec<Expr>,
        decider: bool,
        outcome: bool,
    },
    Begin {
        steps: Vec<Expr>,
        last: Box<Expr>,
    },
    Local(Vec<VariableId>, Box<Expr>),
    Proc(Box<Function>),
    /// What is called, then the arguments.
    Call(Vec<Expr>),
    /// A call of an operator's global name with the count of arguments that it is made for.
    Operate(Operator, Vec<Expr>),
}

impl Drop for Expr {
    fn drop(&mut self) {
        limits::deep(|| drop(mem::replace(&mut self.kind, Kind::Constant(Value::Null))));
    }
}
