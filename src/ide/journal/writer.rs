//! The thread that writes a journal. It sleeps until there is an edit.
//!
//! It holds its own copy of the work. From that it rewrites the file when edits have made it long,
//! or after a failed write, whose remains may be anything.

use std::fs::{self, File};
use std::io::{self, Write};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use super::format;
use super::store::{Claim, State, open_private};
use super::work::{Edit, Work};
use crate::text;

/// How long edits gather before they are written. It leaves most of the second to the disk.
const GATHERING: Duration = Duration::from_millis(250);
const RETRY: Duration = Duration::from_secs(2);
/// The file is rewritten when it passes twice its last rewritten size by this much.
const SLACK: usize = 256 << 10;

pub enum Message {
    Edit(Edit),
    Finish { cleanly: bool },
}

pub struct Writer {
    claim: Claim,
    file: File,
    work: Work,
    /// Records not yet written. `None` if the whole file is to be rewritten instead.
    pending: Option<Vec<u8>>,
    /// Bytes that may be appended before a rewrite.
    room: usize,
    failing: bool,
    verdicts: Sender<io::Result<()>>,
}

impl Writer {
    /// Writes `work` at once, so that whatever it was recovered from may be retired.
    pub fn create(claim: Claim, work: Work, verdicts: Sender<io::Result<()>>) -> io::Result<Self> {
        let (path, bytes) = (claim.path(State::Open), format::snapshot(&work));
        let mut file = open_private(&path)?;
        file.write_all(&bytes).inspect_err(|_| drop(fs::remove_file(path)))?;
        let (pending, room) = (Some(Vec::new()), bytes.len() + SLACK);
        Ok(Self { claim, file, work, pending, room, failing: false, verdicts })
    }

    pub fn run(mut self, messages: &Receiver<Message>) {
        let mut due = Some(Instant::now());
        loop {
            let wait =
                due.map_or(Duration::MAX, |due| due.saturating_duration_since(Instant::now()));
            if wait.is_zero() {
                self.commit();
                due = self.failing.then(|| Instant::now() + RETRY);
                continue;
            }
            match messages.recv_timeout(wait) {
                Ok(Message::Edit(edit)) => {
                    self.gather(edit);
                    due.get_or_insert_with(|| Instant::now() + GATHERING);
                }
                Ok(Message::Finish { cleanly }) => {
                    self.commit();
                    return self.claim.release(cleanly.then_some(State::Closed));
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn gather(&mut self, edit: Edit) {
        if let Some(pending) = &mut self.pending {
            format::append(&edit, pending);
        }
        self.pending.take_if(|pending| pending.len() > self.room);
        self.work.apply(edit);
    }

    fn commit(&mut self) {
        let result = match self.pending.take() {
            Some(records) if self.claim.path(State::Open).exists() => self.append(&records),
            _ => self.rewrite(),
        };
        self.pending = result.is_ok().then(Vec::new);
        if std::mem::replace(&mut self.failing, result.is_err()) != result.is_err() {
            let _ = self.verdicts.send(result);
        }
    }

    fn append(&mut self, records: &[u8]) -> io::Result<()> {
        self.room -= records.len();
        self.file.write_all(records)?;
        self.file.sync_all()
    }

    fn rewrite(&mut self) -> io::Result<()> {
        let (path, bytes) = (self.claim.path(State::Open), format::snapshot(&self.work));
        // If the file has been deleted, this gives `save` the permissions to keep.
        open_private(&path)?;
        text::save(&path, &bytes)?;
        self.file = open_private(&path)?;
        self.room = bytes.len() + SLACK;
        Ok(())
    }
}
