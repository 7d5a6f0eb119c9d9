//! A command on a pseudo-terminal, with the screen that a user would see.

use std::io::{ErrorKind, Read, Write};
use std::num::NonZeroU16;
use std::process::Command;

use filedescriptor::FileDescriptor;
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use rustix::process::{Pid, Signal, kill_process};
use rustix::termios::{LocalModes, tcgetattr};

use super::eventually;

pub struct Terminal {
    /// `None` once the terminal is closed.
    line: Option<Line>,
    child: Box<dyn Child + Send + Sync>,
    parser: vt100::Parser,
    received: Vec<u8>,
}

/// No thread holds any of these, so dropping them hangs up.
struct Line {
    master: Box<dyn MasterPty + Send>,
    /// portable-pty's own writer may block, and types Ctrl-D when it is dropped.
    wire: FileDescriptor,
}

fn size(cols: u16, rows: u16) -> PtySize {
    PtySize { rows, cols, ..PtySize::default() }
}

fn count(cells: u16) -> NonZeroU16 {
    NonZeroU16::new(cells).unwrap()
}

impl Terminal {
    /// Starts a command made by a [`super::Sandbox`].
    pub fn start(command: &Command, columns: u16, rows: u16) -> Self {
        let mut builder = CommandBuilder::new(command.get_program());
        builder.args(command.get_args());
        builder.cwd(command.get_current_dir().unwrap());
        builder.env_clear();
        for (name, value) in command.get_envs() {
            value.into_iter().for_each(|value| builder.env(name, value));
        }
        let pair = native_pty_system().openpty(size(columns, rows)).unwrap();
        let child = pair.slave.spawn_command(builder).unwrap();
        let (master, parser) = (pair.master, vt100::Parser::new(count(rows), count(columns), 0));
        let mut wire = FileDescriptor::dup(&master.as_raw_fd().unwrap()).unwrap();
        wire.set_non_blocking(true).unwrap();
        Self { line: Some(Line { master, wire }), child, parser, received: Vec::new() }
    }

    /// Types `keys`: `"\r"` is Return, `"\x03"` Ctrl-C, `"\x1B[A"` Up.
    pub fn send(&mut self, keys: impl AsRef<[u8]>) -> &mut Self {
        let mut rest = keys.as_ref();
        self.wait("the keys to be read", |terminal| {
            match terminal.line.as_mut().unwrap().wire.write(rest) {
                Ok(count) => rest = &rest[count..],
                Err(error) => assert_eq!(error.kind(), ErrorKind::WouldBlock),
            }
            rest.is_empty()
        })
    }

    /// Waits until `text` is on the screen.
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        self.wait(&format!("{text:?}"), |terminal| terminal.screen().contents().contains(text))
    }

    pub fn wait_until(&mut self, what: &str, holds: impl Fn(&vt100::Screen) -> bool) -> &mut Self {
        self.wait(what, |terminal| holds(terminal.screen()))
    }

    /// Waits for the command to end. A signal gives a status that is not 0.
    pub fn wait_for_exit(&mut self) -> u32 {
        self.wait("the command to end", |terminal| terminal.child.try_wait().unwrap().is_some());
        self.receive();
        self.child.wait().unwrap().exit_code()
    }

    /// The screen as of the last wait.
    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// All that the command has written, as of the last wait.
    pub fn received(&self) -> String {
        String::from_utf8_lossy(&self.received).into_owned()
    }

    /// Whether keys reach the command one by one, unechoed.
    pub fn is_raw(&self) -> bool {
        let modes = tcgetattr(&self.line.as_ref().unwrap().wire).unwrap().local_modes;
        !modes.intersects(LocalModes::ICANON | LocalModes::ECHO)
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.receive();
        self.parser.screen_mut().set_size(count(rows), count(columns));
        self.line.as_ref().unwrap().master.resize(size(columns, rows)).unwrap();
        self
    }

    pub fn signal(&mut self, signal: Signal) -> &mut Self {
        let id = self.child.process_id().unwrap().try_into().unwrap();
        kill_process(Pid::from_raw(id).unwrap(), signal).unwrap();
        self
    }

    /// Closes the terminal, as when its window is closed.
    pub fn hang_up(&mut self) -> &mut Self {
        self.line = None;
        self
    }

    fn wait(&mut self, what: &str, mut holds: impl FnMut(&mut Self) -> bool) -> &mut Self {
        let mut held = false;
        let _ = eventually(|| {
            let has_ended = self.child.try_wait().unwrap().is_some();
            let is_quiet = !self.receive();
            held = holds(self);
            held || has_ended && is_quiet
        });
        assert!(held, "waited in vain for {what}. The screen:\n{}", self.screen().contents());
        self
    }

    /// Takes in what has been written, but not for ever. Tells whether there was anything.
    fn receive(&mut self) -> bool {
        let known = self.received.len();
        if let Some(line) = &mut self.line {
            // Both "nothing yet" and "the command has gone" are errors, after what could be read.
            let _ = (&mut line.wire).take(256 << 10).read_to_end(&mut self.received);
        }
        self.parser.process(&self.received[known..]);
        self.received.len() > known
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            self.signal(Signal::KILL);
            let _ = self.child.wait();
        }
    }
}
