//! Reads a Unix terminal and its signals, on a thread that sleeps until there is something to tell.

use std::io::{self, Read, Write};
use std::os::unix::net::UnixStream;
use std::sync::mpsc::Sender;
use std::thread::{self, JoinHandle};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGWINCH};
use signal_hook::iterator::Signals;

use super::decode::Decoder;
use crate::ide::event::Event;

/// How long the rest of an escape sequence may take.
const SEQUENCE_WAIT: Timespec = Timespec { tv_sec: 0, tv_nsec: 25_000_000 };
const PASTE_WAIT: Timespec = Timespec { tv_sec: 2, tv_nsec: 0 };

/// Sends signals as events from now on. Those that the keyboard raises while a shell has the
/// terminal are meant for the shell, and are only caught.
pub fn watch_signals(events: Sender<Event>) -> io::Result<()> {
    let mut signals = Signals::new([SIGWINCH, SIGHUP, SIGTERM, SIGINT, SIGQUIT])?;
    let watch = move || {
        for signal in &mut signals {
            let event = match signal {
                SIGWINCH => Event::Resize,
                SIGINT | SIGQUIT if !super::is_ours() => continue,
                SIGINT => Event::Key(crate::ide::key::Key::ctrl('c')),
                _ => Event::Closed,
            };
            let _ = events.send(event);
        }
    };
    thread::Builder::new().spawn(watch).map(drop)
}

/// Dropping it stops the reading, so that a shell can have the keyboard.
pub struct Keyboard {
    stop: UnixStream,
    thread: Option<JoinHandle<()>>,
}

impl Keyboard {
    pub fn start(events: Sender<Event>) -> io::Result<Self> {
        let (stop, stopped) = UnixStream::pair()?;
        let thread = thread::Builder::new().spawn(move || {
            if read_until(&stopped, &events).is_err() {
                let _ = events.send(Event::Closed);
            }
            let _ = (&stopped).read(&mut [0]);
        })?;
        Ok(Self { stop, thread: Some(thread) })
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        if self.stop.write_all(&[0]).is_ok() {
            self.thread.take().map(JoinHandle::join);
        }
    }
}

/// Fails when the terminal has closed.
fn read_until(stopped: &UnixStream, events: &Sender<Event>) -> io::Result<()> {
    let terminal = io::stdin();
    let (mut decoder, mut buffer) = (Decoder::default(), [0; 4096]);
    loop {
        let wait = if decoder.is_pasting() { &PASTE_WAIT } else { &SEQUENCE_WAIT };
        let mut ready =
            [PollFd::new(stopped, PollFlags::IN), PollFd::new(&terminal, PollFlags::IN)];
        let decoded = match poll(&mut ready, decoder.is_waiting().then_some(wait)) {
            Err(Errno::INTR) => continue,
            Err(error) => return Err(error.into()),
            Ok(0) => decoder.give_up(),
            Ok(_) if !ready[0].revents().is_empty() => return Ok(()),
            Ok(_) => match rustix::io::read(&terminal, &mut buffer) {
                Err(Errno::INTR | Errno::AGAIN) => continue,
                Ok(0) | Err(_) => return Err(io::ErrorKind::UnexpectedEof.into()),
                Ok(count) => decoder.feed(&buffer[..count]),
            },
        };
        for event in decoded {
            events.send(event).map_err(io::Error::other)?;
        }
    }
}
