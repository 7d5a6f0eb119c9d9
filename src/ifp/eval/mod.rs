//! Applies a function to an object.
//!
//! `compile` turns a function into register `code`, in which names are resolved and most
//! constructions are never built. `execute` runs the instructions of one function, and `machine`
//! keeps the calls on the heap, so that only memory limits recursion.

mod code;
mod compile;
mod execute;
mod machine;
mod report;
mod routines;
mod sweep;
mod trace;
mod words;

use std::rc::Rc;

use super::builtins::Fault;
use super::library::Library;
use super::syntax::Function;
use super::value::Value;
use crate::engine::Host;
use crate::limits::{self, Signal, Stop};
use machine::Machine;
use routines::Routines;
use trace::Application;
pub use trace::Tracing;

/// A computation that was given up.
pub struct Stopped {
    pub stop: Stop,
    /// A line for each function that was under way, innermost first.
    pub calls: String,
}

impl From<Stop> for Stopped {
    fn from(stop: Stop) -> Self {
        Self { stop, calls: String::new() }
    }
}

/// Lives for one command, during which no name changes its meaning.
pub struct Evaluator<'a> {
    host: &'a mut dyn Host,
    library: &'a mut Library,
    tracing: &'a Tracing,
    signal: Signal,
    routines: Routines,
    /// While tracing, all that are under way, the innermost last.
    applications: Vec<Application>,
}

impl<'a> Evaluator<'a> {
    pub fn new(host: &'a mut dyn Host, library: &'a mut Library, tracing: &'a Tracing) -> Self {
        let (signal, routines) = (limits::signal(), Routines::default());
        Self { host, library, tracing, signal, routines, applications: Vec::new() }
    }

    /// Applies a function of the root. `None` is bottom, which has then been reported.
    pub fn apply(
        mut self,
        function: &Rc<Function>,
        argument: Value,
    ) -> Result<Option<Value>, Stopped> {
        let mut machine = Machine::new(Rc::new(self.compile(function, "", None)?), argument);
        let outcome = match machine.run(&mut self) {
            Ok(result) => Ok(Some(result)),
            Err(Fault::Refused(reason)) => self.report(&machine, reason).map(|()| None),
            Err(Fault::Stopped(stop)) => Err(stop),
        };
        outcome.map_err(|stop| Stopped { stop, calls: report::calls_under_way(&machine) })
    }

    #[inline(always)]
    fn poll(&self) -> Result<(), Stop> {
        if self.signal.is_raised() { limits::poll() } else { Ok(()) }
    }
}
