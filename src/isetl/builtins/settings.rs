//! Predefined funcs that change a setting, and give the old one.

use std::mem::replace;

use super::{Builtin, refuse};
use crate::isetl::value::{Outcome, Value};
use crate::isetl::world::World;

pub const FUNCS: &[Builtin] = &[
    Builtin::new("origin", 0..=1, origin),
    Builtin::new("precision", 1..=1, precision),
    Builtin::new("max_line", 1..=1, max_line),
    // It chose how to drive a PC's screen. Old init files still call it.
    Builtin { is_new: true, ..Builtin::new("video", 0..=1, |_, _| Ok(Value::Silent)) },
];

fn origin(world: &mut World, arguments: &[Value]) -> Outcome {
    match arguments {
        [Value::Int(origin)] => Ok(Value::Int(replace(&mut world.rules.origin, *origin))),
        [Value::Big(_)] => refuse("origin: too large", arguments),
        _ => Ok(Value::Int(world.rules.origin)),
    }
}

fn precision(world: &mut World, arguments: &[Value]) -> Outcome {
    match arguments[0].as_clamped_int() {
        Some(precision) => Ok(Value::Int(replace(&mut world.precision, precision))),
        None => refuse("precision: needs Integer", arguments),
    }
}

fn max_line(world: &mut World, arguments: &[Value]) -> Outcome {
    match arguments[0].as_clamped_int() {
        Some(..10) => refuse("Max line too short", arguments),
        Some(201..) => refuse("Max line too long", arguments),
        Some(width) => Ok(replace(&mut world.max_line, width as usize).into()),
        None => refuse("max_line: needs integer", arguments),
    }
}
