//! The student's side of the transcript: what Return sends, running from a file, and Ctrl-C.

use std::ops::RangeInclusive;

use super::sessions::{Job, Region};
use super::{App, Outcome};
use crate::engine::{Language, Waiting};
use crate::ide::dialog::Picker;
use crate::ide::edit::{Pos, Text};

/// Whether `line` starts with a prompt, and not merely with blanks.
pub(super) fn has_prompt(language: &dyn Language, line: &str) -> bool {
    !line[..language.prompt_length(line)].trim().is_empty()
}

impl App {
    /// Return: sends the region or the last line. Anywhere else it breaks the line.
    pub(super) fn enter(&mut self) -> Outcome {
        let editor = self.editor();
        let on_last_line = editor.cursor.line + 1 == editor.text.line_count();
        match (editor.region(), editor.tag) {
            (Some(lines), _) => self.send_region(lines),
            (None, None) if on_last_line && !self.in_file => self.send_last_line(),
            _ => return self.break_line(),
        }
        Ok(())
    }

    fn send_last_line(&mut self) {
        let index = self.transcript.text.line_count() - 1;
        self.transcript.finish_last_line();
        self.show_end();
        if self.sessions.prompt().is_some() {
            self.send_typed(index);
        } else {
            self.transcript.text.mark_queued(index);
            self.sessions.jobs.push_back(Job::Typed);
            self.enter_language(self.sessions.current);
        }
    }

    pub(super) fn show_end(&mut self) {
        let end = self.transcript.text.end();
        self.transcript.any().jump(end);
    }

    fn send_region(&mut self, lines: RangeInclusive<usize>) {
        self.editor().tag = None;
        self.send_lines(lines);
    }

    fn send_lines(&mut self, lines: RangeInclusive<usize>) {
        let text = &self.editor().text;
        let (from, to) = (Pos::new(*lines.start(), 0), text.line_end(*lines.end()));
        self.send_between(from, to);
    }

    /// Queues a stretch of the editor that has the keys, without its prompts.
    fn send_between(&mut self, from: Pos, to: Pos) {
        let language = self.language();
        let text = self.editor().text.between(from, to);
        // In a program file a leading `>` is an operator and indentation counts.
        let first = text.lines().find(|line| !line.trim().is_empty()).unwrap_or("");
        let strip = !self.in_file || has_prompt(language, first);
        let bare =
            |line: &str| line[if strip { language.prompt_length(line) } else { 0 }..].to_owned();
        let mut region = self.region_of(text.split('\n').map(bare));
        if let Some(window) = self.window() {
            (region.language, region.source) = (window.language, Some((window.id, from.line)));
        } else if to.line + 1 == self.transcript.text.line_count() {
            self.transcript.finish_last_line();
            region.prompted = self.sessions.prompt().is_some();
        } else if self.sessions.prompt().is_some() && self.last_prompt().1 {
            self.transcript.finish_last_line();
        }
        self.queue(region);
    }

    pub(super) fn region_of(&self, lines: impl IntoIterator<Item = String>) -> Region {
        let (language, lines) = (self.sessions.current, lines.into_iter().collect());
        Region { language, lines, source: None, prompted: false, started: false }
    }

    pub(super) fn queue(&mut self, region: Region) {
        self.sessions.jobs.push_back(Job::Region(region));
        if self.sessions.prompt().is_some() {
            self.withdraw_prompt();
            self.feed();
        } else {
            self.enter_language(self.sessions.current);
        }
        self.show_end();
    }

    /// What was typed at the prompt stays, for the next one.
    pub(super) fn withdraw_prompt(&mut self) {
        let (end, _) = self.last_prompt();
        self.transcript.impose_text(Pos::new(end.line, 0), end, "");
    }

    /// Where the prompt of the last line ends, and whether anything has been typed after it.
    fn last_prompt(&self) -> (Pos, bool) {
        let index = self.transcript.text.line_count() - 1;
        let line = self.transcript.text.line(index);
        let length = self.sessions.language().prompt_length(line);
        (Pos::new(index, length), !line[length..].trim().is_empty())
    }

    /// Runs the selection, or the region, or the statement at the cursor, or else the whole file.
    pub(super) fn run(&mut self) -> Outcome {
        let (language, in_file) = (self.language(), self.in_file);
        let editor = self.editor();
        let line = editor.cursor.line;
        if let Some((from, to)) = editor.selection() {
            let to = if to.byte == 0 { editor.text.line_end(to.line - 1) } else { to };
            self.send_between(from, to);
        } else if let Some(lines) = editor.region() {
            self.send_region(lines);
        } else if !in_file && line + 1 == editor.text.line_count() {
            self.send_last_line();
        } else if !in_file {
            let lines = self.input_around(line).ok_or("The cursor is not on an input")?;
            self.send_lines(lines);
        } else {
            let lines = language.statement_at(&editor.text.contents(), line);
            if lines.is_empty() || editor.cursor_line().trim().is_empty() && lines.len() == 1 {
                return self.run_file();
            }
            let last = lines.end.min(editor.text.line_count()) - 1;
            self.send_lines(lines.start.min(last)..=last);
        }
        Ok(())
    }

    /// The lines of the transcript that make up the input around `line`.
    fn input_around(&self, line: usize) -> Option<RangeInclusive<usize>> {
        let (language, all) = (self.sessions.language(), self.transcript.text.lines());
        let first =
            all[..=line].iter().rposition(|line| !line.is_input()).map_or(0, |above| above + 1);
        let inputs = all[first..all.len() - 1].iter().take_while(|line| line.is_input());
        let bare: Vec<&str> =
            inputs.map(|line| &line.text[language.prompt_length(&line.text)..]).collect();
        let lines = language.statement_at(&bare.join("\n"), line.checked_sub(first)?);
        let count = lines.end.min(bare.len());
        (lines.start < count).then(|| first + lines.start..=first + count - 1)
    }

    pub(super) fn run_file(&mut self) -> Outcome {
        self.focus_file()?;
        let text = &self.editor().text;
        let last = (0..text.line_count()).rfind(|&line| !text.line(line).trim().is_empty());
        self.send_lines(0..=last.ok_or("The file is empty")?);
        Ok(())
    }

    /// Whether there is a computation to stop or an unfinished input to drop.
    pub(super) fn can_interrupt(&self) -> bool {
        self.sessions.is_busy()
            || self.sessions.prompt().is_some_and(|prompt| prompt.waiting != Waiting::Input)
    }

    /// Ctrl-C. With nothing running it copies the selection, as the key does elsewhere.
    pub(super) fn interrupt(&mut self) -> Outcome {
        if !self.sessions.is_busy() && self.editor().selection().is_some() {
            return self.copy();
        }
        if !self.can_interrupt() {
            return Err("Nothing is running".into());
        }
        if self.sessions.prompt().is_some() {
            self.transcript.finish_last_line();
        }
        self.drop_waiting_input();
        self.sessions.interrupt();
        self.show_end();
        Ok(())
    }

    pub(super) fn choose_language(&mut self) -> Outcome {
        let names = self
            .sessions
            .languages
            .iter()
            .map(|language| (language.profile().name.to_owned(), String::new()));
        self.pick(Picker::over("Language", names), |app, item| {
            app.in_file = false;
            app.queue(Region { language: item.index, ..app.region_of([]) });
            Ok(())
        });
        Ok(())
    }
}
