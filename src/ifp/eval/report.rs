//! What is said of a function that gives no value: why it made bottom, or where it was stopped.

use super::Evaluator;
use super::machine::Machine;
use super::routines::UNDEFINED;
use crate::engine::{Diagnostic, Sink, Tone, nearest_name};
use crate::ifp::builtins;
use crate::ifp::failure::keyword_hint;
use crate::ifp::function_text::FunctionWriter;
use crate::ifp::library::path;
use crate::ifp::output::{excerpt, say};
use crate::ifp::syntax::{Form, Function};
use crate::ifp::value::ObjectSink;
use crate::limits::Stop;

impl Evaluator<'_> {
    /// Reports the refusal at which `machine` has stopped.
    pub(super) fn report(&mut self, machine: &Machine, reason: &str) -> Result<(), Stop> {
        let (code, site, argument) = machine.culprit()?;
        let (function, module, depth) = (&site.function, &*code.module, self.tracing.depth + 1);
        let library = &mut *self.library;
        say(self.host, Tone::Error, |sink| {
            write_culprit(FunctionWriter { sink, library, module }, function, depth)?;
            sink.put(&format!(": {reason}\n"))?;
            sink.laid_out(&argument)
        })?;

        let culprit = excerpt(|sink| {
            write_culprit(FunctionWriter { sink, library, module }, function, depth)
        });
        let given = excerpt(|sink| sink.object(&argument));
        let summary = format!("{culprit}: {reason}, given {given}");
        let hint = match &function.form {
            Form::Name(name) if reason == UNDEFINED => self.hint_for(path::split(&name.text).1),
            _ => None,
        };
        self.host.report(Diagnostic { place: function.place.clone(), summary, hint });
        self.trace_failure()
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
}

/// A binding is named by its pattern, and any other function by its text.
fn write_culprit(
    mut writer: FunctionWriter<impl ObjectSink>,
    function: &Function,
    depth: usize,
) -> Result<(), Stop> {
    match &function.form {
        Form::Bind(pattern, _) => writer.sink.put(&pattern.text()),
        _ => writer.write(function, depth),
    }
}

/// A line for each of the innermost functions, or runs of calls of one, and a count of the rest.
pub fn calls_under_way(machine: &Machine) -> String {
    const MOST_LINES: usize = 20;
    let (mut calls, mut lines) = (machine.calls().peekable(), String::new());
    for _ in 0..MOST_LINES {
        let Some(path) = calls.next() else { break };
        let times = 1 + std::iter::from_fn(|| calls.next_if_eq(&path)).count();
        let repeated = if times > 1 { format!(" ({times} calls)") } else { String::new() };
        lines += &format!("EXIT>  ? : {}{repeated}\n", path::label(path));
    }
    match calls.count() {
        0 => lines,
        further => format!("{lines}and {further} more\n"),
    }
}
