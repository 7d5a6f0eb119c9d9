//! Help while typing: Tab completion, and what the message row says when it has no message.

use super::{App, Outcome};
use crate::engine::{Completion, Tone, Waiting, complete, help};
use crate::ide::edit::Pos;
use crate::ide::edit::scan::{self, Brackets};

#[derive(Default)]
pub(super) struct Assistant {
    /// Where the last Tab left the cursor, what it offered, and how many Tabs there have been.
    cycle: Option<(Pos, Completion, usize)>,
    /// How to call each name that was looked up since the last prompt.
    usages: Vec<(String, Option<String>)>,
}

impl Assistant {
    pub fn stop_cycling(&mut self) {
        self.cycle = None;
    }

    pub fn forget(&mut self) {
        self.usages.clear();
    }
}

impl App {
    /// Tab: completes as far as is certain, then goes through the choices. With none, it indents.
    pub(super) fn complete(&mut self) -> Outcome {
        let cursor = self.editor().cursor;
        let cycle = self.assistant.cycle.take().filter(|cycle| cycle.0 == cursor);
        let Some((_, completion, turn)) = cycle.or_else(|| Some((cursor, self.completion()?, 0)))
        else {
            return self.indent();
        };
        let choices = &completion.candidates;
        let editor = self.editor();
        let start = editor.text.clamp(Pos::new(cursor.line, completion.start.min(cursor.byte)));
        let typed = editor.text.between(start, cursor);
        if *choices == [typed.as_str()] || editor.selection().is_some() {
            return self.indent();
        }
        let word = turn
            .checked_sub(1)
            .map_or(completion.common_prefix(), |turn| &choices[turn % choices.len()]);
        if word != typed && (turn > 0 || word.len() >= typed.len()) {
            editor.replace(start, cursor, word)?;
        }
        if choices.len() > 1 {
            self.say(Tone::Notice, choices.join("  "));
            self.assistant.cycle = Some((self.editor().cursor, completion, turn + 1));
        }
        Ok(())
    }

    fn completion(&mut self) -> Option<Completion> {
        let (language, in_file) = (self.language(), self.in_file);
        let profile = language.profile();
        let editor = self.editor();
        let before = editor.cursor_line()[..editor.cursor.byte].to_owned();
        let skipped = if in_file { 0 } else { language.prompt_length(&before) };
        let mut names = self.sessions.ask(|session| session.names()).unwrap_or_default();
        if let Some(window) = self.window() {
            let typed = &before[scan::name_at(profile, &before, before.len())];
            let written =
                window.editor.text.lines().iter().flat_map(|line| scan::names(profile, line));
            names.extend(
                written.filter(|name| name.starts_with(typed) && *name != typed).map(String::from),
            );
        }
        let completion = complete(profile, &names, &before[skipped..])?;
        Some(Completion { start: skipped + completion.start, ..completion })
    }

    /// The names of the calls that the cursor is in, innermost first.
    pub(super) fn enclosing_calls(&mut self) -> Vec<String> {
        const MOST: usize = 4;
        let profile = self.language().profile();
        let editor = self.editor();
        let (cursor, line) = (editor.cursor, editor.cursor_line());
        let brackets = Brackets::near(profile, &editor.text, cursor, cursor.line..cursor.line + 1);
        let callee = |open: Pos| {
            // `f(x)`, or else `(f x)` once a blank follows the name.
            let (left, right) = (
                scan::name_at(profile, line, open.byte),
                scan::name_at(profile, line, open.byte + 1),
            );
            let name =
                if left.is_empty() && line[right.end..].starts_with(' ') { right } else { left };
            line[name].to_owned()
        };
        brackets
            .open_parentheses(cursor)
            .take(MOST)
            .map(callee)
            .filter(|name| !name.is_empty())
            .collect()
    }

    fn usage(&mut self, name: String) -> Option<String> {
        if let Some(known) = self.assistant.usages.iter().find(|known| known.0 == name) {
            return known.1.clone();
        }
        let asked = name.clone();
        let own = self.sessions.ask(move |session| session.signature(&asked)).flatten();
        let usage = own.or_else(|| help::usage(self.language().profile(), &name));
        self.assistant.usages.push((name, usage.clone()));
        usage
    }

    /// The parameters of the call at the cursor, or else what the unfinished input still lacks.
    pub fn hint(&mut self) -> Option<String> {
        let usage = self.enclosing_calls().into_iter().find_map(|name| self.usage(name));
        usage.or_else(|| match &self.sessions.prompt()?.waiting {
            Waiting::Rest(open) => Some(open.clone()),
            Waiting::Step(_) => {
                Some("Return: step   l: step over calls   e: evaluate   f: run on".to_owned())
            }
            _ => None,
        })
    }
}
