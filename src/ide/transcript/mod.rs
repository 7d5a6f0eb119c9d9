//! The transcript: the one buffer that holds what the student typed and what was answered.
//!
//! Every change goes through [`Transcript::apply`]. The last line is always the student's: output
//! is put in above it, so typing during a run is never mixed with answers. Output is not undone.
//! Wrapping and colour belong to the view.

mod dirty;
mod fold;
mod history;
mod output;

use std::mem;
use std::ops::Range;

use super::edit::{Pos, Splice, Text, TooLarge, Travel};
use crate::engine::Tone;
use dirty::Dirty;
use history::{Edit, Stack};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// Typed, echoed, or output that the student has edited.
    #[default]
    Input,
    /// Sent during a run, and waiting for its turn.
    Queued,
    Output(Tone),
    /// Stands for this many lines of output that were dropped.
    Fold(u32),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    pub text: String,
    pub kind: Kind,
    /// The index of the language in use when the line was written.
    pub language: u8,
    /// The number under which a session received the line, or 0.
    pub number: u64,
    /// How many bytes of prompt the session did not receive.
    pub skipped: u8,
    /// The bytes that an error was about.
    pub fault: Option<Range<u32>>,
}

impl Line {
    pub fn is_input(&self) -> bool {
        matches!(self.kind, Kind::Input | Kind::Queued)
    }

    fn with_text(&self, text: String) -> Self {
        Self { text, fault: None, ..*self }
    }

    /// About the memory that the line takes.
    fn weight(&self) -> usize {
        size_of::<Self>() + self.text.len()
    }
}

fn weigh(lines: &[Line]) -> usize {
    lines.iter().map(Line::weight).sum()
}

pub struct Transcript {
    lines: Vec<Line>,
    undo: Stack,
    redo: Stack,
    /// The start and the end of the input sent last.
    pub sent: Option<(Pos, Pos)>,
    /// The language of new lines.
    pub language: u8,
    /// The last line of output has had no line end.
    open: bool,
    /// Some lines may be [`Kind::Queued`].
    queueing: bool,
    edited: bool,
    weight: usize,
    /// The weight at which old output is folded.
    capacity: usize,
    pub dirty: Dirty,
}

impl Default for Transcript {
    fn default() -> Self {
        Self {
            lines: vec![Line::default()],
            undo: Stack::default(),
            redo: Stack::default(),
            sent: None,
            language: 0,
            open: false,
            queueing: false,
            edited: false,
            weight: size_of::<Line>(),
            capacity: fold::CAPACITY,
            dirty: Dirty::default(),
        }
    }
}

impl Transcript {
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The index of the line that was sent as `number`.
    pub fn find_sent(&self, number: u64) -> Option<usize> {
        self.lines.iter().rposition(|line| line.number == number)
    }

    /// Whether the student has typed, sent or recovered anything.
    pub fn was_used(&self) -> bool {
        self.edited || self.sent.is_some()
    }

    pub fn count_as_used(&mut self) {
        self.edited = true;
    }

    pub fn mark_fault(&mut self, line: usize, bytes: Range<usize>) {
        self.lines[line].fault = Some(bytes.start as u32..bytes.end as u32);
    }

    fn new_line(&self, text: &str, kind: Kind) -> Line {
        Line { text: text.to_owned(), kind, language: self.language, ..Line::default() }
    }

    fn typed(&self, text: &str) -> Vec<Line> {
        text.split('\n').map(|text| self.new_line(text, Kind::Input)).collect()
    }

