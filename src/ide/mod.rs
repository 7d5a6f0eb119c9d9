//! The full-screen editor: one loop that takes every event, and redraws when something changed.
//!
//! `app` holds the state and the commands, `view` paints them, and `terminal` is the only part
//! that touches the real one. `edit`, `transcript`, `dialog` and `config` are the models beneath.

mod app;
mod config;
mod dialog;
mod edit;
mod event;
mod html;
mod journal;
mod key;
mod terminal;
#[cfg(test)]
mod tests;
mod transcript;
mod view;

use std::io;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use directories::ProjectDirs;

use crate::engine::{Language, Settings, Tone};
use crate::text;
use app::{App, Effect};
use config::Config;
use event::Event;
use terminal::Terminal;
use view::View;

/// The least time between two frames that only show the progress of a run.
const FRAME: Duration = Duration::from_millis(16);

pub struct Launch {
    pub languages: &'static [&'static dyn Language],
    /// The index of the one to start with.
    pub language: usize,
    pub settings: Settings,
    pub memory_limit: usize,
    /// To be opened in windows.
    pub edit: Vec<PathBuf>,
    /// Brings back the last transcript.
    pub resume: bool,
}

/// Runs the editor until the user quits or the terminal closes.
pub fn run(launch: Launch) -> io::Result<()> {
    let folders = ProjectDirs::from("", "", "isetl");
    let config = Config::load(
        folders.as_ref().map(ProjectDirs::config_dir),
        terminal::abilities(),
        app::commands::names(),
    );
    let (sender, events) = mpsc::channel();
    let mut terminal = Terminal::open(sender.clone(), config.mouse)?;
    let mut app = App::new(launch, config, journal::Store::for_user(), sender);
    if serve(&mut app, &mut terminal, &events)? {
        app.close_journal();
    }
    Ok(())
}

/// True if the user quit, and false if the terminal closed.
fn serve(app: &mut App, terminal: &mut Terminal, events: &Receiver<Event>) -> io::Result<bool> {
    let (mut view, mut next_frame, mut touched) = (View::default(), Instant::now(), false);
    loop {
        app.advance();
        for effect in std::mem::take(&mut app.effects) {
            match effect {
                Effect::Quit => return Ok(true),
                Effect::Beep => terminal.beep()?,
                Effect::Copy(text) => terminal.copy(&text)?,
                Effect::Refresh => terminal.refresh()?,
                Effect::Shell => {
                    app.flush_journal();
                    if let Err(error) = terminal.shell(events)? {
                        app.say(
                            Tone::Error,
                            format!("Cannot start a shell: {}", text::describe(&error)),
                        );
                    }
                }
            }
            app.stale = true;
        }
        let at_once = !app.holds_keys() && (touched || !app.sessions.is_busy());
        if app.stale && (at_once || next_frame <= Instant::now()) {
            let start = Instant::now();
            terminal.draw(|frame| view.draw(frame, app))?;
            // A slow terminal gets fewer frames, so that it does not hold the program back.
            next_frame = Instant::now() + FRAME.max(start.elapsed());
        }
        let pause = next_frame.saturating_duration_since(Instant::now());
        let frame = app.stale.then_some(if at_once { Duration::ZERO } else { pause });
        let first = match app.patience().into_iter().chain(frame).min() {
            Some(patience) => events.recv_timeout(patience).ok(),
            None => events.recv().ok(),
        };
        touched = false;
        for event in first.into_iter().chain(events.try_iter()) {
            if event == Event::Closed {
                return Ok(false);
            }
            touched |= event != Event::Wake;
            app.accept(event);
        }
    }
}
