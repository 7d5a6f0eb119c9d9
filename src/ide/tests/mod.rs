//! Key scripts against the whole IDE, with real sessions and a screen in memory.

mod editing;
mod files;
mod learning;
mod plots;
mod properties;
mod running;
mod scenarios;

use std::fs;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::buffer::Buffer;
use ratatui::style::Modifier;
use tempfile::TempDir;

use super::Launch;
use super::app::modal::Modal;
use super::app::{App, commands};
use super::config::{Abilities, Config};
use super::edit::Text;
use super::event::{Event, Mouse, MouseAction};
use super::journal::Store;
use super::key::{Code, Key};
use super::view::View;
use crate::engine::{Language, Settings};

pub const ABLE: Abilities =
    Abilities { colour: true, mid_tones: true, unicode: true, braille: true };
const LANGUAGES: &[&dyn Language] =
    &[&crate::isetl::Isetl, &crate::ifp::Ifp, &crate::isis::Isis, &running::Fragile];
/// Only a hang takes this long, even on a loaded machine.
const PATIENCE: Duration = Duration::from_secs(120);

struct TestIde {
    app: App,
    view: View,
    terminal: Terminal<TestBackend>,
    events: Receiver<Event>,
    /// For files, the configuration and the journals.
    folder: TempDir,
}

/// The keys of a script, in which `<c-t>` is Ctrl-T and any other character is typed.
fn keys(mut script: &str) -> Vec<Key> {
    let mut keys = Vec::new();
    while let Some(character) = script.chars().next() {
        let named = script.strip_prefix('<').and_then(|rest| rest.split_once('>'));
        let named = named.and_then(|(name, rest)| Some((name.parse().ok()?, rest)));
        let (key, rest) =
            named.unwrap_or((Key::plain(Code::Char(character)), &script[character.len_utf8()..]));
        keys.push(key);
        script = rest;
    }
    keys
}

impl TestIde {
    /// At an empty prompt, with the banner gone.
    fn new() -> Self {
        Self::configured("")
    }

