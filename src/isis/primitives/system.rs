//! The session's switches, tracing, time, and the way out.

use std::rc::Rc;
use std::time::Duration;

use super::{Answer, Args, Context, MANY, Primitive, effect, pure};
use crate::isis::fault::{Fault, Halt};
use crate::isis::objects::Moment;
use crate::isis::value::Value;
use crate::limits;

pub const PRIMITIVES: &[Primitive] = &[
    effect("exit", 0..=MANY, exit),
    effect("quiet", 1..=1, quiet),
    effect("quiet?", 0..=0, |context, _| Ok(Value::boolean(context.runtime.is_quiet))),
    effect("debug", 0..=1, debug),
    effect("debug?", 0..=0, |context, _| Ok(Value::boolean(context.runtime.is_debugging))),
    effect("trace", 0..=MANY, |context, args| trace(context, args, Some(true))),
    effect("untrace", 0..=MANY, |context, args| trace(context, args, Some(false))),
    effect("tracename", 0..=MANY, |context, args| trace(context, args, None)),
    pure("get-time", 0..=0, |_| Ok(Moment::now().to_value())),
    effect("sleep", 1..=1, |context, args| sleep(context, args.number(0)?)),
    effect("microsleep", 1..=1, |context, args| sleep(context, args.number(0)? / 1e6)),
];

fn exit(context: &mut Context, _: &mut Args) -> Answer {
    match context.runtime.console.host.confirm_quit() {
        true => Err(Fault::Halt(Halt::Exit)),
        false => Ok(Value::Null),
    }
}

fn quiet(context: &mut Context, args: &mut Args) -> Answer {
    context.runtime.is_quiet = args[0].is_true();
    Ok(args[0].take())
}

fn debug(context: &mut Context, args: &mut Args) -> Answer {
    let is_debugging = &mut context.runtime.is_debugging;
    *is_debugging = args.first().map_or(!*is_debugging, Value::is_true);
    Ok(Value::boolean(*is_debugging))
}

fn trace(context: &mut Context, args: &mut Args, traced: Option<bool>) -> Answer {
    let subject = |(index, value)| {
        limits::poll()?;
        subject(value).ok_or_else(|| Fault::expected("procedure", index))
    };
    let subjects: Vec<_> = args.iter().enumerate().map(subject).collect::<Result<_, _>>()?;
    for (procedure, name) in subjects {
        if let Value::Primitive(primitive) = procedure {
            context.runtime.globals.divert(primitive.name);
        }
        context.runtime.tracer.change(procedure, name, traced);
    }
    Ok(Value::Null)
}

/// A procedure, or `[procedure "name"]`.
fn subject(value: &Value) -> Option<(&Value, Option<Rc<str>>)> {
    let (procedure, name) = match value.as_list().map(|list| &**list) {
        Some([procedure, Value::List(name)]) => (procedure, Some(name.to_text()?.into())),
        _ => (value, None),
    };
    procedure.is_procedure().then_some((procedure, name))
}

fn sleep(context: &mut Context, seconds: f64) -> Answer {
    /// Longer than any session, yet short enough to add to the present.
    const LONGEST: f64 = 1e9;
    let time = Duration::try_from_secs_f64(seconds.clamp(0.0, LONGEST)).unwrap_or_default();
    context.runtime.flush_files();
    context.runtime.console.host.pause(time)?;
    Ok(Value::boolean(true))
}
