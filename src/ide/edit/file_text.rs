//! The text of a file window: a text area, which holds the lines and their undo history.
//!
//! The area is drawn by our own painter, for the sake of colour. It addresses lines and columns
//! with 16 bits, and that is the limit on the size of a file.

use tui_textarea::{CursorMove, TextArea};

use super::{Pos, Splice, Text, TooLarge, Travel};

/// The most lines in a file window, and the most characters in one of them.
pub const FILE_LIMIT: usize = u16::MAX as usize;
const HISTORY_ENTRIES: usize = 200_000;

/// One of our edits, which is one or two entries of the area's history.
struct Step {
    splice: Splice,
    entries: usize,
    joined: bool,
    version: u64,
}

pub struct FileText {
    area: TextArea<'static>,
    steps: Vec<Step>,
    /// The steps from this one on have been undone.
    done: usize,
    last_version: u64,
}

impl FileText {
    pub fn new(text: &str) -> Result<Self, TooLarge> {
        let lines: Vec<String> = text.split('\n').take(FILE_LIMIT + 1).map(String::from).collect();
        check(lines.len(), lines.iter().map(String::as_str))?;
        let mut area = TextArea::new(lines);
        area.set_max_histories(HISTORY_ENTRIES);
        Ok(Self { area, steps: Vec::new(), done: 0, last_version: 0 })
    }

    /// Equal versions are equal texts. Undoing an edit brings back the version before it.
    pub fn version(&self) -> u64 {
        self.steps[..self.done].last().map_or(0, |step| step.version)
    }

    pub fn lines(&self) -> &[String] {
        self.area.lines()
    }

    fn move_to(&mut self, place: Pos) {
        let column = self.line(place.line)[..place.byte].chars().count();
        self.area.move_cursor(CursorMove::Jump(place.line as u16, column as u16));
    }
}

fn check<'a>(count: usize, mut lines: impl Iterator<Item = &'a str>) -> Result<(), TooLarge> {
    let fits = count <= FILE_LIMIT && lines.all(|line| line.chars().count() <= FILE_LIMIT);
    fits.then_some(()).ok_or(TooLarge)
}

impl Text for FileText {
    fn line_count(&self) -> usize {
        self.area.lines().len()
    }

    fn line(&self, index: usize) -> &str {
        &self.area.lines()[index]
    }

    fn replace(&mut self, from: Pos, to: Pos, text: &str, joined: bool) -> Result<(), TooLarge> {
        let splice = Splice { from, to, end: from.after(text) };
        let result = [&self.line(from.line)[..from.byte], text, &self.line(to.line)[to.byte..]];
        check(self.line_count() + splice.end.line - to.line, result.concat().split('\n'))?;
        self.move_to(from);
        if from < to {
            self.area.start_selection();
            self.move_to(to);
        }
        self.area.insert_str(text);
        self.last_version += 1;
        self.steps.truncate(self.done);
        let entries = usize::from(from < to) + usize::from(!text.is_empty());
        self.steps.push(Step { splice, entries, joined, version: self.last_version });
        self.done += 1;
        Ok(())
    }

    fn travel(&mut self, direction: Travel) -> Vec<Splice> {
        let mut splices = Vec::new();
        match direction {
            // The area may have forgotten any step that is further back.
            Travel::Undo => {
                while self.done > self.steps.len().saturating_sub(HISTORY_ENTRIES / 2) {
                    self.done -= 1;
                    let step = &self.steps[self.done];
                    (0..step.entries).for_each(|_| _ = self.area.undo());
                    splices.push(step.splice.inverse());
                    if !step.joined {
                        break;
                    }
                }
            }
            Travel::Redo => {
                while let Some(step) = self.steps.get(self.done)
                    && (splices.is_empty() || step.joined)
                {
                    (0..step.entries).for_each(|_| _ = self.area.redo());
                    splices.push(step.splice);
                    self.done += 1;
                }
            }
        }
        splices
    }
}
