//! The line editor of the classic prompt: history, completion, and keys bound by `ile.ini`.
//!
//! Its tables bind single characters, escape sequences among them, and a bound string may send
//! several lines. Libraries that decode keys before binding them cannot carry that.

mod bindings;
mod buffer;
mod keys;
mod view;

use std::io::{self, Write};
use std::path::PathBuf;

use unicode_width::UnicodeWidthStr;

use super::keyboard::{Keyboard, Silence, terminal_size};
use super::output::Output;
use crate::engine::{Access, Completion};
use crate::text;
use bindings::{Action, Bindings};
use buffer::Buffer;
use keys::Keys;
use view::{TAB_STOP, View};

const USUAL_SIZE: (usize, usize) = (80, 24);
const MOST_CANDIDATES_LISTED: usize = 100;

/// Completes the text before the cursor.
pub type Completer<'a> = &'a dyn Fn(&str) -> Option<Completion>;

pub struct Editor {
    keys: Keys,
    buffer: Buffer,
    /// Several lines arrived at once, so a tab among them is layout and no request to complete.
    pasting: bool,
}

/// What an action asks of the terminal.
#[derive(Debug)]
enum Effect {
    Edited,
    Bell,
    /// Print these lines below, then the line again.
    Retype(String),
    Done(Result<(), Silence>),
}

impl Editor {
    /// Reads the first init file there is, and names its bad lines on standard error.
    pub fn new(access: Access) -> Self {
        let folders = [Some(PathBuf::new()), std::env::home_dir()].into_iter().flatten();
        let mut paths = folders.flat_map(|folder| [folder.join(".ilerc"), folder.join("ile.ini")]);
        let file = paths.find_map(|path| access.read_text(&path).ok()).unwrap_or_default().1;
        let (bindings, bad_lines) = Bindings::load(&file);
        for bad_line in bad_lines {
            let _ = writeln!(io::stderr(), "{bad_line}");
        }
        Self::with(bindings)
    }

    fn with(bindings: Bindings) -> Self {
        Self { keys: Keys::new(bindings), buffer: Buffer::default(), pasting: false }
    }

    /// The terminal is in raw mode and shows the prompt. Without a `completer`, Tab only indents.
    pub fn read_line(
        &mut self,
        keyboard: &mut Keyboard,
        output: &mut Output,
        completer: Option<Completer>,
    ) -> Result<String, Silence> {
        let size = || terminal_size().unwrap_or(USUAL_SIZE);
        let (mut view, settling) = View::new(output.take_open_line(), size().0);
        output.send(settling);
        let show_whole = |view: &mut View, text: &str| {
            output.send(&view.update(text, text.len(), size().0, usize::MAX));
            view.line_end(size().0)
        };
        loop {
            let typed = || {
                if keyboard.typed_ahead().is_empty() {
                    let (columns, rows) = size();
                    output.send(&view.update(
                        self.buffer.text(),
                        self.buffer.cursor(),
                        columns,
                        rows,
                    ));
                    output.flush();
                    let key = keyboard.read_character();
                    let mut all_but_last = keyboard.typed_ahead().iter().rev().skip(1);
                    self.pasting = all_but_last.any(|byte| b"\r\n".contains(byte));
                    return key;
                }
                keyboard.read_character()
            };
            let effect = match self.keys.next(typed) {
                Ok((action, key)) => self.perform(action, key, completer),
                Err(silence) => Effect::Done(Err(silence)),
            };
            match effect {
                Effect::Edited => {}
                Effect::Bell => output.send("\x07"),
                Effect::Retype(lines) => {
                    output.send(show_whole(&mut view, self.buffer.text()));
                    output.send(&lines);
                    view.forget();
                }
                Effect::Done(result) => {
                    let line = self.buffer.take();
                    let line_end = show_whole(&mut view, &line);
                    match result {
                        Ok(()) => output.send(line_end),
                        Err(Silence::Interrupted) => output.send("^C"),
                        Err(_) => {}
                    }
                    return result.map(|()| line);
                }
            }
        }
    }

