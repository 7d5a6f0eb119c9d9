//! The [`Host`] of the classic prompt and of batch runs.

use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use super::editor::{Completer, Editor};
use super::keyboard::{Keyboard, Silence};
use super::output::Output;
use crate::engine::{
    Diagnostic, Host, Input, Inspect, Origin, Profile, Prompt, Tone, Waiting, complete,
    shell_command,
};
use crate::limits::{self, Stop};
use crate::text;

/// How long a wait may go without a look at the signal.
const GLANCE: Duration = Duration::from_millis(10);

pub struct ClassicHost {
    profile: &'static Profile,
    batch: bool,
    output: Output,
    keyboard: Keyboard,
    editor: Option<Editor>,
    lines_read: u64,
    failed: bool,
}

impl ClassicHost {
    pub fn new(
        profile: &'static Profile,
        batch: bool,
        output: Output,
        keyboard: Keyboard,
        editor: Option<Editor>,
    ) -> Self {
        Self { profile, batch, output, keyboard, editor, lines_read: 0, failed: false }
    }

    pub fn succeeded(&self) -> bool {
        !self.failed
    }

    fn next_line(&mut self, prompt: &Prompt, session: &dyn Inspect) -> Result<String, Silence> {
        // The mode changes first, so that nothing typed in answer to the prompt is echoed twice.
        let raw_mode = self.editor.as_ref().and_then(|_| self.keyboard.enter_raw_mode().ok());
        self.output.write(&prompt.text);
        if let (Some(editor), Some(_raw_mode)) = (&mut self.editor, raw_mode) {
            let completing = matches!(prompt.waiting, Waiting::Input | Waiting::Rest(_));
            let completer: Completer = &|before| complete(self.profile, &session.names(), before);
            let completer = completing.then_some(completer);
            return editor.read_line(&mut self.keyboard, &mut self.output, completer);
        }
        self.keyboard.read_line(|| self.output.flush())
    }

    fn run_command(&mut self, command: &mut Command) -> io::Result<()> {
        // Whatever the command prints ends the line that was open.
        self.output.take_open_line();
        self.output.flush();
        wait_for(command.spawn()?)
    }

    /// Says on standard error, after all output so far, what will make the run fail.
    fn fail(&mut self, complaint: &str) {
        self.failed = true;
        self.output.flush();
        // If even this cannot be written, the status still tells.
        let _ = writeln!(io::stderr(), "{}", text::visible(complaint));
    }
}

impl Drop for ClassicHost {
    fn drop(&mut self) {
        self.output.flush();
    }
}

impl Host for ClassicHost {
    fn write(&mut self, _: Tone, text: &str) {
        self.output.write(text);
    }

    fn read_line(&mut self, prompt: &Prompt, session: &dyn Inspect) -> Input {
        if self.batch && prompt.waiting != Waiting::Data {
            return Input::End;
        }
        match self.next_line(prompt, session) {
            Ok(line) => {
                self.lines_read += 1;
                Input::Line(line, Origin::Typed(self.lines_read))
            }
            Err(Silence::Interrupted) => Input::Interrupt,
            Err(Silence::Ended) => Input::End,
            Err(Silence::Unreadable(error)) => {
                let (command, cause) = (self.profile.command, text::describe(&error));
                self.fail(&format!("{command}: cannot read the input: {cause}"));
                Input::End
            }
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if !self.batch {
            return;
        }
        let place = match diagnostic.place.map(|place| place.origin) {
            Some(Origin::File { path, line }) => format!("{}:{line}", path.display()),
            Some(Origin::Typed(line)) => format!("<stdin>:{line}"),
            None => self.profile.command.to_owned(),
        };
        let hint = diagnostic.hint.map(|hint| format!("\n  hint: {hint}")).unwrap_or_default();
        self.fail(&format!("{place}: {}{hint}", diagnostic.summary));
    }

    fn shell(&mut self, command: &str) -> io::Result<()> {
        self.run_command(&mut shell_command(command))
    }

    fn edit(&mut self, path: &Path) -> io::Result<()> {
        let (usual_editor, file) =
            if cfg!(windows) { ("notepad", "\"%ISETL_FILE%\"") } else { ("vi", "\"$ISETL_FILE\"") };
        let editor = match std::env::var("EDITOR") {
            Ok(editor) if !editor.trim().is_empty() => editor,
            _ if io::stdin().is_terminal() => usual_editor.to_owned(),
            _ => return Err(io::Error::other("EDITOR is not set")),
        };
        // The name travels in a variable, so the shell reads none of it as a command or flag.
        let path = if path.to_string_lossy().starts_with(['-', '+']) {
            &Path::new(".").join(path)
        } else {
            path
        };
        self.run_command(shell_command(&format!("{editor} {file}")).env("ISETL_FILE", path))
    }

    fn pause(&mut self, time: Duration) -> Result<(), Stop> {
        self.output.flush();
        let start = Instant::now();
        while let Some(left) = time.checked_sub(start.elapsed()) {
            limits::poll()?;
            std::thread::sleep(left.min(GLANCE));
        }
        Ok(())
    }
}

/// Waits for a command to end, or ends it with the session. Ctrl-C reaches it by itself.
pub fn wait_for(mut command: Child) -> io::Result<()> {
    let mut nap = GLANCE / 64;
    while command.try_wait()?.is_none() {
        match limits::poll() {
            Err(Stop::Shutdown) => command.kill()?,
            Err(Stop::Interrupted) => limits::signal().interrupt(),
            Ok(()) | Err(Stop::OutOfMemory) => {}
        }
        std::thread::sleep(nap);
        nap = GLANCE.min(nap + nap / 2);
    }
    Ok(())
}
