//! Reporting a fault, with the current line and the active calls, and recovering from it.

use std::rc::Rc;

use super::wording::{Phrase, Wording};
use super::{Session, hints};
use crate::engine::{Diagnostic, Place, Tone};
use crate::isetl::code::CurrentLine;
use crate::isetl::format::Breaker;
use crate::isetl::syntax::Line;
use crate::isetl::value::{Failure, Fault, Outcome};
use crate::isetl::vm::Machine;
use crate::limits::{self, Stop};

const MOST_CALLS_SHOWN: usize = 1000;

/// For each activation, innermost first: its current line, and whether it is a func's.
pub(super) fn current_lines(machine: &Machine, most: usize) -> Vec<(Option<Rc<Line>>, bool)> {
    let mut lines: Vec<(Option<Rc<Line>>, bool)> = Vec::new();
    // Those from here on take their line from a caller.
    let mut settled = 0;
    for activation in machine.activations() {
        let routine = &activation.closure.routine;
        if lines.len() < most {
            lines.push((None, routine.is_func()));
        } else if settled == most {
            break;
        }
        let line = match activation.line() {
            CurrentLine::At(line) => routine.lines.get(line as usize).cloned(),
            CurrentLine::Cleared => None,
            CurrentLine::Inherited | CurrentLine::Tracked => continue,
        };
        lines[settled..].iter_mut().for_each(|(unknown, _)| unknown.clone_from(&line));
        settled = lines.len();
    }
    lines
}

impl Session<'_> {
    /// Writes a line of values, wrapped, with its `;`.
    pub(super) fn write_phrase(&mut self, tone: Tone, phrase: &Phrase) -> Outcome<()> {
        let (style, verbose) = (self.world.style(), self.world.verbose);
        let mut output = |text: &str| {
            self.world.host.write(tone, text);
            Ok(())
        };
        let mut breaker = Breaker::new(style.width, &mut output);
        phrase.write(style, verbose, &mut breaker)?;
        breaker.finish()
    }

    /// Reports the fault, and abandons the calls begun since the machine was at `level`.
    pub(super) fn recover(&mut self, fault: Fault, level: usize, place: Option<Place>) {
        self.report_at(&fault, place);
        let was_full = matches!(*fault.0, Failure::Stopped(Stop::OutOfMemory));
        drop(fault);
        self.machine.unwind(level);
        if was_full {
            self.machine.why = Default::default();
            self.machine.collector.collect();
        }
    }

    /// `place` serves when nothing is running.
    pub(super) fn report_at(&mut self, fault: &Fault, place: Option<Place>) {
        // The memory is still full, and the report must not fail for it.
        let Wording { preface, messages, values, summary, suspects_om } =
            limits::unmetered(|| Wording::of(&fault.0, self.world.style()));
        let lines = current_lines(&self.machine, MOST_CALLS_SHOWN + 1);
        let current = lines.first().and_then(|(line, _)| line.as_ref());
        let mut text = preface;
        for message in messages {
            text.extend(current.map(|line| format!("\n*** {}\n", line.content())));
            text += &format!("\n{message}\n");
        }
        self.world.error(&text);
        let shown = values.map_or(Ok(()), |values| self.write_phrase(Tone::Error, &values));
        if let Err(fault) = &shown {
            self.report_at(fault, None);
        } else if self.toggles.stack {
            // A call with the wrong number of arguments counts as active.
            let refused = current.filter(|_| matches!(*fault.0, Failure::Arity { .. }));
            let calls =
                lines.windows(2).filter(|pair| pair[0].1).filter_map(|pair| pair[1].0.as_ref());
            let entries = refused.into_iter().chain(calls).take(MOST_CALLS_SHOWN);
            self.world.error(
                &entries.map(|line| format!("stack>>> {}\n\n", line.content())).collect::<String>(),
            );
        }
        if matches!(*fault.0, Failure::Stopped(Stop::Interrupted)) {
            self.world.input.current.drop_rest();
            self.world.input.sources.clear();
        }
        if !summary.is_empty() {
            let top = self
                .machine
                .activations()
                .next()
                .map(|top| (top.site().span, top.closure.routine.lines.clone()));
            let suspect = top.as_ref().filter(|_| suspects_om);
            let hint = match *fault.0 {
                Failure::Stopped(Stop::OutOfMemory) => hints::for_full_memory(self),
                _ => suspect.and_then(|(span, lines)| hints::for_om(self, span.text(lines))),
            };
            let place = top.and_then(|(span, lines)| span.place(&lines)).or(place);
            self.world.host.report(Diagnostic { place, summary, hint });
        }
    }
}
