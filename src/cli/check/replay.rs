//! The [`Host`] that types a transcript's inputs and compares the answers.
//!
//! The transcript is read in step with the session. What the session has just written and asked
//! for decides what a line is: output may look like a prompt, and an input may have none.

use std::io::{self, Read};
use std::path::Path;
use std::process::Stdio;
use std::sync::mpsc::Sender;
use std::time::Duration;

use super::report::{Difference, Finding};
use super::transcript::{Line, Transcript};
use crate::engine::{
    Diagnostic, Host, Input, Inspect, Language, Origin, Prompt, Tone, Waiting, shell_command,
};
use crate::limits::{self, Stop};
use crate::{line, text::folded_lines};

/// Output past this is dropped, so the answer differs.
const LONGEST_ANSWER: usize = 64 << 20;

/// What the output being gathered answers.
#[derive(Clone, Copy)]
enum Sent {
    /// The start of the session, or a line of our own: its output is not compared.
    Nothing,
    Line(usize),
    /// The editor's own line after a syntax error. Its answer follows this line's prompt.
    Reset(usize),
}

/// One way to read the lines that follow an input.
struct Reading {
    saved: String,
    end: usize,
    agrees: bool,
    is_folded: bool,
}

pub struct Replay<'a> {
    language: &'a dyn Language,
    transcript: &'a Transcript<'a>,
    findings: Sender<Finding>,
    /// The first line not yet accounted for.
    next: usize,
    sent: Sent,
    /// The lines of the current input, with any data that it has read.
    input: Vec<usize>,
    output: String,
}

impl<'a> Replay<'a> {
    pub fn new(
        language: &'a dyn Language,
        transcript: &'a Transcript<'a>,
        findings: Sender<Finding>,
    ) -> Self {
        let (input, output) = Default::default();
        Self { language, transcript, findings, next: 0, sent: Sent::Nothing, input, output }
    }

    /// Whether the session lasted to the end of the transcript.
    pub fn finish(mut self) -> bool {
        self.settle(&Waiting::Input);
        !self.inputs_remain()
    }

    fn inputs_remain(&self) -> bool {
        self.transcript.lines[self.next..].iter().any(|line| line.has_prompt() && !line.is_blank())
    }

    fn tell(&self, finding: Finding) {
        // Nobody listens once the time is up.
        let _ = self.findings.send(finding);
    }

    /// Compares the output so far with the saved answer, and moves past that answer.
    fn settle(&mut self, waiting: &Waiting) {
        let transcript = self.transcript;
        let output = std::mem::take(&mut self.output);
        let reading = match std::mem::replace(&mut self.sent, Sent::Nothing) {
            _ if limits::poll() == Err(Stop::Shutdown) => return,
            Sent::Nothing => return self.next = transcript.next_prompt(self.next),
            Sent::Reset(at) => self.read_answer(at, true, &output, waiting),
            Sent::Line(at) => {
                let read_after = |line: usize| self.read_answer(line + 1, false, &output, waiting);
                let mut echoed = transcript.echoes_of(at).map(read_after).peekable();
                let first_echoed = echoed.next_if(|reading| !reading.agrees);
                match (echoed.find(|reading| reading.agrees), read_after(at)) {
                    (Some(reading), _) => reading,
                    (None, plain) if plain.agrees => plain,
                    (None, _) if transcript.lines[at].is_blank() && output.trim().is_empty() => {
                        return self.pass_over_unsent_text();
                    }
                    (None, plain) => {
                        first_echoed.filter(|it| !it.saved.is_empty()).unwrap_or(plain)
                    }
                }
            }
        };
        self.next = reading.end;
        let line = self.input.first().map_or(0, |first| first + 1);
        if !reading.agrees {
            let input = Vec::from_iter(self.input.iter().map(|&at| transcript.lines[at].text));
            self.tell(Finding::Difference(Difference::new(
                line,
                &input.join("\n"),
                &reading.saved,
                &output,
            )));
        } else if reading.is_folded {
            self.tell(Finding::Unchecked { line, reason: "part of its answer was folded away" });
        }
    }

    /// Text after an empty prompt answers nothing. It is a region, an echo, or was never sent.
    fn pass_over_unsent_text(&mut self) {
        let (transcript, at) = (self.transcript, self.next);
        if !transcript.is_repeat(at) && transcript.echoes_of(at).next().is_none() {
            self.next = transcript.next_prompt(at);
        }
    }

