//! File windows: opening, saving and closing them, and leaving without losing any.

use std::io::ErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::export::Existing;
use super::{App, Effect, Outcome, Refusal};
use crate::engine::Tone;
use crate::ide::edit::{Editor, FileText, Text};
use crate::text::{self, TextFile};

/// What to go on with after a save has succeeded.
type Next = Box<dyn FnOnce(&mut App) -> Outcome>;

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

    fn language_of(&self, path: &Path) -> Option<usize> {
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
        self.ask_file("", |app, path| app.open_path(&path));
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
        let Some(window) = open.map(|index| &mut self.windows[index]) else {
            return self.add_window("", Some(file), &text);
        };
        // The newer text comes in as an edit, so that undo still reaches the older.
        window.editor.any().replace_all(&text)?;
        (window.file, window.saved_version) = (Some(file), window.editor.text.version());
        Ok(())
    }

    /// Gives the keys to the window on the screen.
    pub(super) fn focus_file(&mut self) -> Result<&mut Window, Refusal> {
        self.in_file = !self.windows.is_empty();
        self.window().ok_or("No file is open".into())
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

    /// Saves the file that has the keys, or else the transcript.
    pub(super) fn save(&mut self) -> Outcome {
        if self.in_file { self.save_then(Box::new(|_| Ok(()))) } else { self.save_buffer() }
    }

    pub(super) fn save_as(&mut self) -> Outcome {
        self.save_as_then(Box::new(|_| Ok(())))
    }

    fn save_then(&mut self, next: Next) -> Outcome {
        let window = self.focus_file()?;
        let id = window.id;
        let Some(file) = &window.file else { return self.save_as_then(next) };
        let path = file.path().to_owned();
        if !file.changed_on_disk() {
            return self.write_window(id, path, next);
        }
        let question =
            format!("{} has changed on disk since it was opened.\nOverwrite it?", path.display());
        self.confirm(question, move |app| app.write_window(id, path, next));
        Ok(())
    }

    fn save_as_then(&mut self, next: Next) -> Outcome {
        let id = self.focus_file()?.id;
        self.ask_file("", move |app, path| {
            if !path.is_file() {
                return app.write_window(id, path, next);
            }
            app.confirm(format!("{} exists.\nReplace it?", path.display()), move |app| {
                app.write_window(id, path, next)
            });
            Ok(())
        });
        Ok(())
    }

    /// By id, since a running program may have opened another window while a box was up.
    fn write_window(&mut self, id: u32, path: PathBuf, next: Next) -> Outcome {
        let language = self.language_of(&path);
        self.shown =
            self.windows.iter().position(|window| window.id == id).ok_or("The window is gone")?;
        let window = self.focus_file()?;
        let text = window.editor.text.contents();
        let named = window.file.is_some();
        let file = window.file.get_or_insert_with(|| TextFile::new(&path));
        match if file.path() == path { file.save(&text) } else { file.save_as(&path, &text) } {
            Ok(()) => {
                (window.name, window.saved_version) =
                    (name_of(&path), window.editor.text.version());
                window.language = language.unwrap_or(window.language);
                self.say(Tone::Notice, format!("Saved {}", path.display()));
                return next(self);
            }
            Err(error) if named && error.kind() == ErrorKind::InvalidData => {
                let question = format!(
                    "Cannot save {}: {}.\nSave it in UTF-8?",
                    path.display(),
                    text::describe(&error)
                );
                self.confirm(question, move |app| {
                    let window = app.windows.iter_mut().find(|window| window.id == id);
                    window.and_then(|window| window.file.as_mut()).map(TextFile::use_utf8);
                    app.write_window(id, path, next)
                });
            }
            Err(error) => {
                window.file.take_if(|_| !named);
                self.report_unsaved(&path, &error);
            }
        }
        Ok(())
    }

    /// Offers to save the window that has the keys if it needs it, closes it, and goes on.
    fn close_then(&mut self, next: fn(&mut App) -> Outcome) -> Outcome {
        let window = self.focus_file()?;
        let id = window.id;
        let discard = move |app: &mut App| {
            app.windows.retain(|window| window.id != id);
            app.shown = app.shown.min(app.windows.len().saturating_sub(1));
            app.in_file = !app.windows.is_empty();
            next(app)
        };
        if !window.is_modified() {
            return discard(self);
        }
        let question = format!("Save the changes to {}?", window.name);
        self.choose(question, "yn", move |app, letter| {
            if letter == 'n' {
                return discard(app);
            }
            app.shown = app.windows.iter().position(|window| window.id == id).unwrap_or(app.shown);
            app.save_then(Box::new(discard))
        });
        Ok(())
    }

    pub(super) fn close_file(&mut self) -> Outcome {
        self.close_then(|_| Ok(()))
    }

    pub(super) fn confirm_quit(&mut self) {
        let offer =
            if self.transcript.text.was_used() { "\n\n(s saves the transcript first)" } else { "" };
        self.choose(format!("Really exit?{offer}"), "yns", |app, letter| {
            match letter {
                'y' => return app.leave(),
                's' => app.export_text(app.transcript.text.contents(), Existing::MayGrow, |app| {
                    let outcome = app.leave();
                    app.conclude(outcome);
                }),
                _ => {}
            }
            Ok(())
        });
    }

    fn leave(&mut self) -> Outcome {
        match self.windows.iter().position(Window::is_modified) {
            Some(index) => {
                self.shown = index;
                return self.close_then(App::leave);
            }
            None => self.effects.push(Effect::Quit),
        }
        Ok(())
    }
}
