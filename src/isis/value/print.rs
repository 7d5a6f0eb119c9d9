//! The text of a value.

use std::fmt::Write;

use super::{Value, character};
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

/// Looks at the text after each small piece. It may empty the text, or end the writing.
pub type Watcher<'a, E> = &'a mut dyn FnMut(&mut String) -> Result<(), E>;

/// Adds the text of `value`, with quotes round its characters and strings.
pub fn quoted<E>(
    value: &Value,
    style: Style,
    text: &mut String,
    watcher: Watcher<E>,
) -> Result<(), E> {
    quoted_start(value, style, usize::MAX, text, watcher)
}

/// The watcher must end the writing before more than `most` elements of one list are written.
fn quoted_start<E>(
    value: &Value,
    style: Style,
    most: usize,
    text: &mut String,
    watcher: Watcher<E>,
) -> Result<(), E> {
    let mut open: Vec<std::slice::Iter<Value>> = Vec::new();
    let mut next = Some(value);
    loop {
        match next {
            Some(Value::List(list)) if list.starts_as_string(most) => {
                text.push('"');
                characters(list, text, watcher)?;
                text.push('"');
            }
            Some(Value::List(list)) if !list.is_empty() => {
                text.push('[');
                open.push(list.iter());
            }
            Some(Value::Real(real)) if style.fixed_in_lists && !open.is_empty() => {
                text.push_str(&float::fixed(real.get(), 6));
            }
            Some(value) => simple(value, style, text),
            None => {
                text.push(']');
                open.pop();
            }
        }
        watcher(text)?;
        let Some(elements) = open.last_mut() else { return Ok(()) };
        text.push(' ');
        next = elements.next();
    }
}

/// Adds `value` as `print` does: characters and strings bare, anything else with a blank after it.
pub fn bare<E>(
    value: &Value,
    style: Style,
    text: &mut String,
    watcher: Watcher<E>,
) -> Result<(), E> {
    match value {
        Value::Char(_) => characters(std::slice::from_ref(value), text, watcher),
        Value::List(list) if list.is_string() => characters(list, text, watcher),
        _ => quoted(value, style, text, watcher).map(|()| text.push(' ')),
    }
}

/// The start of the value's text, of about `length` bytes at most.
pub fn excerpt(value: &Value, length: usize) -> String {
    let mut text = String::new();
    let mut within = |text: &mut String| if text.len() > length { Err(()) } else { Ok(()) };
    if quoted_start(value, Style::default(), length, &mut text, &mut within).is_err() {
        text.push_str("...");
    }
    text
}

/// A short excerpt on one line.
pub fn preview(value: &Value) -> String {
    excerpt(value, 60).replace(char::is_control, " ")
}

fn characters<E>(values: &[Value], text: &mut String, watcher: Watcher<E>) -> Result<(), E> {
    for value in values {
        if let Value::Char(code) = value {
            text.push(character(code.get()));
            watcher(text)?;
        }
    }
    Ok(())
}

/// A value with no elements.
fn simple(value: &Value, style: Style, text: &mut String) {
    // Writing to a string cannot fail.
    let _ = match value {
        Value::Null | Value::Cell(_) => text.write_str("Null"),
        Value::Bool(truth) => text.write_str(if truth.get() { "True" } else { "False" }),
        Value::Int(integer) => write!(text, "{}", integer.get()),
        Value::Real(real) => {
            let digits = float::general(real.get(), style.precision);
            let looks_whole = digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'-');
            write!(text, "{digits}{}", if looks_whole { ".0" } else { "" })
        }
        Value::Char(code) => write!(text, "'{}'", character(code.get())),
        Value::Address(address) => write!(text, "{address:#x}"),
        Value::Primitive(_) => text.write_str("Cfunc"),
        Value::Closure(_) | Value::Object(_) => text.write_str("Proc"),
        Value::List(_) => text.write_str("[]"),
    };
}
