//! Predefined funcs on files and the operating system.

use super::{Builtin, refuse};
use crate::isetl::value::{FileState, Outcome, Value};
use crate::isetl::world::World;

pub const FUNCS: &[Builtin] = &[
    Builtin::new("openr", 1..=1, |world, arguments| open(world, arguments, 'r')),
    Builtin::new("openw", 1..=1, |world, arguments| open(world, arguments, 'w')),
    Builtin::new("opena", 1..=1, |world, arguments| open(world, arguments, 'a')),
    Builtin::new("close", 1..=1, close),
    Builtin::new("eof", 1..=1, eof),
    Builtin::new("system", 0..=1, system),
];

fn open(world: &mut World, arguments: &[Value], mode: char) -> Outcome {
    arguments[0].as_str().map_or(Ok(Value::Om), |name| world.open(&name.to_string(), mode))
}

fn close(world: &mut World, arguments: &[Value]) -> Outcome {
    if let [Value::File(file)] = arguments {
        world.close(file)?;
    }
    Ok(Value::Silent)
}

fn eof(_: &mut World, arguments: &[Value]) -> Outcome {
    let [Value::File(file)] = arguments else { return Ok(Value::Om) };
    Ok(match *file.state.borrow() {
        FileState::Reading { past_end, .. } => past_end.into(),
        FileState::Writing(_) | FileState::Screen => Value::False,
        FileState::Closed => Value::Om,
    })
}

fn system(world: &mut World, arguments: &[Value]) -> Outcome {
    match arguments {
        [] => {}
        [command] if let Some(command) = command.as_str() => world.shell(&command.to_string())?,
        _ => return refuse("system: needs string", arguments),
    }
    Ok(Value::Silent)
}