    /// The saved answer that starts at line `start`, on that line's prompt if `after_prompt`.
    fn read_answer(
        &self,
        start: usize,
        after_prompt: bool,
        fresh: &str,
        waiting: &Waiting,
    ) -> Reading {
        let lines = &self.transcript.lines[start..];
        let may_lack_prompt = !matches!(waiting, Waiting::Input | Waiting::Reset(_));
        let mut fresh_lines = fresh.lines();
        let (mut saved, mut end, mut is_folded, mut in_step) = (String::new(), start, false, true);
        for (index, line) in lines.iter().enumerate() {
            let is_own = index == 0 && after_prompt;
            let text = if is_own { line.text } else { line.whole };
            if let Some(count) = folded_lines(text) {
                saved.extend(fresh_lines.by_ref().take(count).flat_map(|line| [line, "\n"]));
                is_folded = true;
            } else {
                let expected = fresh_lines.next();
                in_step &= expected.is_some_and(|fresh| fresh.trim_end() == text.trim_end());
                let is_input = line.has_prompt() || expected.is_none() && may_lack_prompt;
                if is_input && !in_step && !is_own {
                    break;
                }
                if in_step || !asks_for_reset(text, waiting) {
                    saved.extend([text, "\n"]);
                }
            }
            end += 1;
        }
        let agrees = saved.split_whitespace().eq(fresh.split_whitespace())
            || self.language.same_answer(&saved, fresh);
        Reading { saved, end, agrees, is_folded }
    }

    /// The editor's part after a syntax error, unless the transcript has lines to send first.
    fn reset(&mut self, command: &str) -> Option<Input> {
        let mut prompted =
            self.transcript.lines[self.next..].iter().take_while(|line| line.has_prompt());
        let place = prompted.position(|line| line.text.trim_start().starts_with(command));
        match place.map(|offset| (offset, self.transcript.lines[self.next + offset])) {
            Some((0, line)) if line.text.trim() != command => self.sent = Sent::Reset(self.next),
            Some(_) => return None,
            None => self.sent = Sent::Nothing,
        }
        Some(Input::Line(command.to_owned(), Origin::Typed(0)))
    }

    fn send(&mut self, line: Line, prompt: &Prompt) -> Input {
        let at = self.next;
        self.next += 1;
        if prompt.waiting == Waiting::Input {
            self.input.clear();
        }
        if self.input.is_empty() && !line.is_blank() {
            self.tell(Finding::Input { line: at + 1 });
        }
        self.input.push(at);

        let answer = &self.transcript.lines[self.next..self.transcript.next_prompt(self.next)];
        if answer.iter().any(|line| self.language.tells_of_interrupt(line.whole)) {
            self.tell(Finding::Unchecked { line: at + 1, reason: "it was interrupted" });
            return Input::Interrupt;
        }
        self.sent = Sent::Line(at);
        let text = if prompt.text.is_empty() { line.whole } else { line.text };
        Input::Line(text.to_owned(), Origin::Typed(at as u64 + 1))
    }
}

/// Where no editor resets a session by itself, the user is told to: `!Enter '!clear'`.
fn asks_for_reset(line: &str, waiting: &Waiting) -> bool {
    matches!(waiting, Waiting::Reset(command) if line.contains(&format!("Enter '{command}'")))
}

impl Host for Replay<'_> {
    fn write(&mut self, _: Tone, text: &str) {
        if self.output.len() + text.len() <= LONGEST_ANSWER {
            limits::unmetered(|| self.output.push_str(text));
        }
    }

    fn read_line(&mut self, prompt: &Prompt, _: &dyn Inspect) -> Input {
        limits::unmetered(|| self.settle(&prompt.waiting));
        let Some(&line) = self.transcript.lines.get(self.next) else { return Input::End };
        match prompt.waiting {
            _ if limits::poll() == Err(Stop::Shutdown) => Input::End,
            Waiting::Reset(command) if let Some(input) = self.reset(command) => input,
            _ => self.send(line, prompt),
        }
    }

    /// An error is an answer like any other.
    fn report(&mut self, _: Diagnostic) {}

    fn shell(&mut self, command: &str) -> io::Result<()> {
        let (mut capture, mut shell) = (tempfile::NamedTempFile::new()?, shell_command(command));
        let writer = capture.reopen()?;
        line::wait_for(
            shell.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer).spawn()?,
        )?;
        let mut bytes = Vec::new();
        capture.by_ref().take(LONGEST_ANSWER as u64).read_to_end(&mut bytes)?;
        self.write(Tone::Result, &String::from_utf8_lossy(&bytes));
        Ok(())
    }

    /// The editor opened a window, which left nothing in the transcript.
    fn edit(&mut self, _: &Path) -> io::Result<()> {
        Ok(())
    }

    fn pause(&mut self, _: Duration) -> Result<(), Stop> {
        limits::poll()
    }

    /// If the transcript goes on, the user answered no.
    fn confirm_quit(&mut self) -> bool {
        !self.inputs_remain()
    }
}
