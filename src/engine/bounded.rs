//! Runs a session on a thread of its own, within a memory limit and a time limit.

use std::io;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::limits::{self, Signal};

pub const SESSION_STACK: usize = 16 << 20;
/// How long a session may take to obey a shutdown before it is left behind.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub memory: usize,
    /// By the clock on the wall, since waiting must end too.
    pub time: Option<Duration>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Ending<T> {
    Finished(T),
    OutOfTime(Duration),
    /// The panic hook has already said where.
    Panicked,
}

impl Bounds {
    /// When the time is up, shuts `signal` down and calls `wake`, for a session that is waiting.
    pub fn run<T: Send + 'static>(
        self,
        signal: Signal,
        wake: impl FnOnce(),
        session: impl FnOnce() -> T + Send + 'static,
    ) -> io::Result<Ending<T>> {
        let (sender, result) = mpsc::channel();
        thread::Builder::new().name("session".into()).stack_size(SESSION_STACK).spawn(
            move || {
                limits::attach(signal, self.memory);
                drop(sender.send(session()));
            },
        )?;
        let time = self.time.unwrap_or(Duration::MAX);
        Ok(match result.recv_timeout(time) {
            Ok(value) => Ending::Finished(value),
            Err(RecvTimeoutError::Disconnected) => Ending::Panicked,
            Err(RecvTimeoutError::Timeout) => {
                signal.shut_down();
                wake();
                drop(result.recv_timeout(GRACE));
                Ending::OutOfTime(time)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run<T: Send + 'static>(time: Option<Duration>, session: fn() -> T) -> Ending<T> {
        Bounds { memory: 1 << 20, time }.run(Signal::new(), || (), session).unwrap()
    }

    #[test]
    fn a_session_finishes_runs_out_of_time_or_panics() {
        assert_eq!(run(None, limits::memory_limit), Ending::Finished(1 << 20));
        let moment = Duration::from_millis(1);
        let endless = || while limits::poll().is_ok() {};
        assert_eq!(run(Some(moment), endless), Ending::OutOfTime(moment));
        let broken = || std::panic::resume_unwind(Box::new(()));
        assert_eq!(run::<()>(None, broken), Ending::Panicked);
    }
}
