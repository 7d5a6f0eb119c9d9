//! Runs the built commands as a user would: piped, or on a pseudo-terminal.

#[cfg(unix)]
mod terminal;

use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;
#[cfg(unix)]
pub use terminal::Terminal;

/// Only a hang takes this long, even on a loaded machine.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// The path of `isetl`, `ifp` or `isis`.
pub fn binary(command: &str) -> &'static str {
    match command {
        "isetl" => env!("CARGO_BIN_EXE_isetl"),
        "ifp" => env!("CARGO_BIN_EXE_ifp"),
        "isis" => env!("CARGO_BIN_EXE_isis"),
        _ => panic!("no command {command}"),
    }
}

/// Whether `condition` came true before patience ran out.
#[must_use]
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !condition() {
        if start.elapsed() > PATIENCE {
            return false;
        }
        thread::sleep(Duration::from_millis(3));
    }
    true
}

/// An empty folder that is both the current folder and the home of the commands run in it.
pub struct Sandbox(TempDir);

/// How a piped command ended.
#[derive(Debug)]
pub struct Run {
    /// Standard output and standard error, as one stream.
    pub output: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, contents).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// `command` with a bare environment, to be adjusted and given to [`pipe`] or `Terminal::start`.
    pub fn command(&self, command: &str, arguments: &[&str]) -> Command {
        self.prepare(Command::new(binary(command)), arguments)
    }

    /// A shell line, in which `$ISETL`, `$IFP` and `$ISIS` are the commands.
    #[cfg(unix)]
    pub fn shell(&self, line: &str) -> Command {
        let mut shell = self.prepare(Command::new("sh"), &["-c", line]);
        shell.envs(["isetl", "ifp", "isis"].map(|name| (name.to_uppercase(), binary(name))));
        shell
    }

    pub fn run(&self, command: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        pipe(self.command(command, arguments), input)
    }

    /// Starts `command` on a terminal of 80 by 25.
    #[cfg(unix)]
    pub fn terminal(&self, command: &str, arguments: &[&str]) -> Terminal {
        Terminal::start(&self.command(command, arguments), 80, 25)
    }

    fn prepare(&self, mut command: Command, arguments: &[&str]) -> Command {
        command.args(arguments).current_dir(self.path()).env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        command.envs([("HOME", self.path()), ("TMPDIR", self.path())]);
        command.envs([("LANG", "C.UTF-8"), ("TERM", "xterm-256color")]);
        command
    }
}

/// Runs `command` to its end with `input` piped in.
pub fn pipe(mut command: Command, input: impl AsRef<[u8]>) -> Run {
    let (mut reader, writer) = io::pipe().unwrap();
    command.stdin(Stdio::piped()).stdout(writer.try_clone().unwrap()).stderr(writer);
    let mut child = command.spawn().unwrap();
    drop(command);
    let (mut keyboard, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // A command may end without reading all of its input.
    thread::spawn(move || drop(keyboard.write_all(&input)));
    let output = thread::spawn(move || {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).map(|_| bytes).unwrap()
    });
    let status = wait(&mut child);
    Run { output: String::from_utf8_lossy(&output.join().unwrap()).into_owned(), status }
}

fn wait(child: &mut Child) -> Option<i32> {
    if !eventually(|| child.try_wait().unwrap().is_some()) {
        child.kill().unwrap();
        panic!("the command did not end");
    }
    child.wait().unwrap().code()
}
