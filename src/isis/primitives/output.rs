//! Values as text: on the screen, in a port, or in a string.

use super::streams::{Sink, failure};
use super::{Answer, Args, Context, MANY, Primitive, effect};
use crate::engine::Tone;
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

/// Writes the values bare, in pieces if they are long, and gives the count of characters.
fn write(context: &mut Context, port: u64, values: &[Value]) -> Result<usize, Fault> {
    const PIECE: usize = 16 << 10;
    let style = context.runtime.style;
    let mut sink = Sink::at(port, context.runtime)?;
    let (mut text, mut count) = (String::new(), 0);
    let mut pass_on = |text: &mut String, least: usize| {
        if text.len() >= least {
            count += text.chars().count();
            sink.write(text.as_bytes()).map_err(failure)?;
            text.clear();
            limits::poll()?;
        }
        Ok::<(), Fault>(())
    };
    for value in values {
        print::bare(value, style, &mut text, &mut |text| pass_on(text, PIECE))?;
    }
    pass_on(&mut text, 0)?;
    Ok(count)
}

fn write_string(context: &mut Context, args: &mut Args) -> Answer {
    write(context, args.address(0)?, &args[1..]).map(Value::count)
}

fn display(context: &mut Context, args: &mut Args) -> Answer {
    let runtime = &mut *context.runtime;
    for (index, value) in args.iter().enumerate() {
        let gap = if index + 1 < args.len() { " " } else { "" };
        runtime.console.show(Tone::Result, value, runtime.style, gap)?;
    }
    runtime.console.write(Tone::Result, "\n");
    Ok(args.first().cloned().unwrap_or_default())
}

fn uneval(context: &mut Context, args: &mut Args) -> Answer {
    let mut text = String::new();
    let mut fits = |text: &mut String| {
        limits::poll().and_then(|()| limits::reserve(text.len() * size_of::<Value>()))
    };
    for value in args.iter() {
        print::quoted(value, context.runtime.style, &mut text, &mut fits)?;
        text.push(' ');
    }
    text.pop();
    Ok(Value::List(List::from_text(&text)?))
}

fn set_precision(context: &mut Context, args: &mut Args) -> Answer {
    context.runtime.style.precision = args.count(0)?;
    Ok(args[0].take())
}
