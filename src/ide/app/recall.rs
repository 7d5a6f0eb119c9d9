//! Bringing earlier input back to the prompt.

use super::{App, Outcome};
use crate::ide::edit::{Motion, Pos, Text};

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