    fn configured(config: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("config.toml"), config).unwrap();
        let mut ide = Self::start(folder, ABLE, false);
        let prompt = super::edit::Pos::new(ide.app.transcript.cursor.line, 0);
        ide.app.transcript.impose_text(Default::default(), prompt, "");
        ide.draw();
        ide
    }

    fn start(folder: TempDir, abilities: Abilities, resume: bool) -> Self {
        let settings = Settings { fresh: true, seed: Some(1), ..Settings::default() };
        let launch = Launch {
            languages: LANGUAGES,
            language: 0,
            settings,
            memory_limit: 256 << 20,
            edit: Vec::new(),
            resume,
        };
        let config = Config::load(Some(folder.path()), abilities, commands::names());
        let (sender, events) = mpsc::channel();
        let app = App::new(launch, config, Ok(Store::at(folder.path().join("journals"))), sender);
        let terminal = Terminal::new(TestBackend::new(80, 25)).unwrap();
        let mut ide = Self { app, view: View::default(), terminal, events, folder };
        ide.settle();
        ide
    }

    /// Ends as if the terminal had closed, and starts again.
    fn restart(self, resume: bool) -> Self {
        drop(self.app);
        Self::start(self.folder, ABLE, resume)
    }

    fn wait_until(&mut self, holds: impl Fn(&App) -> bool) -> &mut Self {
        let start = Instant::now();
        loop {
            self.app.advance();
            if holds(&self.app) {
                return self.draw();
            }
            assert!(start.elapsed() < PATIENCE, "waited in vain:\n{}", self.draw().screen());
            if let Ok(event) =
                self.events.recv_timeout(self.app.patience().unwrap_or(Duration::from_millis(50)))
            {
                self.app.accept(event);
            }
        }
    }

    fn settle(&mut self) -> &mut Self {
        self.wait_until(|app| {
            let is_exporting = matches!(app.modal, Some(Modal::Wait(..)));
            !is_exporting
                && !app.holds_keys()
                && (!app.sessions.is_busy() || app.sessions.is_asking())
        })
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.app.accept(event);
        self.settle()
    }

    /// Presses each key once the one before has had its effect.
    fn press(&mut self, script: &str) -> &mut Self {
        keys(script).into_iter().fold(self, |ide, key| ide.send(Event::Key(key)))
    }

    /// Presses keys whether or not a program runs.
    fn press_meanwhile(&mut self, script: &str) -> &mut Self {
        keys(script).into_iter().for_each(|key| self.app.accept(Event::Key(key)));
        self.wait_until(|app| !app.holds_keys())
    }

    fn paste(&mut self, text: &str) -> &mut Self {
        self.send(Event::Paste(text.to_owned()))
    }

    /// Sends one line, without the cost of a frame for each key.
    fn enter(&mut self, line: &str) -> &mut Self {
        self.paste(line).press("<ret>")
    }

    /// Gives a name in the test's folder to the box that asks for a file.
    fn name_file(&mut self, name: &str) -> &mut Self {
        let path = self.path(name);
        self.enter(path.to_str().unwrap())
    }

    fn mouse(&mut self, action: MouseAction, x: u16, y: u16) -> &mut Self {
        self.send(Event::Mouse(Mouse { action, x, y }))
    }

    fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.terminal.backend_mut().resize(width, height);
        self.draw()
    }

    fn draw(&mut self) -> &mut Self {
        self.terminal.draw(|frame| self.view.draw(frame, &mut self.app)).unwrap();
        if self.app.plot.behind { self.draw() } else { self }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The transcript on one line: `¦` between its lines, and one blank for a prompt's padding.
    fn transcript(&self) -> String {
        let brief = |line: &super::transcript::Line| {
            line.text.split_whitespace().collect::<Vec<_>>().join(" ")
        };
        self.app
            .transcript
            .text
            .lines()
            .iter()
            .map(brief)
            .collect::<Vec<_>>()
            .join(" ¦ ")
            .replace("  ", " ")
    }

    /// The text of the editor that has the keys.
    fn text(&mut self) -> String {
        self.app.editor().text.contents()
    }

    fn file_text(&self) -> String {
        self.app.windows[self.app.shown].editor.text.contents()
    }

    /// Line and byte, from 0.
    fn cursor(&mut self) -> (usize, usize) {
        let cursor = self.app.editor().cursor;
        (cursor.line, cursor.byte)
    }

    /// Column and row, from 0.
    fn cursor_cell(&mut self) -> (u16, u16) {
        self.terminal.get_cursor_position().unwrap().into()
    }

    fn cells(&self) -> &Buffer {
        self.terminal.backend().buffer()
    }

    fn rows(&self) -> Vec<String> {
        let row = |cells: &[ratatui::buffer::Cell]| {
            String::from_iter(cells.iter().map(|cell| cell.symbol()))
        };
        self.cells()
            .content
            .chunks(self.cells().area.width.into())
            .map(|cells| row(cells).trim_end().to_owned())
            .collect()
    }

    fn screen(&self) -> String {
        self.rows().join("\n")
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "{text:?} is not on the screen:\n{}", self.screen());
        self
    }

    #[track_caller]
    fn lacks(&mut self, text: &str) -> &mut Self {
        assert!(!self.screen().contains(text), "{text:?} is on the screen:\n{}", self.screen());
        self
    }

    /// The rows of text, from 1, that are reversed from edge to edge.
    fn reversed_rows(&self) -> Vec<u16> {
        let area = self.cells().area;
        let reversed = |y: &u16| {
            (0..area.width).all(|x| self.cells()[(x, *y)].modifier.contains(Modifier::REVERSED))
        };
        (1..area.height).filter(reversed).collect()
    }

    /// The characters on the screen that have the background of `style`.
    fn marked(&self, style: ratatui::style::Style) -> String {
        self.cells()
            .content
            .iter()
            .filter(|cell| Some(cell.bg) == style.bg)
            .map(|cell| cell.symbol())
            .collect()
    }
}
