//! Reading one whole input, and recovering from syntax errors as each kind of source requires.

use std::rc::Rc;

use super::inspect::Inspector;
use super::scanner::{Break, Fragment, Scanner};
use super::{Session, hints};
use crate::engine::{Diagnostic, Origin};
use crate::isetl::input::{Reading, Role};
use crate::isetl::syntax::ast::Input;
use crate::isetl::syntax::{Abort, Line, Lines, MAX_NESTING, Token, Tokens, parse_input};
use crate::isetl::value::{Failure, Outcome};
use crate::isetl::world::Ask;

/// How much of the scanned text a report shows.
const SHOWN: usize = 200;

#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Program,
    /// For `read`.
    Data,
    /// For the debugger's `e`.
    Debugger,
}

pub(super) struct Read {
    pub input: Input,
    pub lines: Lines,
}

impl Session<'_> {
    pub(super) fn next_line(&mut self, ask: Ask) -> Outcome<Option<Reading>> {
        let inspector = Inspector::new(&self.machine, &self.names, &self.world);
        self.world.next_line(ask, &inspector)
    }

    /// `None` at the end of a stream that has no keyboard.
    pub(super) fn read_input(&mut self, purpose: Purpose) -> Outcome<Option<Read>> {
        loop {
            let mut scanner = Scanner::new(self, purpose);
            let abort = match parse_input(&mut scanner) {
                Ok(input) => return Ok(Some(Read { input, lines: scanner.lines.into() })),
                Err(abort) => abort,
            };
            let broke = match abort {
                Abort::Stopped(stop) => {
                    // What is left of the line would only be a syntax error.
                    scanner.session.world.input.current.drop_rest();
                    return Err(stop.into());
                }
                Abort::Source => scanner.broke.take(),
                Abort::Expected(expected) => scanner.syntax_error(Some(&expected))?,
                Abort::TooDeep => scanner.syntax_error(None)?,
            };
            match broke {
                None | Some(Break::Edited) => {}
                Some(Break::Fault(fault)) => return Err(fault),
                Some(Break::Clear) => scanner.cleared()?,
                Some(Break::End) => {
                    scanner.report_unfinished();
                    return Ok(None);
                }
            }
        }
    }

    /// Reads text from a directive as one expression. `None` if it is not one.
    pub(super) fn read_expression(&mut self, text: &str, origin: Origin) -> Option<Read> {
        let text = format!("{};", text.trim().trim_end_matches(';'));
        let mut fragment = Fragment { session: self, text: &text, at: 0 };
        let input = parse_input(&mut fragment)
            .ok()
            .filter(|input| matches!(input, Input::Expression(_)))?;
        (fragment.at == text.len())
            .then(|| Read { input, lines: [Rc::new(Line { text, origin })].into() })
    }
}

impl Scanner<'_, '_> {
    fn write_report(&mut self, text: &str) {
        let skipped = text.chars().count().saturating_sub(SHOWN);
        let shown: String = text.chars().skip(skipped).collect();
        self.session
            .world
            .error(&format!("!Syntax error or clearing input at or before end of:\n{shown}\n\n"));
    }

    /// Reports the latest token, and recovers. Gives what ended the recovery, if not `!clear`.
    fn syntax_error(&mut self, expected: Option<&str>) -> Outcome<Option<Break>> {
        let span = self.spans.unwrap_or_default().1;
        let found: String = span.text(&self.lines).chars().take(40).collect();
        let next = self.session.world.input.current.rest().chars().next();
        let text: String =
            self.scanned.chars().chain(next.filter(|_| Token::needs_lookahead(&found))).collect();
        let summary = match expected {
            Some(expected) => format!("Expected {expected}, but found `{found}`"),
            None => format!("Nested more than {MAX_NESTING} deep"),
        };
        if expected.is_none() {
            self.warn(&summary);
        }
        self.write_report(&text);
        let hint = expected.and_then(|expected| hints::for_syntax(&self.scanned, next, expected));
        let place = self.place(span);
        self.session.world.host.report(Diagnostic { place, summary, hint });
        if !self.leave_source()? {
            return Ok(None);
        }
        self.discarding = true;
        loop {
            match self.next() {
                Ok(_) => {}
                Err(Abort::Stopped(stop)) => return Err(stop.into()),
                Err(_) if matches!(self.broke, Some(Break::Clear)) => break,
                Err(_) => return Ok(self.broke.take()),
            }
        }
        self.session.world.notice("!clear complete\n");
        Ok(None)
    }

    /// Does what an error in the current line's source calls for. True at the keyboard.
    fn leave_source(&mut self) -> Outcome<bool> {
        let world = &mut self.session.world;
        let at_keyboard = world.input.current.role == Role::Keyboard && !world.input.is_data;
        if at_keyboard {
            if !world.settings.screen {
                world.error("!Enter '!clear'\n");
            }
            return Ok(true);
        }
        world.input.current.drop_rest();
        world.close_includes();
        if world.input.is_data { Err(Failure::Abandoned.into()) } else { Ok(false) }
    }

    /// `!clear` with no error pending.
    fn cleared(&mut self) -> Outcome<()> {
        self.session.world.notice("!clear complete\n");
        self.write_report("");
        self.leave_source().map(drop)
    }

    /// The classic prompt drops an unfinished input silently, but a batch has failed.
    fn report_unfinished(&mut self) {
        if let (Some((first, _)), false) = (self.spans, self.session.world.input.is_data) {
            let summary =
                format!("The input that starts here never ends. {}", self.nesting.describe());
            let place = self.place(first);
            self.session.world.complain("!Error: Unfinished input", summary, place);
        }
    }
}
