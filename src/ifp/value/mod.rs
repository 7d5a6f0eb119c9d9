//! IFP's objects.
//!
//! Bottom is not among them. Nothing is applied to it and no sequence holds it, so it travels as
//! an error, or as `None`.

mod print;
mod sequence;

use std::cmp::Ordering;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::limits::{self, Stop};
use crate::number::integer;
pub use print::ObjectSink;
pub use sequence::{End, Sequence};

/// Every payload is one integer or pointer, so that a value travels in two registers. A `bool` or
/// an `f64` here would send it through memory, at half the speed.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    False,
    True,
    Integer(i64),
    Float(Float),
    /// Too large for [`Value::Integer`].
    Big(Rc<BigInt>),
    String(Rc<String>),
    Sequence(Sequence),
}

/// A finite float, as its bits.
#[derive(Clone, Copy)]
pub struct Float(u64);

impl Float {
    #[inline]
    pub fn new(x: f64) -> Option<Self> {
        x.is_finite().then_some(Self(x.to_bits()))
    }

    #[inline]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl From<bool> for Value {
    #[inline]
    fn from(truth: bool) -> Self {
        if truth { Self::True } else { Self::False }
    }
}

impl From<BigInt> for Value {
    fn from(n: BigInt) -> Self {
        n.to_i64().map_or_else(|| Self::Big(Rc::new(n)), Self::Integer)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::String(Rc::new(text.to_owned()))
    }
}

impl From<Sequence> for Value {
    fn from(sequence: Sequence) -> Self {
        Self::Sequence(sequence)
    }
}

impl From<Vec<Value>> for Value {
    fn from(items: Vec<Value>) -> Self {
        Self::Sequence(items.into())
    }
}

impl Value {
    #[inline]
    pub fn pair(first: Self, second: Self) -> Self {
        Sequence::pair(first, second).into()
    }

    #[inline]
    pub fn items(&self) -> Option<&[Self]> {
        match self {
            Self::Sequence(sequence) => Some(sequence.items()),
            _ => None,
        }
    }

    #[inline]
    pub fn as_pair(&self) -> Option<(&Self, &Self)> {
        match self {
            Self::Sequence(sequence) => sequence.as_pair(),
            _ => None,
        }
    }

    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::False => Some(false),
            Self::True => Some(true),
            _ => None,
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::String(text) => Some(text),
            _ => None,
        }
    }

    #[inline]
    pub fn length(&self) -> Option<usize> {
        match self {
            Self::Sequence(sequence) => Some(sequence.len()),
            _ => None,
        }
    }

    /// A clone that tests for the commonest kinds, which is faster than a jump on all of them.
    #[inline(always)]
    pub fn share(&self) -> Self {
        #[inline(never)]
        fn rarer(value: &Value) -> Value {
            value.clone()
        }
        match self {
            Self::Integer(n) => Self::Integer(*n),
            Self::Sequence(sequence) => Self::Sequence(sequence.clone()),
            _ => rarer(self),
        }
    }

    /// Assignment that spares a number or a boolean the call to the destructor.
    #[inline(always)]
    pub fn set(&mut self, value: Self) {
        match std::mem::replace(self, value) {
            old @ (Self::Big(_) | Self::String(_) | Self::Sequence(_)) => drop(old),
            old => std::mem::forget(old),
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Float(_) | Self::Big(_))
    }

    /// Infinite for an integer beyond the floats.
    #[inline]
    pub fn to_float(&self) -> Option<f64> {
        match self {
            Self::Integer(n) => Some(*n as f64),
            Self::Float(x) => Some(x.get()),
            Self::Big(n) => Some(integer::to_float(n)),
            _ => None,
        }
    }

    /// A whole number as a count or an index. One that is too large gives the nearest that fits.
    pub fn to_count(&self) -> Option<i64> {
        match self {
            Self::Integer(n) => Some(*n),
            Self::Float(x) if x.get().fract() != 0.0 => None,
            _ => self.to_float().map(|x| x as i64),
        }
    }

    /// The true order of two numbers, as far as floats can tell it.
    pub fn compare_numbers(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Some(a.cmp(b)),
            (Self::Big(a), Self::Big(b)) => Some(a.cmp(b)),
            (Self::Big(a), Self::Integer(b)) => Some(a.as_ref().cmp(&BigInt::from(*b))),
            (Self::Integer(_), Self::Big(_)) => other.compare_numbers(self).map(Ordering::reverse),
            _ => self.to_float()?.partial_cmp(&other.to_float()?),
        }
    }

    /// Whether a float and another number differ by at most a millionth of the larger.
    pub fn is_close_to(&self, other: &Self) -> bool {
        let ((Self::Float(x), number) | (number, Self::Float(x))) = (self, other) else {
            return false;
        };
        let x = x.get();
        let close = |y: f64| y.is_finite() && (x - y).abs() <= 1e-6 * x.abs().max(y.abs());
        number.to_float().is_some_and(close)
    }

    /// IFP's `=`.
    #[inline]
    pub fn equals(&self, other: &Self) -> Result<bool, Stop> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Ok(a == b),
            (Self::Sequence(a), Self::Sequence(b)) => equal_sequences(a, b),
            _ => Ok(self.equals_atom(other)),
        }
    }

    fn equals_atom(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::False, Self::False) | (Self::True, Self::True) => true,
            (Self::Integer(a), Self::Integer(b)) => a == b,
            (Self::Big(a), Self::Big(b)) => a == b,
            (Self::String(a), Self::String(b)) => a == b,
            _ => self.is_close_to(other),
        }
    }
}

fn equal_sequences(a: &Sequence, b: &Sequence) -> Result<bool, Stop> {
    if a.len() != b.len() {
        return Ok(false);
    }
    let mut pairs = a.items().iter().zip(b.items());
    let mut outer = Vec::new();
    loop {
        limits::poll()?;
        match pairs.next() {
            Some((Value::Sequence(a), Value::Sequence(b))) => {
                if a.len() != b.len() {
                    return Ok(false);
                }
                if a.address() != b.address() {
                    outer.push(std::mem::replace(&mut pairs, a.items().iter().zip(b.items())));
                }
            }
            Some((a, b)) if a.equals_atom(b) => {}
            Some(_) => return Ok(false),
            None => match outer.pop() {
                Some(rest) => pairs = rest,
                None => return Ok(true),
            },
        }
    }
}
