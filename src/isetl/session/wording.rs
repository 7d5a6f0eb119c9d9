//! The words of run-time errors: the classic message, and a plain summary for the message row.

use crate::isetl::format::{Sink, Style, preview, write_brief, write_value};
use crate::isetl::ops::RELATION;
use crate::isetl::value::{Applied, Failure, Mapping, Operand, Outcome, Value};
use crate::isetl::vm::MAX_CALL_DEPTH;
use crate::limits::{self, Stop};

/// A line of a message that shows values.
#[derive(Default)]
pub(super) struct Phrase(Vec<Part>);

enum Part {
    Text(String),
    Value(Value),
    /// Any number of values but one, which only `!verbose on` spells out.
    List(Vec<Value>),
    /// A tuple of targets, likewise.
    Targets(String),
}

impl Phrase {
    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.0.push(Part::Text(text.into()));
        self
    }

    pub fn value(self, value: &Value) -> Self {
        self.list(std::slice::from_ref(value))
    }

    fn list(mut self, values: &[Value]) -> Self {
        self.0.push(if let [one] = values {
            Part::Value(one.clone())
        } else {
            Part::List(values.to_vec())
        });
        self
    }

    pub fn applied(self, applied: &Applied) -> Self {
        match applied {
            Applied::Arguments(arguments) => self.text("(").list(arguments).text(")"),
            Applied::ImageArguments(arguments) => self.text("{").list(arguments).text("}"),
            Applied::Slice(low, high) => {
                self.text("(").list(low.as_slice()).text("..").list(high.as_slice()).text(")")
            }
        }
    }

    pub fn write(&self, style: Style, verbose: bool, sink: &mut dyn Sink) -> Outcome<()> {
        self.0.iter().try_for_each(|part| match part {
            Part::Targets(_) if !verbose => sink.text("[!Tuple!]"),
            Part::Text(text) | Part::Targets(text) => sink.text(text),
            Part::Value(value) if verbose => write_value(value, style, sink),
            Part::Value(value) => write_brief(value, style, sink),
            Part::List(_) if !verbose => sink.text("!List!"),
            Part::List(values) => values.iter().enumerate().try_for_each(|(at, value)| {
                sink.text(if at > 0 { ", " } else { "" })?;
                write_value(value, style, sink)
            }),
        })
    }

    fn short(&self, style: Style) -> String {
        let part = |part: &Part| match part {
            Part::Text(text) | Part::Targets(text) => text.clone(),
            Part::Value(value) => short(value, style),
            Part::List(values) => values
                .iter()
                .take(6)
                .map(|value| short(value, style))
                .collect::<Vec<_>>()
                .join(", "),
        };
        self.0.iter().map(part).collect()
    }

    fn shows_om(&self) -> bool {
        self.0.iter().any(|part| match part {
            Part::Text(_) | Part::Targets(_) => false,
            Part::Value(value) => value.is_om(),
            Part::List(values) => values.iter().any(Value::is_om),
        })
    }
}

fn short(value: &Value, style: Style) -> String {
    preview(value, style, 24)
}

/// As in "the integer 5".
fn described(value: &Value, style: Style) -> String {
    if value.is_om() {
        "OM".into()
    } else {
        format!("the {} {}", value.kind(), short(value, style))
    }
}

#[derive(Default)]
pub(super) struct Wording {
    /// Lines that come before everything else.
    pub preface: String,
    /// Each comes after the current line and an empty one.
    pub messages: Vec<String>,
    pub values: Option<Phrase>,
    pub summary: String,
    /// An OM may be the cause, so a misspelt name is worth looking for.
    pub suspects_om: bool,
}

impl Wording {
    fn plain(message: &str, summary: impl Into<String>) -> Self {
        Self {
            messages: vec![format!("!Error: {message}")],
            summary: summary.into(),
            ..Self::default()
        }
    }

    fn with_values(message: &str, values: Phrase, summary: String) -> Self {
        let suspects_om = values.shows_om();
        Self {
            messages: vec![message.to_owned()],
            values: Some(values),
            summary,
            suspects_om,
            ..Self::default()
        }
    }

