//! File windows: opening them, and going from one to another.

use std::io::{self, ErrorKind};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::{App, Outcome, Refusal};
use crate::engine::Tone;
use crate::ide::edit::{Editor, FileText, Text};
use crate::text::{self, TextFile};

pub struct Window {
    pub id: u32,
    pub name: String,
    pub language: usize,
    pub editor: Editor<FileText>,
    pub(super) file: Option<TextFile>,
    saved_version: u64,
    /// The line and bytes of an error, and the version of the text that it was found in.
    fault: Option<(usize, Range<usize>, u64)>,
}

impl Window {
    pub fn is_modified(&self) -> bool {
        self.editor.text.version() != self.saved_version
    }

    /// Writes the text to `path`, which from then on is the window's file.
    pub(super) fn save_as(&mut self, path: &Path) -> io::Result<()> {
        let mut file = self.file.clone().unwrap_or_else(|| TextFile::new(path));
        file.save_as(path, &self.editor.text.contents())?;
        (self.file, self.name) = (Some(file), name_of(path));
        self.saved_version = self.editor.text.version();
        Ok(())
    }

    /// The file's path, from any folder.
    pub(super) fn place(&self) -> Option<PathBuf> {
        identity(self.file.as_ref()?.path())
    }

    pub(super) fn mark_fault(&mut self, line: usize, bytes: Range<usize>) {
        self.fault = Some((line, bytes, self.editor.text.version()));
    }

    /// The line and bytes of the last error, until the text changes.
    pub fn fault(&self) -> Option<(usize, Range<usize>)> {
        let (line, bytes, version) = self.fault.clone()?;
        (version == self.editor.text.version()).then_some((line, bytes))
    }
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

fn identity(path: &Path) -> Option<PathBuf> {
    path.canonicalize().or_else(|_| std::path::absolute(path)).ok()
}

impl App {
    pub(super) fn window_of(&self, path: &Path) -> Option<usize> {
        let wanted = identity(path)?;
        self.windows.iter().position(|window| window.place().as_ref() == Some(&wanted))
    }

    pub(super) fn language_of(&self, path: &Path) -> Option<usize> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        self.sessions
            .languages
            .iter()
            .position(|language| language.profile().extensions.contains(&extension.as_str()))
    }

    /// Opens a window on `text`, and gives it the keys.
    pub(super) fn add_window(&mut self, name: &str, file: Option<TextFile>, text: &str) -> Outcome {
        let editor = Editor::new(FileText::new(text)?);
        let path = file.as_ref().map(TextFile::path);
        let language =
            path.and_then(|path| self.language_of(path)).unwrap_or(self.sessions.current);
        let name = path.map_or(name.to_owned(), name_of);
        self.windows_opened += 1;
        self.windows.push(Window {
            id: self.windows_opened,
            name,
            language,
            editor,
            file,
            saved_version: 0,
            fault: None,
        });
        (self.shown, self.in_file) = (self.windows.len() - 1, true);
        Ok(())
    }

    pub(super) fn new_file(&mut self) -> Outcome {
        self.add_window(&format!("untitled-{}", self.windows_opened + 1), None, "")
    }

    pub(super) fn open_file(&mut self) -> Outcome {
        self.ask_file(|app, path| app.open_path(&path));
        Ok(())
    }

    /// A file that does not exist is made by the first save.
    pub(super) fn open_path(&mut self, path: &Path) -> Outcome {
        match text::find_file(path) {
            Ok(found) => self.open_existing(&found),
            Err(error) if error.kind() == ErrorKind::NotFound && self.window_of(path).is_none() => {
                self.say(Tone::Notice, format!("{} is a new file", path.display()));
                self.add_window("", Some(TextFile::new(path)), "")
            }
            Err(_) => self.open_existing(path),
        }
    }

    pub(super) fn open_existing(&mut self, path: &Path) -> Outcome {
        let open = self.window_of(path);
        if let Some(index) = open {
            (self.shown, self.in_file) = (index, true);
            let window = &self.windows[index];
            if window.is_modified() || !window.file.as_ref().is_some_and(TextFile::changed_on_disk)
            {
                return Ok(());
            }
        }
        let cannot = |error| format!("Cannot open {}: {}", path.display(), text::describe(&error));
        let (file, text) = TextFile::open(path).map_err(cannot)?;
        self.admit_guess(&file);
        let Some(window) = open.map(|index| &mut self.windows[index]) else {
            return self.add_window("", Some(file), &text);
        };
        // The newer text comes in as an edit, so that undo still reaches the older.
        window.editor.any().replace_all(&text)?;
        (window.file, window.saved_version) = (Some(file), window.editor.text.version());
        Ok(())
    }

    /// No file names its code page, so the user is told which one was taken.
    pub(super) fn admit_guess(&mut self, file: &TextFile) {
        if let Some(encoding) = file.guessed_encoding() {
            let name = name_of(file.path());
            self.say(Tone::Notice, format!("{name} is not in UTF-8, and was read as {encoding}"));
        }
    }

    /// Gives the keys to the window on the screen.
    pub(super) fn focus_file(&mut self) -> Result<&mut Window, Refusal> {
        self.in_file = !self.windows.is_empty();
        self.window().ok_or("No file is open".into())
    }

    /// By id, since a running program may have opened another window while a box was up.
    pub(super) fn focus_window(&mut self, id: u32) -> Result<&mut Window, Refusal> {
        self.shown =
            self.windows.iter().position(|window| window.id == id).ok_or("The window is gone")?;
        self.focus_file()
    }

    /// From the transcript to each file in turn, and back.
    pub(super) fn next_window(&mut self) -> Outcome {
        if !self.in_file {
            self.focus_file()?;
        } else if self.shown + 1 < self.windows.len() {
            self.shown += 1;
        } else {
            (self.shown, self.in_file) = (0, false);
        }
        Ok(())
    }
}
