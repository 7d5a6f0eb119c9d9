//! The lines of a session: first those of its start files, then the keyboard's.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Access, Host, Input, Inspect, Origin, Prompt, Settings};

/// The lines of one file's text, each with its origin.
pub struct FileLines {
    path: Arc<Path>,
    text: String,
    offset: usize,
    line: usize,
}

impl FileLines {
    pub fn new(path: &Path, text: String) -> Self {
        Self { path: path.into(), text, offset: 0, line: 0 }
    }

    pub fn open(access: Access, name: &Path) -> io::Result<Self> {
        access.read_text(name).map(|(path, text)| Self::new(&path, text))
    }
}

impl Iterator for FileLines {
    type Item = (String, Origin);

    fn next(&mut self) -> Option<Self::Item> {
        let line = self.text[self.offset..].split_inclusive('\n').next()?;
        self.offset += line.len();
        self.line += 1;
        let origin = Origin::File { path: self.path.clone(), line: self.line };
        Some((line.trim_end_matches('\n').to_owned(), origin))
    }
}

#[derive(Debug)]
pub enum NextLine {
    Line(String, Origin),
    /// A start file is over. An input may not run on into what follows.
    EndOfFile,
    /// A start file was passed over, for the language to say so.
    Unreadable(PathBuf, io::Error),
    /// Ctrl-C at the prompt.
    Interrupt,
    End,
}

pub struct Lines {
    access: Access,
    unread: VecDeque<PathBuf>,
    file: Option<FileLines>,
    keyboard: bool,
}

impl Lines {
    /// The files of `settings`, then the keyboard unless the run is a batch.
    pub fn new(settings: &Settings) -> Self {
        Self {
            access: settings.access,
            unread: settings.files.iter().cloned().collect(),
            file: None,
            keyboard: !settings.batch,
        }
    }

    /// Only the keyboard is prompted.
    pub fn read(
        &mut self,
        host: &mut dyn Host,
        prompt: &Prompt,
        session: &dyn Inspect,
    ) -> NextLine {
        if self.file.is_none()
            && let Some(name) = self.unread.pop_front()
        {
            match FileLines::open(self.access.for_start_file(&name), &name) {
                Ok(file) => self.file = Some(file),
                Err(error) => return NextLine::Unreadable(name, error),
            }
        }
        match self.file.as_mut().map(Iterator::next) {
            Some(Some((line, origin))) => NextLine::Line(line, origin),
            Some(None) => {
                self.file = None;
                NextLine::EndOfFile
            }
            None if !self.keyboard => NextLine::End,
            None => match host.read_line(prompt, session) {
                Input::Line(line, origin) => NextLine::Line(line, origin),
                Input::Interrupt => NextLine::Interrupt,
                Input::End => {
                    self.keyboard = false;
                    NextLine::End
                }
            },
        }
    }

    /// Drops what is left of the start files, as after Ctrl-C.
    pub fn abandon_files(&mut self) {
        self.file = None;
        self.unread.clear();
    }
}
