//! The formats of `printf`, `write` and `writeln`.

use super::{Output, Style, write_value};
use crate::isetl::value::{Failure, Outcome, Str, Value, canonical};
use crate::limits;
use crate::number::{float, integer};

/// A format that is a number or OM. What it leaves out depends on the value.
#[derive(Clone, Copy, Default)]
struct Field {
    width: Option<usize>,
    precision: Option<usize>,
    scientific: bool,
}

impl Field {
    fn of(format: &Value) -> Option<Self> {
        match format {
            Value::Om | Value::Silent => Some(Self::default()),
            Value::Float(x) => {
                let (size, scientific) = (x.get().abs(), x.get() < 0.0);
                let precision = Some((size.fract() * 100.0).round() as usize);
                Some(Self { width: Some(size as usize), precision, scientific })
            }
            other => other.as_clamped_int().map(|n| {
                let width = Some(n.unsigned_abs().try_into().unwrap_or(usize::MAX));
                Self { width, precision: None, scientific: n < 0 }
            }),
        }
    }
}

struct Writer<'a> {
    output: Output<'a>,
    style: Style,
}

pub fn write_formatted(value: &Value, format: &Value, style: Style, output: Output) -> Outcome<()> {
    let mut writer = Writer { output, style };
    if style.sorted {
        writer.value(&canonical(value)?, format)
    } else {
        writer.value(value, format)
    }
}

impl Writer<'_> {
    fn value(&mut self, value: &Value, format: &Value) -> Outcome<()> {
        limits::poll()?;
        let items = value.is_collection().then(|| value.items());
        let written = match (items, Field::of(format), format.as_tuple()) {
            (None, Some(field), _) => return self.simple(value, field),
            (Some(items), Some(_), _) => {
                return limits::deep(|| items.iter().try_for_each(|item| self.value(item, format)));
            }
            (Some(items), _, Some(formats)) => {
                limits::deep(|| self.cycle(&items, formats.items()))?
            }
            _ => false,
        };
        if written {
            Ok(())
        } else {
            Err(Failure::BadFormat { format: format.clone(), value: value.clone() }.into())
        }
    }

    /// False if a whole cycle formats nothing.
    fn cycle(&mut self, items: &[Value], formats: &[Value]) -> Outcome<bool> {
        let mut rest = items.iter();
        while rest.len() > 0 {
            for format in formats {
                match format.as_str() {
                    _ if rest.len() == 0 => break,
                    Some(text) => (self.output)(&text.to_string())?,
                    None => rest.next().map_or(Ok(()), |item| self.value(item, format))?,
                }
            }
            if rest.len() == items.len() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn pad(&mut self, width: usize, len: usize) -> Outcome<()> {
        const BLANKS: &str = "                                                                ";
        let mut missing = width.saturating_sub(len);
        limits::reserve(missing)
            .or_else(|stop| if missing > BLANKS.len() { Err(stop) } else { Ok(()) })?;
        while missing > 0 {
            limits::poll()?;
            (self.output)(&BLANKS[..missing.min(BLANKS.len())])?;
            missing = missing.saturating_sub(BLANKS.len());
        }
        Ok(())
    }

    fn padded(&mut self, text: &str, width: usize) -> Outcome<()> {
        self.pad(width, text.chars().count())?;
        (self.output)(text)
    }

    fn simple(&mut self, value: &Value, field: Field) -> Outcome<()> {
        match value {
            Value::Int(n) => self.integer(&n.to_string(), field),
            Value::Big(n) => self.integer(&integer::to_decimal(n)?, field),
            Value::Ratio(r) => {
                self.integer(&integer::to_decimal(r.numer())?, field)?;
                (self.output)("/")?;
                self.integer(&integer::to_decimal(r.denom())?, field)
            }
            Value::Float(x) => {
                let convert = if field.scientific { float::scientific } else { float::fixed };
                self.padded(
                    &convert(x.get(), field.precision.unwrap_or(5)),
                    field.width.unwrap_or(20),
                )
            }
            _ if let Some(text) = value.as_str() => self.string(text, field),
            _ => {
                let mut text = String::new();
                match value {
                    Value::Patched(patched) => {
                        text = format!("!modified:func({})!", patched.closure.number)
                    }
                    _ => write_value(value, self.style, &mut text)?,
                }
                self.padded(&text, field.width.unwrap_or(10))
            }
        }
    }

    fn integer(&mut self, mut digits: &str, field: Field) -> Outcome<()> {
        self.pad(field.width.unwrap_or(10), digits.len())?;
        let run = field.precision.unwrap_or(50).saturating_sub(1);
        if run > 0 && digits.trim_start_matches('-').len() >= 10 {
            while let Some((head, tail)) =
                digits.split_at_checked(run).filter(|(_, tail)| !tail.is_empty())
            {
                limits::poll()?;
                (self.output)(&format!("{head}\\\n"))?;
                digits = tail;
            }
        }
        (self.output)(digits)
    }

    fn string(&mut self, mut text: Str, field: Field) -> Outcome<()> {
        let (width, run) = (field.width.unwrap_or(0), field.precision.unwrap_or(self.style.width));
        while run > 0 && text.len() > run {
            limits::poll()?;
            self.padded(&format!("{}\\", text.slice(0..run)), width)?;
            (self.output)("\n")?;
            text = text.slice(run..text.len());
        }
        self.padded(&text.to_string(), width)
    }
}
