//! ISETL's values, and the faults that operations on them can end in.
//!
//! A [`Value`] is a tag and one word, so it travels in two machine registers. Compound values are
//! shared until someone changes them. Numbers and strings each have one form: an integer that fits
//! a word is never `Big`, a whole rational is an integer, and a string that fits is `Short`. A
//! tuple has two: [`Tuple`] and [`Pair`].

mod cycles;
mod equality;
mod fault;
mod file;
mod func;
mod hash;
mod order;
mod ownership;
mod pair;
mod points;
mod set;
mod shared;
mod table;
mod text;
mod tuple;

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

pub use cycles::Collector;
pub use fault::{Applied, Failure, Fault, Mapping, Operand, Outcome, Selector};
pub use file::{File, FileState};
pub use func::{Cell, Closure, Code, Entry, Name, Patched, Pointer, Predefined, Routine, Shortcut};
pub use order::{canonical, canonical_if_small, compare_numbers};
pub use pair::Pair;
pub use points::Points;
pub use set::{Image, Key, Set};
pub use text::{Short, Str, Text};
pub use tuple::Tuple;

use crate::number::{Rational, integer};

/// A float kept as its bits, because a payload of another class would put values in memory.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Real(u64);

impl Real {
    #[inline(always)]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// The rest of a sequence that a loop walks without building it.
pub type Cursor = RefCell<Box<dyn FnMut() -> Outcome<Option<Value>>>>;

/// The variants up to `Predefined` own nothing.
#[derive(Default)]
#[repr(u64)]
pub enum Value {
    #[default]
    Om,
    /// A proc's result: OM, but not printed at the prompt.
    Silent,
    False,
    True,
    Int(i64),
    Float(Real),
    Short(Short),
    Pair(Pair),
    Atom(u64),
    Predefined(&'static Predefined),
    Tuple(Tuple),
    Set(Set),
    Text(Text),
    Func(Closure),
    Patched(Rc<Patched>),
    Big(Rc<BigInt>),
    Ratio(Rc<Rational>),
    File(Rc<File>),
    Name(Rc<Name>),
    // The rest live only in registers and parameters. No program can store or print one.
    Pointer(Rc<Pointer>),
    Cell(Rc<Cell>),
    Cursor(Rc<Cursor>),
}

impl Value {
    #[inline(always)]
    pub fn is_om(&self) -> bool {
        matches!(self, Self::Om | Self::Silent)
    }

    /// Only variables remember that an OM is silent.
    #[inline(always)]
    pub fn unsilenced(self) -> Self {
        if matches!(self, Self::Silent) {
            std::mem::forget(self);
            return Self::Om;
        }
        self
    }

    #[inline(always)]
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::True => Some(true),
            Self::False => Some(false),
            _ => None,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Big(_))
    }

