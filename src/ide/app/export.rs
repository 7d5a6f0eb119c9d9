//! Writing out the transcript and the picture. No file is replaced unasked.

use std::io;
use std::path::{Path, PathBuf};

use super::{App, Outcome};
use crate::engine::Tone;
use crate::ide::edit::Text;
use crate::ide::html;
use crate::{graphics, text};

/// What may be done to a file that exists.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Existing {
    MayGrow,
    MayBeReplaced,
}

impl App {
    /// Says in a box why `path` could not be written.
    pub(super) fn report_unsaved(&mut self, path: &Path, error: &io::Error) {
        self.notify(format!(
            "Cannot save {}: {}.\nThe text is still here.",
            path.display(),
            text::describe(error)
        ));
    }

    /// Asks for a file, and whether to replace it. `write` is told whether to append instead.
    fn export(
        &mut self,
        suggestion: &str,
        existing: Existing,
        write: impl FnOnce(&Path, bool) -> io::Result<()> + 'static,
        done: impl FnOnce(&mut App) + 'static,
    ) {
        let finish = |app: &mut App, path: PathBuf, append| {
            match write(&path, append) {
                Ok(()) => done(app),
                Err(error) => app.report_unsaved(&path, &error),
            }
            Ok(())
        };
        self.ask_file(suggestion, move |app, path| {
            if !path.is_file() {
                return finish(app, path, false);
            }
            let name = path.display();
            if existing == Existing::MayGrow {
                let question = format!("{name} exists.\nAppend to it, or Replace it?");
                app.choose(question, "ar", |app, letter| finish(app, path, letter == 'a'));
            } else {
                app.confirm(format!("{name} exists.\nReplace it?"), |app| finish(app, path, false));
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
        let write = move |path: &Path, append| match (append, path.is_file()) {
            (true, _) => text::append(path, &text),
            (_, true) => text::save_text(path, &text),
            _ => text::save(path, text.replace('\n', "\r\n").as_bytes()),
        };
        self.export("", existing, write, done);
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
        let page = html::page(&title, self.transcript.text.lines(), &self.plot.figures());
        self.say(Tone::Notice, "End the name in .html, so that a browser opens it");
        let write = move |path: &Path, _| text::save(path, page.as_bytes());
        self.export("", Existing::MayBeReplaced, write, |app| app.notify("HTML written"));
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
        let write = move |path: &Path, _| {
            let contents =
                graphics::file_contents(&picture, path).map_err(|_| io::ErrorKind::OutOfMemory)?;
            text::save(path, &contents)
        };
        self.export("", Existing::MayBeReplaced, write, |app| app.notify("Picture written"));
        Ok(())
    }
}
