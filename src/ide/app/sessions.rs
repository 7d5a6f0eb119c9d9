//! The interpreters, one for each language, and the input that waits its turn.
//!
//! Only the current one ever runs. The others wait at their prompts and keep their variables.

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crate::engine::thread::{Interpreter, Message, Reply};
use crate::engine::{Input, Inspect, Language, Origin, Prompt, Settings};
use crate::ide::Launch;
use crate::ide::event::Event;

/// For this long a run holds the keys back and is not announced, so that quick answers and quick
/// typing come out in the same order every time.
pub(super) const BRIEF_RUN: Duration = Duration::from_millis(250);
/// How long output is left to gather.
const BATCH: Duration = Duration::from_millis(8);
const RECORD_BYTES: usize = 32 << 20;

pub enum Job {
    /// The next line of the transcript that is marked as queued.
    Typed,
    Region(Region),
}

/// Lines to be echoed and sent, one at each prompt.
pub struct Region {
    pub language: usize,
    pub lines: VecDeque<String>,
    /// The window and the line that the next of them came from.
    pub source: Option<(u32, usize)>,
    /// The prompt for the first line is already on the screen, above the region.
    pub prompted: bool,
    pub started: bool,
}

pub struct RegionLine {
    pub text: String,
    pub source: Option<(u32, usize)>,
    pub is_first: bool,
    /// Its prompt is already on the screen.
    pub prompted: bool,
}

impl Region {
    pub fn next_line(&mut self) -> Option<RegionLine> {
        let (text, source) = (self.lines.pop_front()?, self.source);
        let is_first = !std::mem::replace(&mut self.started, true);
        self.source = source.map(|(window, line)| (window, line + 1));
        Some(RegionLine { text, source, is_first, prompted: is_first && self.prompted })
    }
}

/// What a running program has asked of the user.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question {
    Quit,
    Point,
    FileName,
}

struct Session {
    interpreter: Interpreter,
    /// The prompt that it waits at.
    prompt: Option<Prompt>,
    has_prompted: bool,
    /// All that was sent and answered, as at the classic prompt. `None` once it is too long.
    record: Option<String>,
}

pub struct Sessions {
    pub languages: &'static [&'static dyn Language],
    pub current: usize,
    pub settings: Settings,
    pub(super) jobs: VecDeque<Job>,
    /// With whether it has been put to the user.
    pub(super) question: Option<(Question, bool)>,
    /// For each line that was sent from a file window, by number: the window's id and the line.
    pub(super) sources: BTreeMap<u64, (u32, usize)>,
    /// The lines about tagging and the menu are in the transcript.
    pub(super) greeted: bool,
    /// That of the line that was sent last.
    pub(super) last_number: u64,
    sessions: Vec<Option<Session>>,
    pub(super) memory_limit: usize,
    events: Sender<Event>,
    busy_since: Option<Instant>,
    seconds_shown: Option<u64>,
    next_look: Option<Instant>,
}

impl Sessions {
    pub(super) fn new(launch: &Launch, events: Sender<Event>) -> Self {
        Self {
            languages: launch.languages,
            current: launch.language,
            settings: Settings { screen: true, ..launch.settings.clone() },
            jobs: VecDeque::new(),
            question: None,
            sources: BTreeMap::new(),
            greeted: false,
            sessions: launch.languages.iter().map(|_| None).collect(),
            memory_limit: launch.memory_limit,
            events,
            last_number: 0,
            busy_since: None,
            seconds_shown: None,
            next_look: None,
        }
    }

