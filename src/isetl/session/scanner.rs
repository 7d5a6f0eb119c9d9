//! Takes tokens from the input one at a time, and lets directives act as it meets them.

use std::rc::Rc;

use super::Session;
use super::directives::Sequel;
use super::reading::Purpose;
use crate::engine::{Place, Waiting};
use crate::isetl::syntax::{Abort, Lexeme, Lexer, Line, Nesting, Span, Symbol, Token, Tokens};
use crate::isetl::value::Fault;
use crate::isetl::world::Ask;

/// More of the scanned text than this is of no use to a report or a hint.
const REMEMBERED: usize = 4096;

/// Why the scanner gave no more tokens.
pub(super) enum Break {
    /// The stream has no more lines.
    End,
    Clear,
    /// The input is to be read again from its start.
    Edited,
    Fault(Fault),
}

/// Scans one input.
pub(super) struct Scanner<'s, 'a> {
    pub session: &'s mut Session<'a>,
    purpose: Purpose,
    lexer: Lexer,
    pub lines: Vec<Rc<Line>>,
    /// The end of all that was passed since the previous input.
    pub scanned: String,
    /// All of it but the directives, if `!edit` may need it.
    typed: String,
    pub nesting: Nesting,
    /// Of the first token and the latest.
    pub spans: Option<(Span, Span)>,
    /// A syntax error is waiting for `!clear`.
    pub discarding: bool,
    pub broke: Option<Break>,
}

impl<'s, 'a> Scanner<'s, 'a> {
    pub fn new(session: &'s mut Session<'a>, purpose: Purpose) -> Self {
        let lines = vec![session.world.input.current.line.clone()];
        Self {
            session,
            purpose,
            lexer: Lexer::default(),
            lines,
            scanned: String::new(),
            typed: String::new(),
            nesting: Nesting::default(),
            spans: None,
            discarding: false,
            broke: None,
        }
    }

    pub fn place(&self, span: Span) -> Option<Place> {
        span.place(&self.lines)
    }

    fn ask(&self) -> Ask {
        let started = self.spans.is_some() || self.lexer.is_inside_number();
        match (self.purpose, started) {
            _ if self.discarding => Ask::Chatter(">>", Waiting::Reset("!clear")),
            (Purpose::Program, false) => Ask::Chatter(">", Waiting::Input),
            (Purpose::Program, true) => Ask::Chatter(">>", Waiting::Rest(self.nesting.describe())),
            (Purpose::Data, _) => Ask::Chatter(if started { "??" } else { "?" }, Waiting::Data),
            (Purpose::Debugger, _) => Ask::Chatter(if started { "!!" } else { "!" }, Waiting::Data),
        }
    }

    fn fetch_line(&mut self) -> Result<(), Break> {
        let reading =
            self.session.next_line(self.ask()).map_err(Break::Fault)?.ok_or(Break::End)?;
        if self.spans.is_none() {
            self.lines.clear();
        }
        self.lines.push(reading.line.clone());
        self.session.world.input.current = reading;
        Ok(())
    }

    fn remember(&mut self, text: &str, is_directive: bool) {
        if self.session.world.settings.edit_directive && !is_directive {
            self.typed += text;
        }
        self.scanned += &text[text.ceil_char_boundary(text.len().saturating_sub(REMEMBERED))..];
        if self.scanned.len() > 4 * REMEMBERED {
            self.scanned.drain(..self.scanned.floor_char_boundary(self.scanned.len() - REMEMBERED));
        }
    }

    fn next_token(&mut self) -> Result<(Token, Span), Break> {
        loop {
            while self.session.world.input.current.rest().is_empty() {
                self.fetch_line()?;
            }
            let current = &mut self.session.world.input.current;
            let (line, start) = (current.line.clone(), current.at);
            self.lexer.extensions = self.session.toggles.extensions;
            let (lexeme, len) = self.lexer.scan(current.rest());
            current.at += len;
            let text = &line.text[start..start + len];
            let span = Span {
                line: self.lines.len() as u32 - 1,
                start: start as u32,
                end: (start + len) as u32,
            };
            self.remember(text, matches!(lexeme, Lexeme::Directive));
            std::mem::take(&mut self.lexer.warnings)
                .into_iter()
                .for_each(|warning| self.warn(warning));
            match lexeme {
                Lexeme::Token(token) => return Ok((token, span)),
                Lexeme::Nothing => {}
                Lexeme::Stray(c) => self
                    .session
                    .world
                    .error(&format!("char '{c}(0x{:02x})' skipped\n", u32::from(c))),
                Lexeme::Directive => match self
                    .session
                    .directive(text, span.place(&self.lines))
                    .map_err(Break::Fault)?
                {
                    Sequel::GoOn => {}
                    Sequel::Clear => return Err(Break::Clear),
                    Sequel::Edit => {
                        self.session.edit(&self.typed).map_err(Break::Fault)?;
                        return Err(Break::Edited);
                    }
                },
            }
        }
    }
}

impl Tokens for Scanner<'_, '_> {
    fn next(&mut self) -> Result<(Token, Span), Abort> {
        crate::limits::poll()?;
        let (token, span) = self.next_token().map_err(|reason| {
            self.broke = Some(reason);
            Abort::Source
        })?;
        self.nesting.see(&token);
        self.spans = Some((self.spans.map_or(span, |(first, _)| first), span));
        Ok((token, span))
    }

    fn intern(&mut self, name: &str) -> Symbol {
        self.session.names.intern(name)
    }

    fn warn(&mut self, message: &str) {
        self.session.world.error(&format!("\n!Syntax: {message}\n"));
    }

    fn extensions(&self) -> bool {
        self.session.toggles.extensions
    }
}

/// The tokens of a piece of a directive.
pub(super) struct Fragment<'s, 'a> {
    pub session: &'s mut Session<'a>,
    pub text: &'s str,
    pub at: usize,
}

impl Tokens for Fragment<'_, '_> {
    fn next(&mut self) -> Result<(Token, Span), Abort> {
        let mut lexer = Lexer::default();
        lexer.extensions = self.extensions();
        while self.at < self.text.len() {
            let (start, (lexeme, len)) = (self.at, lexer.scan(&self.text[self.at..]));
            self.at += len;
            match lexeme {
                Lexeme::Token(token) => {
                    return Ok((token, Span { line: 0, start: start as u32, end: self.at as u32 }));
                }
                Lexeme::Nothing => {}
                Lexeme::Stray(_) | Lexeme::Directive => break,
            }
        }
        Err(Abort::Source)
    }

    fn intern(&mut self, name: &str) -> Symbol {
        self.session.names.intern(name)
    }

    fn warn(&mut self, _: &str) {}

    fn extensions(&self) -> bool {
        self.session.toggles.extensions
    }
}
