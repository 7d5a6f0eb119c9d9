//! Reads expressions from lines that are handed over one at a time.
//!
//! The reader stops at the end of each expression, which is run before the next is looked at. It
//! also stops at each error, mends it as the language lays down, and goes on when asked again.

use std::collections::VecDeque;
use std::mem;
use std::rc::Rc;

use super::{DEEPEST_NESTING, Datum, Line, Position, Shape, Span, SyntaxError, literal};
use crate::isis::value::Value;
use crate::limits::{self, Stop};
use crate::text;

pub enum Read {
    Expression(Datum),
    Error(SyntaxError),
}

/// A bracket that has not been closed.
struct Open {
    closer: char,
    position: Position,
    parts: Vec<Datum>,
}

/// A token that may run on over line ends.
enum Unfinished {
    String(Position, Vec<Value>),
    Comment(Position),
}

/// The line that is being read.
struct Cursor {
    line: Rc<Line>,
    text: String,
    offset: usize,
    column: u32,
    length: u32,
    /// Stands for every place in a text that the user cannot be shown.
    stand_in: Option<Span>,
}

impl Cursor {
    fn rest(&self) -> &str {
        &self.text[self.offset..]
    }

    fn next(&mut self) -> Option<char> {
        let character = self.rest().chars().next()?;
        self.offset += character.len_utf8();
        self.column += 1;
        Some(character)
    }

    fn take(&mut self, bytes: usize) -> &str {
        let taken = &self.text[self.offset..self.offset + bytes];
        self.offset += bytes;
        self.column += taken.chars().count() as u32;
        taken
    }

    fn take_name(&mut self) -> &str {
        let rest = self.rest();
        self.take(rest.len() - rest.trim_start_matches(literal::is_name_character).len())
    }

    fn skip_line(&mut self) {
        self.take(self.rest().len());
    }

    fn position(&self, start: u32, end: u32) -> Position {
        let span = self.stand_in.clone().unwrap_or(Span { line: self.line.clone(), start, end });
        Position { line_number: self.line.number, span }
    }

    fn since(&self, start: u32) -> Position {
        self.position(start, self.column)
    }

    /// Ends at the cursor a position that was given the rest of its line, if it is on this one.
    fn close(&self, mut position: Position) -> Position {
        if Rc::ptr_eq(&position.span.line, &self.line) {
            position.span.end = self.column;
        }
        position
    }
}

#[derive(Default)]
pub struct Reader {
    cursor: Option<Cursor>,
    open: Vec<Open>,
    unfinished: Option<Unfinished>,
    ready: VecDeque<Read>,
}

impl Reader {
    /// Hands over the next line. With `stand_in`, all that is on it is said to be there.
    pub fn feed(&mut self, text: String, line: Line, stand_in: Option<Span>) {
        let (line, length) = (Rc::new(line), text.chars().count() as u32);
        self.cursor = Some(Cursor { line, text, offset: 0, column: 0, length, stand_in });
    }

    /// `None` when the line is used up.
    pub fn read(&mut self) -> Result<Option<Read>, Stop> {
        while self.ready.is_empty()
            && let Some(mut cursor) = self.cursor.take()
        {
            limits::poll()?;
            if !cursor.rest().is_empty() {
                self.advance(&mut cursor);
                self.cursor = Some(cursor);
            } else if let Some(Unfinished::String(_, characters)) = &mut self.unfinished {
                characters.push('\n'.into());
            }
        }
        Ok(self.ready.pop_front())
    }

    /// What must still be typed, if an expression or comment has been started.
    pub fn wanted(&self) -> Option<String> {
        const LISTED: usize = 20;
        let token = self.unfinished.as_ref().map(|token| match token {
            Unfinished::String(..) => '"',
            Unfinished::Comment(_) => '}',
        });
        let closers = token.into_iter().chain(self.open.iter().rev().map(|open| open.closer));
        let closers: String = closers.take(LISTED).collect();
        let more = if self.open.len() > LISTED { "..." } else { "" };
        (!closers.is_empty()).then(|| format!("Still to close: {closers}{more}"))
    }

    /// There are no more lines. Fails if something was left open, and forgets it.
    pub fn finish(&mut self) -> Result<(), SyntaxError> {
        let hint = self.wanted();
        let Self { unfinished, mut open, .. } = mem::take(self);
        let (what, position) = match (unfinished, open.pop()) {
            (Some(Unfinished::String(position, _)), _) => ("string", position),
            (Some(Unfinished::Comment(position)), _) => ("comment", position),
            (None, Some(open)) => ("expression", open.position),
            (None, None) => return Ok(()),
        };
        Err(SyntaxError { position, message: format!("Unfinished {what} at end of input."), hint })
    }

    /// Takes one token, or one piece of a string or comment.
    fn advance(&mut self, cursor: &mut Cursor) {
        match self.unfinished.take() {
            Some(Unfinished::String(position, text)) => self.string(cursor, position, text),
            Some(comment) => match cursor.rest().find('}') {
                Some(end) => drop(cursor.take(end + 1)),
                None => {
                    cursor.skip_line();
                    self.unfinished = Some(comment);
                }
            },
            None => self.token(cursor),
        }
    }

