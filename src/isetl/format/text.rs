//! A value as one long run of text.

use super::Style;
use crate::engine::{self, Preview};
use crate::isetl::value::{Outcome, Patched, Set, Value, canonical, canonical_if_small};
use crate::limits::{self, Stop};
use crate::number::{float, integer};

pub trait Sink {
    /// Text that must stay on one line: a character, or an escape.
    fn unit(&mut self, unit: &str) -> Outcome<()>;

    fn text(&mut self, text: &str) -> Outcome<()> {
        text.split_inclusive(|_| true).try_for_each(|unit| self.unit(unit))
    }

    /// Whether only the start will be kept, so that a huge integer is not worth converting.
    fn is_preview(&self) -> bool {
        false
    }
}

impl Sink for String {
    fn unit(&mut self, unit: &str) -> Outcome<()> {
        self.push_str(unit);
        Ok(())
    }
}

pub fn write_value(value: &Value, style: Style, sink: &mut dyn Sink) -> Outcome<()> {
    if style.sorted { write(&canonical(value)?, style, sink) } else { write(value, style, sink) }
}

/// As messages show a value under `!verbose off`.
pub fn write_brief(value: &Value, style: Style, sink: &mut dyn Sink) -> Outcome<()> {
    match value {
        Value::Tuple(tuple) => {
            write_origin(tuple.origin(), style, sink)?;
            sink.text("[!Tuple!]")
        }
        Value::Pair(pair) => write_brief(&Value::Tuple(pair.to_tuple()), style, sink),
        Value::Set(_) if !style.sorted => sink.text("{!Set!}"),
        Value::Patched(patched) => {
            sink.text(&format!("{{Modified:!func({})!}}", patched.closure.number))
        }
        _ => write_value(value, style, sink),
    }
}

fn write_origin(origin: i64, style: Style, sink: &mut dyn Sink) -> Outcome<()> {
    if origin == style.origin { Ok(()) } else { sink.text(&format!("{origin}@")) }
}

fn write_items(
    open: &str,
    items: &[Value],
    close: &str,
    style: Style,
    sink: &mut dyn Sink,
) -> Outcome<()> {
    sink.unit(open)?;
    for (at, item) in items.iter().enumerate() {
        if at > 0 {
            sink.text(", ")?;
        }
        if item.is_plain() {
            write(item, style, sink)
        } else {
            limits::deep(|| write(item, style, sink))
        }?;
    }
    sink.text(close)
}

fn write_patched(patched: &Patched, style: Style, sink: &mut dyn Sink) -> Outcome<()> {
    let most = if sink.is_preview() { 1000 } else { usize::MAX };
    let mut points = Set::new();
    for pair in patched.points.pairs(style.origin).take(most) {
        limits::poll()?;
        points.push_distinct(pair)?;
    }
    let func = format!("!func({})!", patched.closure.number);
    let points = if style.sorted { canonical(&Value::Set(points))? } else { Value::Set(points) };
    match &*points.items() {
        [] => sink.text(&func),
        points => write_items("{", points, &format!(" then {func}}}"), style, sink),
    }
}

fn float_text(x: f64, precision: i64) -> Outcome<String> {
    let decimals = precision.unsigned_abs().try_into().unwrap_or(usize::MAX);
    if decimals > 100 {
        limits::reserve(decimals.saturating_mul(2))?;
    }
    let is_moderate = x == 0.0 || (0.001..1_000_000.0).contains(&x.abs());
    Ok(if precision >= 0 && is_moderate {
        float::fixed(x, decimals)
    } else {
        float::scientific(x, decimals)
    })
}

fn write_integer(n: &num_bigint::BigInt, sink: &mut dyn Sink) -> Outcome<()> {
    if sink.is_preview() && n.bits() > 100_000 {
        return sink
            .text(&format!("(about {:.0} digits)", n.bits() as f64 * std::f64::consts::LOG10_2));
    }
    sink.text(&integer::to_decimal(n)?)
}

fn write_character(c: char, sink: &mut dyn Sink) -> Outcome<()> {
    match c {
        '"' => sink.unit("\\q"),
        '\\' => sink.unit("\\\\"),
        '\u{8}' => sink.unit("\\b"),
        '\u{c}' => sink.unit("\\f"),
        '\n' => sink.unit("\\n"),
        '\r' => sink.unit("\\r"),
        '\t' => sink.unit("\\t"),
        _ if c.is_control() => sink.unit(&format!("\\{:03o}", u32::from(c))),
        _ => sink.unit(c.encode_utf8(&mut [0; 4])),
    }
}

fn write(value: &Value, style: Style, sink: &mut dyn Sink) -> Outcome<()> {
    match value {
        Value::Om | Value::Silent => sink.text("OM"),
        Value::False => sink.text("false"),
        Value::True => sink.text("true"),
        Value::Int(n) => sink.text(&n.to_string()),
        Value::Big(n) => write_integer(n, sink),
        Value::Ratio(r) => {
            write_integer(r.numer(), sink)?;
            sink.unit("/")?;
            write_integer(r.denom(), sink)
        }
        Value::Float(x) => sink.text(&float_text(x.get(), style.precision)?),
        Value::Short(_) | Value::Text(_) => {
            sink.unit("\"")?;
            value
                .as_str()
                .iter()
                .flat_map(|text| text.chars())
                .try_for_each(|c| write_character(c, sink))?;
            sink.unit("\"")
        }
        Value::Tuple(tuple) => {
            write_origin(tuple.origin(), style, sink)?;
            write_items("[", tuple.items(), "]", style, sink)
        }
        Value::Pair(pair) => {
            write_origin(1, style, sink)?;
            write_items("[", &*pair.parts(), "]", style, sink)
        }
        Value::Set(set) => write_items("{", set.items(), "}", style, sink),
        Value::Atom(number) => sink.text(&format!("!{number}!")),
        Value::Name(name) => sink.text(&format!("!name({})!", name.text)),
        Value::Func(closure) => sink.text(&format!("!func({})!", closure.number)),
        Value::Patched(patched) => write_patched(patched, style, sink),
        Value::Predefined(func) => sink.text(&format!("!predef({})!", func.name)),
        Value::File(file) if file.is_open() => {
            sink.text(&format!("!File({}:{})!", file.mode, file.number))
        }
        Value::File(_) => sink.text("!Closed File!"),
        Value::Pointer(pointer) => sink.text(&format!("!pointer({})!", pointer.name.text)),
        Value::Cell(_) | Value::Cursor(_) => sink.text("!Internal!"),
    }
}

impl Sink for Preview {
    fn unit(&mut self, unit: &str) -> Outcome<()> {
        Ok(engine::Sink::put(self, unit)?)
    }

    fn is_preview(&self) -> bool {
        true
    }
}

/// At most about `length` characters, on one line, in a time that does not depend on the value.
pub fn preview(value: &Value, style: Style, length: usize) -> String {
    let style = Style { sorted: false, precision: style.precision.clamp(-20, 20), ..style };
    let value = canonical_if_small(value, 1000 + length);
    // Whatever stops the writer only cuts the text short.
    Preview::of(length, |preview| write(&value, style, preview).or(Err(Stop::OutOfMemory)))
}
