//! Opening, writing and closing the files of a program. A write that fails is always an error.

use std::cell::RefCell;
use std::fs::OpenOptions;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::World;
use crate::engine::Tone;
use crate::isetl::input::{OpenFile, Role, Source, Stream};
use crate::isetl::value::{Fault, File, FileState, Outcome, Value};
use crate::limits::{self, Stop};
use crate::text;

const CONSOLE: &str = "CONSOLE";

fn failed_write(file: &File, error: &io::Error) -> Fault {
    Fault::message(format!("Cannot write to '{}': {}", file.name, text::describe(error)))
}

/// Lets `work` use the file's writer. After a failure the bytes are dropped, so it is told once.
fn with_writer(
    file: &File,
    work: impl FnOnce(&mut BufWriter<std::fs::File>) -> io::Result<()>,
) -> Outcome<()> {
    let mut state = file.state.borrow_mut();
    let FileState::Writing(writer) = &mut *state else { return Ok(()) };
    let Err(error) = work(writer) else { return Ok(()) };
    if let FileState::Writing(writer) = std::mem::replace(&mut *state, FileState::Closed) {
        *state = FileState::Writing(BufWriter::new(writer.into_parts().0));
    }
    Err(failed_write(file, &error))
}

/// A DOS name finds its folder. It also finds its file, unless that would be destroyed on a guess.
fn path_to_write(name: &str, truncate: bool) -> PathBuf {
    let existing = text::find_file(Path::new(name)).ok().filter(|_| !truncate);
    let in_folder = || {
        let (folder, file) = name.rsplit_once(['/', '\\'])?;
        Some(text::find_file(Path::new(folder)).ok()?.join(file))
    };
    existing.or_else(in_folder).unwrap_or_else(|| name.into())
}

impl World<'_> {
    /// Opens a file to add to, or with `truncate` to replace.
    pub fn open_for_writing(&self, name: &str, truncate: bool) -> io::Result<std::fs::File> {
        self.settings.access.allow_writing()?;
        let path = path_to_write(name, truncate);
        OpenOptions::new().create(true).write(true).append(!truncate).truncate(truncate).open(path)
    }

    /// Where a file of this name is to be saved whole, if writing is allowed.
    pub fn path_to_replace(&self, name: &str) -> io::Result<PathBuf> {
        self.settings.access.allow_writing().map(|()| path_to_write(name, true))
    }

    fn open_state(&self, name: &str, mode: char) -> io::Result<FileState> {
        let reading = |sources, keyboard| FileState::Reading {
            stream: Stream::new(sources, keyboard, true),
            past_end: false,
        };
        Ok(match (name, mode) {
            (CONSOLE, 'r') => reading(Vec::new(), !self.settings.batch),
            (CONSOLE, _) => FileState::Screen,
            (_, 'r') => {
                let (path, text) = self.settings.access.read_text(Path::new(name))?;
                reading(vec![Source::File(OpenFile::new(name, &path, text, Role::Data))], false)
            }
            _ => FileState::Writing(BufWriter::new(self.open_for_writing(name, mode == 'w')?)),
        })
    }

    /// `mode` is `r`, `w` or `a`. Gives OM if the file cannot be opened.
    pub fn open(&mut self, name: &str, mode: char) -> Outcome {
        self.flush_files()?;
        let state = match self.open_state(name, mode) {
            Ok(state) => state,
            Err(error) if error.kind() == ErrorKind::OutOfMemory => {
                return Err(Stop::OutOfMemory.into());
            }
            Err(error) => {
                limits::poll()?;
                let reason = format!("Cannot open '{name}': {}", text::describe(&error));
                if self.is_refusal(&error) {
                    return Err(Fault::message(reason));
                }
                self.host.advise(reason);
                return Ok(Value::Om);
            }
        };
        let writes = matches!(state, FileState::Writing(_));
        self.files_opened += 1;
        let file = Rc::new(File {
            number: self.files_opened,
            name: name.to_owned(),
            mode,
            state: RefCell::new(state),
        });
        self.writers.extend(writes.then(|| file.clone()));
        Ok(Value::File(file))
    }

    pub fn close(&mut self, file: &File) -> Outcome<()> {
        let flushed = with_writer(file, Write::flush);
        file.state.replace(FileState::Closed);
        flushed
    }

    /// Writes to a file that is open for it, or with `None` to the screen.
    pub fn write(&mut self, file: Option<&File>, text: &str) -> Outcome<()> {
        match file.filter(|file| !matches!(*file.state.borrow(), FileState::Screen)) {
            Some(file) => with_writer(file, |writer| writer.write_all(text.as_bytes()))?,
            None => self.host.write(Tone::Result, text),
        }
        Ok(())
    }

    /// Also closes the files that the program can no longer reach.
    pub fn flush_files(&mut self) -> Outcome<()> {
        let flushed: Vec<_> =
            self.writers.iter().map(|file| with_writer(file, Write::flush)).collect();
        self.writers.retain(|file| file.is_open() && Rc::strong_count(file) > 1);
        flushed.into_iter().collect()
    }
}
