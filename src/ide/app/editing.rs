//! Typing, moving, erasing and undoing, in whichever editor has the keys.

use std::time::{Duration, Instant};

use super::{App, Outcome};
use crate::engine::Tone;
use crate::ide::edit::scan::{self, Brackets, Partner};
use crate::ide::edit::{Motion, Pos, Travel};

/// How long the cursor visits the opener of a bracket.
const FLASH: Duration = Duration::from_millis(500);

impl App {
    pub(super) fn go(&mut self, motion: Motion) -> Outcome {
        let selecting = self.selecting;
        self.editor().go(motion, selecting);
        Ok(())
    }

    pub(super) fn erase(&mut self, motion: Motion) -> Outcome {
        Ok(self.editor().erase(motion)?)
    }

    pub(super) fn type_character(&mut self, character: char) -> Outcome {
        self.editor().type_character(character)?;
        if scan::is_closer(character) {
            self.show_opener();
        }
        Ok(())
    }

    fn show_opener(&mut self) {
        let profile = self.language().profile();
        let editor = self.editor();
        let closer = Pos::new(editor.cursor.line, editor.cursor.byte - 1);
        let lines = editor.first_line_in_view()..closer.line + 1;
        let partner = Brackets::near(profile, &editor.text, closer, lines).partner(closer);
        if let Some(Partner::Found(opener) | Partner::Mismatched(opener)) = partner {
            self.flash = Some((opener, Instant::now() + FLASH));
        }
        match partner {
            Some(Partner::Mismatched(_)) => self.say(Tone::Error, "Mis-matched"),
            Some(Partner::Missing) => self.say(Tone::Notice, "Match is off screen"),
            _ => {}
        }
    }

    pub(super) fn split_line(&mut self) -> Outcome {
        let editor = self.editor();
        let cursor = editor.cursor;
        editor.replace(cursor, cursor, "\n")?;
        editor.jump(cursor);
        Ok(())
    }

    pub(super) fn delete_line(&mut self) -> Outcome {
        let editor = self.editor();
        Ok(editor.delete_lines(editor.cursor.line..=editor.cursor.line)?)
    }

    pub(super) fn travel(&mut self, direction: Travel) -> Outcome {
        let nothing = if direction == Travel::Undo { "Nothing to undo" } else { "Nothing to redo" };
        self.editor().travel(direction).then_some(()).ok_or(nothing.into())
    }

    pub(super) fn select_all(&mut self) -> Outcome {
        let editor = self.editor();
        editor.select(Pos::default(), editor.text.end());
        Ok(())
    }
}
