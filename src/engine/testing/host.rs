//! The host of a test: it feeds a script's lines and keeps what it is told, off the memory meter.

use std::io;
use std::path::Path;
use std::time::Duration;

use super::{CTRL_C, Outcome, Script};
use crate::engine::{Diagnostic, Host, Input, Inspect, Origin, Prompt, Tone};
use crate::limits::{self, Stop, unmetered};

pub struct ScriptedHost {
    script: Script,
    bytes_read: usize,
    lines_read: u64,
    pub outcome: Outcome,
}

impl ScriptedHost {
    pub fn new(script: Script) -> Self {
        Self { script, bytes_read: 0, lines_read: 0, outcome: Outcome::default() }
    }

    fn has_room(&self) -> bool {
        self.outcome.output.len() < self.script.output_limit
    }
}

impl Host for ScriptedHost {
    fn write(&mut self, _tone: Tone, text: &str) {
        if self.has_room() {
            unmetered(|| self.outcome.output.push_str(text));
        }
        if self.script.interrupt_on.as_ref().is_some_and(|marker| text.contains(marker)) {
            limits::signal().interrupt();
        }
    }

    fn read_line(&mut self, prompt: &Prompt, session: &dyn Inspect) -> Input {
        let memory = limits::memory_used();
        if self.has_room() {
            unmetered(|| {
                self.outcome.prompts.push(prompt.clone());
                self.outcome.memory.push(memory);
            });
        }
        let Some(line) = self.script.input[self.bytes_read..].split_inclusive('\n').next() else {
            if let Some(question) = self.script.last_question.take() {
                question(session);
            }
            return Input::End;
        };
        self.bytes_read += line.len();
        self.lines_read += 1;
        match line.trim_end_matches('\n') {
            CTRL_C => Input::Interrupt,
            text => Input::Line(text.to_owned(), Origin::Typed(self.lines_read)),
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.has_room() {
            unmetered(|| self.outcome.diagnostics.push(diagnostic.clone()));
        }
    }

    fn advise(&mut self, hint: String) {
        unmetered(|| self.outcome.advice.push(hint.clone()));
    }

    fn shell(&mut self, command: &str) -> io::Result<()> {
        self.outcome.commands.push(command.to_owned());
        Ok(())
    }

    fn edit(&mut self, path: &Path) -> io::Result<()> {
        self.outcome.edited.push(path.to_owned());
        Ok(())
    }

    fn pause(&mut self, _time: Duration) -> Result<(), Stop> {
        limits::poll()
    }
}
