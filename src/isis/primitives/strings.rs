//! Case, words and lines.

use super::{Answer, Args, Primitive, pure};
use crate::isis::fault::Fault;
use crate::isis::value::{List, Value, map_leaves};
use crate::limits::{self, Stop};

pub const PRIMITIVES: &[Primitive] = &[
    pure("upcase", 1..=1, |args| at_any_depth(args, upper)),
    pure("downcase", 1..=1, |args| at_any_depth(args, lower)),
    pure("toupper", 1..=1, |args| one_character(args, upper)),
    pure("tolower", 1..=1, |args| one_character(args, lower)),
    pure("string-to-word-list", 1..=1, |args| strings(args.text(0)?.split_whitespace())),
    pure("string-to-line-list", 2..=2, string_to_line_list),
];

pub const NAMED_CHARACTERS: [(&str, char); 10] = [
    ("alert", '\x07'),
    ("backspace", '\x08'),
    ("formfeed", '\x0C'),
    ("newline", '\n'),
    ("return", '\r'),
    ("tab", '\t'),
    ("vtab", '\x0B'),
    ("squote", '\''),
    ("dquote", '"'),
    ("backslash", '\\'),
];

fn upper(value: &Value) -> Value {
    recase(value, char::to_uppercase)
}

fn lower(value: &Value) -> Value {
    recase(value, char::to_lowercase)
}

/// A letter whose other case is two letters, like ß, stays as it is. So does any other value.
fn recase<I: ExactSizeIterator<Item = char>>(value: &Value, change: fn(char) -> I) -> Value {
    let Value::Char(code) = value else { return value.clone() };
    let changed =
        char::from_u32(code.get() as u32).map(change).filter(|letters| letters.len() == 1);
    changed.and_then(|mut letters| letters.next()).map_or(value.clone(), Value::from)
}

fn at_any_depth(args: &mut Args, change: fn(&Value) -> Value) -> Answer {
    Ok(map_leaves(&args[0], &[], &mut |value: &Value, _: &[&Value]| change(value))?)
}

fn one_character(args: &mut Args, change: fn(&Value) -> Value) -> Answer {
    match args[0] {
        Value::Char(_) => Ok(change(&args[0])),
        _ => Err(Fault::expected("character", 0)),
    }
}

/// The list of these strings.
pub fn strings<'a>(texts: impl Iterator<Item = &'a str>) -> Answer {
    let string = |text| limits::poll().and_then(|()| List::from_text(text)).map(Value::List);
    Ok(texts.map(string).collect::<Result<Value, Stop>>()?)
}

/// A word that is wider than a line gets one to itself.
fn string_to_line_list(args: &mut Args) -> Answer {
    let (width, text) = (args.count(0)?, args.text(1)?);
    let (mut filled, mut column) = (String::new(), 0);
    for word in text.split_whitespace() {
        let length = word.chars().count();
        if column > 0 {
            let fits = column + 1 + length <= width;
            filled.push(if fits { ' ' } else { '\n' });
            column = if fits { column + 1 } else { 0 };
        }
        filled.push_str(word);
        column += length;
    }
    strings(filled.lines())
}
