//! Reading and writing through ports, which are open files, the keyboard and the screen.

use std::io;

use super::memory::byte_count;
use super::{Answer, Args, Context, Primitive, effect, pure};
use crate::engine::Tone;
use crate::isis::console::Console;
use crate::isis::fault::Fault;
use crate::isis::globals::Globals;
use crate::isis::ports::{KEYBOARD, Mode, Port, SCREEN};
use crate::isis::runtime::Runtime;
use crate::isis::value::Value;
use crate::{limits, text};

pub const PRIMITIVES: &[Primitive] = &[
    pure("current-input-port", 0..=0, |_| Ok(Value::Address(KEYBOARD))),
    pure("current-output-port", 0..=0, |_| Ok(Value::Address(SCREEN))),
    effect("input-port?", 1..=1, |context, args| {
        Ok(is_port(context, args, KEYBOARD, Mode::Output))
    }),
    effect("output-port?", 1..=1, |context, args| Ok(is_port(context, args, SCREEN, Mode::Input))),
    effect("read-string", 0..=1, read_string),
    effect("read-text", 2..=2, |context, args| {
        read_text(context, args.address(0)?, args.count(1)?)
    }),
    effect("read-all-text", 1..=1, |context, args| {
        read_text(context, args.address(0)?, usize::MAX)
    }),
    effect("read-raw", 3..=3, read_raw),
    effect("write-raw", 3..=3, write_raw),
    effect("tell", 1..=1, tell),
    effect("seek", 2..=2, seek),
    effect("close", 1..=1, close),
];

pub fn failure(error: io::Error) -> Fault {
    Fault::refused(text::describe(&error))
}

fn is_port(context: &mut Context, args: &Args, console: u64, other_way: Mode) -> Value {
    let Value::Address(address) = args[0] else { return Value::boolean(false) };
    let port = context.runtime.ports.get(address);
    Value::boolean(address == console || port.is_some_and(|port| port.mode != other_way))
}

pub enum Destination<'a, 'host> {
    Screen(&'a mut Console<'host>),
    File(&'a mut Port),
}

impl<'a, 'host> Destination<'a, 'host> {
    /// The port is always the first argument.
    pub fn at(address: u64, runtime: &'a mut Runtime<'host>) -> Result<Self, Fault> {
        match runtime.ports.get(address) {
            Some(port) if port.mode != Mode::Input => Ok(Self::File(port)),
            None if address == SCREEN => Ok(Self::Screen(&mut runtime.console)),
            _ => Err(Fault::expected("output port", 0)),
        }
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match self {
            Self::Screen(console) => console.write(Tone::Result, &String::from_utf8_lossy(bytes)),
            Self::File(port) => port.write(bytes)?,
        }
        Ok(())
    }
}

enum Source<'a, 'host> {
    Keyboard(&'a mut Console<'host>, &'a Globals),
    File(&'a mut Port),
}

impl<'a, 'host> Source<'a, 'host> {
    fn at(address: u64, runtime: &'a mut Runtime<'host>) -> Result<Self, Fault> {
        runtime.flush_files();
        match runtime.ports.get(address) {
            Some(port) if port.mode != Mode::Output => Ok(Self::File(port)),
            None if address == KEYBOARD => {
                Ok(Self::Keyboard(&mut runtime.console, &runtime.globals))
            }
            _ => Err(Fault::expected("input port", 0)),
        }
    }

    fn next(&mut self) -> Result<Option<char>, Fault> {
        limits::poll()?;
        match self {
            Self::Keyboard(console, session) => Ok(console.read_character(*session)?),
            Self::File(port) => port.read_character().map_err(failure),
        }
    }

    /// The keyboard gives a byte for each character.
    fn read_bytes(&mut self, bytes: &mut [u8]) -> Result<usize, Fault> {
        if let Self::File(port) = self {
            return port.read(bytes).map_err(failure);
        }
        for (count, byte) in bytes.iter_mut().enumerate() {
            let Some(character) = self.next()? else { return Ok(count) };
            *byte = character as u8;
        }
        Ok(bytes.len())
    }
}

fn read_string(context: &mut Context, args: &mut Args) -> Answer {
    let port = if args.is_empty() { KEYBOARD } else { args.address(0)? };
    let (mut source, mut line) = (Source::at(port, context.runtime)?, Vec::new());
    loop {
        match source.next()? {
            None if line.is_empty() => return Ok(Value::Null),
            None | Some('\n') => return Ok(line.into()),
            Some(character) => line.push(Value::from(character)),
        }
    }
}

fn read_text(context: &mut Context, port: u64, most: usize) -> Answer {
    let mut source = Source::at(port, context.runtime)?;
    let characters = std::iter::from_fn(|| source.next().transpose());
    characters.take(most).map(|read| read.map(Value::from)).collect()
}

fn read_raw(context: &mut Context, args: &mut Args) -> Answer {
    let (port, count, address) = (args.address(0)?, args.integer(1)?, args.address(2)?);
    let mut bytes = context.runtime.arena.copy(address, byte_count(count)?)?;
    let count = Source::at(port, context.runtime)?.read_bytes(&mut bytes)?;
    context.runtime.arena.bytes(address, count)?.copy_from_slice(&bytes[..count]);
    Ok(Value::count(count))
}

fn write_raw(context: &mut Context, args: &mut Args) -> Answer {
    let (port, count, address) = (args.address(0)?, args.integer(1)?, args.address(2)?);
    let bytes = context.runtime.arena.copy(address, byte_count(count)?)?;
    Destination::at(port, context.runtime)?.write(&bytes).map_err(failure)?;
    Ok(Value::integer(count))
}

fn tell(context: &mut Context, args: &mut Args) -> Answer {
    let port = context.runtime.ports.get(args.address(0)?);
    Ok(Value::integer(port.ok_or_else(|| Fault::expected("file port", 0))?.position() as i32))
}

fn seek(context: &mut Context, args: &mut Args) -> Answer {
    let (address, position) = (args.address(0)?, u64::try_from(args.integer(1)?));
    context.runtime.flush_files();
    let target = context.runtime.ports.get(address).zip(position.ok());
    Ok(Value::boolean(target.is_some_and(|(port, position)| port.seek(position).is_ok())))
}

fn close(context: &mut Context, args: &mut Args) -> Answer {
    let port = context.runtime.ports.remove(args.address(0)?);
    let Some(flushed) = port.map(|mut port| port.flush()) else { return Ok(Value::boolean(false)) };
    let flushed = flushed.inspect_err(|error| context.complain(&text::describe(error), args));
    Ok(Value::boolean(flushed.is_ok()))
}
