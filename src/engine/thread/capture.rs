//! A shell command that has no keyboard, and whose output is handed over instead of shown.

use std::io::{self, Read};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::engine::shell_command;
use crate::limits;

/// Runs `command` to its end. If the session is stopped first, all that it started is killed.
pub fn run(command: &str, write: impl FnMut(&str)) -> io::Result<()> {
    let (output, writer) = io::pipe()?;
    let mut shell = shell_command(command);
    shell.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut shell, 0);
    let mut child = shell.spawn()?;
    drop(shell);
    relay(&mut child, output, write)
}

/// Copies a command's output until the command ends or the session is stopped.
fn relay(
    child: &mut Child,
    mut output: io::PipeReader,
    mut write: impl FnMut(&str),
) -> io::Result<()> {
    const TICK: Duration = Duration::from_millis(10);
    let (sender, chunks) = mpsc::sync_channel(1);
    thread::Builder::new().spawn(move || {
        let mut buffer = [0; 8192];
        while let Ok(count @ 1..) = output.read(&mut buffer)
            && sender.send(buffer[..count].to_vec()).is_ok()
        {}
    })?;
    let mut pending = Vec::new();
    while !limits::signal().is_raised() {
        let ended = child.try_wait()?.is_some();
        match chunks.recv_timeout(if ended { TICK * 20 } else { TICK }) {
            Ok(chunk) => {
                pending.extend(chunk);
                let split = pending.utf8_chunks().last().map_or(0, |end| end.invalid().len());
                let whole: Vec<u8> = pending.drain(..pending.len() - split).collect();
                write(&String::from_utf8_lossy(&whole));
            }
            // A job that the command left in the background may hold the pipe for ever.
            Err(_) if ended => {
                write(&String::from_utf8_lossy(&pending));
                return Ok(());
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => thread::sleep(TICK / 10),
        }
    }
    kill(child)?;
    child.wait().map(drop)
}

#[cfg(unix)]
fn kill(child: &mut Child) -> io::Result<()> {
    use rustix::process::{Pid, Signal, kill_process_group};
    kill_process_group(Pid::from_child(child), Signal::KILL).or_else(|_| child.kill())
}

#[cfg(not(unix))]
fn kill(child: &mut Child) -> io::Result<()> {
    child.kill()
}
