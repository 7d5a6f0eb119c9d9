//! The session's side of the host: output, errors on lines of their own, and numbered input lines.

use super::syntax::Span;
use crate::engine::{Diagnostic, Host, Input, Inspect, Pieces, Prompt, Sink, Tone, Waiting};
use crate::limits::Stop;

pub const PROMPT: &str = "-> ";
/// The classic prompt shows nothing here. A saved transcript needs a mark to tell input from output.
pub const SCREEN_REST_PROMPT: &str = ".. ";
pub const SCREEN_DATA_PROMPT: &str = "?> ";

pub struct Console<'a> {
    pub host: &'a mut dyn Host,
    silent: bool,
    screen: bool,
    at_line_start: bool,
    /// How many lines have been typed, as program or as data.
    typed_lines: usize,
    /// What is left of a line of data that was read in part.
    unread: String,
}

impl<'a> Console<'a> {
    pub fn new(host: &'a mut dyn Host, silent: bool, screen: bool) -> Self {
        Self { host, silent, screen, at_line_start: true, typed_lines: 0, unread: String::new() }
    }

    pub fn write(&mut self, tone: Tone, text: &str) {
        if !text.is_empty() {
            self.host.write(tone, text);
            self.at_line_start = text.ends_with('\n');
        }
    }

    /// Writes a text that may be long, and a line end.
    pub fn write_line(
        &mut self,
        tone: Tone,
        write: impl FnOnce(&mut Pieces) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let pass_on = |piece: &str| {
            self.write(tone, piece);
            Ok(())
        };
        Pieces::of(|sink| write(sink).and_then(|()| sink.put("\n")), pass_on)
    }

    /// Writes the classic `text` of an error on a line of its own, and reports the error.
    pub fn fail(&mut self, text: &str, span: Option<&Span>, summary: &str, hint: Option<String>) {
        let break_first = if self.at_line_start { "" } else { "\n" };
        self.write(Tone::Error, &format!("{break_first}{text}\n"));
        let summary = summary.trim_end().replace(char::is_control, " ");
        self.host.report(Diagnostic { place: span.map(Span::place), summary, hint });
    }

    pub fn prompt(&self, waiting: Waiting) -> Prompt {
        let text = match waiting {
            _ if self.silent => "",
            Waiting::Input => PROMPT,
            Waiting::Rest(_) if self.screen => SCREEN_REST_PROMPT,
            Waiting::Data if self.screen => SCREEN_DATA_PROMPT,
            _ => "",
        };
        Prompt { text: text.to_owned(), waiting }
    }

    /// Notes that a line was typed, and gives its number.
    pub fn count_line(&mut self) -> usize {
        self.at_line_start = true;
        self.typed_lines += 1;
        self.typed_lines
    }

    /// The next character of data from the keyboard, or `None` at the end of the input.
    pub fn read_character(&mut self, session: &dyn Inspect) -> Result<Option<char>, Stop> {
        if self.unread.is_empty() {
            match self.host.read_line(&self.prompt(Waiting::Data), session) {
                // Reversed, so that taking a character is cheap.
                Input::Line(line, _) => self.unread.extend(line.chars().chain(['\n']).rev()),
                Input::Interrupt => return Err(Stop::Interrupted),
                Input::End => return Ok(None),
            }
            self.count_line();
        }
        Ok(self.unread.pop())
    }
}
