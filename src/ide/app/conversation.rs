//! The session's side of the transcript: its messages, and feeding it a line at each prompt.

use super::modal::Modal;
use super::sessions::{Job, Question, RegionLine};
use super::{App, Effect, Spot};
use crate::engine::thread::{Message, Reply};
use crate::engine::{Prompt, Tone, Waiting};
use crate::ide::edit::{Pos, Text};
use crate::text;

impl App {
    /// Makes a language the current one, and starts its session if it has none.
    pub(super) fn enter_language(&mut self, language: usize) {
        self.sessions.current = language;
        self.transcript.text.language = language as u8;
        if let Err(error) = self.sessions.start() {
            self.sessions.jobs.clear();
            self.announce(
                Tone::Error,
                &format!("Cannot start a session: {}", text::describe(&error)),
            );
        }
    }

    pub(super) fn take_messages(&mut self) {
        for message in self.sessions.take_messages() {
            self.stale = true;
            match message {
                Message::Text(tone, text) => {
                    self.sessions.note(&text);
                    self.transcript.write(tone, &text);
                }
                Message::Draw(change) => self.plot.apply(change),
                Message::Failure(diagnostic) => self.show_failure(diagnostic),
                Message::Advice(hint) => self.show_advice(hint),
                Message::Edit(path) => {
                    let outcome = self.open_path(&path);
                    self.conclude(outcome);
                }
                Message::CommandEnded => self.effects.push(Effect::Refresh),
                Message::Prompt(prompt) => self.reach_prompt(prompt),
                Message::ConfirmQuit => self.sessions.question = Some((Question::Quit, false)),
                Message::PickPoint => self.sessions.question = Some((Question::Point, false)),
                Message::AskFileName => self.sessions.question = Some((Question::FileName, false)),
                Message::Ended(panic) => self.restart_after(panic),
            }
        }
    }

    fn restart_after(&mut self, panic: Option<String>) {
        let name = self.sessions.language().profile().name;
        match panic {
            Some(text) => self.announce(
                Tone::Error,
                &format!("{name} failed and lost its variables. Please report this: {text}"),
            ),
            None => self.announce(Tone::Notice, &format!("The {name} session has ended.")),
        }
        self.drop_waiting_input();
        self.withdraw_prompt();
        // One that cannot even reach a prompt is started again by the next input, not in a loop.
        if self.sessions.end() {
            self.enter_language(self.sessions.current);
        }
    }

    pub(super) fn drop_waiting_input(&mut self) {
        self.sessions.jobs.clear();
        self.transcript.text.unqueue_all();
    }

    fn greet(&mut self) {
        let keymap = &self.config.keymap;
        let tag = keymap.way_to("tag").replace("Ctrl-", "^");
        let lines = format!(
            "To send a region of code, TAG the first line with {tag},\n    \
             then type RETURN on last line.\nType {} for menu.",
            keymap.way_to("menu")
        );
        let above = self.transcript.text.lines().iter().rfind(|line| !line.is_input());
        let gap = if above.is_some_and(|line| !line.text.is_empty()) { "\n" } else { "" };
        self.announce(Tone::Notice, &format!("{gap}{lines}"));
    }

    fn reach_prompt(&mut self, prompt: Prompt) {
        if !std::mem::replace(&mut self.sessions.greeted, true) {
            self.greet();
        }
        self.assistant.forget();
        self.plot.settle(self.sessions.last_number);
        self.sessions.wait_at(prompt.clone());
        match prompt.waiting {
            Waiting::Reset(line) => self.reset(&prompt.text, line),
            _ => self.feed(),
        }
    }

    /// After a syntax error: shows the rest of a region without running it, then sends `line`.
    fn reset(&mut self, prompt: &str, line: &str) {
        if let Some(Job::Region(region)) = self.sessions.jobs.front_mut()
            && region.started
        {
            for unrun in region.lines.drain(..).chain([line.to_owned()]) {
                self.transcript.echo(&format!("{prompt}{unrun}"));
            }
        } else {
            self.transcript.text.end_output_line();
            self.transcript.write(Tone::Notice, prompt);
        }
        self.sessions.send(line.to_owned());
    }

