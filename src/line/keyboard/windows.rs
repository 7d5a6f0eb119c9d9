//! Standard input on Windows, whose console edits lines and keeps their history by itself.

use std::io::{self, ErrorKind, IsTerminal, Read};
use std::thread;
use std::time::Duration;

use crate::limits::{self, Signal};

const SIGNAL_DELAY: Duration = Duration::from_millis(100);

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
            thread::sleep(SIGNAL_DELAY);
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
        ctrlc::set_handler(move || signal.interrupt()).map_err(io::Error::other)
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
