//! Fetching lines from the input, with the prompts and echoes that go with them.

use std::io::Write;
use std::path::Path;

use super::World;
use crate::engine::{Input, Inspect, Prompt, Waiting};
use crate::isetl::input::{OpenFile, Reading, Role, Source};
use crate::isetl::value::{Failure, Outcome};
use crate::limits::{self, Stop};
use crate::text;

const PROMPT_WIDTH: usize = 8;

/// How a line is asked for.
pub enum Ask {
    /// After this prompt, padded, if chatter is on.
    Chatter(&'static str, Waiting),
    /// After this prompt as it is, always.
    Always(&'static str, Waiting),
    /// With no prompt and no echo.
    Raw,
}

impl World<'_> {
    /// Whether prompts and the replies to some directives are shown just now.
    pub fn chatters(&self) -> bool {
        let at_keyboard = self.input.sources.iter().all(|source| source.role() == Role::Keyboard);
        !self.input.is_data && (self.echo || (at_keyboard && !self.settings.silent))
    }

    fn prompt_text(&self, ask: &Ask) -> String {
        match ask {
            Ask::Chatter(prompt, _) if self.chatters() => format!("{prompt:PROMPT_WIDTH$}"),
            Ask::Always(prompt, _) => (*prompt).to_owned(),
            _ => String::new(),
        }
    }

    /// The next line of the input. `None` at the end of a stream that has no keyboard.
    pub fn next_line(&mut self, ask: Ask, session: &dyn Inspect) -> Outcome<Option<Reading>> {
        limits::poll()?;
        let reading = loop {
            let prompt = self.prompt_text(&ask);
            let prompts = match self.input.sources.last_mut() {
                None if self.input.keyboard => break self.keyboard_line(prompt, &ask, session)?,
                None => return Ok(None),
                Some(Source::File(file)) => std::mem::take(&mut file.owes_prompt),
                Some(Source::Held(_)) => !self.settings.screen,
                Some(Source::Unopened(_) | Source::Edited(_)) => false,
            };
            if prompts && !prompt.is_empty() {
                self.notice(&prompt);
            }
            if let Some(Source::File(file)) = self.input.sources.last_mut()
                && let Some(reading) = file.next_line()
            {
                break reading;
            }
            match self.input.sources.pop() {
                Some(Source::Held(reading) | Source::Edited(reading)) => break reading,
                Some(Source::Unopened(path)) => self.open_start_file(&path),
                Some(Source::File(file)) => self.completed(&file),
                None => {}
            }
        };
        if self.echo && !self.input.is_data && !matches!(ask, Ask::Raw) {
            self.notice(reading.rest());
        }
        Ok(Some(reading))
    }

    fn keyboard_line(
        &mut self,
        text: String,
        ask: &Ask,
        session: &dyn Inspect,
    ) -> Outcome<Reading> {
        let waiting = match ask {
            Ask::Chatter(_, waiting) | Ask::Always(_, waiting) if !self.input.is_data => {
                waiting.clone()
            }
            _ => Waiting::Data,
        };
        let (line, origin) = match self.host.read_line(&Prompt { text, waiting }, session) {
            Input::Line(line, origin) => (line + "\n", origin),
            Input::Interrupt => return Err(Stop::Interrupted.into()),
            Input::End => {
                limits::poll()?;
                self.notice("\n");
                return Err(Failure::Quit.into());
            }
        };
        if let Some((name, file)) = &mut self.record
            && let Err(error) = file.write_all(line.as_bytes())
        {
            let message =
                format!("! Recording off: cannot write to '{name}': {}", text::describe(&error));
            self.record = None;
            self.complain(&message, message.clone(), None);
        }
        Ok(Reading::new(line, origin, Role::Keyboard))
    }

    fn open_start_file(&mut self, path: &Path) {
        let name = path.to_string_lossy();
        match self.settings.access.for_start_file(path).read_text(path) {
            Ok((path, text)) => self.input.sources.push(Source::File(OpenFile::new(
                &name,
                &path,
                text,
                Role::Start,
            ))),
            Err(error) => self.cannot_open(&name, &error, None),
        }
    }

    fn completed(&mut self, file: &OpenFile) {
        if file.role == Role::Include && self.chatters() {
            self.notice(&format!("!include {} completed\n", file.name));
        }
    }

    pub fn close_includes(&mut self) {
        while let Some(source) = self.input.sources.pop_if(|source| source.role() == Role::Include)
        {
            if let Source::File(file) = source {
                self.completed(&file);
            }
        }
    }

    /// The next raw character, if `wanted` takes it. A program's own line is kept for afterwards.
    pub fn next_character(
        &mut self,
        session: &dyn Inspect,
        wanted: impl Fn(char) -> bool,
    ) -> Outcome<Option<char>> {
        loop {
            let reading = match self.input.sources.last_mut() {
                _ if self.input.is_data => Some(&mut self.input.current),
                Some(Source::Held(reading)) => Some(reading),
                _ => None,
            };
            if let Some(reading) = reading
                && let Some(c) = reading.rest().chars().next()
            {
                reading.at += if wanted(c) { c.len_utf8() } else { return Ok(None) };
                self.input.sources.pop_if(
                    |source| matches!(source, Source::Held(held) if held.rest().is_empty()),
                );
                return Ok(Some(c));
            }
            match self.next_line(Ask::Raw, session)? {
                Some(reading) if self.input.is_data => self.input.current = reading,
                Some(reading) => self.input.sources.push(Source::Held(reading)),
                None => return Ok(None),
            }
        }
    }
}
