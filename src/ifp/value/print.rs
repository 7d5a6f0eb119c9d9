//! The text of an object, on one line or laid out.

use num_bigint::BigInt;

use super::{Sequence, Value};
use crate::engine::Sink;
use crate::limits::{self, Stop};
use crate::number::{float, integer};

const WIDTH: usize = 80;
const INDENT: usize = 3;

impl<S: Sink<Error = Stop>> ObjectSink for S {}

/// The ways of writing an object.
pub trait ObjectSink: Sink<Error = Stop> {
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
                Some(Value::Big(n)) => self.put(&digits(n, self.room().is_some())?)?,
                Some(Value::String(text)) => {
                    let quote = quote_for(text);
                    [quote, text, quote].into_iter().try_for_each(|piece| self.put(piece))?;
                }
                Some(Value::Sequence(sequence)) => {
                    self.put("<")?;
                    open.push(elements(sequence)?.iter().enumerate());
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
                    open.push(elements(sequence)?.iter());
                }
                Some(item) => self.object(item)?,
                None => self.put(">")?,
            }
            self.put("\n")?;
        }
        Ok(())
    }
}

/// Asking for the elements may lay a long sequence flat, for just one character of text.
fn elements(sequence: &Sequence) -> Result<&[Value], Stop> {
    let items = sequence.items();
    limits::reserve(0).map(|()| items)
}

fn digits(n: &BigInt, for_preview: bool) -> Result<String, Stop> {
    match n.bits() {
        bits @ 4096.. if for_preview => Ok(format!("(an integer of {bits} bits)")),
        _ => integer::to_decimal(n),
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
