//! The whole state of the IDE, and what events and commands do to it.
//!
//! Nothing here touches a terminal: the view paints this state, and the loop carries out its
//! [`Effect`]s. Each file adds the commands of one subject.

mod assist;
mod backlog;
mod clipboard;
pub mod commands;
mod conversation;
mod editing;
mod export;
mod faults;
mod indenting;
mod input;
mod learning;
pub mod modal;
pub mod plot;
mod recall;
mod recovery;
mod regions;
mod rendering;
mod saving;
mod searching;
mod sending;
pub mod sessions;
pub mod windows;

use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::Launch;
use super::config::Config;
use super::edit::{Editor, FILE_LIMIT, Pos, TooLarge};
use super::event::Event;
use super::journal::Store;
use super::transcript::Transcript;
use crate::engine::{Language, Place, Scope, Tone};
pub use faults::Spot;
use modal::Modal;
use plot::Plot;
use sessions::Sessions;
use windows::Window;

/// Why a command did nothing, for the message row.
#[derive(Debug)]
pub struct Refusal(String);

impl<T: Into<String>> From<T> for Refusal {
    fn from(reason: T) -> Self {
        Self(reason.into())
    }
}

impl From<TooLarge> for String {
    fn from(_: TooLarge) -> Self {
        format!("A file window holds at most {FILE_LIMIT} lines of {FILE_LIMIT} characters")
    }
}

pub type Outcome = Result<(), Refusal>;

/// What only the terminal can do.
#[derive(Debug, PartialEq, Eq)]
pub enum Effect {
    Beep,
    Copy(String),
    Refresh,
    Shell,
    Quit,
}

/// What a part of the screen stands for, to the mouse.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Title,
    Transcript,
    File,
    Tab(usize),
    Plot,
    Variable(String),
    MenuItem(usize, usize),
    ListItem(usize),
}

/// The text of the message row. It lasts until the next key.
pub struct Message {
    pub text: String,
    pub tone: Tone,
}

pub struct App {
    pub transcript: Editor<Transcript>,
    pub windows: Vec<Window>,
    /// The window that is on the screen, if there is any.
    pub shown: usize,
    /// The keys go to that window and not to the transcript.
    pub in_file: bool,
    pub sessions: Sessions,
    pub modal: Option<Modal>,
    pub message: Option<Message>,
    pub plot: Plot,
    /// The contents of the variables pane, while it is open.
    pub variables: Option<Scope>,
    /// The line that the debugger is about to run.
    pub step: Spot,
    /// The opener that the cursor is visiting, and until when.
    pub flash: Option<(Pos, Instant)>,
    pub config: Config,
    /// Where the view last put things, topmost last.
    pub targets: Vec<(Rect, Target)>,
    pub effects: Vec<Effect>,
    /// The screen is out of date.
    pub stale: bool,
    events: Sender<Event>,
    /// Keys that wait for a short run to end.
    held: backlog::Backlog,
    /// Shift is down, so moving selects.
    selecting: bool,
    clipboard: String,
    pattern: String,
    last_failure: Option<Place>,
    failure_told: bool,
    assistant: assist::Assistant,
    recall: recall::Recall,
    keeper: recovery::Keeper,
    windows_opened: u32,
}

impl App {
    /// Starts the session. `store` is where work is journalled.
    pub fn new(
        launch: Launch,
        config: Config,
        store: std::io::Result<Store>,
        events: Sender<Event>,
    ) -> Self {
        let mut app = Self {
            transcript: Editor::new(Transcript::default()),
            windows: Vec::new(),
            shown: 0,
            in_file: false,
            sessions: Sessions::new(&launch, events.clone()),
            modal: None,
            message: None,
            plot: Plot::default(),
            variables: None,
            step: Spot::default(),
            flash: None,
            config,
            targets: Vec::new(),
            effects: Vec::new(),
            stale: true,
            events,
            held: backlog::Backlog::default(),
            selecting: false,
            clipboard: String::new(),
            pattern: String::new(),
            last_failure: None,
            failure_told: false,
            assistant: assist::Assistant::default(),
            recall: recall::Recall::default(),
            keeper: recovery::Keeper::new(store),
            windows_opened: 0,
        };
        for fault in std::mem::take(&mut app.config.faults) {
            app.announce(Tone::Error, &fault);
        }
        app.enter_language(launch.language);
        app.recover(launch.resume);
        for path in &launch.edit {
            let outcome = app.open_path(path);
            app.conclude(outcome);
        }
        app
    }

    /// Does all that is due: takes the session's messages, then the keys that waited.
    pub fn advance(&mut self) {
        self.take_messages();
        self.attend_to_rendering();
        self.release_held();
        self.attend_to_question();
        self.stale |= self.flash.take_if(|flash| flash.1 <= Instant::now()).is_some();
        self.stale |= self.sessions.clock_has_moved();
        self.keep_journal();
    }

    /// How long until [`Self::advance`] is due if no event comes. When idle, it never is.
    pub fn patience(&self) -> Option<Duration> {
        let keys = match self.sessions.is_briefly_busy() {
            true => self.held.deadline(),
            false => self.holds_keys().then(Instant::now),
        };
        let due = [keys, self.sessions.due(), self.flash.map(|flash| flash.1), self.keeper.due()];
        due.into_iter().flatten().min().map(|due| due.saturating_duration_since(Instant::now()))
    }

    /// The file window that has the keys.
    pub fn window(&mut self) -> Option<&mut Window> {
        self.windows.get_mut(self.shown).filter(|_| self.in_file)
    }

    /// The editor that has the keys.
    pub fn editor(&mut self) -> &mut Editor {
        match self.windows.get_mut(self.shown) {
            Some(window) if self.in_file => &mut window.editor,
            _ => &mut self.transcript,
        }
    }

    /// The language of the editor that has the keys.
    fn language(&mut self) -> &'static dyn Language {
        let index = self.window().map(|window| window.language);
        self.sessions.languages[index.unwrap_or(self.sessions.current)]
    }

    pub fn say(&mut self, tone: Tone, text: impl Into<String>) {
        self.message = Some(Message { text: text.into(), tone });
        self.stale = true;
    }

    /// A line of the IDE's own in the transcript.
    fn announce(&mut self, tone: Tone, text: &str) {
        self.transcript.text.end_output_line();
        self.transcript.write(tone, &format!("{text}\n"));
    }

    fn conclude(&mut self, outcome: Outcome) {
        if let Err(Refusal(reason)) = outcome {
            self.say(Tone::Error, reason);
        }
    }
}
