//! The predefined funcs that save and load the picture.

use std::io;
use std::path::Path;

use super::{Builtin, refuse};
use crate::graphics::{Change, file_contents, read_graph};
use crate::isetl::value::{Fault, Outcome, Value};
use crate::isetl::world::World;
use crate::{limits, text};

pub const FUNCS: &[Builtin] =
    &[Builtin::new("save_graph", 1..=1, save_graph), Builtin::new("load_graph", 1..=1, load_graph)];

fn save_graph(world: &mut World, arguments: &[Value]) -> Outcome {
    let name = file_name(world, "save_graph(filename)", arguments)?;
    let path = name.and_then(|name| world.path_to_replace(&name));
    let saved = match path {
        Ok(path) => text::save(&path, &file_contents(world.picture(), &path)?),
        Err(error) => Err(error),
    };
    saved.map(|()| Value::Silent).or_else(|error| could_not_open(world, "save_graph", &error))
}

fn load_graph(world: &mut World, arguments: &[Value]) -> Outcome {
    let name = file_name(world, "load_graph(filename)", arguments)?;
    world.flush_files()?;
    let read = name.and_then(|name| world.settings.access.read_text(Path::new(&name)));
    let file = match read {
        Ok((_, file)) => file,
        Err(error) => return could_not_open(world, "load_graph", &error),
    };
    for step in read_graph(&file) {
        let step =
            step.map_err(|line| Fault::message(format!("load_graph: bad step: {line:.60}")))?;
        world.draw(Change::Step(step))?;
    }
    Ok(Value::Silent)
}

/// The empty string asks the user.
fn file_name(
    world: &mut World,
    usage: &'static str,
    arguments: &[Value],
) -> Outcome<io::Result<String>> {
    let Some(name) = arguments[0].as_str() else { return refuse(usage, arguments) };
    let name = if name.len() == 0 { world.host.ask_file_name() } else { Some(name.to_string()) };
    Ok(name.ok_or_else(|| io::Error::other("no file name was given")))
}

fn could_not_open(world: &World, routine: &str, error: &io::Error) -> Outcome {
    limits::poll()?;
    Err(world.file_fault(format!("{routine}: could not open file"), error))
}
