//! The predefined funcs that draw.

use std::time::Duration;

use super::{Builtin, refuse};
use crate::graphics::{Align, Change, Colour, Point, Scale, Step};
use crate::isetl::value::{Fault, Outcome, Tuple, Value};
use crate::isetl::world::World;

/// Some routines ignore extra arguments, and take missing ones as OM.
const ANY: std::ops::RangeInclusive<usize> = 0..=usize::MAX;

pub const FUNCS: &[Builtin] = &[
    Builtin::new("graphics", 1..=1, graphics),
    Builtin::new("scale", 4..=4, scale),
    Builtin::new("move", 2..=2, |world, at| record(world, [Step::Move(place(&at[0], &at[1])?)])),
    Builtin::new("draw", 2..=2, |world, at| record(world, [Step::Draw(place(&at[0], &at[1])?)])),
    Builtin::new("textout", ANY, textout),
    Builtin::new("point", ANY, point),
    Builtin::new("rectangle", ANY, rectangle),
    Builtin::new("thickline", 1..=1, thickline),
    Builtin::new("char_mult", 1..=1, char_mult),
    Builtin::new("title_window", 1..=1, title_window),
    Builtin::new("clear_screen", 0..=0, |world, _| change(world, Change::Clear)),
    Builtin::new("new_object", 0..=0, new_object),
    Builtin::new("del_object", 1..=1, |world, arguments| {
        change(world, Change::Hide(object_number("del_object(int)", arguments)?))
    }),
    Builtin::new("add_object", 1..=1, |world, arguments| {
        change(world, Change::Show(object_number("add_object(int)", arguments)?))
    }),
    Builtin::new("erasable", ANY, erasable),
    Builtin::new("get_coord", 0..=0, get_coord),
    Builtin::new("resolution", 0..=0, |world, _| pair(world, world.picture().scale().resolution())),
    Builtin::new("XtoYratio", 0..=0, |_, _| Ok(1.0.into())),
    Builtin::new("where_am_I", 0..=0, |world, _| {
        let Point { x, y } = world.picture().pen().at;
        pair(world, (x, y))
    }),
    Builtin::new("delay", 1..=1, delay),
    Builtin { is_new: true, ..Builtin::new("pen_colour", 1..=1, pen_colour) },
    Builtin { is_new: true, ..Builtin::new("text_label", 4..=4, text_label) },
];

fn change(world: &mut World, change: Change) -> Outcome {
    world.draw(change).map(|()| Value::Silent)
}

fn record<const N: usize>(world: &mut World, steps: [Step; N]) -> Outcome {
    steps.into_iter().try_for_each(|step| world.draw(Change::Step(step)))?;
    Ok(Value::Silent)
}

fn padded<const N: usize>(arguments: &[Value]) -> [Value; N] {
    std::array::from_fn(|index| arguments.get(index).cloned().unwrap_or_default())
}

/// An infinity will do, since it is clipped like any distant point.
fn number(value: &Value) -> Outcome<f64> {
    match value.as_float() {
        Some(number) if !number.is_nan() => Ok(number),
        _ => refuse("Number needed as arg to graphics routine", std::slice::from_ref(value)),
    }
}

fn place(x: &Value, y: &Value) -> Outcome<Point> {
    Ok(Point::new(number(x)?, number(y)?))
}

fn text_step(text: &Value, align: Align) -> Option<Step> {
    Some(Step::Text(text.as_str()?.to_string().into(), align))
}

fn pair(world: &World, (x, y): (f64, f64)) -> Outcome {
    Ok(Value::pair(world.rules.origin, x.into(), y.into()))
}

fn graphics(world: &mut World, arguments: &[Value]) -> Outcome {
    match arguments[0].as_bool() {
        Some(open) => change(world, if open { Change::Open } else { Change::Close }),
        None => refuse("graphics(BOOL)", arguments),
    }
}

fn scale(world: &mut World, arguments: &[Value]) -> Outcome {
    let [min_x, max_x, min_y, max_y] = [0, 1, 2, 3].map(|index| number(&arguments[index]));
    match Scale::new(min_x?, max_x?, min_y?, max_y?) {
        Some(scale) => change(world, Change::Scale(scale)),
        None => refuse("Attempt to set improper scale", arguments),
    }
}

fn textout(world: &mut World, arguments: &[Value]) -> Outcome {
    let [first, y, third] = padded(arguments);
    match (text_step(&first, Align::Left), text_step(&third, Align::Left)) {
        (Some(text), _) => record(world, [text]),
        (None, Some(text)) => record(world, [Step::Move(place(&first, &y)?), text]),
        (None, None) => refuse("textout(x,y,string) or textout(string)", arguments),
    }
}

