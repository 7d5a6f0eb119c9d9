//! Standard input, as lines or as single characters, with waits that Ctrl-C can end.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "windows.rs")]
mod platform;

use std::collections::VecDeque;
use std::io::{self, ErrorKind};

use crate::limits::{self, Stop};
use crate::text::LineStream;
pub use platform::{RawMode, Waker, terminal_size};

const CTRL_D: u8 = 4;

/// Why there is no input.
#[derive(Debug)]
pub enum Silence {
    Interrupted,
    Ended,
    Unreadable(io::Error),
}

pub struct Keyboard {
    source: platform::Source,
    piece: Vec<u8>,
    lines: LineStream,
    /// For the line editor: bytes that have arrived and were not yet used.
    typed: VecDeque<u8>,
}

impl Keyboard {
    pub fn new() -> io::Result<(Self, Waker)> {
        let (source, waker) = platform::open()?;
        let piece = vec![0; 64 << 10];
        Ok((Self { source, piece, lines: LineStream::default(), typed: VecDeque::new() }, waker))
    }

    /// `before_waiting` is called if the line has not arrived yet.
    pub fn read_line(&mut self, before_waiting: impl Fn()) -> Result<String, Silence> {
        loop {
            check_signal()?;
            if let Some(line) = self.lines.next_line() {
                return Ok(line);
            }
            if self.lines.has_ended() {
                return Err(Silence::Ended);
            }
            // Decoding and scanning make several copies of a line.
            if self.lines.unfinished_bytes() > limits::memory_limit() / 8 {
                let cause = "a line is too long for the memory limit";
                return Err(Silence::Unreadable(io::Error::new(ErrorKind::OutOfMemory, cause)));
            }
            before_waiting();
            match self.read_piece()? {
                0 => self.lines.finish(),
                count => self.lines.feed(&self.piece[..count]),
            }
        }
    }

    /// Starts reading single characters, until the result is dropped.
    pub fn enter_raw_mode(&mut self) -> io::Result<RawMode> {
        if self.source.was_woken() {
            self.typed.clear();
        }
        // The terminal forgets a Ctrl-D that was typed ahead when its mode changes.
        while self.source.is_ready() {
            match self.source.read(&mut self.piece)? {
                0 => {
                    self.typed.push_back(CTRL_D);
                    break;
                }
                count => self.typed.extend(&self.piece[..count]),
            }
        }
        RawMode::enter()
    }

    /// A byte that is no part of a UTF-8 character is taken as Latin-1.
    pub fn read_character(&mut self) -> Result<char, Silence> {
        loop {
            let start: Vec<u8> = self.typed.iter().copied().take(4).collect();
            let valid = start.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
            if let Some(character) = valid {
                self.typed.drain(..character.len_utf8());
                return Ok(character);
            }
            if str::from_utf8(&start).is_err_and(|error| error.error_len().is_some()) {
                self.typed.pop_front();
                return Ok(start[0].into());
            }
            match self.read_piece()? {
                0 => return Err(Silence::Ended),
                count => self.typed.extend(&self.piece[..count]),
            }
        }
    }

    pub fn typed_ahead(&self) -> &VecDeque<u8> {
        &self.typed
    }

    fn read_piece(&mut self) -> Result<usize, Silence> {
        loop {
            check_signal()?;
            match self.source.read(&mut self.piece) {
                Err(error)
                    if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
                result => return result.map_err(Silence::Unreadable),
            }
        }
    }
}

fn check_signal() -> Result<(), Silence> {
    match limits::poll() {
        Err(Stop::Interrupted) => Err(Silence::Interrupted),
        Err(Stop::Shutdown) => Err(Silence::Ended),
        // The next line may be the one that frees the memory.
        Ok(()) | Err(Stop::OutOfMemory) => Ok(()),
    }
}
