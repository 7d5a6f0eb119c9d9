//! Tests of a value's type, and casts between the basic types.

use super::{Answer, Args, Primitive, pure};
use crate::isis::fault::Fault;
use crate::isis::value::Value::{self, Address, Bool, Char, Int, List, Null, Real};

pub const PRIMITIVES: &[Primitive] = &[
    pure("integer?", 1..=1, |args| Ok(Value::boolean(matches!(args[0], Int(_))))),
    pure("real?", 1..=1, |args| Ok(Value::boolean(matches!(args[0], Real(_))))),
    pure("boolean?", 1..=1, |args| Ok(Value::boolean(matches!(args[0], Bool(_))))),
    pure("character?", 1..=1, |args| Ok(Value::boolean(matches!(args[0], Char(_))))),
    pure("address?", 1..=1, |args| Ok(Value::boolean(matches!(args[0], Address(_))))),
    pure("procedure?", 1..=1, |args| Ok(Value::boolean(args[0].is_procedure()))),
    pure("list?", 1..=1, |args| Ok(Value::boolean(matches!(args[0], List(_))))),
    pure("integer-list?", 1..=1, |args| all(args, |value| matches!(value, Int(_)))),
    pure("real-list?", 1..=1, |args| all(args, |value| matches!(value, Real(_)))),
    pure("boolean-list?", 1..=1, |args| all(args, |value| matches!(value, Bool(_)))),
    pure("character-list?", 1..=1, |args| all(args, |value| matches!(value, Char(_)))),
    pure("string?", 1..=1, |args| all(args, |value| matches!(value, Char(_)))),
    pure("address-list?", 1..=1, |args| all(args, |value| matches!(value, Address(_)))),
    pure("procedure-list?", 1..=1, |args| all(args, Value::is_procedure)),
    pure("list-list?", 1..=1, |args| all(args, |value| matches!(value, List(_)))),
    pure("integer", 1..=1, |args| cast(&args[0], &Value::integer(0))),
    pure("real", 1..=1, |args| cast(&args[0], &Value::real(0.0))),
    pure("character", 1..=1, |args| cast(&args[0], &Value::character(0))),
    pure("address", 1..=1, |args| cast(&args[0], &Address(0))),
    pure("boolean", 1..=1, |args| Ok(Value::boolean(cast(&args[0], &Value::real(0.0))?.is_true()))),
    pure("procedure", 1..=1, |args| args.procedure(0).map_err(|_| invalid_cast())),
];

/// Whether the argument is a list that has elements, all of which pass the test.
fn all(args: &mut Args, test: fn(&Value) -> bool) -> Answer {
    Ok(Value::boolean(
        args[0].as_list().is_some_and(|list| !list.is_empty() && list.iter().all(test)),
    ))
}

fn cast(value: &Value, model: &Value) -> Answer {
    let converted = match value {
        Null | Bool(_) => Value::integer(value.is_true().into()).converted_like(model),
        _ => value.converted_like(model),
    };
    converted.ok_or_else(invalid_cast)
}

fn invalid_cast() -> Fault {
    Fault::refused("Invalid cast.")
}
