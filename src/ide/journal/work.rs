//! What a journal holds, and the edits that build it up.

use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    /// What the editor takes the line for. The journal only keeps it.
    pub kind: u8,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Window {
    pub path: Option<PathBuf>,
    /// Of the file as the window last read or wrote it.
    pub fingerprint: Option<u32>,
    pub lines: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Work {
    /// The command of the language in use.
    pub language: String,
    pub transcript: Vec<Line>,
    /// Those with unsaved changes.
    pub windows: BTreeMap<u32, Window>,
}

/// Replaces `removed` lines, from line `at` on, by `lines`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice<T> {
    pub at: usize,
    pub removed: usize,
    pub lines: Vec<T>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    Language(String),
    Transcript(Splice<Line>),
    Window { id: u32, path: Option<PathBuf>, splice: Splice<String> },
    Seen { id: u32, fingerprint: Option<u32> },
    DropWindow(u32),
}

impl<T: Clone + PartialEq> Splice<T> {
    /// The one splice that makes `new` of `old`.
    pub fn between(old: &[T], new: &[T]) -> Self {
        let at = old.iter().zip(new).take_while(|(a, b)| a == b).count();
        let (old, new) = (&old[at..], &new[at..]);
        let kept = old.iter().rev().zip(new.iter().rev()).take_while(|(a, b)| a == b).count();
        Self { at, removed: old.len() - kept, lines: new[..new.len() - kept].to_vec() }
    }

    pub fn changes_nothing(&self) -> bool {
        self.removed == 0 && self.lines.is_empty()
    }

    /// A range past the end is cut to fit, since the new lines are worth keeping even so.
    fn apply(self, target: &mut Vec<T>) {
        let end = self.at.saturating_add(self.removed).min(target.len());
        target.splice(self.at.min(end)..end, self.lines);
    }
}

impl Work {
    pub(super) fn apply(&mut self, edit: Edit) {
        match edit {
            Edit::Language(command) => self.language = command,
            Edit::Transcript(splice) => splice.apply(&mut self.transcript),
            Edit::Window { id, path, splice } => {
                let window = self.windows.entry(id).or_default();
                window.path = path;
                splice.apply(&mut window.lines);
            }
            Edit::Seen { id, fingerprint } => {
                self.windows.entry(id).and_modify(|window| window.fingerprint = fingerprint);
            }
            Edit::DropWindow(id) => drop(self.windows.remove(&id)),
        }
    }

    /// Edits that build this from nothing. They are short, so that a torn file keeps its start.
    pub(super) fn edits(&self) -> impl Iterator<Item = Edit> {
        const LINES_PER_EDIT: usize = 256;
        let pieces = self.transcript.chunks(LINES_PER_EDIT).zip((0..).step_by(LINES_PER_EDIT));
        let transcript = pieces
            .map(|(lines, at)| Edit::Transcript(Splice { at, removed: 0, lines: lines.to_vec() }));
        let windows = self.windows.iter().flat_map(|(&id, window)| {
            let (path, splice) = (window.path.clone(), Splice::between(&[], &window.lines));
            [Edit::Window { id, path, splice }, Edit::Seen { id, fingerprint: window.fingerprint }]
        });
        [Edit::Language(self.language.clone())].into_iter().chain(windows).chain(transcript)
    }
}
