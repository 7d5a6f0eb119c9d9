//! Saving and closing file windows, and leaving without losing any.

use std::io::ErrorKind;
use std::path::PathBuf;

use super::export::{Existing, cannot_save};
use super::windows::Window;
use super::{App, Effect, Outcome};
use crate::engine::Tone;
use crate::ide::edit::Text;
use crate::text::TextFile;

/// What to go on with after a save has succeeded.
type Next = Box<dyn FnOnce(&mut App) -> Outcome>;

impl App {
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
        self.ask_file(move |app, path| {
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

    /// A failure offers the way round it: another encoding, or another file.
    fn write_window(&mut self, id: u32, path: PathBuf, next: Next) -> Outcome {
        let language = self.language_of(&path);
        let window = self.focus_window(id)?;
        let Err(error) = window.save_as(&path) else {
            window.language = language.unwrap_or(window.language);
            self.say(Tone::Notice, format!("Saved {}", path.display()));
            return next(self);
        };
        let cause = cannot_save(&path, &error);
        if error.kind() == ErrorKind::InvalidData {
            self.confirm(format!("{cause}\nSave it in UTF-8?"), move |app| {
                app.focus_window(id)?.file.iter_mut().for_each(TextFile::use_utf8);
                app.write_window(id, path, next)
            });
        } else {
            let question = format!("{cause}\nThe text is still here. Save it somewhere else?");
            self.confirm(question, move |app| {
                app.focus_window(id)?;
                app.save_as_then(next)
            });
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
            app.focus_window(id)?;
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
