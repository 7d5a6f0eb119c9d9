//! The command loop.

mod files;
mod inspect;

use std::rc::Rc;

use super::eval::{Evaluator, Stopped, Tracing};
use super::failure::{Failure, keyword_hint};
use super::function_text::FunctionWriter;
use super::library::{Library, Target};
use super::output::{excerpt, say};
use super::syntax::{Command, Cursor, Form, Function, Literal, Name, ReadError, Scanner};
use super::value::ObjectSink;
use super::{CONTINUATION_PROMPT, PROFILE, PROMPT, representation};
use crate::engine::{
    Access, Host, Lines, NextLine, Place, Prompt, Settings, Sink, Tone, Waiting, help,
};
use crate::limits::{self, Stop};

/// Why a command was not carried out.
enum Trouble {
    Failed(Box<Failure>),
    Stopped(Stopped),
}

impl From<Failure> for Trouble {
    fn from(failure: Failure) -> Self {
        Self::Failed(Box::new(failure))
    }
}

impl From<Stop> for Trouble {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop.into())
    }
}

type Done<T = ()> = Result<T, Trouble>;

pub struct Session<'a> {
    host: &'a mut dyn Host,
    access: Access,
    silent: bool,
    lines: Lines,
    cursor: Cursor,
    library: Library,
    tracing: Tracing,
    /// Where the latest command started.
    place: Option<Place>,
    over: bool,
}

impl<'a> Session<'a> {
    pub fn new(settings: &Settings, host: &'a mut dyn Host) -> Self {
        Self {
            host,
            access: settings.access,
            silent: settings.silent,
            lines: Lines::new(settings),
            cursor: Cursor::default(),
            library: Library::new(settings.access),
            tracing: Tracing::default(),
            place: None,
            over: false,
        }
    }

    pub fn run(&mut self) {
        if !self.silent {
            let version = env!("CARGO_PKG_VERSION");
            self.host.write(
                Tone::Notice,
                &format!("IFP {version}. Type !help for help, exit to leave.\n"),
            );
        }
        while !self.over {
            let done = self.read().and_then(|command| {
                self.library.next_command();
                command.map_or(Ok(()), |command| self.execute(command))
            });
            self.library.tell_complaints(self.host);
            limits::recover();
            match done {
                Ok(()) => {}
                Err(Trouble::Failed(failure)) => failure.tell(self.host),
                Err(Trouble::Stopped(stopped)) => self.abandon(stopped),
            }
        }
    }

    /// The next command, unless a file ends, the input ends or Ctrl-C is pressed first.
    fn read(&mut self) -> Done<Option<Command>> {
        let mut cancelled = false;
        let mut source = |waiting: Waiting| loop {
            let text = match waiting {
                _ if self.silent => "",
                Waiting::Input => PROMPT,
                _ => CONTINUATION_PROMPT,
            };
            let prompt = Prompt { text: text.to_owned(), waiting: waiting.clone() };
            match self.lines.read(self.host, &prompt, &self.library) {
                NextLine::Line(line, origin) => return Some((line, origin)),
                NextLine::Unreadable(file, error) => {
                    Failure::cannot(&format!("read {}", file.display()), &error, None)
                        .tell(self.host);
                    continue;
                }
                NextLine::EndOfFile => {}
                NextLine::Interrupt => cancelled = true,
                NextLine::End => self.over = true,
            }
            return None;
        };
        let read = Scanner::new(&mut self.cursor, &mut source).next_command(&mut self.place);
        if read.is_err() {
            self.cursor.drop_line();
        }
        match read {
            Ok(command) => Ok(command),
            Err(ReadError::Syntax(_)) if cancelled => Ok(None),
            Err(ReadError::Syntax(error)) => Err(Failure::syntax("Input error", *error).into()),
            Err(ReadError::Stopped(stop)) => Err(stop.into()),
        }
    }

