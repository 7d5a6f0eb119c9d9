//! The text of a value.

use super::{Value, character};
use crate::engine::{Preview, Sink, View};
use crate::number::float;

#[derive(Clone, Copy)]
pub struct Style {
    /// Significant digits of a real.
    pub precision: usize,
    /// As at the prompt, where a real inside a list has six decimals.
    pub fixed_in_lists: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { precision: 10, fixed_in_lists: false }
    }
}

/// Writes the text of `value`, with quotes round its characters and strings.
pub fn quoted<S: Sink>(value: &Value, style: Style, sink: &mut S) -> Result<(), S::Error> {
    let mut open: Vec<std::slice::Iter<Value>> = Vec::new();
    let mut next = Some(value);
    loop {
        match next {
            Some(Value::List(list)) if list.starts_as_string(sink.room().unwrap_or(usize::MAX)) => {
                sink.put("\"")?;
                characters(list, sink)?;
                sink.put("\"")?;
            }
            Some(Value::List(list)) if !list.is_empty() => {
                sink.put("[")?;
                open.push(list.iter());
            }
            Some(Value::Real(real)) if style.fixed_in_lists && !open.is_empty() => {
                sink.put(&float::fixed(real.get(), 6))?;
            }
            Some(value) => simple(value, style, sink)?,
            None => {
                sink.put("]")?;
                open.pop();
            }
        }
        let Some(elements) = open.last_mut() else { return Ok(()) };
        sink.put(" ")?;
        next = elements.next();
    }
}

/// Writes the quoted texts of `values`, with a blank between them.
pub fn spaced<S: Sink>(values: &[Value], style: Style, sink: &mut S) -> Result<(), S::Error> {
    values.iter().enumerate().try_for_each(|(index, value)| {
        sink.put(if index == 0 { "" } else { " " })?;
        quoted(value, style, sink)
    })
}

/// Writes as `print` does: characters and strings bare, anything else with a blank after it.
pub fn bare<S: Sink>(value: &Value, style: Style, sink: &mut S) -> Result<(), S::Error> {
    match value {
        Value::Char(_) => characters(std::slice::from_ref(value), sink),
        Value::List(list) if list.is_string() => characters(list, sink),
        _ => quoted(value, style, sink).and_then(|()| sink.put(" ")),
    }
}

/// The first `length` characters of the value's text.
pub fn excerpt(value: &Value, length: usize) -> String {
    Preview::of(length, |sink| quoted(value, Style::default(), sink))
}

/// A short excerpt on one line.
pub fn preview(value: &Value) -> String {
    excerpt(value, View::LONGEST_CELL).replace(char::is_control, " ")
}

fn characters<S: Sink>(values: &[Value], sink: &mut S) -> Result<(), S::Error> {
    for value in values {
        if let Value::Char(code) = value {
            sink.put(character(code.get()).encode_utf8(&mut [0; 4]))?;
        }
    }
    Ok(())
}

/// A value with no elements.
fn simple<S: Sink>(value: &Value, style: Style, sink: &mut S) -> Result<(), S::Error> {
    match value {
        Value::Null | Value::Cell(_) => sink.put("Null"),
        Value::Bool(truth) => sink.put(if truth.get() { "True" } else { "False" }),
        Value::Int(integer) => sink.put(&integer.get().to_string()),
        Value::Real(real) => {
            let digits = float::general(real.get(), style.precision);
            let looks_whole = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
            sink.put(&(digits + if looks_whole { ".0" } else { "" }))
        }
        Value::Char(code) => sink.put(&format!("'{}'", character(code.get()))),
        Value::Address(address) => sink.put(&format!("{address:#x}")),
        Value::Primitive(_) => sink.put("Cfunc"),
        Value::Closure(_) | Value::Object(_) => sink.put("Proc"),
        Value::List(_) => sink.put("[]"),
    }
}
