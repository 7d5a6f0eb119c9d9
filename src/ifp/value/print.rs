//! The text of an object, on one line or laid out.
//!
//! Sharing lets a small object have an enormous text, so text is passed on as it is made.

use num_bigint::BigInt;

use super::Value;
use crate::engine::{Host, Tone};
use crate::limits::{self, Stop};
use crate::number::{float, integer};

const WIDTH: usize = 80;
const INDENT: usize = 3;

/// Somewhere for text to go. It fails to stop the writer.
pub trait Sink {
    fn put(&mut self, text: &str) -> Result<(), Stop>;

    fn big(&mut self, n: &BigInt) -> Result<(), Stop> {
        self.put(&integer::to_decimal(n)?)
    }

    /// Writes `value` on one line.
    fn object(&mut self, value: &Value) -> Result<(), Stop> {
        let mut open = Vec::new();
        let mut next = Some(value);
        loop {
            match next {
                Some(Value::False) => self.put("f")?,
                Some(Value::True) => self.put("t")?,
                Some(Value::Integer(n)) => self.put(&n.to_string())?,
                // Adding zero turns -0 into 0.
                Some(Value::Float(x)) => self.put(&float::general(x.get() + 0.0, 6))?,
                Some(Value::Big(n)) => self.big(n)?,
                Some(Value::String(text)) => {
                    let quote = quote_for(text);
                    [quote, text, quote].into_iter().try_for_each(|piece| self.put(piece))?;
                }
                Some(Value::Sequence(sequence)) => {
                    self.put("<")?;
                    open.push(sequence.items().iter().enumerate());
                }
                None => {
                    self.put(">")?;
                    open.pop();
                }
            }
            let Some(items) = open.last_mut() else { return Ok(()) };
            let item = items.next();
            if item.is_some_and(|(index, _)| index > 0) {
                self.put(",")?;
            }
            next = item.map(|(_, item)| item);
        }
    }

    fn object_or_bottom(&mut self, value: Option<&Value>) -> Result<(), Stop> {
        match value {
            Some(value) => self.object(value),
            None => self.put("?"),
        }
    }

    /// Writes `value` as a result: a sequence that is too heavy has a line for each element.
    fn laid_out(&mut self, value: &Value) -> Result<(), Stop> {
        let mut open = vec![std::slice::from_ref(value).iter()];
        while let Some(items) = open.last_mut() {
            let item = items.next();
            if item.is_none() {
                open.pop();
            }
            let Some(level) = open.len().checked_sub(1) else { break };
            self.put(&" ".repeat(INDENT * level))?;
            match item {
                Some(item @ Value::Sequence(sequence))
                    if room_after(item, WIDTH.saturating_sub(INDENT * level)).is_none() =>
                {
                    self.put("<")?;
                    open.push(sequence.items().iter());
                }
                Some(item) => self.object(item)?,
                None => self.put(">")?,
            }
            self.put("\n")?;
        }
        Ok(())
    }
}

fn quote_for(text: &str) -> &'static str {
    if text.chars().all(char::is_alphabetic) && !matches!(text, "" | "t" | "f") {
        ""
    } else if text.contains('"') {
        "'"
    } else {
        "\""
    }
}

/// `room` less the weight of `value`. The room bounds both the work and the recursion.
fn room_after(value: &Value, room: usize) -> Option<usize> {
    match value {
        Value::False | Value::True => room.checked_sub(1),
        Value::Integer(_) | Value::Big(_) => room.checked_sub(5),
        Value::Float(_) => room.checked_sub(8),
        Value::String(text) => room.checked_sub(2 + text.chars().take(room).count()),
        Value::Sequence(sequence) => {
            let room = room.checked_sub(2 + sequence.len())?;
            sequence.items().iter().try_fold(room, |room, item| room_after(item, room))
        }
    }
}

impl Sink for String {
    fn put(&mut self, text: &str) -> Result<(), Stop> {
        self.push_str(text);
        Ok(())
    }
}

/// Whole lines for the host. One that is cut short is still ended.
pub struct Output<'a> {
    host: &'a mut dyn Host,
    tone: Tone,
    pending: String,
    mid_line: bool,
}

impl<'a> Output<'a> {
    const BATCH: usize = 8 << 10;

    pub fn new(host: &'a mut dyn Host, tone: Tone) -> Self {
        Self { host, tone, pending: String::new(), mid_line: false }
    }
}

impl Sink for Output<'_> {
    fn put(&mut self, mut text: &str) -> Result<(), Stop> {
        while !text.is_empty() {
            if self.pending.len() >= Self::BATCH {
                self.host.write(self.tone, &self.pending);
                self.pending.clear();
                limits::poll()?;
            }
            let (piece, rest) = text.split_at(text.floor_char_boundary(Self::BATCH));
            self.pending.push_str(piece);
            self.mid_line = !piece.ends_with('\n');
            text = rest;
        }
        Ok(())
    }
}

impl Drop for Output<'_> {
    fn drop(&mut self) {
        if self.mid_line {
            self.pending.push('\n');
        }
        if !self.pending.is_empty() {
            self.host.write(self.tone, &self.pending);
        }
    }
}

/// The start of a text, made in a time that does not depend on the rest.
pub struct Preview(String);

impl Preview {
    const BYTES: usize = 80;

    pub fn of(write: impl FnOnce(&mut Self) -> Result<(), Stop>) -> String {
        let mut preview = Self(String::new());
        let complete = write(&mut preview).is_ok();
        preview.0 + if complete { "" } else { "..." }
    }

    /// Of `words` with one blank between them.
    pub fn of_words<'a>(words: impl Iterator<Item = &'a str>) -> String {
        Self::of(|preview| {
            words.flat_map(|word| [" ", word]).skip(1).try_for_each(|piece| preview.put(piece))
        })
    }
}

impl Sink for Preview {
    fn put(&mut self, text: &str) -> Result<(), Stop> {
        let fits = text.floor_char_boundary(Self::BYTES - self.0.len());
        self.0.push_str(&text[..fits]);
        if fits == text.len() { Ok(()) } else { Err(Stop::OutOfMemory) }
    }

    fn big(&mut self, n: &BigInt) -> Result<(), Stop> {
        match n.bits() {
            ..4096 => self.put(&n.to_string()),
            bits => self.put(&format!("(an integer of {bits} bits)")),
        }
    }
}
