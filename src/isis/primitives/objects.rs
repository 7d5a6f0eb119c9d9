//! The makers of timelines, structures and timers.

use super::{Answer, Args, Context, Primitive, effect};
use crate::isis::fault::Fault;
use crate::isis::objects::{Object, Structure, Timeline, Timer};
use crate::isis::value::Value;
use crate::limits;

pub const PRIMITIVES: &[Primitive] = &[
    effect("new-timeline", 0..=1, new_timeline),
    effect("new-structure", 0..=1, new_structure),
    effect("new-timer", 0..=0, |context, _| adopt(context, Object::Timer(Timer::start()))),
];

fn adopt(context: &mut Context, object: Object) -> Answer {
    Ok(context.runtime.collector.new_object(object)?)
}

/// The list that the object is to start with.
fn contents<'a>(args: &'a Args) -> Result<&'a [Value], Fault> {
    Ok(if args.is_empty() { &[] } else { args.list(0)? })
}

fn new_timeline(context: &mut Context, args: &mut Args) -> Answer {
    let mut timeline = Timeline::default();
    for point in contents(args)? {
        limits::poll()?;
        let added = point.as_list().is_some_and(|point| timeline.add(point).is_ok());
        if !added {
            return Err(Fault::expected("list of [position value interp after]", 0));
        }
    }
    adopt(context, Object::Timeline(timeline.into()))
}

fn new_structure(context: &mut Context, args: &mut Args) -> Answer {
    let mut structure = Structure::default();
    for pair in contents(args)? {
        limits::poll()?;
        let Some([key, value]) = pair.as_list().map(|pair| &**pair) else {
            return Err(Fault::expected("list of [key value]", 0));
        };
        structure.put(key, value)?;
    }
    adopt(context, Object::Structure(structure.into()))
}
