//! Indentation: by Tab, and by itself in a file window.

use super::{App, Outcome};
use crate::ide::edit::wrap::TAB_WIDTH;
use crate::ide::edit::{Motion, Pos};

/// One level of indentation in a file window.
const INDENT: usize = 4;

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

fn outdented(line: &str) -> &str {
    let blanks = line.bytes().take(INDENT).take_while(|&byte| byte == b' ').count();
    line.strip_prefix('\t').unwrap_or(&line[blanks..])
}

/// `text` with each tab turned into blanks up to the next stop.
pub(super) fn expand_tabs(text: &str) -> String {
    let (mut expanded, mut column) = (String::with_capacity(text.len()), 0);
    for character in text.chars() {
        let (shown, count) =
            if character == '\t' { (' ', TAB_WIDTH - column % TAB_WIDTH) } else { (character, 1) };
        expanded.extend(std::iter::repeat_n(shown, count));
        column = if character == '\n' { 0 } else { column + count };
    }
    expanded
}

impl App {
    /// In a file the new line is indented as the old one, or deeper if that opens a block. An old
    /// line that closes a block first goes out a level, unless the user has seen to that.
    pub(super) fn break_line(&mut self) -> Outcome {
        if !self.in_file {
            return Ok(self.editor().insert("\n")?);
        }
        let language = self.language();
        let editor = self.editor();
        let (from, to) = editor.target();
        let step = |line: &str| if language.opens_block(line) { INDENT } else { 0 };
        let typed = &editor.text.line(from.line)[..from.byte];
        let above = (0..from.line)
            .map(|index| editor.text.line(index))
            .rfind(|line| !line.trim().is_empty());
        let untouched = above.is_some_and(|above| {
            indentation(above).len() + step(above) == indentation(typed).len()
        });
        let line = if untouched && language.closes_block(typed) { outdented(typed) } else { typed };
        let next = format!("\n{}{}", indentation(line), " ".repeat(step(line)));
        let (from, kept) = if line == typed { (from, "") } else { (Pos::new(from.line, 0), line) };
        let text = kept.to_owned() + &next;
        Ok(editor.replace(from, to, &text)?)
    }

    /// Backspace. In the indentation of a file it goes back to the last stop.
    pub(super) fn delete_left(&mut self) -> Outcome {
        let in_file = self.in_file;
        let editor = self.editor();
        let cursor = editor.cursor;
        let indenting = cursor.byte > 0
            && editor.cursor_line().bytes().take(cursor.byte).all(|byte| byte == b' ');
        if in_file && indenting && editor.selection().is_none() {
            let stop = Pos::new(cursor.line, (cursor.byte - 1) / INDENT * INDENT);
            return Ok(editor.replace(stop, cursor, "")?);
        }
        self.erase(Motion::Left)
    }

    pub(super) fn indent(&mut self) -> Outcome {
        if self.in_file && self.editor().selection().is_some() {
            return self.shift_lines(|line| format!("{:INDENT$}{line}", ""));
        }
        let stop = if self.in_file { INDENT } else { TAB_WIDTH };
        let editor = self.editor();
        let column = expand_tabs(&editor.cursor_line()[..editor.cursor.byte]).chars().count();
        Ok(editor.insert(&" ".repeat(stop - column % stop))?)
    }

    pub(super) fn outdent(&mut self) -> Outcome {
        self.focus_file()?;
        self.shift_lines(|line| outdented(line).to_owned())
    }

    /// Rewrites the selected lines, or the cursor's, as one edit.
    fn shift_lines(&mut self, shift: impl Fn(&str) -> String) -> Outcome {
        let editor = self.editor();
        let (from, to) = editor.target();
        let last = to.line - usize::from(to.byte == 0 && to.line > from.line);
        let (start, end) = (Pos::new(from.line, 0), editor.text.line_end(last));
        let shifted: Vec<String> = editor.text.between(start, end).split('\n').map(shift).collect();
        editor.replace(start, end, &shifted.join("\n"))?;
        if from != to {
            editor.select(start, editor.cursor);
        }
        Ok(())
    }
}
