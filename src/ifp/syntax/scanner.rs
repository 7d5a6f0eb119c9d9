//! Words, signs and comments, from lines that are asked for only when they are needed.

use crate::engine::{Origin, Place, Waiting};
use crate::limits::{self, Stop};

const DELIMITERS: &str = ",<>|[](){};:";

#[derive(Clone)]
pub struct SyntaxError {
    pub message: String,
    pub place: Place,
    /// What stood there, if anything did.
    pub found: Option<String>,
}

pub enum ReadError {
    Syntax(Box<SyntaxError>),
    Stopped(Stop),
}

impl From<Stop> for ReadError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub type Read<T> = Result<T, ReadError>;

/// A place in the current line. It outlives a command, since a line may hold several.
pub struct Cursor {
    line: String,
    origin: Origin,
    offset: usize,
    column: usize,
}

impl Default for Cursor {
    fn default() -> Self {
        Self { line: String::new(), origin: Origin::Typed(0), offset: 0, column: 0 }
    }
}

impl Cursor {
    pub fn drop_line(&mut self) {
        (self.line, self.offset) = (String::new(), 0);
    }
}

/// Gives the next line, or `None` when no more will come for this command.
type Source<'a> = &'a mut dyn FnMut(Waiting) -> Option<(String, Origin)>;

/// Reads one command, or one file.
pub struct Scanner<'a> {
    cursor: &'a mut Cursor,
    source: Source<'a>,
    ended: bool,
    /// What has been opened and not closed, innermost last, in words for the user.
    pub(super) open: Vec<&'static str>,
    /// How many forms are open.
    pub(super) depth: usize,
    /// The variables in force.
    pub(super) scope: Vec<String>,
    /// The earlier lines of the text being recorded, and where it starts in this one.
    recording: Option<(String, usize)>,
}

impl<'a> Scanner<'a> {
    pub fn new(cursor: &'a mut Cursor, source: Source<'a>) -> Self {
        Self {
            cursor,
            source,
            ended: false,
            open: Vec::new(),
            depth: 0,
            scope: Vec::new(),
            recording: None,
        }
    }

    /// What is left of the line.
    pub(super) fn rest(&self) -> &str {
        &self.cursor.line[self.cursor.offset..]
    }

    pub(super) fn take(&mut self, bytes: usize) -> &str {
        let taken = &self.cursor.line[self.cursor.offset..][..bytes];
        self.cursor.offset += bytes;
        self.cursor.column += taken.chars().count();
        taken
    }

    pub(super) fn next_line(&mut self, waiting: Waiting) -> bool {
        let next = if self.ended { None } else { (self.source)(waiting) };
        let Some((line, origin)) = next else {
            self.ended = true;
            return false;
        };
        if let Some((text, start)) = &mut self.recording {
            text.extend([&self.cursor.line[std::mem::take(start)..], "\n"]);
        }
        *self.cursor = Cursor { line, origin, offset: 0, column: 0 };
        true
    }

    /// Passes blanks and comments, up to the end of the line.
    pub(super) fn skip_blanks(&mut self) -> Read<()> {
        while !self.rest().is_empty() {
            limits::poll()?;
            self.take(self.rest().len() - self.rest().trim_start().len());
            // `(*)` is the representation of multiplication.
            if !self.rest().starts_with("(*") || self.rest().starts_with("(*)") {
                break;
            }
            self.skip_comment()?;
        }
        Ok(())
    }

    fn skip_comment(&mut self) -> Read<()> {
        let mut depth = 0_usize;
        loop {
            let mut pairs = self.rest().as_bytes().windows(2);
            match pairs.position(|pair| pair == b"(*" || pair == b"*)") {
                Some(at) if self.take(at + 2).ends_with("(*") => depth += 1,
                Some(_) if depth == 1 => return Ok(()),
                Some(_) => depth -= 1,
                None => {
                    self.take(self.rest().len());
                    if !self.next_line(Waiting::Rest("a comment needs its *)".into())) {
                        return Err(self.error("'*)' expected"));
                    }
                }
            }
        }
    }

    /// Passes blanks, comments and line ends, because `wanted` must follow.
    pub(super) fn seek(&mut self, wanted: &str) -> Read<()> {
        loop {
            self.skip_blanks()?;
            if !self.rest().is_empty() {
                return Ok(());
            }
            let still_open = self.open.last().copied().unwrap_or(wanted);
            if !self.next_line(Waiting::Rest(still_open.to_owned())) {
                return Ok(());
            }
        }
    }

    /// Goes to whatever is next. A line end is passed only inside something that is open.
    pub(super) fn look_ahead(&mut self) -> Read<()> {
        if self.open.is_empty() { self.skip_blanks() } else { self.seek("") }
    }

    /// The bare word that comes next, which may be empty.
    pub(super) fn word(&self) -> &str {
        let rest = self.rest();
        &rest[..rest
            .find(|c: char| c.is_whitespace() || DELIMITERS.contains(c))
            .unwrap_or(rest.len())]
    }

    /// The text between the quotes that come next, if they do and are closed on this line.
    pub(super) fn quoted(&self) -> Option<&str> {
        let quote = self.rest().chars().next().filter(|c| matches!(c, '"' | '\''))?;
        Some(self.rest()[1..].split_once(quote)?.0)
    }

    /// Passes `token`, a word or a sign, if it comes next.
    pub(super) fn accept(&mut self, token: &str) -> bool {
        let is_word = token.contains(char::is_alphabetic);
        let found = if is_word { self.word() == token } else { self.rest().starts_with(token) };
        if found {
            self.take(token.len());
        }
        found
    }

    /// Passes `token`, which must come next in something that is open.
    pub(super) fn expect(&mut self, token: &str) -> Read<()> {
        self.look_ahead()?;
        if self.accept(token) { Ok(()) } else { Err(self.error(&format!("'{token}' expected"))) }
    }

    /// The next word, or else the next character.
    fn token(&self) -> &str {
        match self.word() {
            "" => &self.rest()[..self.rest().ceil_char_boundary(1)],
            word => word,
        }
    }

    pub(super) fn place(&self) -> Place {
        let Cursor { origin, column, .. } = &*self.cursor;
        Place {
            origin: origin.clone(),
            columns: *column..column + self.token().chars().count().max(1),
        }
    }

    pub(super) fn error(&self, message: &str) -> ReadError {
        const LONGEST_QUOTED: usize = 40;
        let found =
            (!self.rest().is_empty()).then(|| self.token().chars().take(LONGEST_QUOTED).collect());
        ReadError::Syntax(Box::new(SyntaxError {
            message: message.into(),
            place: self.place(),
            found,
        }))
    }

    /// What `read` gives, and the text that it passed.
    pub(super) fn record<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Read<T>,
    ) -> Read<(T, String)> {
        self.recording = Some((String::new(), self.cursor.offset));
        let result = read(self);
        let (earlier, start) = self.recording.take().unwrap_or_default();
        Ok((result?, earlier + &self.cursor.line[start..self.cursor.offset]))
    }
}
