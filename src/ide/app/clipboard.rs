//! Cutting, copying and pasting, within the editor and from outside.

use super::sending::has_prompt;
use super::{App, Effect, Outcome};
use crate::engine::Tone;
use crate::ide::edit::Pos;
use crate::text;

impl App {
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
        // Output can hold a CR, which a file window would drop behind the back of its history.
        self.insert_block(&self.clipboard.replace('\r', "\n"))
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
}
