//! Incremental search, replacing, and going to a line.

use super::modal::Modal;
use super::{App, Outcome};
use crate::engine::Tone;
use crate::ide::dialog::Field;
use crate::ide::edit::Pos;
use crate::ide::edit::search::{self, Direction};
use crate::ide::key::{Code, Key};

impl App {
    pub(super) fn find(&mut self) -> Outcome {
        self.modal = Some(Modal::Search(Field::new(""), self.editor().cursor));
        Ok(())
    }

    /// What is sought in a transcript is nearly always above the cursor.
    fn usual_direction(&self) -> Direction {
        if self.in_file { Direction::Forward } else { Direction::Backward }
    }

    /// Selects the next match from `start`.
    fn select_match(&mut self, start: Pos, direction: Direction) -> Outcome {
        let pattern = self.pattern.clone();
        if pattern.is_empty() {
            return Err("Type the text to look for".into());
        }
        let editor = self.editor();
        let found = search::find(&editor.text, &pattern, start, direction);
        let (from, to) = found.ok_or_else(|| format!("Not found: {pattern}"))?;
        editor.select(from, to);
        Ok(())
    }

    pub(super) fn search_from(&mut self, pattern: String, origin: Pos) {
        self.editor().jump(origin);
        if !pattern.is_empty() {
            self.pattern = pattern;
            let start = self.editor().cursor;
            let outcome = self.select_match(start, self.usual_direction());
            self.conclude(outcome);
        }
    }

    fn find_again(&mut self, direction: Direction) -> Outcome {
        let (from, to) = self.editor().target();
        self.select_match(if direction == Direction::Forward { to } else { from }, direction)
    }

    pub(super) fn find_next(&mut self) -> Outcome {
        if self.pattern.is_empty() { self.find() } else { self.find_again(self.usual_direction()) }
    }

    pub(super) fn press_in_search(&mut self, mut field: Field, origin: Pos, key: Key) -> Outcome {
        let again = matches!(self.config.keymap.command(key), Some("find" | "find-next"));
        let direction = match key.code {
            Code::Up => Some(Direction::Backward),
            Code::Down => Some(Direction::Forward),
            _ => again.then(|| self.usual_direction()),
        };
        if key.code == Code::Escape || key.is_return() {
            let editor = self.editor();
            editor.jump(if key.is_return() { editor.target().0 } else { origin });
            return Ok(());
        }
        let outcome = if let Some(direction) = direction {
            field = Field::new(&self.pattern);
            self.find_again(direction)
        } else {
            field.press(key);
            self.search_from(field.text().to_owned(), origin);
            Ok(())
        };
        self.modal = Some(Modal::Search(field, origin));
        outcome
    }

    pub(super) fn replace(&mut self) -> Outcome {
        self.focus_file()?;
        self.ask("Replace", "", |app, pattern| {
            app.pattern = pattern;
            app.select_match(Pos::default(), Direction::Forward)?;
            app.ask("With", "", |app, replacement| {
                app.modal = Some(Modal::Replace(replacement));
                Ok(())
            });
            Ok(())
        });
        Ok(())
    }

    pub(super) fn press_in_replace(&mut self, replacement: String, key: Key) -> Outcome {
        let pattern = self.pattern.clone();
        let editor = self.editor();
        let (from, to) = editor.target();
        match key.character().map(|letter| letter.to_ascii_lowercase()) {
            Some('y') => editor.replace(from, to, &replacement)?,
            Some('n') => editor.jump(to),
            Some('a') => {
                let end = editor.text.end();
                let (rest, count) =
                    search::replace_all(&editor.text.between(from, end), &pattern, &replacement);
                editor.replace(from, end, &rest)?;
                editor.jump(from);
                self.say(Tone::Notice, format!("Replaced {count}"));
                return Ok(());
            }
            _ => editor.jump(from),
        }
        let start = editor.cursor;
        match search::find(&editor.text, &pattern, start, Direction::Forward) {
            Some((from, to)) if from >= start => {
                editor.select(from, to);
                self.modal = Some(Modal::Replace(replacement));
            }
            _ => self.say(Tone::Notice, "No more matches"),
        }
        Ok(())
    }

    pub(super) fn go_to_line(&mut self) -> Outcome {
        self.ask("Go to line", "", |app, text| {
            let number: usize =
                text.trim().parse().map_err(|_| format!("`{text}' is not a line number"))?;
            app.editor().jump(Pos::new(number.saturating_sub(1), 0));
            Ok(())
        });
        Ok(())
    }
}
