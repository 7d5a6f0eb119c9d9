//! Predefined funcs that make strings and take them apart.

use super::{Builtin, refuse};
use crate::isetl::value::{Outcome, Shortcut, Value};
use crate::isetl::world::World;
use crate::number::{float, integer};

pub const FUNCS: &[Builtin] = &[
    Builtin::new("char", 1..=1, character).with(Shortcut::Char),
    Builtin::new("ord", 1..=1, ord).with(Shortcut::Ord),
    Builtin::new("as_string", 1..=2, as_string),
];

fn character(_: &mut World, arguments: &[Value]) -> Outcome {
    let Some(code) = arguments[0].as_clamped_int() else { return refuse("char", arguments) };
    Ok(code.try_into().ok().filter(|&code| code != 0).and_then(char::from_u32).into())
}

pub(super) fn ord(_: &mut World, arguments: &[Value]) -> Outcome {
    let Some(text) = arguments[0].as_str() else { return refuse("ord", arguments) };
    Ok(text.single().map(|c| c as usize).into())
}

fn as_string(world: &mut World, arguments: &[Value]) -> Outcome {
    /// No float has more significant digits.
    const MOST_DIGITS: usize = 800;
    let Some(precision) = arguments.get(1).map_or(Some(world.precision), Value::as_clamped_int)
    else {
        return refuse("Bad precision to as_string", arguments);
    };
    let text = match &arguments[0] {
        Value::Int(n) => n.to_string(),
        Value::Big(n) => integer::to_decimal(n)?,
        Value::Predefined(func) => func.name.to_owned(),
        other if let Some(routine) = other.routine() => routine.source(),
        other => match other.as_float() {
            Some(x) => float::general(x, usize::try_from(precision).unwrap_or(6).min(MOST_DIGITS)),
            None => "Not available as string".to_owned(),
        },
    };
    Ok(Value::string(&text)?)
}
