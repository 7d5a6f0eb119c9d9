//! What a session may ask of its front end.

use std::io;
use std::path::Path;
use std::time::Duration;

use super::{Diagnostic, Inspect, Origin};
use crate::graphics;
use crate::limits::Stop;

/// What a piece of output is, so that a screen can colour it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    /// Values, and whatever the program writes.
    Result,
    Error,
    /// The system speaking: banner, replies to directives, traces.
    Notice,
}

/// What the next line is wanted for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Waiting {
    /// A new input. Nothing is running.
    #[default]
    Input,
    /// The rest of an input. The text says what is still open, for the message row.
    Rest(String),
    /// Data for a running program.
    Data,
    /// A debugger command. The origin is that of the line about to run.
    Step(Option<Origin>),
    /// Nothing: after a syntax error all is discarded until this line is sent.
    Reset(&'static str),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prompt {
    /// For the host to show, padding included. Empty where the language shows none.
    pub text: String,
    pub waiting: Waiting,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// One line, without its line end.
    Line(String, Origin),
    /// Ctrl-C at the prompt.
    Interrupt,
    /// No more input will come.
    End,
}

/// The answer to `get_coord`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pick {
    /// A pixel of the virtual screen, from its top left corner.
    pub pixel: (i32, i32),
    /// `None` for a mouse click.
    pub key: Option<char>,
}

/// The defaults are those of a front end that has no screen.
pub trait Host {
    /// Never fails. A host that can no longer write says so itself and shuts the session down.
    fn write(&mut self, tone: Tone, text: &str);

    /// Shows the prompt and waits. Meanwhile the host may put questions to `session`.
    fn read_line(&mut self, prompt: &Prompt, session: &dyn Inspect) -> Input;

    /// Called once for each failure, after its text was written. Warnings are not failures.
    fn report(&mut self, diagnostic: Diagnostic);

    /// Advice about an input that did not fail, such as a misspelt name that gave OM.
    fn advise(&mut self, _hint: String) {}

    /// Runs a shell command to its end, with its output after all that was written so far.
    fn shell(&mut self, command: &str) -> io::Result<()>;

    /// Lets the user edit a file. A screen opens a window and returns at once.
    fn edit(&mut self, path: &Path) -> io::Result<()>;

    /// Shows all that was written and drawn, then waits.
    fn pause(&mut self, time: Duration) -> Result<(), Stop>;

    /// Whether a request to quit may go ahead.
    fn confirm_quit(&mut self) -> bool {
        true
    }

    /// A change that the language has made to its own picture, for the host's copy.
    fn draw(&mut self, _change: &graphics::Change) {}

    /// Lets the user choose a point. `None` means no screen: the language reads a character.
    fn pick_point(&mut self) -> Result<Option<Pick>, Stop> {
        Ok(None)
    }

    /// `None` if the user cancels or cannot be asked.
    fn ask_file_name(&mut self) -> Option<String> {
        None
    }
}
