//! Typing, moving, the clipboard, and recalling earlier input.

use std::time::{Duration, Instant};

use super::sending::has_prompt;
use super::{App, Effect, Outcome};
use crate::engine::Tone;
use crate::ide::edit::scan::{self, Brackets, Partner};

use crate::ide::edit::{Motion, Pos, Text, Travel};
use crate::text;

const FLASH: Duration = Duration::from_millis(500);

/// The lines that were typed and sent, for Up and Down to bring back.
#[derive(Default)]
pub(super) struct Recall {
    lines: Vec<String>,
    /// How far back the line on show is, and what it stands in for.
    back: usize,
    draft: String,
}

impl Recall {
    pub fn remember(&mut self, line: &str) {
        if !line.trim().is_empty() && self.lines.last().is_none_or(|last| last != line) {
            self.lines.push(line.to_owned());
        }
        self.back = 0;
    }

    fn step(&mut self, current: &str, steps: isize) -> Option<&str> {
        let back = self.back.checked_add_signed(steps).filter(|back| *back <= self.lines.len())?;
        if std::mem::replace(&mut self.back, back) == 0 {
            self.draft = current.to_owned();
        }
        Some(self.lines.get(self.lines.len() - back).unwrap_or(&self.draft))
    }
}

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

    /// The selection, or else the region, or else the cursor's line, with its line end.
    fn clipping(&mut self) -> (Pos, Pos) {
        let editor = self.editor();
        editor.selection().unwrap_or_else(|| {
            let first = editor.region().map_or(editor.cursor.line, |lines| *lines.start());
            editor.tag = None;
            (Pos::new(first, 0), editor.text.clamp(Pos::new(editor.cursor.line + 1, 0)))
        })
    }

    fn clip(&mut self) -> (Pos, Pos) {
        let (from, to) = self.clipping();
        self.clipboard = self.editor().text.between(from, to);
        self.effects.push(Effect::Copy(self.clipboard.clone()));
        (from, to)
    }

    pub(super) fn copy(&mut self) -> Outcome {
        self.clip();
        self.say(Tone::Notice, "Copied");
        Ok(())
    }

    pub(super) fn cut(&mut self) -> Outcome {
        let (from, to) = self.clip();
        Ok(self.editor().replace(from, to, "")?)
    }

    pub(super) fn paste(&mut self) -> Outcome {
        if self.clipboard.is_empty() {
            return Err(
                "Nothing was copied here. The terminal's own paste key brings in other text".into(),
            );
        }
        self.insert_block(&self.clipboard.clone())
    }

    /// Text from outside, which may have been typeset.
    pub(super) fn paste_text(&mut self, pasted: &str) -> Outcome {
        let profile = self.language().profile();
        self.insert_block(&text::tidy_paste(pasted, profile.quotes, profile.line_comment))
    }

    /// One edit. In the transcript several lines are tagged, so that one Return runs them.
    fn insert_block(&mut self, mut block: &str) -> Outcome {
        if self.in_file {
            return Ok(self.editor().insert(block)?);
        }
        let language = self.language();
        let editor = self.editor();
        let start = editor.target().0;
        let before = &editor.text.line(start.line)[..start.byte];
        if start.byte > 0
            && language.prompt_length(before) == start.byte
            && has_prompt(language, block)
        {
            block = &block[language.prompt_length(block)..];
        }
        if start.line + 1 == editor.text.line_count() {
            block = block.trim_end_matches('\n');
        }
        editor.insert(block)?;
        if block.trim_end_matches('\n').contains('\n') {
            editor.tag.get_or_insert(Pos::new(start.line, 0));
        }
        Ok(())
    }

    /// On the last line of the transcript, shows an earlier or later input. Elsewhere it moves.
    pub(super) fn recall(&mut self, motion: Motion) -> Outcome {
        let end = self.transcript.text.end();
        if self.in_file || self.transcript.cursor.line != end.line || self.transcript.tag.is_some()
        {
            return self.go(motion);
        }
        let line = self.transcript.text.line(end.line);
        let start = Pos::new(end.line, self.sessions.language().prompt_length(line));
        if let Some(recalled) =
            self.recall.step(&line[start.byte..], if motion == Motion::Up { 1 } else { -1 })
        {
            self.transcript.any().replace(start, end, recalled)?;
        }
        Ok(())
    }
}
