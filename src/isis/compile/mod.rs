//! From what was read to bytecode, in three passes: `resolve` checks the special forms and finds
//! what each name means, `liveness` finds the last use of each variable, and `emit` writes the code.

mod emit;
mod liveness;
mod resolve;
mod scopes;
mod tree;

use std::rc::Rc;

use super::globals::Globals;
use super::syntax::{Datum, SyntaxError};
use super::value::{Closure, Value, Values};
use crate::limits::Stop;
pub use resolve::form_names;

/// Why an expression was not compiled.
pub enum Refusal {
    Malformed(SyntaxError),
    Stopped(Stop),
}

/// A procedure of no arguments that evaluates `datum` among the globals.
pub fn compile(datum: &Datum, globals: &mut Globals) -> Result<Value, Refusal> {
    let (mut function, variables) = resolve::resolve(datum, globals)?;
    liveness::mark_last_uses(&mut function, &variables);
    let code = Rc::new(emit::emit(&function, &variables));
    Ok(Value::Closure(Rc::new(Closure { code, captures: Values::default() })))
}
