//! Sessions for the unit tests of every language: scripted input in, all that was said out.
//!
//! Each session has a thread of its own, with the default small stack, under its own limits. A
//! session that never ends fails its test instead of hanging the suite.

pub mod fuzz;
mod host;

use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use super::{Diagnostic, Inspect, Language, Prompt, Settings};
use crate::limits::{self, Signal};
use host::ScriptedHost;

/// A line of input that stands for Ctrl-C at the prompt.
pub const CTRL_C: &str = "\u{3}";

/// Far more than any session needs, even on a loaded machine.
const PATIENCE: Duration = Duration::from_secs(180);

/// All that a session said and asked for.
#[derive(Debug, Default)]
pub struct Outcome {
    /// What was written, in every tone. Prompts are not part of it.
    pub output: String,
    pub diagnostics: Vec<Diagnostic>,
    pub advice: Vec<String>,
    /// One for each request for a line.
    pub prompts: Vec<Prompt>,
    /// The bytes in use at each request for a line.
    pub memory: Vec<usize>,
    /// Shell commands that were asked for. None is run.
    pub commands: Vec<String>,
    /// Files that were to be edited.
    pub edited: Vec<PathBuf>,
}

/// Runs `input` in a silent, fresh session. Line n, from 1, has the origin `Typed(n)`.
pub fn run(language: &'static dyn Language, input: &str) -> Outcome {
    Script::new(language, input).run()
}

type Question = Box<dyn FnOnce(&dyn Inspect) + Send>;

/// A session to be run, for tests that need more than [`run`].
pub struct Script {
    language: &'static dyn Language,
    input: String,
    settings: Settings,
    memory_limit: usize,
    interrupt_on: Option<String>,
    /// How often the watchdog presses Ctrl-C.
    interrupt_every: Option<Duration>,
    /// Output past this many bytes is dropped.
    output_limit: usize,
    last_question: Option<Question>,
}

impl Script {
    pub fn new(language: &'static dyn Language, input: &str) -> Self {
        Self {
            language,
            input: input.to_owned(),
            settings: Settings { silent: true, fresh: true, ..Settings::default() },
            memory_limit: 1 << 30,
            interrupt_on: None,
            interrupt_every: None,
            output_limit: 256 << 20,
            last_question: None,
        }
    }

    /// Changes the settings, which start as silent and fresh.
    pub fn settings(mut self, change: impl FnOnce(&mut Settings)) -> Self {
        change(&mut self.settings);
        self
    }

    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = bytes;
        self
    }

    /// Presses Ctrl-C each time that the program writes `marker`, before the write returns.
    pub fn interrupt_on(mut self, marker: &str) -> Self {
        self.interrupt_on = Some(marker.to_owned());
        self
    }

    /// Runs the session, and puts a question to it when it has used up its input.
    pub fn inspect<T: Send + 'static>(
        mut self,
        question: impl FnOnce(&dyn Inspect) -> T + Send + 'static,
    ) -> T {
        let (sender, answer) = mpsc::channel();
        self.last_question = Some(Box::new(move |session| drop(sender.send(question(session)))));
        self.run();
        answer.try_recv().expect("the session ended before its input did")
    }

    pub fn run(self) -> Outcome {
        let signal = Signal::new();
        let (input, interrupt_every) = (self.input.clone(), self.interrupt_every);
        let (alive, ended) = mpsc::channel::<()>();
        let session = thread::spawn(move || {
            let _alive = alive;
            let (language, settings) = (self.language, self.settings.clone());
            limits::attach(signal, self.memory_limit);
            let mut host = ScriptedHost::new(self);
            language.run(&settings, &mut host);
            host.outcome
        });
        let started = Instant::now();
        let tick = interrupt_every.unwrap_or(PATIENCE);
        while ended.recv_timeout(tick) == Err(RecvTimeoutError::Timeout) {
            if started.elapsed() >= PATIENCE {
                signal.shut_down();
                let fault = if interrupt_every.is_some() { "ignored Ctrl-C" } else { "hung" };
                panic!("the session {fault} on this input:\n{input:.2000}");
            }
            signal.interrupt();
        }
        session.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    }
}
