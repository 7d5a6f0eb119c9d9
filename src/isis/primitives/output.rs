//! Values as text: on the screen, in a port, or in a string.

use super::streams::{Destination, failure};
use super::{Answer, Args, Context, MANY, Primitive, effect};
use crate::engine::{Pieces, Tone};
use crate::isis::fault::Fault;
use crate::isis::ports::SCREEN;
use crate::isis::value::{List, Value, print};
use crate::limits;

pub const PRIMITIVES: &[Primitive] = &[
    effect("print", 0..=MANY, |context, args| write(context, SCREEN, args).map(|_| Value::Null)),
    effect("write-string", 1..=MANY, write_string),
    effect("display", 0..=MANY, display),
    effect("uneval", 0..=MANY, uneval),
    effect("set-precision", 1..=1, set_precision),
];

/// Writes the values bare, and gives the count of characters.
fn write(context: &mut Context, port: u64, values: &[Value]) -> Result<usize, Fault> {
    let style = context.runtime.style;
    let (mut destination, mut count) = (Destination::at(port, context.runtime)?, 0);
    let pass_on = |piece: &str| {
        count += piece.chars().count();
        destination.write(piece.as_bytes()).map_err(failure)
    };
    Pieces::of(
        |sink| values.iter().try_for_each(|value| print::bare(value, style, sink)),
        pass_on,
    )?;
    Ok(count)
}

fn write_string(context: &mut Context, args: &mut Args) -> Answer {
    write(context, args.address(0)?, &args[1..]).map(Value::count)
}

fn display(context: &mut Context, args: &mut Args) -> Answer {
    let style = context.runtime.style;
    context.runtime.console.write_line(Tone::Result, |sink| print::spaced(args, style, sink))?;
    Ok(args.first().cloned().unwrap_or_default())
}

fn uneval(context: &mut Context, args: &mut Args) -> Answer {
    let mut text = String::new();
    let gather = |piece: &str| {
        text.push_str(piece);
        limits::reserve(text.len() * size_of::<Value>())
    };
    Pieces::of(|sink| print::spaced(args, context.runtime.style, sink), gather)?;
    Ok(Value::List(List::from_text(&text)?))
}

fn set_precision(context: &mut Context, args: &mut Args) -> Answer {
    context.runtime.style.precision = args.count(0)?;
    Ok(args[0].take())
}
