//! Editing, the same for the transcript and for files. Nothing here knows of a terminal.
//!
//! A [`Text`] holds lines and their undo history. An [`Editor`] adds the cursor, the selection, the
//! tag and the scroll position, which all follow each change in [`Editor::follow`].

mod file_text;
mod motion;
mod position;
pub mod scan;
pub mod search;
pub mod wrap;

use std::ops::RangeInclusive;

pub use file_text::{FILE_LIMIT, FileText};
pub use motion::Motion;
pub use position::{Pos, Splice};
use wrap::Rows;

/// The text would no longer fit its window.
#[derive(Debug, PartialEq, Eq)]
pub struct TooLarge;

/// Lines that can be edited. There is always at least one.
pub trait Text {
    fn line_count(&self) -> usize;

    fn line(&self, index: usize) -> &str;

    /// An edit by the user. If `joined`, one undo takes back both it and the edit before.
    fn replace(&mut self, from: Pos, to: Pos, text: &str, joined: bool) -> Result<(), TooLarge>;

    /// Takes back one step, or does again one that was taken back. Gives the changes made.
    fn travel(&mut self, direction: Travel) -> Vec<Splice>;

    fn line_end(&self, index: usize) -> Pos {
        Pos::new(index, self.line(index).len())
    }

    fn end(&self) -> Pos {
        self.line_end(self.line_count() - 1)
    }

    /// The nearest place that exists.
    fn clamp(&self, place: Pos) -> Pos {
        if place.line >= self.line_count() {
            return self.end();
        }
        Pos::new(place.line, self.line(place.line).floor_char_boundary(place.byte))
    }

    fn between(&self, from: Pos, to: Pos) -> String {
        let piece = |index| {
            let line = self.line(index);
            let end = if index == to.line { to.byte } else { line.len() };
            &line[if index == from.line { from.byte } else { 0 }..end]
        };
        (from.line..=to.line).map(piece).collect::<Vec<_>>().join("\n")
    }

    fn contents(&self) -> String {
        self.between(Pos::default(), self.end())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Travel {
    Undo,
    Redo,
}

/// Edits of one kind, each where the last ended, are undone together.
#[derive(Clone, Copy, PartialEq)]
enum Streak {
    Word,
    Blanks,
    Erasing,
}

pub struct Editor<T: ?Sized = dyn Text> {
    pub cursor: Pos,
    /// The fixed end of the selection.
    pub anchor: Option<Pos>,
    pub tag: Option<Pos>,
    /// A place in the first row of the window.
    top: Pos,
    /// Whether the window keeps the cursor in view. Scrolling lets go of it.
    following: bool,
    /// The column that a run of vertical moves aims for.
    goal: Option<usize>,
    streak: Option<Streak>,
    width: usize,
    height: usize,
    pub text: T,
}

impl<T: Text + 'static> Editor<T> {
    pub fn new(text: T) -> Self {
        Self {
            cursor: Pos::default(),
            anchor: None,
            tag: None,
            top: Pos::default(),
            following: true,
            goal: None,
            streak: None,
            width: 80,
            height: 23,
            text,
        }
    }

    /// The editing commands, which work on any text.
    pub fn any(&mut self) -> &mut Editor {
        self
    }
}

impl Editor {
    /// Keeps every mark with its text after a change.
    pub fn follow(&mut self, splice: Splice) {
        self.cursor = splice.push(self.cursor);
        self.anchor = self.anchor.map(|anchor| splice.push(anchor));
        self.tag = self.tag.map(|tag| splice.carry(tag));
        self.top = splice.hold(self.top);
    }

    /// Puts the cursor at `place`, in view, with nothing selected.
    pub fn jump(&mut self, place: Pos) {
        self.cursor = self.text.clamp(place);
        self.anchor = None;
        self.following = true;
        self.goal = None;
        self.streak = None;
    }

    pub fn select(&mut self, from: Pos, to: Pos) {
        self.jump(to);
        self.anchor = Some(self.text.clamp(from));
    }

    pub fn selection(&self) -> Option<(Pos, Pos)> {
        let anchor = self.anchor.filter(|&anchor| anchor != self.cursor)?;
        Some((anchor.min(self.cursor), anchor.max(self.cursor)))
    }

    /// The lines from the tag down to the cursor. There are none if the tag is below the cursor.
    pub fn region(&self) -> Option<RangeInclusive<usize>> {
        self.tag.map(|tag| tag.line..=self.cursor.line).filter(|lines| !lines.is_empty())
    }

    pub fn cursor_line(&self) -> &str {
        self.text.line(self.cursor.line)
    }