    /// Makes a change, and gives the edit that takes it back.
    ///
    /// A line that is joined from pieces is of the kind of its first piece that has any text.
    fn apply(&mut self, edit: Edit) -> Edit {
        let splice = edit.splice();
        let Edit { from, to, lines: mut added, joined } = edit;
        self.weight -= weigh(&self.lines[from.line..=to.line]);
        let first = &mut self.lines[from.line];
        let removed = if let ([piece], true) = (&added[..], from.line == to.line) {
            let removed = first.with_text(first.text[from.byte..to.byte].to_owned());
            first.text.replace_range(from.byte..to.byte, &piece.text);
            first.fault = None;
            vec![removed]
        } else {
            let last = &mut self.lines[to.line];
            let tail = last.text.split_off(to.byte);
            let tail = last.with_text(tail);
            let first = &mut self.lines[from.line];
            let cut = first.text.split_off(from.byte);
            let cut = first.with_text(cut);
            let head = mem::replace(first, cut);
            let end = added.len() - 1;
            if from.byte > 0 {
                let mut text = head.text;
                text.push_str(&added[0].text);
                added[0] = Line { text, ..head };
            }
            if added[end].text.is_empty() {
                let number = if to.byte == 0 { tail.number } else { 0 };
                added[end] = Line { number, ..tail };
            } else {
                added[end].text.push_str(&tail.text);
            }
            self.lines.splice(from.line..=to.line, added).collect()
        };
        self.weight += weigh(&self.lines[from.line..=splice.end.line]);
        self.sent = self.sent.map(|(start, end)| (splice.carry(start), splice.hold(end)));
        self.dirty.note(splice);
        Edit { from, to: splice.end, lines: removed, joined }
    }

    /// A change that is not the user's, and so is never undone.
    fn impose(&mut self, from: Pos, to: Pos, lines: Vec<Line>) -> Splice {
        let edit = Edit { from, to, lines, joined: false };
        let splice = edit.splice();
        self.apply(edit);
        self.undo.rebase(splice);
        self.redo.rebase(splice);
        splice
    }

    /// Output that now holds some of the student's text must never be folded away.
    fn claim(&mut self, index: usize) {
        let line = &mut self.lines[index];
        if !line.is_input() {
            line.kind = Kind::Input;
        }
    }

    /// Copies whole lines to the end, with their colours, and leaves an empty line below.
    pub fn copy_to_end(&mut self, lines: Range<usize>) -> Splice {
        let end = self.end();
        let mut copy = self.typed(if end.byte == 0 { "" } else { "\n" });
        copy.splice(
            copy.len() - 1..copy.len() - 1,
            self.lines[lines.clone()].iter().map(|line| {
                let kind = if line.is_input() { Kind::Input } else { line.kind };
                Line { kind, number: 0, ..line.clone() }
            }),
        );
        let splice = self.record(Edit { from: end, to: end, lines: copy, joined: false });
        let below = splice.end.line;
        self.sent = Some((Pos::new(below - lines.len(), 0), self.line_end(below - 1)));
        splice
    }

    fn record(&mut self, edit: Edit) -> Splice {
        let splice = edit.splice();
        let inverse = self.apply(edit);
        self.undo.push(inverse);
        self.redo.clear();
        self.edited = true;
        self.claim(self.lines.len() - 1);
        splice
    }

    fn stacks(&mut self, direction: Travel) -> (&mut Stack, &mut Stack) {
        match direction {
            Travel::Undo => (&mut self.undo, &mut self.redo),
            Travel::Redo => (&mut self.redo, &mut self.undo),
        }
    }
}

impl Text for Transcript {
    fn line_count(&self) -> usize {
        self.lines.len()
    }

    fn line(&self, index: usize) -> &str {
        &self.lines[index].text
    }

    fn replace(&mut self, from: Pos, to: Pos, text: &str, joined: bool) -> Result<(), TooLarge> {
        let joins_input = self.lines[to.line].is_input() && to != self.line_end(to.line);
        let splice = self.record(Edit { from, to, lines: self.typed(text), joined });
        if !text.starts_with('\n') && !text.is_empty() {
            self.claim(from.line);
        }
        if joins_input {
            self.claim(splice.end.line);
        }
        Ok(())
    }

    fn travel(&mut self, direction: Travel) -> Vec<Splice> {
        let mut splices = Vec::new();
        while let Some(edit) = self.stacks(direction).0.pop() {
            let more = edit.joined;
            let restores_input =
                edit.lines.iter().any(|line| line.is_input() && !line.text.is_empty());
            let splice = edit.splice();
            let inverse = self.apply(Edit { joined: !splices.is_empty(), ..edit });
            self.stacks(direction).1.push(inverse);
            if restores_input && splice.from.line == splice.end.line {
                self.claim(splice.from.line);
            }
            splices.push(splice);
            if !more {
                break;
            }
        }
        self.claim(self.lines.len() - 1);
        splices
    }
}
