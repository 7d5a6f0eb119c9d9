//! Standard input on Windows, whose console edits lines and keeps their history by itself.

use std::io::{self, ErrorKind, IsTerminal, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use crate::limits::{self, Signal};

const GLANCE: Duration = Duration::from_millis(25);

pub struct Source;

pub struct Waker;

pub fn open() -> io::Result<(Source, Waker)> {
    Ok((Source, Waker))
}

impl Source {
    pub fn read(&mut self, piece: &mut [u8]) -> io::Result<usize> {
        let count = io::stdin().read(piece)?;
        // Ctrl-C ends a console's read as the end of input does, and its signal comes later.
        if count == 0 && io::stdin().is_terminal() {
            thread::sleep(4 * GLANCE);
            if limits::signal().is_raised() {
                return Err(ErrorKind::Interrupted.into());
            }
        }
        Ok(count)
    }

    pub fn is_ready(&self) -> bool {
        false
    }

    pub fn was_woken(&mut self) -> bool {
        false
    }
}

impl Waker {
    /// A read cannot be ended from outside here. The session is left behind when its time is up.
    pub fn wake(&self) {}

    pub fn catch_interrupts(&self, signal: Signal) -> io::Result<()> {
        let pressed = Arc::new(AtomicBool::new(false));
        signal_hook::flag::register(signal_hook::consts::SIGINT, Arc::clone(&pressed))?;
        thread::Builder::new().name("ctrl-c".into()).spawn(move || {
            loop {
                thread::sleep(GLANCE);
                if pressed.swap(false, SeqCst) {
                    signal.interrupt();
                }
            }
        })?;
        Ok(())
    }
}

pub enum RawMode {}

impl RawMode {
    pub fn enter() -> io::Result<Self> {
        Err(ErrorKind::Unsupported.into())
    }
}

pub fn terminal_size() -> Option<(usize, usize)> {
    crossterm::terminal::size().ok().map(|(columns, rows)| (columns.into(), rows.into()))
}