fn text_label(world: &mut World, arguments: &[Value]) -> Outcome {
    let align = match arguments[3].as_str().map(|word| word.to_string()).as_deref() {
        Some("left") => Some(Align::Left),
        Some("centre" | "center") => Some(Align::Centre),
        Some("right") => Some(Align::Right),
        _ => None,
    };
    match align.and_then(|align| text_step(&arguments[2], align)) {
        Some(text) => record(world, [Step::Move(place(&arguments[0], &arguments[1])?), text]),
        None => refuse(r#"text_label(x, y, string, "left", "centre" or "right")"#, arguments),
    }
}

fn title_window(world: &mut World, arguments: &[Value]) -> Outcome {
    let Some(text) = text_step(&arguments[0], Align::Left) else {
        return refuse("title_window needs string", arguments);
    };
    let (corner, back) = (world.picture().scale().part_way(0.05, 0.1), world.picture().pen().at);
    record(world, [Step::Move(corner), text, Step::Move(back)])
}

fn point(world: &mut World, arguments: &[Value]) -> Outcome {
    let (at, size) = match padded(arguments) {
        [size, y, _] if y.is_om() => (world.picture().pen().at, size),
        [x, y, size] => (place(&x, &y)?, size),
    };
    let Some(size) = size.as_clamped_int() else { return refuse("point(x,y,type)", arguments) };
    record(world, [Step::Marker(at, size.clamp(i32::MIN.into(), i32::MAX.into()) as i32)])
}

fn rectangle(world: &mut World, arguments: &[Value]) -> Outcome {
    let [left, right, bottom, top, hollow] = padded(arguments);
    if top.is_om() {
        return refuse("rectangle: too few args", arguments);
    }
    let corners = Box::new([place(&left, &top)?, place(&right, &bottom)?]);
    match hollow.as_bool().or(hollow.is_om().then_some(true)) {
        Some(hollow) => record(world, [Step::Rectangle { corners, hollow }]),
        None => refuse("rectangle(left,top,bottom,right, hollow)", arguments),
    }
}

fn thickline(world: &mut World, arguments: &[Value]) -> Outcome {
    let Some(thick) = arguments[0].as_bool() else {
        return refuse("thickline(boolean)", arguments);
    };
    let old = world.picture().pen().width > 1;
    record(world, [Step::Width(if thick { 3 } else { 1 })])?;
    Ok(old.into())
}

fn char_mult(world: &mut World, arguments: &[Value]) -> Outcome {
    let old = world.picture().pen().text_size;
    record(world, [Step::TextSize(number(&arguments[0])?)])?;
    Ok(old.into())
}

fn pen_colour(world: &mut World, arguments: &[Value]) -> Outcome {
    let name = arguments[0].as_str().map(|name| name.to_string());
    let Some(colour) =
        Colour::ALL.into_iter().find(|colour| name.as_deref() == Some(colour.name()))
    else {
        let names = Colour::ALL.map(|colour| format!("\"{}\"", colour.name()));
        return Err(Fault::message(format!("pen_colour needs one of {}", names.join(", "))));
    };
    let old = world.picture().pen().colour;
    record(world, [Step::Colour(colour)])?;
    Ok(Value::string(old.name())?)
}

fn new_object(world: &mut World, _: &[Value]) -> Outcome {
    world.draw(Change::NewObject)?;
    Ok(world.picture().newest_object().into())
}

/// A negative number is as unknown as one that is too large.
fn object_number(usage: &'static str, arguments: &[Value]) -> Outcome<usize> {
    match arguments[0].as_clamped_int() {
        Some(number) => Ok(number.try_into().unwrap_or(usize::MAX)),
        None => refuse(usage, arguments),
    }
}

fn erasable(world: &mut World, arguments: &[Value]) -> Outcome {
    match padded(arguments) {
        [none] if none.is_om() => change(world, Change::Erase),
        [wanted] => match wanted.as_bool() {
            Some(wanted) => change(world, Change::Erasable(wanted)),
            None => refuse("Bad argument to 'erasable'", arguments),
        },
    }
}

fn get_coord(world: &mut World, _: &[Value]) -> Outcome {
    let pick = world.pick_point()?;
    let Point { x, y } = world.picture().scale().point_at(pick.pixel);
    let key = Value::string(&String::from_iter(pick.key))?;
    Ok(Value::Tuple(Tuple::from_slice(world.rules.origin, &[x.into(), y.into(), key])?))
}

fn delay(world: &mut World, arguments: &[Value]) -> Outcome {
    /// Longer than anyone waits, and short enough for any clock.
    const A_YEAR: f64 = 365.0 * 24.0 * 3600.0;
    world.host.pause(Duration::from_secs_f64(number(&arguments[0])?.clamp(0.0, A_YEAR)))?;
    Ok(Value::Silent)
}