    fn abandon(&mut self, Stopped { stop, calls }: Stopped) {
        let place = self.place.take();
        match stop {
            Stop::Shutdown => self.over = true,
            Stop::Interrupted => {
                self.cursor.drop_line();
                self.lines.abandon_files();
                Failure::new("Interrupted".to_owned(), place).followed_by(&calls).tell(self.host);
            }
            Stop::OutOfMemory => {
                Failure::error("out of memory", place).followed_by(&calls).tell(self.host)
            }
        }
    }

    fn execute(&mut self, command: Command) -> Done {
        match command {
            Command::Show(argument, function) => self.show(&argument, &function)?,
            Command::Define(definition) => self.define(definition)?,
            Command::Edit(name) => self.edit(&name)?,
            Command::Delete(name) => self.delete(&name)?,
            Command::List(module) => self.list(module.as_ref())?,
            Command::History(name) => self.history(&name)?,
            Command::Restore(name, version) => self.restore(&name, version)?,
            Command::Trace(on, names) => names.iter().try_for_each(|name| self.trace(on, name))?,
            Command::Depth(Some(depth)) => self.tracing.depth = depth,
            Command::Depth(None) => {
                let message = format!("depth must be integer in range 0..{}", i32::MAX);
                return Err(Failure::error(&message, self.place.take()).into());
            }
            Command::Help(word) => self.host.write(Tone::Notice, &help::answer(&PROFILE, &word)),
            Command::Exit => self.over = self.host.confirm_quit(),
            Command::Unknown(line) => {
                let failure = Failure::new(format!("Unknown command: {line}"), self.place.take());
                return Err(failure.with_hint(command_hint(&line)).into());
            }
        }
        Ok(())
    }

    fn show(&mut self, argument: &Literal, function: &Rc<Function>) -> Done {
        let mut result = representation::object(argument, "", &mut self.library)?;
        if let Some(argument) = result {
            let evaluator = Evaluator::new(self.host, &mut self.library, &self.tracing);
            result = evaluator.apply(function, argument).map_err(|mut stopped| {
                stopped.calls += &self.outermost_exit(function);
                Trouble::Stopped(stopped)
            })?;
        }
        Ok(say(self.host, Tone::Result, |sink| match result {
            Some(value) => sink.laid_out(&value),
            None => sink.put("?\n"),
        })?)
    }

    /// The last line of the trace after a stop. A name has had its line already.
    fn outermost_exit(&mut self, function: &Function) -> String {
        if matches!(function.form, Form::Name(_)) {
            return String::new();
        }
        let (library, depth) = (&mut self.library, self.tracing.depth);
        let text =
            excerpt(|sink| FunctionWriter { sink, library, module: "" }.write(function, depth));
        format!("EXIT>  ? : {text}\n")
    }

    fn trace(&mut self, on: bool, name: &Name) -> Result<(), Stop> {
        let target = self.library.resolve("", &name.text)?;
        let defined = match &target {
            Target::Builtin(..) => true,
            Target::User(path) => self.library.definition(path)?.is_some(),
        };
        self.library.tell_complaints(self.host);
        let was_traced = self.tracing.functions.remove(&target.path());
        if on && defined {
            self.tracing.functions.insert(target.path());
        } else if !defined && (on || !was_traced) {
            not_defined(&target, name).tell(self.host);
        }
        Ok(())
    }
}

fn not_defined(target: &Target, name: &Name) -> Failure {
    Failure::error(&format!("{} not defined", target.label()), name.place.clone())
}

fn command_hint(line: &str) -> Option<String> {
    match line.split([' ', ';']).next()? {
        "trace" => Some("Write trace on NAME or trace off NAME.".to_owned()),
        "help" | "?" => Some("Type !help for help.".to_owned()),
        "quit" | "!quit" | "bye" => Some("Type exit to leave.".to_owned()),
        word => keyword_hint(word)
            .or_else(|| line.contains(':').then(|| format!("Put show before it: show {line:.40}"))),
    }
}
