//! What a running function says: reports of bottom, traces, `@`, and where it was stopped.

use super::link::Node;
use super::{Evaluator, Halt, Run};
use crate::engine::{Diagnostic, Sink, Tone, nearest_name};
use crate::ifp::builtins::{self, Fault};
use crate::ifp::failure::keyword_hint;
use crate::ifp::function_text::FunctionWriter;
use crate::ifp::library::{Library, path};
use crate::ifp::output::{excerpt, say};
use crate::ifp::syntax::Form;
use crate::ifp::value::{ObjectSink, Value};
use crate::limits::Stop;

/// The calls that were under way when a computation halted, innermost first.
#[derive(Default)]
pub struct Unwound {
    /// Callees, each with how often it comes in a row.
    runs: Vec<(usize, usize)>,
    further: usize,
}

impl Unwound {
    const MOST_RUNS: usize = 20;

    pub fn add(&mut self, callee: usize) {
        let has_room = self.runs.len() < Self::MOST_RUNS;
        match self.runs.last_mut() {
            Some((last, times)) if *last == callee && self.further == 0 => *times += 1,
            _ if has_room => self.runs.push((callee, 1)),
            _ => self.further += 1,
        }
    }
}

impl Evaluator<'_> {
    #[cold]
    pub(super) fn fail(&mut self, node: &Node, fault: Fault, x: &Value) -> Halt {
        match fault {
            Fault::Refused(reason) => self.refuse(node, reason, x),
            Fault::Stopped(stop) => stop.into(),
        }
    }

    /// Reports that `node` makes bottom of `x`.
    #[cold]
    pub(super) fn refuse(&mut self, node: &Node, reason: &str, x: &Value) -> Halt {
        self.report(node, reason, x, None).map_or_else(Halt::from, |()| Halt)
    }

    pub(super) fn undefined(&mut self, node: &Node, path: &str, x: &Value) -> Halt {
        let hint = self.hint_for(path::split(path).1);
        self.report(node, "no source definition", x, hint).map_or_else(Halt::from, |()| Halt)
    }

    fn report(
        &mut self,
        node: &Node,
        reason: &str,
        x: &Value,
        hint: Option<String>,
    ) -> Result<(), Stop> {
        let depth = self.tracing.depth + 1;
        say(self.host, Tone::Error, |sink| {
            write_culprit(sink, self.library, node, depth)?;
            sink.put(&format!(": {reason}\n"))?;
            sink.laid_out(x)
        })?;

        let culprit = excerpt(|preview| write_culprit(preview, self.library, node, depth));
        let summary =
            format!("{culprit}: {reason}, given {}", excerpt(|preview| preview.object(x)));
        self.host.report(Diagnostic { place: node.source.place.clone(), summary, hint });
        Ok(())
    }

    /// The likely slip behind a name that is not defined.
    fn hint_for(&self, name: &str) -> Option<String> {
        if matches!(name, "t" | "f") || name.parse().is_ok_and(f64::is_finite) {
            return Some(format!("A constant needs a # before it: #{name}."));
        }
        let own = self.library.root_functions();
        let mut known: Vec<&str> = builtins::all().map(|(_, builtin)| builtin.name).collect();
        known.extend(own.iter().map(|(name, _)| name.as_str()));
        keyword_hint(name)
            .or(nearest_name(name, known).map(|other| format!("Did you mean {other}?")))
    }

    /// One line of a trace. `depth` applications are under way around this one.
    pub(super) fn trace(
        &mut self,
        event: &str,
        depth: usize,
        node: &Node,
        x: Option<&Value>,
    ) -> Result<(), Stop> {
        say(self.host, Tone::Notice, |sink| {
            sink.put(&" |".repeat(depth))?;
            sink.put(event)?;
            sink.object_or_bottom(x)?;
            sink.put(" : ")?;
            FunctionWriter { sink, library: self.library, module: &node.module }
                .write(&node.source, self.tracing.depth)?;
            sink.put("\n")
        })
    }

    /// The form `@label`.
    #[inline(never)]
    pub(super) fn debug(&mut self, label: Option<&Value>, x: &Value) -> Run {
        say(self.host, Tone::Result, |sink| {
            sink.object_or_bottom(label)?;
            sink.put(": ")?;
            sink.object(x)?;
            sink.put("\n")
        })?;
        Ok(x.clone())
    }

    /// After a stop: a line for each function that was under way, innermost first.
    pub fn unwound_trace(&self) -> String {
        let mut trace = String::new();
        for &(callee, times) in &self.unwound.runs {
            let repeated = if times > 1 { format!(" ({times} calls)") } else { String::new() };
            trace += &format!("EXIT>  ? : {}{repeated}\n", path::label(&self.callees[callee].path));
        }
        if self.unwound.further > 0 {
            trace += &format!("and {} more\n", self.unwound.further);
        }
        trace
    }
}

/// A binding is named by its pattern, and any other function by its text.
fn write_culprit(
    sink: &mut impl ObjectSink,
    library: &mut Library,
    node: &Node,
    depth: usize,
) -> Result<(), Stop> {
    match &node.source.form {
        Form::Bind(pattern, _) => sink.put(&pattern.text()),
        _ => FunctionWriter { sink, library, module: &node.module }.write(&node.source, depth),
    }
}
