//! Undo for a text that also changes behind the user's back.
//!
//! Output is never recorded. Instead each recorded edit is moved past it, so that undoing takes
//! back what the user did and leaves the answers.

use super::Line;
use crate::ide::edit::{Pos, Splice};

const MOST_EDITS: usize = 10_000;

/// Replace the text from `from` to `to` by `lines`.
#[derive(Debug)]
pub struct Edit {
    pub from: Pos,
    pub to: Pos,
    pub lines: Vec<Line>,
    /// The edit beneath this one belongs to the same step.
    pub joined: bool,
}

impl Edit {
    pub fn splice(&self) -> Splice {
        let last = self.lines.last().map_or(0, |line| line.text.len());
        let end = match self.lines.len() {
            0 | 1 => Pos::new(self.from.line, self.from.byte + last),
            count => Pos::new(self.from.line + count - 1, last),
        };
        Splice { from: self.from, to: self.to, end }
    }
}

/// Edits that can be applied from the top down, starting with the text as it is.
#[derive(Debug, Default)]
pub struct Stack(Vec<Edit>);

impl Stack {
    pub fn push(&mut self, edit: Edit) {
        if self.0.len() == MOST_EDITS {
            self.0.drain(..MOST_EDITS / 10);
        }
        // A typed word is one entry, which keeps `rebase` quick.
        if let Some(top) = self.0.last_mut()
            && edit.joined
            && top.to == edit.from
            && edit.splice().end == edit.from
        {
            top.to = edit.to;
        } else {
            self.0.push(edit);
        }
    }

    pub fn pop(&mut self) -> Option<Edit> {
        self.0.pop()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Moves every edit past a change that was not recorded.
    pub fn rebase(&mut self, mut change: Splice) {
        for edit in self.0.iter_mut().rev() {
            let own = edit.splice();
            // Prompts and answers go in front of a line. All else is added behind the user's text.
            let in_front = change.from.byte == 0 || own.from != own.to;
            if change.to < own.from || (change.to == own.from && in_front) {
                (edit.from, edit.to) = (change.push(own.from), change.push(own.to));
            } else if own.to <= change.from {
                change = Splice {
                    from: own.push(change.from),
                    to: own.push(change.to),
                    end: own.push(change.end),
                };
            } else {
                // They overlap, so the edit takes in the change and hides it from those beneath.
                let (from, to) = (own.from.min(change.from), own.to.max(change.to));
                (edit.from, edit.to) = (from, change.push(to));
                if (from, to) == (own.from, own.to) {
                    return;
                }
                change = Splice { from, to: own.push(to), end: edit.splice().end };
            }
        }
    }
}
