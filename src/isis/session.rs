//! The loop that reads an expression, evaluates it and shows its value.

use std::path::Path;

use super::PROFILE;
use super::fault::Halt;
use super::primitives::load_failure;
use super::runtime::Runtime;
use super::syntax::{Datum, Line, Read, Reader, Span};
use super::value::Value;
use super::value::print::{self, Style};
use super::vm::{self, Abandoned};
use crate::engine::{Host, Lines, NextLine, Origin, Settings, Tone, Waiting, help};
use crate::limits::{self, Stop};

pub fn run(settings: &Settings, host: &mut dyn Host) {
    let mut sources = settings.clone();
    let mut arguments = Vec::new();
    // `isis FILE ARG...` runs one script. The editor and `--batch` take every name as a file.
    if !settings.files.is_empty() && !settings.batch && !settings.screen {
        arguments = sources.files.split_off(1);
        sources.batch = true;
    }
    let arguments = arguments.iter().map(|word| Value::string(&word.to_string_lossy())).collect();
    let mut runtime = Runtime::new(settings, arguments, host);
    if !settings.silent && !sources.batch {
        runtime.console.write(Tone::Notice, "*** Isis 6\n");
    }
    let (lines, reader) = (Lines::new(&sources), Reader::default());
    let mut session = Session { runtime, lines, reader, is_typed: false };
    while session.step() == Next::GoOn {}
    session.runtime.flush_files();
}

#[derive(PartialEq, Eq)]
enum Next {
    GoOn,
    End,
}

struct Session<'a> {
    runtime: Runtime<'a>,
    lines: Lines,
    reader: Reader,
    /// The current line is from the keyboard, so its values are shown.
    is_typed: bool,
}

impl Session<'_> {
    fn step(&mut self) -> Next {
        match self.reader.read() {
            Ok(Some(Read::Expression(datum))) => self.evaluate(&datum),
            Ok(Some(Read::Error(error))) => {
                self.runtime.syntax_error(error);
                Next::GoOn
            }
            Ok(None) => self.take_line(),
            Err(stop) => {
                self.reader = Reader::default();
                self.recover(stop.into(), None)
            }
        }
    }

    fn take_line(&mut self) -> Next {
        self.runtime.flush_files();
        let waiting = self.reader.wanted().map_or(Waiting::Input, Waiting::Rest);
        let prompt = self.runtime.console.prompt(waiting);
        limits::recover();
        match self.lines.read(self.runtime.console.host, &prompt, &self.runtime.globals) {
            NextLine::Line(text, origin) => self.accept(text, origin),
            NextLine::Unreadable(path, error) => self.unreadable(&path, &error),
            NextLine::Interrupt => self.reader = Reader::default(),
            NextLine::EndOfFile => self.finish_source(),
            NextLine::End => {
                self.finish_source();
                return Next::End;
            }
        }
        Next::GoOn
    }

    fn accept(&mut self, text: String, origin: Origin) {
        self.is_typed = matches!(origin, Origin::Typed(_));
        let number = match origin {
            Origin::Typed(_) => self.runtime.console.count_line(),
            Origin::File { line, .. } => line,
        };
        match self.help_wanted(&text) {
            Some(word) => self.runtime.console.write(Tone::Notice, &help::answer(&PROFILE, word)),
            None => self.reader.feed(text, Line { origin, number }, None),
        }
    }

    /// The rest of a `!help` line. That is also a lawful name, so a program that sets it keeps it.
    fn help_wanted<'t>(&self, line: &'t str) -> Option<&'t str> {
        let word = line.trim_start().strip_prefix("!help")?;
        let stands_alone = word.chars().next().is_none_or(char::is_whitespace);
        let is_free =
            self.reader.wanted().is_none() && self.runtime.globals.find("!help").is_none();
        (stands_alone && is_free).then_some(word)
    }

    fn unreadable(&mut self, path: &Path, error: &std::io::Error) {
        let message = load_failure(path, error);
        self.runtime.console.fail(&format!("** load: {message}"), None, &message, None);
    }

    fn finish_source(&mut self) {
        if let Err(error) = self.reader.finish() {
            self.runtime.syntax_error(error);
        }
    }

    fn evaluate(&mut self, datum: &Datum) -> Next {
        let span = &datum.position.span;
        let outcome = match self.runtime.compile(datum) {
            Ok(Some(procedure)) => vm::run(procedure, span, &mut self.runtime),
            Ok(None) => Ok(Value::Null),
            Err(stop) => return self.recover(stop.into(), Some(span)),
        };
        match outcome {
            Ok(value) => match self.show(&value) {
                Ok(()) => Next::GoOn,
                Err(stop) => self.recover(stop.into(), Some(span)),
            },
            Err(Abandoned { halt, span }) => self.recover(halt, Some(&span)),
        }
    }

    fn show(&mut self, value: &Value) -> Result<(), Stop> {
        if !self.is_typed || self.runtime.is_quiet {
            return Ok(());
        }
        let style = Style { fixed_in_lists: true, ..self.runtime.style };
        self.runtime.console.write_line(Tone::Result, |sink| print::quoted(value, style, sink))
    }

    /// Says why an expression was given up, and makes ready for the next.
    fn recover(&mut self, halt: Halt, span: Option<&Span>) -> Next {
        let (message, hint) = match halt {
            Halt::Exit => return Next::End,
            Halt::Interrupted => ("Interrupted.", None),
            Halt::OutOfMemory => {
                ("Out of memory.", Some("Setting a large variable to Null frees its memory."))
            }
            Halt::TooDeep => ("Recursion too deep.", Some("Does every call reach a base case?")),
        };
        self.runtime.tracer.depth = 0;
        self.runtime.console.fail(&format!("* {message}"), span, message, hint.map(str::to_owned));
        if halt == Halt::Interrupted {
            self.reader = Reader::default();
            self.lines.abandon_files();
            return Next::GoOn;
        }
        limits::recover();
        match self.runtime.collector.collect().and_then(|()| self.show(&Value::Null)) {
            Err(stop @ (Stop::Interrupted | Stop::Shutdown)) => self.recover(stop.into(), None),
            _ => Next::GoOn,
        }
    }
}