    pub fn of(failure: &Failure, style: Style) -> Self {
        const BAD_ARGUMENTS: &str = "!Error: Bad arguments in:";
        let (line, the) = (Phrase::default(), |value| described(value, style));
        match failure {
            Failure::Binary(a, op, b) => {
                let verb = if *op == RELATION {
                    "Cannot compare".into()
                } else {
                    format!("`{op}` cannot take")
                };
                let summary = format!("{verb} {} and {}", the(a), the(b));
                Self::with_values(
                    BAD_ARGUMENTS,
                    line.value(a).text(format!(" {op} ")).value(b),
                    summary,
                )
            }
            Failure::Unary(op, a) => Self::with_values(
                BAD_ARGUMENTS,
                line.text(format!(" {op} ")).value(a),
                format!("`{op}` cannot take {}", the(a)),
            ),
            Failure::Pattern(targets, value) => {
                let summary = format!("Expected a tuple for {targets}, but found {}", the(value));
                let line = Phrase(vec![Part::Targets(targets.to_string())]);
                Self::with_values(BAD_ARGUMENTS, line.text(" := ").value(value), summary)
            }
            Failure::Take(names, value) => Self {
                suspects_om: value.is_om(),
                ..Self::with_values(
                    BAD_ARGUMENTS,
                    line.text(&**names),
                    format!("Cannot take elements this way from {}", the(value)),
                )
            },
            Failure::BooleanExpected(value) => {
                let summary = format!("Expected true or false, but found {}", the(value));
                Self::with_values("!Error: Boolean expected", line.value(value), summary)
            }
            Failure::CannotIterate(value) => {
                let summary = format!("Expected a set, tuple or string, but found {}", the(value));
                Self::with_values("!Error: Can't iterate over", line.value(value), summary)
            }
            Failure::BadFormat { format, value } => {
                let summary =
                    format!("Cannot write {} with {} as its format", the(value), the(format));
                Self::with_values(
                    "!Error: Bad format:",
                    line.value(format).text(" for ").value(value),
                    summary,
                )
            }
            Failure::Selection(why, subject, applied) => {
                Self::selection(*why, subject, applied, style)
            }
            Failure::CannotRead(value) | Failure::CannotWrite(value) => {
                let (verb, way) = match failure {
                    Failure::CannotRead(_) => ("read from", "reading"),
                    _ => ("write to", "writing"),
                };
                let summary = format!("Expected a file open for {way}, but found {}", the(value));
                Self {
                    messages: Vec::new(),
                    ..Self::with_values(
                        "",
                        line.text(format!("Can't {verb}: ")).value(value),
                        summary,
                    )
                }
            }
            &Failure::Arity { given, required, most } => {
                let takes = if required == most {
                    most.to_string()
                } else {
                    format!("{required} to {most}")
                };
                let message =
                    if given < required { "Too few arguments" } else { "Too many arguments" };
                Self::plain(message, format!("{message}: the func takes {takes}, and got {given}"))
            }
            Failure::PredefinedArity(name) => Self {
                messages: vec![format!("!Error: {name}"), "!Error: Wrong number of args".into()],
                ..Self::plain("", format!("Wrong number of arguments for `{name}`"))
            },
            Failure::Refused(message, arguments) => {
                let got: Vec<String> = arguments.iter().take(6).map(the).collect();
                let is_name = !message.contains(' ');
                let start = if is_name {
                    format!("`{message}` cannot take")
                } else {
                    format!("{message}: got")
                };
                let suspects_om = arguments.iter().any(Value::is_om);
                Self {
                    suspects_om,
                    ..Self::plain(message, format!("{start} {}", got.join(" and ")))
                }
            }
            Failure::Message(message) => Self {
                suspects_om: message.starts_with("Bad args"),
                ..Self::plain(message, &**message)
            },
            Failure::Explained { message, summary } => Self::plain(message, summary),
            Failure::StackOverflow => Self::plain(
                "Stack Overflow",
                format!(
                    "The calls nest beyond the memory, or {MAX_CALL_DEPTH} deep. Does the recursion end?"
                ),
            ),
            Failure::Stopped(Stop::OutOfMemory) => {
                let limit = limits::memory_limit();
                let preface = format!(
                    "Data memory limit of {limit} bytes exceeded\nor real memory exceeded\nSee manual under !memory to increase limit\n"
                );
                let summary =
                    format!("This needs more than the {} MiB that `!memory` allows", limit >> 20);
                Self { preface, ..Self::plain("Allocated data memory exhausted", summary) }
            }
            Failure::Stopped(_) => Self {
                preface: "\nINTERRUPT\n".into(),
                summary: "Interrupted".into(),
                ..Self::default()
            },
            Failure::Abandoned | Failure::Quit => Self::default(),
        }
    }

    fn selection(why: Mapping, subject: &Operand, applied: &Applied, style: Style) -> Self {
        let (line, what) = match subject {
            Operand::Value(value) => (Phrase::default().value(value), described(value, style)),
            Operand::Text(name) => (Phrase::default().text(&**name), format!("`{name}`")),
        };
        let at = Phrase::default().applied(applied).short(style);
        let (detail, summary) = match why {
            Mapping::Bad | Mapping::BadSlice => ("", format!("Cannot apply {what} to {at}")),
            Mapping::SeveralImages => {
                ("multiple images", format!("Expected just one image at {at} in {what}"))
            }
            Mapping::NoSingleImageInTarget => {
                ("Multiple images", format!("Expected just one image at {at} in {what}"))
            }
            Mapping::BadTarget => {
                ("in LHS of assignment", format!("Cannot assign at {at} in {what}"))
            }
        };
        let kind = if why == Mapping::BadSlice { "slice" } else { "mapping" };
        Self::with_values(
            &format!("!Error -- Bad {kind}: {detail}"),
            line.applied(applied),
            summary,
        )
    }
}
