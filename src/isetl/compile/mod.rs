//! From a syntax tree to bytecode: the resolver checks it and binds names, the emitter writes ops.

mod assign;
mod condition;
mod emitter;
mod expression;
mod extensions;
mod func;
mod loops;
mod resolve;
mod select;
mod statement;
mod target;

use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use crate::isetl::code::Question;
use crate::isetl::syntax::ast::{Input, LocalId};
use crate::isetl::syntax::{Lines, Names, Span, Symbol};
use crate::isetl::value::Routine;
use crate::limits::Stop;

/// The session's state, as far as it bears on the meaning of an input.
pub struct Context<'a> {
    pub names: &'a Names,
    pub locked: &'a HashSet<Symbol>,
    /// New quantifiers are added here.
    pub questions: &'a mut Vec<Question>,
    pub lines: Lines,
    /// `!source`
    pub keep_source: bool,
    pub extensions: bool,
    /// Watching, stepping or tracing is on.
    pub hooked: bool,
    /// For an input read by a running program: the variables in scope there, outer ones first.
    pub scope: Option<Vec<Visible>>,
    /// Left for the caller to print.
    pub warnings: Vec<&'static str>,
    /// Set if a statement is `a = b`, which was surely meant to assign.
    pub drops_comparison: bool,
}

#[derive(Clone, Copy)]
pub struct Visible {
    pub symbol: Symbol,
    pub holds_pointer: bool,
}

pub struct Compiled {
    pub routine: Rc<Routine>,
    /// The entries of the scope whose cells the routine's closure needs.
    pub captures: Vec<usize>,
}

pub enum Rejection {
    Invalid { message: &'static str, span: Span },
    Locked { symbol: Symbol, span: Span },
    Stopped(Stop),
}

impl From<Stop> for Rejection {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// What the resolver learns about a variable that is not global.
struct Local {
    symbol: Symbol,
    /// How many funcs enclose its declaration.
    depth: usize,
    /// It lives in a cell, because a func, a name atom or text read later may refer to it.
    in_cell: bool,
    /// A parameter under the extensions.
    may_hold_pointer: bool,
}

/// What the emitters of one input share.
struct Unit<'a, 'b> {
    context: &'a mut Context<'b>,
    locals: Vec<Local>,
    /// By the address of their tree, since a func may be met more than once.
    routines: HashMap<usize, Rc<Routine>>,
    /// How many funcs enclose the code being written.
    open_funcs: usize,
    /// Emitting cannot fail, but making a constant or an interrupt can spoil it.
    stopped: Option<Stop>,
}

pub fn compile(mut input: Input, context: &mut Context) -> Result<Compiled, Rejection> {
    let (locals, captures) = resolve::resolve(&mut input, context)?;
    let mut unit = Unit { context, locals, routines: HashMap::new(), open_funcs: 0, stopped: None };
    let routine = func::input(&mut unit, &input, &captures);
    match unit.stopped {
        Some(stop) => Err(stop.into()),
        None => {
            Ok(Compiled { routine, captures: captures.into_iter().map(|LocalId(at)| at).collect() })
        }
    }
}
