//! Reads commands, function files and `%IMPORT` files.

use std::path::Path;
use std::rc::Rc;

use super::object::atom;
use super::scanner::{Cursor, Read, ReadError, Scanner};
use super::{Function, Literal, Name};
use crate::engine::{FileLines, Place, Waiting};

pub const COMMANDS: &[&str] =
    &["show", "ed", "del", "dir", "trace", "depth", "exit", "!help", "!history", "!restore"];

const EXTRA: &str = "extra character on line";

pub enum Command {
    Show(Literal, Rc<Function>),
    Define(Definition),
    Edit(Name),
    Delete(Name),
    List(Option<Name>),
    Trace(bool, Vec<Name>),
    /// `None` for anything but a number in range.
    Depth(Option<usize>),
    Help(String),
    History(Name),
    /// With the number of the version, if one is given.
    Restore(Name, Option<u64>),
    Exit,
    Unknown(String),
}

pub struct Definition {
    pub name: Name,
    pub body: Rc<Function>,
    /// As it was written, from `DEF` to `;`.
    pub text: String,
}

/// One name of a `FROM module IMPORT name, ...;`.
pub struct Import {
    pub module: String,
    pub name: String,
}

impl Scanner<'_> {
    /// The next command, if one comes. `start` learns where it is, even if it then fails.
    pub fn next_command(&mut self, start: &mut Option<Place>) -> Read<Option<Command>> {
        *start = None;
        loop {
            self.skip_blanks()?;
            if self.rest().is_empty() {
                if !self.next_line(Waiting::Input) {
                    return Ok(None);
                }
            } else if !self.accept(";") {
                *start = Some(self.place());
                return self.command().map(Some);
            }
        }
    }

    fn command(&mut self) -> Read<Command> {
        let command = if self.word() == "DEF" {
            return self.definition().map(Command::Define);
        } else if self.accept("show") || self.rest().starts_with('<') {
            self.application()?
        } else if self.accept("ed") {
            Command::Edit(self.name()?)
        } else if self.accept("del") {
            Command::Delete(self.name()?)
        } else if self.accept("dir") || self.accept("dir/") {
            Command::List(if self.at_end()? { None } else { Some(self.folder()?) })
        } else if let Some(on) = self.trace_switch() {
            Command::Trace(on, self.separated(Self::name)?)
        } else if self.accept("depth") {
            let depth = atom(&self.argument()?)?.to_count().and_then(|n| i32::try_from(n).ok());
            Command::Depth(depth.and_then(|n| n.try_into().ok()))
        } else if self.accept("exit") {
            Command::Exit
        } else if self.accept("!help") {
            Command::Help(self.argument()?)
        } else if self.accept("!history") {
            Command::History(self.name()?)
        } else if self.accept("!restore") {
            self.restoration()?
        } else {
            Command::Unknown(self.take(self.rest().len()).trim_end().to_owned())
        };
        if self.at_end()? { Ok(command) } else { Err(self.error(EXTRA)) }
    }

    fn at_end(&mut self) -> Read<bool> {
        self.skip_blanks()?;
        Ok(self.rest().is_empty() || self.rest().starts_with(';'))
    }

    /// The rest of the command, whatever it is.
    fn argument(&mut self) -> Read<String> {
        self.skip_blanks()?;
        let command = self.rest().split(';').next().unwrap_or("");
        let bytes = command.find("(*").filter(|&at| at > 0).unwrap_or(command.len());
        Ok(self.take(bytes).trim_end().to_owned())
    }

    /// Unlike a function, a folder may be named by a number or a keyword.
    fn folder(&mut self) -> Read<Name> {
        if self.quoted().is_some() || self.word().is_empty() {
            return self.name();
        }
        Ok(Name { place: Some(self.place()), text: self.take(self.word().len()).to_owned() })
    }

    fn trace_switch(&mut self) -> Option<bool> {
        let after =
            self.rest().strip_prefix("trace").filter(|_| self.word() == "trace")?.trim_start();
        let switch =
            after.split([' ', '\t', ';']).next().filter(|word| matches!(*word, "on" | "off"))?;
        let (on, bytes) = (switch == "on", self.rest().len() - after.len() + switch.len());
        self.take(bytes);
        Some(on)
    }

    fn application(&mut self) -> Read<Command> {
        let argument = self.object()?;
        self.seek("a colon and a function must follow")?;
        if !self.accept(":") {
            return Err(self.error("colon expected"));
        }
        Ok(Command::Show(argument, self.function()?))
    }

    fn restoration(&mut self) -> Read<Command> {
        let name = self.name()?;
        self.skip_blanks()?;
        let version = self.word().parse().ok();
        if version.is_some() {
            self.take(self.word().len());
        }
        Ok(Command::Restore(name, version))
    }

    fn definition(&mut self) -> Read<Definition> {
        let ((name, body), text) = self.record(|scanner| {
            scanner.accept("DEF");
            scanner.open.push("DEF needs its ;");
            let name = scanner.bare_name()?;
            scanner.look_ahead()?;
            if !scanner.accept("AS") {
                return Err(scanner.error("AS expected"));
            }
            let body = scanner.function()?;
            if !scanner.accept(";") {
                return Err(scanner.error(if scanner.rest().is_empty() {
                    "';' expected"
                } else {
                    EXTRA
                }));
            }
            Ok((name, body))
        })?;
        Ok(Definition { name, body, text })
    }
}

/// Reads a file, in which a line end is a blank like any other.
fn read_file<T>(path: &Path, text: &str, read: impl FnOnce(&mut Scanner) -> Read<T>) -> Read<T> {
    let mut lines = FileLines::new(path, text.to_owned());
    let (mut cursor, mut source) = (Cursor::default(), |_| lines.next());
    let mut scanner = Scanner::new(&mut cursor, &mut source);
    scanner.open.push("");
    read(&mut scanner)
}

impl Definition {
    /// `None` if the file is not a function file.
    pub fn of_file(path: &Path, text: &str) -> Read<Option<Self>> {
        read_file(path, text, |scanner| {
            match scanner.look_ahead() {
                Err(stop @ ReadError::Stopped(_)) => return Err(stop),
                Ok(()) if scanner.word() == "DEF" => {}
                _ => return Ok(None),
            }
            let definition = scanner.definition()?;
            scanner.look_ahead()?;
            if scanner.rest().is_empty() { Ok(Some(definition)) } else { Err(scanner.error(EXTRA)) }
        })
    }
}

impl Import {
    pub fn of_file(path: &Path, text: &str) -> Read<Vec<Self>> {
        read_file(path, text, |scanner| {
            let mut imports = Vec::new();
            loop {
                scanner.look_ahead()?;
                if scanner.rest().is_empty() {
                    return Ok(imports);
                }
                scanner.expect("FROM")?;
                let module = scanner.name()?.text;
                scanner.expect("IMPORT")?;
                let names = scanner.separated(Scanner::bare_name)?.into_iter();
                imports.extend(names.map(|name| Self { module: module.clone(), name: name.text }));
                scanner.expect(";")?;
            }
        })
    }
}
