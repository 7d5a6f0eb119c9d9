//! Standard input on Unix: a wait ends when input comes, or when a [`Waker`] says so.

use std::io::{self, ErrorKind, Read, Write};
use std::os::unix::net::UnixStream;
use std::sync::Arc;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::stdio::{stdin, stdout};
use rustix::termios::{self, InputModes, LocalModes, OptionalActions, SpecialCodeIndex, Termios};
use signal_hook::{consts::SIGINT, iterator::Signals};

use crate::limits::Signal;

pub struct Source(UnixStream);

#[derive(Clone)]
pub struct Waker(Arc<UnixStream>);

pub fn open() -> io::Result<(Source, Waker)> {
    let (near, far) = UnixStream::pair()?;
    near.set_nonblocking(true)?;
    far.set_nonblocking(true)?;
    Ok((Source(near), Waker(Arc::new(far))))
}

impl Source {
    /// Gives [`ErrorKind::Interrupted`] when woken.
    pub fn read(&mut self, piece: &mut [u8]) -> io::Result<usize> {
        let input = stdin();
        poll(&mut [PollFd::new(&input, PollFlags::IN), PollFd::new(&self.0, PollFlags::IN)], None)?;
        if self.was_woken() {
            return Err(ErrorKind::Interrupted.into());
        }
        Ok(rustix::io::read(input, piece)?)
    }

    pub fn is_ready(&self) -> bool {
        poll(&mut [PollFd::new(&stdin(), PollFlags::IN)], Some(&Timespec::default())) == Ok(1)
    }

    /// Whether the waker was used since this was last asked.
    pub fn was_woken(&mut self) -> bool {
        self.0.read(&mut [0; 64]).is_ok()
    }
}

impl Waker {
    pub fn wake(&self) {
        // A socket too full for this byte will wake its reader anyway.
        let _ = (&*self.0).write(&[0]);
    }

    /// From now on Ctrl-C raises `signal`.
    pub fn catch_interrupts(&self, signal: Signal) -> io::Result<()> {
        let (mut interrupts, waker) = (Signals::new([SIGINT])?, self.clone());
        std::thread::Builder::new().name("ctrl-c".into()).spawn(move || {
            for _ in interrupts.forever() {
                signal.interrupt();
                waker.wake();
            }
        })?;
        Ok(())
    }
}

/// While this exists every key arrives at once, unechoed and with no meaning of its own.
pub struct RawMode(Termios);

impl RawMode {
    pub fn enter() -> io::Result<Self> {
        let usual = termios::tcgetattr(stdin())?;
        let mut raw = usual.clone();
        raw.local_modes -=
            LocalModes::ICANON | LocalModes::ECHO | LocalModes::ISIG | LocalModes::IEXTEN;
        raw.input_modes -= InputModes::ICRNL | InputModes::INLCR | InputModes::IXON;
        raw.special_codes[SpecialCodeIndex::VMIN] = 1;
        raw.special_codes[SpecialCodeIndex::VTIME] = 0;
        termios::tcsetattr(stdin(), OptionalActions::Now, &raw)?;
        Ok(Self(usual))
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        // This fails only when the terminal is gone.
        let _ = termios::tcsetattr(stdin(), OptionalActions::Now, &self.0);
    }
}

/// Columns and rows, if the terminal tells them.
pub fn terminal_size() -> Option<(usize, usize)> {
    let size =
        termios::tcgetwinsize(stdout()).ok().filter(|size| size.ws_col > 0 && size.ws_row > 0)?;
    Some((size.ws_col.into(), size.ws_row.into()))
}
