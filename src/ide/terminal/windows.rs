//! Reads the Windows console, through crossterm.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::Sender;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossterm::event::{self, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::event::{MouseButton, MouseEventKind};

use crate::ide::event::{Event, Mouse, MouseAction};
use crate::ide::key::{Code, Key};

/// Makes Ctrl-Break act as Ctrl-C. While a shell has the console, both are meant for the shell.
#[cfg(windows)]
pub fn watch_signals(events: Sender<Event>) -> io::Result<()> {
    let forward = move || {
        if super::is_ours() {
            let _ = events.send(Event::Key(Key::ctrl('c')));
        }
    };
    ctrlc::set_handler(forward).map_err(io::Error::other)
}

/// Dropping it stops the reading, so that a shell can have the keyboard.
pub struct Keyboard {
    stop: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Keyboard {
    pub fn start(events: Sender<Event>) -> io::Result<Self> {
        let stop = Arc::<AtomicBool>::default();
        let stopped = stop.clone();
        let thread = thread::Builder::new().spawn(move || {
            if read_until(&stopped, &events).is_err() {
                let _ = events.send(Event::Closed);
            }
        })?;
        Ok(Self { stop, thread: Some(thread) })
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        self.stop.store(true, Relaxed);
        self.thread.take().map(JoinHandle::join);
    }
}

fn read_until(stopped: &AtomicBool, events: &Sender<Event>) -> io::Result<()> {
    while !stopped.load(Relaxed) {
        if event::poll(Duration::from_millis(250))? {
            for event in translate(event::read()?) {
                events.send(event).map_err(io::Error::other)?;
            }
        }
    }
    Ok(())
}

fn translate(event: event::Event) -> Vec<Event> {
    match event {
        event::Event::Key(key) if key.kind != KeyEventKind::Release => {
            keys(key).into_iter().map(Event::Key).collect()
        }
        event::Event::Mouse(mouse) => {
            let action = match mouse.kind {
                MouseEventKind::Down(MouseButton::Left) => MouseAction::Click,
                MouseEventKind::Drag(MouseButton::Left) => MouseAction::Drag,
                MouseEventKind::ScrollUp => MouseAction::Wheel(-1),
                MouseEventKind::ScrollDown => MouseAction::Wheel(1),
                _ => return Vec::new(),
            };
            vec![Event::Mouse(Mouse { action, x: mouse.column, y: mouse.row })]
        }
        event::Event::Paste(text) => vec![Event::Paste(text)],
        event::Event::Resize(..) => vec![Event::Resize],
        _ => Vec::new(),
    }
}

fn keys(key: KeyEvent) -> Vec<Key> {
    let held = |modifier| key.modifiers.contains(modifier);
    let (ctrl, alt) = (held(KeyModifiers::CONTROL), held(KeyModifiers::ALT));
    let code = match key.code {
        // AltGr comes as Ctrl and Alt.
        KeyCode::Char(character) if ctrl == alt => return vec![Key::plain(Code::Char(character))],
        KeyCode::Char(character) if ctrl => return vec![Key::ctrl(character.to_ascii_lowercase())],
        KeyCode::Char(character) => {
            return [Code::Escape, Code::Char(character)].map(Key::plain).into();
        }
        KeyCode::F(number) => Code::Function(number),
        KeyCode::Enter => Code::Return,
        KeyCode::Tab | KeyCode::BackTab => Code::Tab,
        KeyCode::Esc => Code::Escape,
        KeyCode::Backspace => Code::Backspace,
        KeyCode::Delete => Code::Delete,
        KeyCode::Insert => Code::Insert,
        KeyCode::Up => Code::Up,
        KeyCode::Down => Code::Down,
        KeyCode::Left => Code::Left,
        KeyCode::Right => Code::Right,
        KeyCode::Home => Code::Home,
        KeyCode::End => Code::End,
        KeyCode::PageUp => Code::PageUp,
        KeyCode::PageDown => Code::PageDown,
        _ => return Vec::new(),
    };
    vec![Key { code, ctrl, shift: held(KeyModifiers::SHIFT) }]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn altgr_types_its_character_and_a_release_does_nothing() {
        let altgr = KeyEvent::new(KeyCode::Char('{'), KeyModifiers::CONTROL | KeyModifiers::ALT);
        assert_eq!(translate(event::Event::Key(altgr)), [Event::Key(Key::plain(Code::Char('{')))]);
        let release = KeyEvent { kind: KeyEventKind::Release, ..altgr };
        assert_eq!(translate(event::Event::Key(release)), []);
    }

    /// On Unix nothing else uses the reader, and this keeps it compiling.
    const _: fn(Sender<Event>) -> io::Result<Keyboard> = Keyboard::start;
}
