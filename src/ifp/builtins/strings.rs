//! The functions between strings and other objects.

use std::rc::Rc;

use super::{Builtin, Outcome, items, one};
use crate::ifp::value::{ObjectSink, Sequence, Value};
use crate::limits;

pub const FUNCTIONS: &[Builtin] =
    &[one("explode", explode), one("implode", implode), one("patom", patom)];

thread_local! {
    /// Shared, so that exploding a text allocates nothing for each of its characters.
    static ASCII: [Value; 128] = std::array::from_fn(|code| character(char::from(code as u8)));
}

fn character(character: char) -> Value {
    Value::String(Rc::new(character.into()))
}

fn explode(x: &Value) -> Outcome {
    let text = x.as_str().ok_or("not a string")?;
    ASCII.with(|ascii| {
        let shared = |c: char| ascii.get(c as usize).cloned().unwrap_or_else(|| character(c));
        Ok(Sequence::collect(text.chars().count(), text.chars().map(shared))?.into())
    })
}

fn implode(xs: &Value) -> Outcome {
    let xs = items(xs)?;
    let add = |len: usize, x: &Value| Some(len.saturating_add(x.as_str()?.len()));
    let len = xs.iter().try_fold(0, add).ok_or("non-string in sequence")?;
    limits::reserve(len)?;
    let mut text = String::with_capacity(len);
    for piece in xs.iter().filter_map(Value::as_str) {
        limits::poll()?;
        text.push_str(piece);
    }
    Ok(Value::String(Rc::new(text)))
}

fn patom(x: &Value) -> Outcome {
    match x {
        Value::Sequence(_) => Err("not atomic".into()),
        Value::String(_) => Ok(x.clone()),
        _ => {
            let mut text = String::new();
            text.object(x)?;
            Ok(Value::String(Rc::new(text)))
        }
    }
}
