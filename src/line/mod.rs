//! The classic prompt: a session on standard input and output, piped or on a terminal.
//!
//! Piped output is exactly what the language wrote. On a terminal, control characters are spelt
//! out, and lines may be typed with the line editor.

mod editor;
mod host;
mod keyboard;
mod output;

use std::io;

use crate::engine::{Bounds, Ending, Language, Settings};
use crate::limits::Signal;
use crate::text;
use host::ClassicHost;
pub use host::wait_for;
use keyboard::Keyboard;
use output::Output;

/// Runs a session. It finishes with `false` if a batch had a failure, or the input was unreadable.
pub fn run(
    language: &'static dyn Language,
    settings: Settings,
    bounds: Bounds,
    line_editor: bool,
) -> io::Result<Ending<bool>> {
    let signal = Signal::new();
    let output = Output::start(signal)?;
    let (keyboard, waker) = Keyboard::new()?;
    // In a batch there is no prompt to return to, so Ctrl-C ends the process as usual.
    if !settings.batch {
        waker.catch_interrupts(signal)?;
    }
    let profile = language.profile();
    let editor = line_editor.then(|| editor::Editor::new(settings.access));
    let mut host = ClassicHost::new(profile, settings.batch, output.clone(), keyboard, editor);
    let session = move || {
        language.run(&settings, &mut host);
        host.succeeded()
    };
    let ending = bounds.run(signal, || waker.wake(), session)?;
    output.failure().map_or(Ok(ending), |error| Err(lost_output(error)))
}

/// The error that ends a run whose standard output cannot be written.
pub fn lost_output(cause: &io::Error) -> io::Error {
    io::Error::other(format!("cannot write the output: {}", text::describe(cause)))
}
