//! Makes the contents of an exported file on a thread of its own, since a huge picture takes minutes.

use std::io::{self, ErrorKind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::App;
use super::modal::Modal;
use super::sessions::BRIEF_RUN;
use crate::ide::event::Event;
use crate::limits::{self, Signal, Stop};

pub type Delivery = Box<dyn FnOnce(&mut App, io::Result<Vec<u8>>)>;

/// Work in progress, which stops when this is dropped.
pub struct Rendering {
    signal: Signal,
    contents: Receiver<Result<Vec<u8>, Stop>>,
}

impl Rendering {
    fn finish_within(&self, time: Duration) -> Option<io::Result<Vec<u8>>> {
        match self.contents.recv_timeout(time) {
            Ok(contents) => Some(contents.map_err(|_| ErrorKind::OutOfMemory.into())),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Err(io::Error::other("drawing it failed"))),
        }
    }
}

impl Drop for Rendering {
    fn drop(&mut self) {
        self.signal.shut_down();
    }
}

impl App {
    /// If `make` is not done in a moment, a box asks for patience. Closing it forgets `then`.
    pub(super) fn render(
        &mut self,
        make: impl FnOnce() -> Result<Vec<u8>, Stop> + Send + 'static,
        then: impl FnOnce(&mut App, io::Result<Vec<u8>>) + 'static,
    ) {
        let (signal, (sender, contents)) = (Signal::new(), mpsc::channel());
        let (memory_limit, events) = (self.sessions.memory_limit, self.events.clone());
        let work = move || {
            limits::attach(signal, memory_limit);
            // Nobody listens once the box is closed.
            let _ = sender.send(make());
            let _ = events.send(Event::Wake);
        };
        match thread::Builder::new().name("export".into()).spawn(work) {
            Ok(_) => {
                self.await_rendering(Rendering { signal, contents }, Box::new(then), BRIEF_RUN)
            }
            Err(error) => then(self, Err(error)),
        }
    }

    pub(super) fn attend_to_rendering(&mut self) {
        if let Some(Modal::Wait(rendering, then)) =
            self.modal.take_if(|modal| matches!(modal, Modal::Wait(..)))
        {
            self.await_rendering(rendering, then, Duration::ZERO);
        }
    }

    fn await_rendering(&mut self, rendering: Rendering, then: Delivery, time: Duration) {
        let Some(contents) = rendering.finish_within(time) else {
            return self.modal = Some(Modal::Wait(rendering, then));
        };
        self.stale = true;
        then(self, contents);
    }
}
