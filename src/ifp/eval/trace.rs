//! The lines of `trace` and of `@`.

use std::collections::HashSet;
use std::rc::Rc;

use super::Evaluator;
use super::code::{Code, Op};
use crate::engine::{Sink, Tone};
use crate::ifp::function_text::FunctionWriter;
use crate::ifp::output::say;
use crate::ifp::syntax::Function;
use crate::ifp::value::{ObjectSink, Value};
use crate::limits::Stop;

/// The settings of `trace` and `depth`.
pub struct Tracing {
    /// Whole paths.
    pub functions: HashSet<String>,
    pub depth: usize,
}

impl Default for Tracing {
    fn default() -> Self {
        Self { functions: HashSet::new(), depth: 2 }
    }
}

pub struct Application {
    function: Rc<Function>,
    module: Rc<str>,
    is_shown: bool,
    shows_parts: bool,
}

impl Evaluator<'_> {
    /// Carries out the [`Op::Enter`] or [`Op::Exit`] at `at`.
    #[inline(never)]
    pub(super) fn trace(
        &mut self,
        code: &Code,
        at: usize,
        registers: &[Value],
    ) -> Result<(), Stop> {
        let site = code.site(at);
        let object = site.object.as_ref().map(|shape| code.object(shape, registers));
        let Op::Enter { is_traced, shows_parts } = code.ops[at] else {
            return self.trace_exit(object.as_ref());
        };
        let is_shown = is_traced || self.applications.last().is_some_and(|outer| outer.shows_parts);
        let application = Application {
            function: site.function.clone(),
            module: code.module.clone(),
            is_shown,
            shows_parts: shows_parts.unwrap_or(is_shown),
        };
        self.trace_line("ENTER> ", &application, object.as_ref())?;
        self.applications.push(application);
        Ok(())
    }

    /// After a report, all that is under way gives bottom.
    pub(super) fn trace_failure(&mut self) -> Result<(), Stop> {
        (0..self.applications.len()).try_for_each(|_| self.trace_exit(None))
    }

    fn trace_exit(&mut self, result: Option<&Value>) -> Result<(), Stop> {
        let innermost = self.applications.pop();
        innermost.map_or(Ok(()), |application| self.trace_line("EXIT>  ", &application, result))
    }

    fn trace_line(
        &mut self,
        event: &str,
        application: &Application,
        object: Option<&Value>,
    ) -> Result<(), Stop> {
        self.poll()?;
        if !application.is_shown {
            return Ok(());
        }
        say(self.host, Tone::Notice, |sink| {
            sink.put(&" |".repeat(self.applications.len()))?;
            sink.put(event)?;
            sink.object_or_bottom(object)?;
            sink.put(" : ")?;
            FunctionWriter { sink, library: self.library, module: &application.module }
                .write(&application.function, self.tracing.depth)?;
            sink.put("\n")
        })
    }

    /// The form `@label`.
    #[inline(never)]
    pub(super) fn debug(&mut self, label: Option<&Value>, x: &Value) -> Result<(), Stop> {
        say(self.host, Tone::Result, |sink| {
            sink.object_or_bottom(label)?;
            sink.put(": ")?;
            sink.object(x)?;
            sink.put("\n")
        })
    }
}
