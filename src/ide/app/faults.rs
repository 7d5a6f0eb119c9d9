//! Places that the session names: marking an error or the debugger's line, and going there.

use std::ops::Range;

use super::{App, Outcome};
use crate::engine::{Diagnostic, Origin, Place, Tone};
use crate::ide::edit::{Pos, Text};

/// Where a line that the session received can be seen.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spot {
    /// The number under which a line of the transcript was sent.
    pub sent: Option<u64>,
    /// A window's id, and a line in it.
    pub window: Option<(u32, usize)>,
}

/// The bytes of some characters of `line`. A place at its end means its last character.
fn bytes_of(line: &str, columns: &Range<usize>) -> Range<usize> {
    let offset = |column| line.char_indices().nth(column).map_or(line.len(), |(byte, _)| byte);
    let start = offset(columns.start).min(line.floor_char_boundary(line.len().saturating_sub(1)));
    start..offset(columns.end).max(line.ceil_char_boundary(start + 1))
}

impl App {
    fn spot(&self, origin: &Origin) -> Spot {
        match origin {
            Origin::Typed(number) => {
                Spot { sent: Some(*number), window: self.sessions.sources.get(number).copied() }
            }
            Origin::File { path, line } => {
                let window = self.window_of(path).map(|index| self.windows[index].id);
                Spot { sent: None, window: window.map(|id| (id, line.saturating_sub(1))) }
            }
        }
    }

    /// The index of the window and the start of the line, if that window is still open.
    fn in_window(&self, spot: Spot) -> Option<(usize, Pos)> {
        let (id, line) = spot.window?;
        let index = self.windows.iter().position(|window| window.id == id)?;
        let text = &self.windows[index].editor.text;
        Some((index, Pos::new(line.min(text.line_count() - 1), 0)))
    }

    /// Marks `place` wherever it can be seen. Gives its start there, in a window for choice.
    fn mark(&mut self, place: &Place) -> Option<(Option<usize>, Pos)> {
        let spot = self.spot(&place.origin);
        let mut found = None;
        let transcript = &mut self.transcript.text;
        if let Some(index) = spot.sent.and_then(|number| transcript.find_sent(number)) {
            let line = &transcript.lines()[index];
            let skipped = line.text.floor_char_boundary(line.skipped.into());
            let bytes = bytes_of(&line.text[skipped..], &place.columns);
            transcript.mark_fault(index, skipped + bytes.start..skipped + bytes.end);
            found = Some((None, Pos::new(index, skipped + bytes.start)));
        }
        if let Some((index, start)) = self.in_window(spot) {
            let window = &mut self.windows[index];
            let bytes = bytes_of(window.editor.text.line(start.line), &place.columns);
            found = Some((Some(index), Pos::new(start.line, bytes.start)));
            window.mark_fault(start.line, bytes);
        }
        found
    }

    /// Every failure is marked. The first since the last key or typed line is the likely cause, and is told.
    pub(super) fn show_failure(&mut self, diagnostic: Diagnostic) {
        let Diagnostic { place, mut summary, hint } = diagnostic;
        if let Some(hint) = hint {
            summary = format!("{}. {hint}", summary.trim_end_matches('.'));
        }
        if let Some(place) = &place {
            let file = match (&place.origin, self.mark(place)) {
                (Origin::File { path, line }, _) => Some(format!("{}:{line}", path.display())),
                (_, Some((Some(index), start))) => {
                    Some(format!("{}:{}", self.windows[index].name, start.line + 1))
                }
                _ => None,
            };
            if let Some(file) = file {
                summary = format!(
                    "{file}: {summary} ({} goes there)",
                    self.config.keymap.way_to("go-to-error")
                );
            }
        }
        if !std::mem::replace(&mut self.failure_told, true) {
            self.last_failure = place;
            self.say(Tone::Error, summary);
        }
    }

    /// Advice does not hide a failure.
    pub(super) fn show_advice(&mut self, hint: String) {
        if self.message.as_ref().is_none_or(|message| message.tone != Tone::Error) {
            self.say(Tone::Notice, hint);
        }
    }

    pub(super) fn go_to_error(&mut self) -> Outcome {
        let place = self.last_failure.clone().ok_or("There is no error to go to")?;
        if let Origin::File { path, .. } = &place.origin {
            self.open_existing(path)?;
        }
        let (window, start) = self.mark(&place).ok_or("The line of the error is gone")?;
        (self.in_file, self.shown) = (window.is_some(), window.unwrap_or(self.shown));
        self.editor().jump(start);
        Ok(())
    }

    /// Marks the line about to run, and brings up its file. The keys stay with the debugger.
    pub(super) fn mark_step(&mut self, origin: &Origin) {
        if let Origin::File { path, .. } = origin {
            // A built-in library has no file, and then the session's own listing must do.
            let _ = self.open_existing(path);
        }
        self.in_file = false;
        self.step = self.spot(origin);
        if let Some((index, start)) = self.in_window(self.step) {
            self.shown = index;
            self.windows[index].editor.any().jump(start);
        }
    }
}