    /// Gives a waiting session the next line that is due, or else shows its prompt.
    pub(super) fn feed(&mut self) {
        self.step = Spot::default();
        while let Some(prompt) = self.sessions.prompt().cloned() {
            match self.sessions.jobs.front_mut() {
                None => return self.show_prompt(&prompt),
                Some(Job::Typed) => {
                    self.sessions.jobs.pop_front();
                    if self.transcript.text.first_queued().is_some() {
                        let index = self.transcript.prompt(&prompt.text);
                        self.send_typed(index);
                    }
                }
                Some(Job::Region(region)) if region.language != self.sessions.current => {
                    let language = region.language;
                    region.prompted = false;
                    self.enter_language(language);
                }
                Some(Job::Region(region)) => match region.next_line() {
                    Some(line) => self.send_echoed(line, &prompt.text),
                    None => _ = self.sessions.jobs.pop_front(),
                },
            }
        }
    }

    fn send_echoed(&mut self, line: RegionLine, prompt: &str) {
        let shown = if line.prompted { "" } else { prompt };
        let index = self.transcript.echo(&format!("{shown}{}", line.text));
        let number = self.sessions.send(line.text);
        self.sessions.sources.extend(line.source.map(|source| (number, source)));
        let text = &mut self.transcript.text;
        text.mark_sent(index, number, shown.len());
        let start = Pos::new(index, shown.len().saturating_sub(1));
        let start = text.sent.filter(|_| !line.is_first).map_or(start, |sent| sent.0);
        text.sent = Some((start, text.line_end(index)));
    }

    /// Sends the line of the transcript that stands at the session's prompt.
    pub(super) fn send_typed(&mut self, index: usize) {
        self.drop_pasted_prompt(index);
        let line = self.transcript.text.line(index);
        // A prompt that is never stripped from a region, such as the debugger's `!`, still is here.
        let own = self
            .sessions
            .prompt()
            .map(|prompt| &prompt.text)
            .filter(|text| line.starts_with(*text));
        let skipped = self.sessions.language().prompt_length(line).max(own.map_or(0, String::len));
        self.failure_told = false;
        self.recall.remember(&line[skipped..]);
        let number = self.sessions.send(line[skipped..].to_owned());
        let text = &mut self.transcript.text;
        text.mark_sent(index, number, skipped);
        text.sent = Some((Pos::new(index, 0), text.line_end(index)));
        self.step = Spot::default();
    }

    /// A handout that the terminal did not mark as a paste brings its prompts as if typed.
    fn drop_pasted_prompt(&mut self, index: usize) {
        let Some(Prompt { text: own, .. }) = self.sessions.prompt() else { return };
        let typed = self.transcript.text.line(index).strip_prefix(own);
        if !own.is_empty() && typed.is_some_and(|typed| typed.starts_with(own)) {
            self.transcript.impose_text(Pos::new(index, 0), Pos::new(index, own.len()), "");
        }
    }

    fn show_prompt(&mut self, prompt: &Prompt) {
        self.transcript.text.unqueue_all();
        self.transcript.prompt(&prompt.text);
        self.sessions.rest();
        self.refresh_variables();
        if let Waiting::Step(Some(origin)) = &prompt.waiting {
            self.mark_step(origin);
        }
    }

    /// Puts a running program's question once no box is open, and says no if its box was closed.
    pub(super) fn attend_to_question(&mut self) {
        let (None, Some((question, put))) = (&self.modal, self.sessions.question) else { return };
        self.sessions.question = Some((question, true));
        self.stale = true;
        match (question, put) {
            (Question::Quit, false) => self.confirm_quit(),
            (Question::Quit, true) => self.sessions.reply(Reply::Stay),
            (Question::Point, _) => {
                self.plot.open = true;
                self.modal = Some(Modal::Crosshair);
            }
            (Question::FileName, false) => self.ask_file(|app, path| {
                app.sessions.reply(Reply::FileName(Some(path.display().to_string())));
                Ok(())
            }),
            (Question::FileName, true) => self.sessions.reply(Reply::FileName(None)),
        }
    }
}
