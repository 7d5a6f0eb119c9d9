//! Writing out the transcript and the picture. No file is replaced unasked.

use std::io;
use std::path::{Path, PathBuf};

use super::{App, Outcome};
use crate::engine::Tone;
use crate::ide::edit::Text;
use crate::ide::html;
use crate::limits::Stop;
use crate::{graphics, text};

/// What may be done to a file that exists.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Existing {
    MayGrow,
    MayBeReplaced,
}

pub(super) fn cannot_save(path: &Path, error: &io::Error) -> String {
    format!("Cannot save {}: {}.", path.display(), text::describe(error))
}

impl App {
    /// Asks for a file, and whether to replace it. `write` is told whether to append instead.
    fn ask_destination(
        &mut self,
        existing: Existing,
        write: impl FnOnce(&mut App, PathBuf, bool) + 'static,
    ) {
        let go_on = |app: &mut App, path, append| {
            write(app, path, append);
            Ok(())
        };
        self.ask_file(move |app, path| {
            if !path.is_file() {
                return go_on(app, path, false);
            }
            let name = path.display();
            if existing == Existing::MayGrow {
                let question = format!("{name} exists.\nAppend to it, or Replace it?");
                app.choose(question, "ar", |app, letter| go_on(app, path, letter == 'a'));
            } else {
                app.confirm(format!("{name} exists.\nReplace it?"), |app| go_on(app, path, false));
            }
            Ok(())
        });
    }

    /// A new file gets the classic CR LF line ends. An old one keeps its form.
    pub(super) fn export_text(
        &mut self,
        text: String,
        existing: Existing,
        done: impl FnOnce(&mut App) + 'static,
    ) {
        self.ask_destination(existing, move |app, path, append| {
            let written = match (append, path.is_file()) {
                (true, _) => text::append(&path, &text),
                (_, true) => text::save_text(&path, &text),
                _ => text::save(&path, text.replace('\n', "\r\n").as_bytes()),
            };
            match written {
                Ok(()) => done(app),
                Err(error) => app.notify(cannot_save(&path, &error)),
            }
        });
    }

    /// `make` gives the contents for a file of that name.
    fn export_rendered(
        &mut self,
        make: impl FnOnce(&Path) -> Result<Vec<u8>, Stop> + Send + 'static,
        success: &'static str,
    ) {
        self.ask_destination(Existing::MayBeReplaced, move |app, path, _| {
            let name = path.clone();
            app.render(
                move || make(&name),
                move |app, contents| match contents.and_then(|bytes| text::save(&path, &bytes)) {
                    Ok(()) => app.notify(success),
                    Err(error) => app.notify(cannot_save(&path, &error)),
                },
            );
        });
    }

    pub(super) fn save_buffer(&mut self) -> Outcome {
        self.export_text(self.transcript.text.contents(), Existing::MayGrow, |app| {
            app.notify("Buffer written")
        });
        Ok(())
    }

    pub(super) fn save_record(&mut self) -> Outcome {
        let record = self.sessions.record().ok_or("The session has printed too much to be kept")?;
        self.export_text(record.to_owned(), Existing::MayBeReplaced, |app| {
            app.notify("Record written")
        });
        Ok(())
    }

    pub(super) fn export_html(&mut self) -> Outcome {
        let title = format!("{} transcript", self.sessions.language().profile().name);
        let (lines, figures) = (self.transcript.text.lines().to_vec(), self.plot.figures());
        self.say(Tone::Notice, "End the name in .html, so that a browser opens it");
        let page = move |_: &Path| html::page(&title, &lines, &figures).map(String::into_bytes);
        self.export_rendered(page, "HTML written");
        Ok(())
    }

    pub(super) fn save_picture(&mut self) -> Outcome {
        let picture = Some(&self.plot.picture)
            .filter(|picture| !picture.is_blank())
            .ok_or("Nothing has been drawn")?
            .clone();
        self.say(
            Tone::Notice,
            "End the name in .svg or .png for an image. Any other name gives a graph file",
        );
        self.export_rendered(
            move |name| graphics::file_contents(&picture, name),
            "Picture written",
        );
        Ok(())
    }
}