    fn token(&mut self, cursor: &mut Cursor) {
        let start = cursor.column;
        if let Some((number, length)) = literal::number(cursor.rest()) {
            cursor.take(length);
            return self.deliver(Shape::Constant(number), cursor.since(start));
        }
        if cursor.rest().starts_with(literal::is_name_character) {
            let name = cursor.take_name();
            let constant = literal::named_constant(name).map(Shape::Constant);
            let shape = constant.unwrap_or_else(|| Shape::Name(name.into()));
            return self.deliver(shape, cursor.since(start));
        }
        let Some(character) = cursor.next() else { return };
        let rest_of_line = || cursor.position(start, cursor.length);
        match character {
            '(' | '[' if self.open.len() == DEEPEST_NESTING => {
                self.open.clear();
                let message = format!("Parens/brackets nested more than {DEEPEST_NESTING} deep.");
                self.fail(cursor.since(start), message, None);
                self.deliver(Shape::Constant(Value::Null), cursor.since(start));
                cursor.skip_line();
            }
            '(' | '[' => {
                let closer = if character == '(' { ')' } else { ']' };
                self.open.push(Open { closer, position: rest_of_line(), parts: Vec::new() });
            }
            ')' | ']' => self.close(cursor, character, start),
            '"' => self.unfinished = Some(Unfinished::String(rest_of_line(), Vec::new())),
            '\'' => self.character(cursor, start),
            '#' if cursor.rest().starts_with('{') => {
                self.unfinished = Some(Unfinished::Comment(rest_of_line()));
            }
            '#' => cursor.skip_line(),
            _ if character.is_whitespace() || text::plain_form(character) == Some("") => {}
            _ => self.unrecognized(character, cursor.since(start)),
        }
    }

    fn close(&mut self, cursor: &Cursor, closer: char, start: u32) {
        let Some(open) = self.open.pop_if(|open| open.closer == closer) else {
            let hint = self.open.last().map(|open| format!("Close with {} first.", open.closer));
            self.fail(cursor.since(start), "Too many close parens/brackets.".into(), hint);
            return self.deliver(Shape::Constant(Value::Null), cursor.since(start));
        };
        let shape = if closer == ')' { Shape::Parentheses } else { Shape::Brackets };
        self.deliver(shape(open.parts), cursor.close(open.position));
    }

    fn string(&mut self, cursor: &mut Cursor, position: Position, mut text: Vec<Value>) {
        match cursor.next() {
            Some('"') => return self.deliver(Shape::Constant(text.into()), cursor.close(position)),
            Some('\\') => text.extend(self.escape(cursor).map(Value::from)),
            character => text.extend(character.map(Value::from)),
        }
        self.unfinished = Some(Unfinished::String(position, text));
    }

    /// What follows a backslash.
    fn escape(&mut self, cursor: &mut Cursor) -> Option<char> {
        let start = cursor.column - 1;
        let character = cursor.next().and_then(literal::escaped);
        if character.is_none() {
            let hint = r#"The escapes are \a \b \f \n \r \t \v \' \" and \\."#.to_owned();
            self.fail(cursor.since(start), "Unrecognized escape character.".into(), Some(hint));
        }
        character
    }

    /// What follows a single quote.
    fn character(&mut self, cursor: &mut Cursor, start: u32) {
        let is_empty = cursor.rest().starts_with('\'') && !cursor.rest().starts_with("''");
        let first = match if is_empty { None } else { cursor.next() } {
            Some('\\') => self.escape(cursor),
            first => first,
        };
        // Without a closing quote, the brackets that follow must keep their meaning.
        let rest = cursor.rest();
        let extra =
            rest.find(['\'', '(', ')', '[', ']']).filter(|&at| rest[at..].starts_with('\''));
        match extra {
            Some(length) => cursor.take(length + 1),
            None => cursor.take_name(),
        };
        if is_empty || extra != Some(0) {
            let hint = "Single quotes hold one character. A string has double quotes.".to_owned();
            self.fail(cursor.since(start), "Bad character constant.".into(), Some(hint));
        }
        self.deliver(Shape::Constant(first.unwrap_or('\0').into()), cursor.since(start));
    }

    fn unrecognized(&mut self, character: char, position: Position) {
        let code = u32::from(character);
        let hint = match character {
            ',' => Some("Only blanks stand between elements and between arguments.".to_owned()),
            ';' => Some("A comment starts with #. Nothing ends an expression.".to_owned()),
            '{' | '}' => Some("A list stands in [ ]. (begin ...) groups steps.".to_owned()),
            _ => text::plain_form(character).map(|plain| format!("Type {plain} instead.")),
        };
        let message = format!("Unrecognized character: ascii {code}, character '{character}'");
        self.fail(position, message, hint);
    }

    fn fail(&mut self, position: Position, message: String, hint: Option<String>) {
        self.ready.push_back(Read::Error(SyntaxError { position, message, hint }));
    }

    fn deliver(&mut self, shape: Shape, position: Position) {
        let datum = Datum { shape, position };
        match self.open.last_mut() {
            Some(open) => open.parts.push(datum),
            None => self.ready.push_back(Read::Expression(datum)),
        }
    }
}