    /// One undo step, which leaves the cursor after `text`.
    pub fn replace(&mut self, from: Pos, to: Pos, text: &str) -> Result<(), TooLarge> {
        self.edit(from, to, text, None)
    }

    fn edit(
        &mut self,
        from: Pos,
        to: Pos,
        text: &str,
        streak: Option<Streak>,
    ) -> Result<(), TooLarge> {
        if from == to && text.is_empty() {
            return Ok(());
        }
        let joined = streak.is_some()
            && (self.streak == streak
                || (self.streak, streak) == (Some(Streak::Word), Some(Streak::Blanks)));
        self.text.replace(from, to, text, joined)?;
        let end = from.after(text);
        self.follow(Splice { from, to, end });
        self.jump(end);
        self.streak = streak;
        Ok(())
    }

    /// Puts `text` in place of everything, as one undo step. The cursor keeps its place if it can.
    pub fn replace_all(&mut self, text: &str) -> Result<(), TooLarge> {
        let cursor = self.cursor;
        self.replace(Pos::default(), self.text.end(), text)?;
        self.jump(cursor);
        Ok(())
    }

    /// The selection, or else the cursor as an empty range.
    pub fn target(&self) -> (Pos, Pos) {
        self.selection().unwrap_or((self.cursor, self.cursor))
    }

    /// Puts `text` in place of the selection, or at the cursor.
    pub fn insert(&mut self, text: &str) -> Result<(), TooLarge> {
        let (from, to) = self.target();
        self.replace(from, to, text)
    }

    pub fn type_character(&mut self, character: char) -> Result<(), TooLarge> {
        let (from, to) = self.target();
        let streak = if character == ' ' { Streak::Blanks } else { Streak::Word };
        self.edit(from, to, character.encode_utf8(&mut [0; 4]), Some(streak))
    }

    /// Deletes the selection, or else what `motion` would pass over.
    pub fn erase(&mut self, motion: Motion) -> Result<(), TooLarge> {
        let (from, to) = self.selection().unwrap_or_else(|| {
            let other = self.destination(motion);
            (other.min(self.cursor), other.max(self.cursor))
        });
        self.edit(from, to, "", Some(Streak::Erasing))
    }

    /// Deletes whole lines, and leaves the cursor at the start of the line that takes their place.
    pub fn delete_lines(&mut self, lines: RangeInclusive<usize>) -> Result<(), TooLarge> {
        let (first, last) = lines.into_inner();
        let to = self.text.clamp(Pos::new(last + 1, 0));
        self.replace(Pos::new(first, 0), to, "")?;
        self.jump(Pos::new(first, 0));
        Ok(())
    }

    /// False if there is nothing to undo or redo.
    pub fn travel(&mut self, direction: Travel) -> bool {
        let splices = self.text.travel(direction);
        splices.iter().for_each(|&splice| self.follow(splice));
        splices.last().map(|last| self.jump(last.end)).is_some()
    }

    pub fn rows(&self) -> Rows<'_> {
        Rows { text: &self.text, width: self.width, cursor: self.cursor }
    }

    /// Fits the text to a window, scrolls just enough, and gives the rows to show.
    pub fn show(&mut self, width: usize, height: usize) -> Vec<Pos> {
        (self.width, self.height) = (width.max(1), height.max(1));
        let rows = self.rows();
        let span = 1 - self.height as isize;
        let mut top = rows.row_of(self.text.clamp(self.top));
        if self.following {
            let cursor = rows.row_of(self.cursor);
            top = top.clamp(rows.step(cursor, span), cursor);
        }
        // No blank rows at the foot while text is hidden above.
        if top.line + self.height > self.text.line_count() {
            top = top.min(rows.step(rows.row_of(self.text.end()), span));
        }
        let shown = rows.starting_at(top).take(height).collect();
        self.top = top;
        shown
    }

    /// The first line in the window, once the cursor is in view.
    pub fn first_line_in_view(&self) -> usize {
        self.top.line.clamp((self.cursor.line + 1).saturating_sub(self.height), self.cursor.line)
    }

    fn row_from_top(&self, count: isize) -> Pos {
        let rows = self.rows();
        rows.step(rows.row_of(self.text.clamp(self.top)), count)
    }

    pub fn scroll(&mut self, count: isize) {
        self.top = self.row_from_top(count);
        self.following = false;
    }

    /// The place at a cell of the window. The row may be outside it.
    pub fn place_at(&self, column: usize, row: isize) -> Pos {
        self.rows().place_at(self.row_from_top(row), column)
    }
}
