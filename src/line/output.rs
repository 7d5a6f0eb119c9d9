//! Standard output, buffered, yet never more than a moment behind.
//!
//! A helper thread sleeps until the buffer holds something, so a long computation cannot hold back
//! what was printed before it. After a failed write the session is shut down and the rest dropped.

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, Thread};
use std::time::Duration;

use crate::limits::Signal;
use crate::text;

const CAPACITY: usize = 64 << 10;
const LONGEST_DELAY: Duration = Duration::from_millis(15);
/// Of a longer unfinished line, the line editor need not know the start.
const LONGEST_OPEN_LINE: usize = 4 << 10;

#[derive(Clone)]
pub struct Output {
    buffer: Arc<Mutex<Buffer>>,
    /// Outside the lock, which a write to a reader that does not read holds for ever.
    failure: Arc<OnceLock<io::Error>>,
    flusher: Thread,
    is_terminal: bool,
    /// On a terminal, what stands before the cursor.
    open_line: String,
}

struct Buffer {
    bytes: Vec<u8>,
    signal: Signal,
    failure: Arc<OnceLock<io::Error>>,
}

impl Output {
    pub fn start(signal: Signal) -> io::Result<Self> {
        let bytes = Vec::with_capacity(CAPACITY);
        let failure = Arc::default();
        let buffer = Arc::new(Mutex::new(Buffer { bytes, signal, failure: Arc::clone(&failure) }));
        let shared = Arc::clone(&buffer);
        let flusher = thread::Builder::new().name("output".into()).spawn(move || {
            loop {
                thread::park();
                thread::sleep(LONGEST_DELAY);
                lock(&shared).flush();
            }
        })?;
        let (flusher, is_terminal) = (flusher.thread().clone(), io::stdout().is_terminal());
        Ok(Self { buffer, failure, flusher, is_terminal, open_line: String::new() })
    }

    /// Writes a program's text.
    pub fn write(&mut self, text: &str) {
        if !self.is_terminal {
            return self.send(text);
        }
        let shown = text::visible(text);
        self.send(&shown);
        let (ends_a_line, rest) = shown.rsplit_once('\n').map_or((false, &*shown), |p| (true, p.1));
        if ends_a_line {
            self.open_line.clear();
        }
        if self.open_line.len() < LONGEST_OPEN_LINE {
            self.open_line.push_str(&rest[..rest.ceil_char_boundary(LONGEST_OPEN_LINE)]);
        }
    }

    /// Writes `text` as it is, terminal commands included.
    pub fn send(&self, text: &str) {
        let mut buffer = lock(&self.buffer);
        if buffer.bytes.len() + text.len() > CAPACITY {
            buffer.flush();
        }
        if text.len() > CAPACITY {
            return buffer.write_through(text.as_bytes());
        }
        if buffer.bytes.is_empty() {
            self.flusher.unpark();
        }
        buffer.bytes.extend_from_slice(text.as_bytes());
    }

    pub fn flush(&self) {
        lock(&self.buffer).flush();
    }

    /// What stands before the cursor, for whoever is about to end that line.
    pub fn take_open_line(&mut self) -> String {
        if self.open_line.len() >= LONGEST_OPEN_LINE {
            self.write("\n");
        }
        std::mem::take(&mut self.open_line)
    }

    /// Why output was lost, if any was. A reader that has left wants no more, and lost none.
    pub fn failure(&self) -> Option<&io::Error> {
        self.failure.get().filter(|error| error.kind() != ErrorKind::BrokenPipe)
    }
}

fn lock(buffer: &Mutex<Buffer>) -> MutexGuard<'_, Buffer> {
    buffer.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Buffer {
    fn flush(&mut self) {
        let mut bytes = std::mem::take(&mut self.bytes);
        self.write_through(&bytes);
        bytes.clear();
        self.bytes = bytes;
    }

    fn write_through(&mut self, bytes: &[u8]) {
        if !bytes.is_empty()
            && self.failure.get().is_none()
            && let Err(error) = write_patiently(bytes)
        {
            self.failure.get_or_init(|| error);
            self.signal.shut_down();
        }
    }
}

/// Another program may have left the descriptor in non-blocking mode.
fn write_patiently(mut bytes: &[u8]) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    loop {
        let step = match bytes {
            [] => stdout.flush().map(|()| None),
            _ => stdout.write(bytes).map(Some),
        };
        match step {
            Ok(None) => return Ok(()),
            Ok(Some(0)) => return Err(ErrorKind::WriteZero.into()),
            Ok(Some(count)) => bytes = &bytes[count..],
            Err(error)
                if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) =>
            {
                thread::sleep(Duration::from_millis(1));
            }
            Err(error) => return Err(error),
        }
    }
}
