//! Keeps a copy of unsaved work on disk, so that a crash or a power cut loses a second at most.
//!
//! The editor tells its [`Journal`] each change and never waits for the disk. A [`Store`] is the
//! folder of a user's journals. Nothing here knows of terminals; `docs/files.md` gives the format.

mod format;
mod store;
mod work;
mod writer;

use std::collections::BTreeMap;
use std::io;
use std::sync::mpsc::{Receiver, Sender};
use std::thread::JoinHandle;

pub use store::{Saved, Store};
use work::{Edit, Splice};
pub use work::{Line, Window, Work};
use writer::Message;

/// The journal of this process. Dropped without [`Journal::close`], it is offered at the next start.
pub struct Journal {
    messages: Sender<Message>,
    verdicts: Receiver<io::Result<()>>,
    writer: Option<JoinHandle<()>>,
    /// As last told, so that only differences are written.
    windows: BTreeMap<u32, Window>,
}

impl Journal {
    /// Replaces `removed` lines of the transcript, from line `at` on, by `lines`.
    pub fn splice(&self, at: usize, removed: usize, lines: Vec<Line>) {
        self.record(Edit::Transcript(Splice { at, removed, lines }));
    }

    /// The present state of a window with unsaved changes.
    pub fn set_window(&mut self, id: u32, now: Window) {
        let known = self.windows.get(&id);
        let splice = Splice::between(known.map_or(&[], |known| &known.lines), &now.lines);
        if known.is_none_or(|known| known.path != now.path) || !splice.changes_nothing() {
            self.record(Edit::Window { id, path: now.path.clone(), splice });
        }
        if known.and_then(|known| known.fingerprint) != now.fingerprint {
            self.record(Edit::Seen { id, fingerprint: now.fingerprint });
        }
        self.windows.insert(id, now);
    }

    /// The window was saved or closed.
    pub fn drop_window(&mut self, id: u32) {
        if self.windows.remove(&id).is_some() {
            self.record(Edit::DropWindow(id));
        }
    }

    pub fn set_language(&self, command: &str) {
        self.record(Edit::Language(command.to_owned()));
    }

    /// How the last write went, if that is news. A writer that fails keeps trying, and forgets nothing.
    pub fn take_verdict(&self) -> Option<io::Result<()>> {
        self.verdicts.try_iter().last()
    }

    /// Ends the journal after a normal exit. It stays for `--resume`.
    pub fn close(mut self) {
        self.finish(true);
    }

    fn record(&self, edit: Edit) {
        // The writer outlives its journal, unless it has panicked.
        let _ = self.messages.send(Message::Edit(edit));
    }

    fn finish(&mut self, cleanly: bool) {
        if let Some(writer) = self.writer.take() {
            let _ = self.messages.send(Message::Finish { cleanly });
            let _ = writer.join();
        }
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        self.finish(false);
    }
}

#[cfg(test)]
mod tests;
