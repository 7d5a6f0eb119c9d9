//! All that a running program can reach, and the wording of its errors.

use std::path::PathBuf;
use std::rc::Rc;

use super::arena::Arena;
use super::compile::{Refusal, compile, form_names};
use super::console::Console;
use super::globals::Globals;
use super::ports::Ports;
use super::syntax::{Datum, Span, SyntaxError};
use super::value::print::Style;
use super::value::{Collector, Value};
use super::vm::Tracer;
use crate::engine::{self, Access, Host, Settings};
use crate::limits::{self, Signal, Stop};
use crate::text;

pub struct Runtime<'a> {
    pub console: Console<'a>,
    pub globals: Globals,
    pub collector: Collector,
    pub tracer: Tracer,
    pub arena: Arena,
    pub ports: Ports,
    pub random: fastrand::Rng,
    pub access: Access,
    pub signal: Signal,
    /// How `print` and its kin write reals.
    pub style: Style,
    /// The values of typed expressions are not shown.
    pub is_quiet: bool,
    /// Errors are followed by their place.
    pub is_debugging: bool,
    pub load_paths: Vec<PathBuf>,
    /// Each file that is being loaded holds a reference to this, which counts them.
    pub loading: Rc<()>,
}

impl<'a> Runtime<'a> {
    pub fn new(settings: &Settings, command_line_args: Value, host: &'a mut dyn Host) -> Self {
        Self {
            console: Console::new(host, settings.silent, settings.screen),
            globals: Globals::new(command_line_args),
            collector: Collector::default(),
            tracer: Tracer::default(),
            arena: Arena::default(),
            ports: Ports::default(),
            random: settings.seed.map_or_else(fastrand::Rng::new, fastrand::Rng::with_seed),
            access: settings.access,
            signal: limits::signal(),
            style: Style::default(),
            is_quiet: false,
            is_debugging: false,
            load_paths: Vec::new(),
            loading: Rc::new(()),
        }
    }

    /// A procedure that evaluates `datum`, or `None` after saying what is malformed.
    pub fn compile(&mut self, datum: &Datum) -> Result<Option<Value>, Stop> {
        match compile(datum, &mut self.globals) {
            Ok(procedure) => return Ok(Some(procedure)),
            Err(Refusal::Stopped(stop)) => return Err(stop),
            Err(Refusal::Malformed(error)) => self.syntax_error(error),
        }
        Ok(None)
    }

    pub fn syntax_error(&mut self, SyntaxError { position, message, hint }: SyntaxError) {
        let text = format!("* Error line {}: {message}", position.line_number);
        self.console.fail(&text, Some(&position.span), &message, hint);
    }

    /// An error of the evaluator itself. `detail` is for front ends that show more than the message.
    #[cold]
    pub fn evaluation_error(
        &mut self,
        at: &Span,
        message: &str,
        detail: &str,
        hint: Option<String>,
    ) {
        let mut text = format!("* {message}");
        if self.is_debugging {
            text += &format!("\n* Expression located in {at}.");
        }
        self.console.fail(&text, Some(at), &format!("{message} {detail}"), hint);
    }

    /// Says that a global has no value, and gives the value to go on with.
    #[cold]
    pub fn undefined(&mut self, slot: u32, span: &Span) -> Value {
        let name = self.globals.name(slot);
        let message = format!("Variable '{name}' has not been defined.");
        let hint = match name {
            "else" => Some("In cond, write True for else.".to_owned()),
            "define" | "let" | "setq" | ":=" => Some("Write (set name value).".to_owned()),
            "lambda" => Some("Write (proc (name ...) body).".to_owned()),
            "==" => Some("Equality is =.".to_owned()),
            _ if form_names().any(|form| form == name) => {
                Some(format!("{name} is a form, which must come straight after a parenthesis."))
            }
            _ => {
                let keywords = super::keywords().map(|keyword| -> &str { keyword });
                let near = engine::nearest_name(name, self.globals.bound_names().chain(keywords));
                near.map(|near| format!("Did you mean {near}?"))
            }
        };
        self.evaluation_error(span, &message, "", hint);
        Value::Null
    }

    /// Writes out what waits for the files, so that others see it and no failure goes unsaid.
    pub fn flush_files(&mut self) {
        for (path, error) in self.ports.flush() {
            let message = format!("Cannot write {}: {}.", path.display(), text::describe(&error));
            self.console.fail(&format!("* {message}"), None, &message, None);
        }
    }
}
