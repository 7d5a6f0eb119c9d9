//! What a session adds to the transcript: answers, prompts and echoes.
//!
//! They go in at the *frontier*: before the lines that wait their turn, or else before the last.

use super::{Kind, Line, Transcript};
use crate::engine::Tone;
use crate::ide::edit::{Editor, Pos, Text};

/// Output with no line end is broken here, so that it too can be folded.
const LONGEST_OUTPUT_LINE: usize = 4 << 20;

impl Transcript {
    /// The first line that waits its turn.
    pub fn first_queued(&self) -> Option<usize> {
        let unsent = |(_, line): &(usize, &Line)| line.is_input() && line.number == 0;
        let tail = self.queueing.then(|| self.lines.iter().enumerate().rev().take_while(unsent))?;
        tail.filter(|(_, line)| line.kind == Kind::Queued).last().map(|(index, _)| index)
    }

    fn frontier(&self) -> usize {
        self.first_queued().unwrap_or(self.lines.len() - 1)
    }

    /// Lets the lines that were waiting stay as plain text.
    pub fn unqueue_all(&mut self) {
        if std::mem::take(&mut self.queueing) {
            let queued = self.lines.iter_mut().filter(|line| line.kind == Kind::Queued);
            queued.for_each(|line| line.kind = Kind::Input);
        }
    }

    pub fn mark_queued(&mut self, index: usize) {
        self.lines[index].kind = Kind::Queued;
        self.queueing = true;
    }

    pub fn mark_sent(&mut self, index: usize, number: u64, skipped: usize) {
        let line = &mut self.lines[index];
        (line.kind, line.number, line.language) = (Kind::Input, number, self.language);
        line.skipped = skipped.try_into().unwrap_or(u8::MAX);
        self.open = false;
    }

    /// Makes the next output start a line.
    pub fn end_output_line(&mut self) {
        self.open = false;
    }
}

impl Editor<Transcript> {
    pub(super) fn impose(&mut self, from: Pos, to: Pos, lines: Vec<Line>) {
        let splice = self.text.impose(from, to, lines);
        self.any().follow(splice);
    }

    /// Replaces text without a record for undo.
    pub fn impose_text(&mut self, from: Pos, to: Pos, text: &str) {
        self.impose(from, to, self.text.typed(text));
    }

    /// Puts whole lines in before line `index`.
    pub fn insert_lines(&mut self, index: usize, mut lines: Vec<Line>) {
        lines.push(Line::default());
        self.impose(Pos::new(index, 0), Pos::new(index, 0), lines);
    }

    pub fn write(&mut self, tone: Tone, output: &str) {
        if output.is_empty() {
            return;
        }
        let frontier = self.text.frontier();
        let kind = Kind::Output(tone);
        let mut pieces =
            output.split_terminator('\n').map(|text| text.strip_suffix('\r').unwrap_or(text));
        if self.text.open
            && let Some(above) = frontier.checked_sub(1)
            && matches!(self.text.lines[above].kind, Kind::Output(_))
            && self.text.line(above).len() < LONGEST_OUTPUT_LINE
        {
            let end = self.text.line_end(above);
            self.impose_text(end, end, pieces.next().unwrap_or_default());
        }
        let lines: Vec<Line> = pieces.map(|text| self.text.new_line(text, kind)).collect();
        if !lines.is_empty() {
            self.insert_lines(frontier, lines);
        }
        self.text.open = !output.ends_with('\n');
        self.fold_if_full();
    }

    /// Puts `prompt` at the start of the frontier line, and gives that line's index.
    pub fn prompt(&mut self, prompt: &str) -> usize {
        let start = Pos::new(self.text.frontier(), 0);
        self.impose_text(start, start, prompt);
        self.text.lines[start.line].language = self.text.language;
        self.text.open = false;
        start.line
    }

    /// Adds a line of input at the frontier, and gives its index.
    pub fn echo(&mut self, text: &str) -> usize {
        let frontier = self.text.frontier();
        self.insert_lines(frontier, vec![self.text.new_line(text, Kind::Input)]);
        self.text.open = false;
        frontier
    }

    /// Ends the last line, so that an empty one follows.
    pub fn finish_last_line(&mut self) {
        let end = self.text.end();
        let splice = self.text.impose(end, end, self.text.typed("\n"));
        // An empty line stays where it is, so its marks must not be carried down.
        let sent = self.text.sent.map(|(start, stop)| (start.min(end), stop));
        self.text.sent = sent;
        self.any().follow(splice);
        if let Some(last) = self.text.lines.last_mut() {
            *last = Line { language: self.text.language, ..Line::default() };
        }
    }
}
