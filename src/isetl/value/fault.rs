//! Run-time errors as data. The session words them, under the settings of the moment.

use std::borrow::Cow;
use std::rc::Rc;

use super::Value;
use crate::limits::Stop;

pub type Outcome<T = Value> = Result<T, Fault>;

/// Boxed, so that an [`Outcome`] is no larger than a value.
pub struct Fault(pub Box<Failure>);

/// One step from a value to a part of it. Several subscripts are one tuple.
#[derive(Clone)]
pub enum Selector {
    Point(Value),
    Images(Value),
    Slice(Option<Value>, Option<Value>),
}

impl Selector {
    /// The same as `drop`, but quicker.
    #[inline(always)]
    pub fn discard(self) {
        if let Self::Point(key) = self {
            key.discard();
        }
    }
}

/// What a message shows for something that was worked on.
pub enum Operand {
    Value(Value),
    Text(Rc<str>),
}

/// What a value was applied to.
pub enum Applied {
    Arguments(Vec<Value>),
    ImageArguments(Vec<Value>),
    Slice(Option<Value>, Option<Value>),
}

/// Why a selector did not fit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mapping {
    Bad,
    BadSlice,
    SeveralImages,
    NoSingleImageInTarget,
    BadTarget,
}

pub enum Failure {
    Binary(Value, &'static str, Value),
    Unary(&'static str, Value),
    /// A tuple of targets, given as text, got no tuple.
    Pattern(Rc<str>, Value),
    /// `take`, or a unary `%`: the statement's names, and the value that was no collection.
    Take(Rc<str>, Value),
    BooleanExpected(Value),
    CannotIterate(Value),
    BadFormat {
        format: Value,
        value: Value,
    },
    Selection(Mapping, Operand, Applied),
    CannotRead(Value),
    CannotWrite(Value),
    /// A user's func got this many arguments, and takes from `required` to `most`.
    Arity {
        given: usize,
        required: usize,
        most: usize,
    },
    /// A predefined func got too many or too few.
    PredefinedArity(&'static str),
    /// A predefined func's classic message, and the arguments that it refused.
    Refused(&'static str, Vec<Value>),
    Message(Cow<'static, str>),
    /// A classic message, and the cause that it leaves out.
    Explained {
        message: String,
        summary: String,
    },
    StackOverflow,
    Stopped(Stop),
    /// Reported already: only the trace of the calls is still to print.
    Abandoned,
    /// The session is over.
    Quit,
}

impl Fault {
    /// Whether the fault must reach the prompt, or end the session, whatever was being tried.
    pub fn is_stop(&self) -> bool {
        self.ends_session() || matches!(*self.0, Failure::Stopped(Stop::Interrupted))
    }

    pub fn ends_session(&self) -> bool {
        matches!(*self.0, Failure::Quit | Failure::Stopped(Stop::Shutdown))
    }

    #[cold]
    pub fn message(text: impl Into<Cow<'static, str>>) -> Self {
        Failure::Message(text.into()).into()
    }

    #[cold]
    pub fn binary(a: &Value, operator: &'static str, b: &Value) -> Self {
        Failure::Binary(a.clone(), operator, b.clone()).into()
    }

    #[cold]
    pub fn selection(why: Mapping, subject: &Value, applied: impl Into<Applied>) -> Self {
        Failure::Selection(why, Operand::Value(subject.clone()), applied.into()).into()
    }
}

impl From<Failure> for Fault {
    #[cold]
    #[inline(never)]
    fn from(failure: Failure) -> Self {
        Self(Box::new(failure))
    }
}

impl From<Stop> for Fault {
    #[cold]
    #[inline(never)]
    fn from(stop: Stop) -> Self {
        Failure::Stopped(stop).into()
    }
}

impl From<&Selector> for Applied {
    fn from(selector: &Selector) -> Self {
        match selector.clone() {
            Selector::Point(key) => Self::Arguments(vec![key]),
            Selector::Images(key) => Self::ImageArguments(vec![key]),
            Selector::Slice(low, high) => Self::Slice(low, high),
        }
    }
}