    fn perform(&mut self, action: Action, key: char, completer: Option<Completer>) -> Effect {
        let buffer = &mut self.buffer;
        let (cursor, end) = (buffer.cursor(), buffer.text().len());
        let or_bell = |done: Option<()>| done.map_or(Effect::Bell, |()| Effect::Edited);
        match (action, key) {
            (Action::PassThrough, '\x03') => return Effect::Done(Err(Silence::Interrupted)),
            (Action::PassThrough, '\x04' | '\x1A') if end == 0 => {
                return Effect::Done(Err(Silence::Ended));
            }
            (Action::Bell, _) | (Action::PassThrough, '\x04' | '\x1A') => return Effect::Bell,
            (Action::Send, _) | (Action::PassThrough, '\r' | '\n') => {
                buffer.add_to_history();
                return Effect::Done(Ok(()));
            }
            (Action::Insert, '\t') => self.indent(),
            (Action::Insert | Action::PassThrough | Action::Literal, _) => {
                buffer.insert(key.encode_utf8(&mut [0; 4]));
            }
            (Action::StartOfLine, _) => buffer.move_to(0),
            (Action::EndOfLine, _) => buffer.move_to(end),
            (Action::EraseLine, _) => buffer.replace(0..end, ""),
            (Action::EraseToEnd, _) => buffer.replace(cursor..end, ""),
            (Action::Backward, _) => {
                return or_bell(buffer.previous().map(|at| buffer.move_to(at)));
            }
            (Action::Forward, _) => return or_bell(buffer.next().map(|at| buffer.move_to(at))),
            (Action::DeleteBefore, _) => {
                return or_bell(buffer.previous().map(|at| buffer.replace(at..cursor, "")));
            }
            (Action::DeleteUnder, _) => {
                return or_bell(buffer.next().map(|at| buffer.replace(cursor..at, "")));
            }
            (Action::Older, _) => return or_bell(buffer.show_older()),
            (Action::Newer, _) => return or_bell(buffer.show_newer()),
            (Action::Retype, _) => return Effect::Retype(String::new()),
            (Action::Complete, _) => return self.complete(completer.filter(|_| !self.pasting)),
        }
        Effect::Edited
    }

    fn indent(&mut self) {
        let column = self.buffer.text()[..self.buffer.cursor()].width();
        self.buffer.insert(&" ".repeat(TAB_STOP - column % TAB_STOP));
    }

    fn complete(&mut self, completer: Option<Completer>) -> Effect {
        let cursor = self.buffer.cursor();
        let before = &self.buffer.text()[..cursor];
        let completion = completer.and_then(|complete| complete(before));
        let Some(completion) = completion else {
            self.indent();
            return Effect::Edited;
        };
        let (typed, agreed) = (completion.start..cursor, completion.common_prefix());
        if completion.candidates.len() > 1 && agreed.len() <= typed.len() {
            return Effect::Retype(columns(&completion.candidates));
        }
        self.buffer.replace(typed, agreed);
        Effect::Edited
    }
}

/// `words` in as many columns as fit the terminal.
fn columns(words: &[String]) -> String {
    let listed: Vec<_> =
        words.iter().take(MOST_CANDIDATES_LISTED).map(|w| text::visible(w)).collect();
    let width = listed.iter().map(|word| word.width()).max().unwrap_or(0) + 2;
    let mut lines = String::new();
    for row in listed.chunks((terminal_size().unwrap_or(USUAL_SIZE).0 / width).max(1)) {
        let padded = row.iter().map(|word| format!("{word}{}", " ".repeat(width - word.width())));
        lines.extend([padded.collect::<String>().trim_end(), "\n"]);
    }
    if words.len() > listed.len() {
        lines += &format!("and {} more\n", words.len() - listed.len());
    }
    lines
}

#[cfg(test)]
mod tests;