    /// Whether it is a set or a tuple.
    pub fn is_collection(&self) -> bool {
        self.is_tuple() || matches!(self, Self::Set(_))
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Big(_) | Self::Ratio(_) | Self::Float(_))
    }

    /// An integer of any size, cut to the range of a word.
    #[inline]
    pub fn as_clamped_int(&self) -> Option<i64> {
        match self {
            Self::Int(n) => Some(*n),
            Self::Big(n) if n.sign() == num_bigint::Sign::Minus => Some(i64::MIN),
            Self::Big(_) => Some(i64::MAX),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<Cow<'_, BigInt>> {
        match self {
            Self::Int(n) => Some(Cow::Owned((*n).into())),
            Self::Big(n) => Some(Cow::Borrowed(n)),
            _ => None,
        }
    }

    /// Any exact number.
    pub fn as_rational(&self) -> Option<Cow<'_, Rational>> {
        match self {
            Self::Ratio(r) => Some(Cow::Borrowed(r)),
            _ => self.as_integer().map(|n| Cow::Owned(Rational::from_integer(n.into_owned()))),
        }
    }

    /// Any number, rounded to a float.
    #[inline(always)]
    pub fn as_float(&self) -> Option<f64> {
        match self {
            Self::Float(x) => Some(x.get()),
            Self::Int(n) => Some(*n as f64),
            Self::Big(n) => Some(integer::to_float(n)),
            Self::Ratio(r) => Some(r.to_float()),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn as_str(&self) -> Option<Str<'_>> {
        match self {
            Self::Short(short) => Some(short.view()),
            Self::Text(text) => Some(text.view()),
            _ => None,
        }
    }

    /// The elements of a set or tuple. Any other value has none.
    pub fn items(&self) -> Cow<'_, [Self]> {
        match self {
            Self::Pair(pair) => pair.parts().to_vec().into(),
            other => other.held_items().into(),
        }
    }

    /// The same, but a packed pair has none either.
    #[inline(always)]
    pub fn held_items(&self) -> &[Self] {
        match self {
            Self::Tuple(tuple) => tuple.items(),
            Self::Set(set) => set.items(),
            _ => &[],
        }
    }

    /// The code of a user's func.
    pub fn routine(&self) -> Option<&Routine> {
        match self {
            Self::Func(closure) => Some(&closure.routine),
            Self::Patched(patched) => Some(&patched.closure.routine),
            _ => None,
        }
    }

    /// The number of elements of a set, tuple or string.
    #[inline(always)]
    pub fn size(&self) -> Option<usize> {
        match self {
            Self::Tuple(tuple) => Some(tuple.len()),
            Self::Set(set) => Some(set.len()),
            Self::Pair(_) => Some(2),
            other => other.as_str().map(Str::len),
        }
    }

    /// The element of a set, tuple or string at a position counted from 0.
    #[inline]
    pub fn element(&self, position: usize) -> Option<Self> {
        match self {
            Self::Tuple(tuple) => tuple.items().get(position).cloned(),
            Self::Set(set) => set.items().get(position).cloned(),
            Self::Pair(pair) => pair.part(position as u64),
            other => other.as_str()?.char_at(position).map(Self::from),
        }
    }

    /// The same for a packed pair or a narrow string, whose elements own nothing.
    #[inline(always)]
    pub fn quick_element(&self, position: usize) -> Option<Self> {
        match self {
            Self::Pair(pair) => pair.part(position as u64),
            other => other.as_str()?.narrow_at(position),
        }
    }

    /// The address and the number of owners of a value that can grow in place.
    pub fn storage(&self) -> Option<(usize, usize)> {
        match self {
            Self::Tuple(tuple) => Some((tuple.address(), tuple.owners())),
            Self::Set(set) => Some((set.address(), set.owners())),
            Self::Text(text) => Some((text.address(), text.owners())),
            _ => None,
        }
    }

    pub fn cursor(next: impl FnMut() -> Outcome<Option<Self>> + 'static) -> Self {
        Self::Cursor(Rc::new(RefCell::new(Box::new(next))))
    }

    /// The kind of value, in a student's words.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Om | Self::Silent => "OM",
            Self::False | Self::True => "boolean",
            Self::Int(_) | Self::Big(_) => "integer",
            Self::Ratio(_) => "rational",
            Self::Float(_) => "float",
            Self::Short(_) | Self::Text(_) => "string",
            Self::Atom(_) | Self::Name(_) => "atom",
            Self::Tuple(_) | Self::Pair(_) => "tuple",
            Self::Set(_) => "set",
            Self::Func(closure) if closure.routine.is_proc => "proc",
            Self::Func(_) | Self::Patched(_) | Self::Predefined(_) => "func",
            Self::File(_) => "file",
            Self::Pointer(_) | Self::Cell(_) | Self::Cursor(_) => "pointer",
        }
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

impl From<f64> for Value {
    #[inline(always)]
    fn from(x: f64) -> Self {
        Self::Float(Real(x.to_bits()))
    }
}

impl From<usize> for Value {
    #[inline(always)]
    fn from(count: usize) -> Self {
        Self::Int(count as i64)
    }
}

impl From<i128> for Value {
    fn from(n: i128) -> Self {
        n.try_into().map_or_else(|_| Self::Big(Rc::new(n.into())), Self::Int)
    }
}

impl From<BigInt> for Value {
    fn from(n: BigInt) -> Self {
        n.to_i64().map_or_else(|| Self::Big(Rc::new(n)), Self::Int)
    }
}

impl From<Rational> for Value {
    fn from(r: Rational) -> Self {
        if r.is_integer() { r.into_numer().into() } else { Self::Ratio(Rc::new(r)) }
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Om, Into::into)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_and_its_outcome_fit_two_words() {
        assert_eq!([size_of::<Value>(), size_of::<Outcome<Value>>()], [16, 16]);
    }
}