    pub fn language(&self) -> &'static dyn Language {
        self.languages[self.current]
    }

    fn session(&self) -> Option<&Session> {
        self.sessions[self.current].as_ref()
    }

    fn session_mut(&mut self) -> Option<&mut Session> {
        self.sessions[self.current].as_mut()
    }

    /// Starts the current language's session, unless it has one.
    pub(super) fn start(&mut self) -> io::Result<()> {
        if self.session().is_none() {
            let events = self.events.clone();
            let wake = move || drop(events.send(Event::Wake));
            // The files of the command line are for the first session alone.
            let files = std::mem::take(&mut self.settings.files);
            let settings = Settings { files, ..self.settings.clone() };
            let interpreter =
                Interpreter::start(self.language(), settings, self.memory_limit, wake)?;
            let record = Some(String::new());
            self.sessions[self.current] =
                Some(Session { interpreter, prompt: None, has_prompted: false, record });
            self.busy_since = Some(Instant::now());
        }
        Ok(())
    }

    /// Forgets the current session. True if it ever got as far as a prompt.
    pub(super) fn end(&mut self) -> bool {
        (self.busy_since, self.question) = (None, None);
        self.sessions[self.current].take().is_some_and(|session| session.has_prompted)
    }

    pub(super) fn take_messages(&mut self) -> Vec<Message> {
        let messages =
            self.session_mut().map(|session| session.interpreter.take()).unwrap_or_default();
        self.next_look = (!messages.is_empty()).then(|| Instant::now() + BATCH);
        messages
    }

    /// The prompt at which the current session waits.
    pub fn prompt(&self) -> Option<&Prompt> {
        self.session()?.prompt.as_ref()
    }

    pub(super) fn wait_at(&mut self, prompt: Prompt) {
        if let Some(session) = self.session_mut() {
            (session.prompt, session.has_prompted) = (Some(prompt), true);
        }
    }

    /// The session waits and nothing is left to send.
    pub(super) fn rest(&mut self) {
        self.busy_since = None;
    }

    /// Answers the prompt with a line, and gives the number by which the session will know it.
    pub(super) fn send(&mut self, line: String) -> u64 {
        self.last_number += 1;
        let prompt = self.prompt().map(|prompt| prompt.text.clone()).unwrap_or_default();
        let open = self.record().is_some_and(|text| !text.is_empty() && !text.ends_with('\n'));
        self.note(&format!("{}{prompt}{line}\n", if open { "\n" } else { "" }));
        self.reply(Reply::Input(Input::Line(line, Origin::Typed(self.last_number))));
        self.last_number
    }

    pub fn reply(&mut self, reply: Reply) {
        if self.question.take().is_some() {
            self.busy_since = None;
        }
        self.busy_since.get_or_insert_with(Instant::now);
        if let Some(session) = self.session_mut() {
            session.prompt = None;
            session.interpreter.reply(reply);
        }
    }

    pub(super) fn interrupt(&mut self) {
        self.question = None;
        self.busy_since = Some(Instant::now());
        if self.prompt().is_some() {
            self.reply(Reply::Input(Input::Interrupt));
        } else if let Some(session) = self.session_mut() {
            session.interpreter.interrupt();
        }
    }

    /// `None` unless the session waits at a prompt.
    pub(super) fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(&dyn Inspect) -> T + Send + 'static,
    ) -> Option<T> {
        self.session().filter(|session| session.prompt.is_some())?.interpreter.ask(question)
    }

    /// Adds to the record of the session.
    pub(super) fn note(&mut self, text: &str) {
        if let Some(session) = self.session_mut() {
            session.record.take_if(|record| record.len() + text.len() > RECORD_BYTES);
            session.record.iter_mut().for_each(|record| record.push_str(text));
        }
    }

    pub(super) fn record(&self) -> Option<&str> {
        self.session()?.record.as_deref()
    }

    pub fn is_busy(&self) -> bool {
        self.busy_since.is_some()
    }

    /// Whether the program waits for the user, though not at a prompt.
    pub fn is_asking(&self) -> bool {
        self.question.is_some()
    }

    pub(super) fn is_briefly_busy(&self) -> bool {
        self.is_busy() && self.seconds_running().is_none()
    }

    /// How long the run has lasted, unless it is still brief.
    pub fn seconds_running(&self) -> Option<u64> {
        Some(self.busy_since?.elapsed())
            .filter(|time| *time >= BRIEF_RUN)
            .map(|time| time.as_secs())
    }

    /// How many inputs wait behind the one that runs.
    pub fn waiting(&self) -> usize {
        self.jobs
            .iter()
            .filter(|job| !matches!(job, Job::Region(Region { started: true, .. })))
            .count()
    }

    pub(super) fn clock_has_moved(&mut self) -> bool {
        let seconds = self.seconds_running();
        std::mem::replace(&mut self.seconds_shown, seconds) != seconds
    }

    pub(super) fn due(&self) -> Option<Instant> {
        let tick = self.seconds_shown.map_or(BRIEF_RUN, |seconds| Duration::from_secs(seconds + 1));
        [self.next_look, self.busy_since.filter(|_| !self.is_asking()).map(|since| since + tick)]
            .into_iter()
            .flatten()
            .min()
    }
}
