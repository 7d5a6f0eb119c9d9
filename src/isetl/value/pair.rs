//! A tuple of two small integers with origin 1, packed into the value itself.
//!
//! Relations, maps and points are made of these by the million, and packed they need no block. The
//! same tuple may also exist as a [`Tuple`], which is what it becomes when it is changed.

use std::borrow::Cow;
use std::mem::ManuallyDrop;

use super::{Tuple, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pair(u64);

impl Pair {
    #[inline(always)]
    pub fn of(origin: i64, first: &Value, second: &Value) -> Option<Self> {
        let (1, &Value::Int(first), &Value::Int(second)) = (origin, first, second) else {
            return None;
        };
        let half = |n: i64| i32::try_from(n).ok().map(|n| u64::from(n as u32));
        Some(Self(half(first)? | half(second)? << 32))
    }

    #[inline(always)]
    pub fn first(self) -> i64 {
        (self.0 as i32).into()
    }

    #[inline(always)]
    pub fn second(self) -> i64 {
        self.0 as i64 >> 32
    }

    /// The part at a position counted from 0.
    #[inline(always)]
    pub fn part(self, position: u64) -> Option<Value> {
        (position < 2).then(|| Value::Int(((self.0 >> (32 * position)) as i32).into()))
    }

    #[inline(always)]
    pub fn parts(self) -> ManuallyDrop<[Value; 2]> {
        ManuallyDrop::new([Value::Int(self.first()), Value::Int(self.second())])
    }

    pub fn to_tuple(self) -> Tuple {
        Tuple::of_two(1, Value::Int(self.first()), Value::Int(self.second()))
    }
}

impl Value {
    /// The tuple of two values, packed if it can be.
    #[inline(always)]
    pub fn pair(origin: i64, first: Self, second: Self) -> Self {
        match Pair::of(origin, &first, &second) {
            Some(pair) => {
                std::mem::forget((first, second));
                Self::Pair(pair)
            }
            None => Self::Tuple(Tuple::of_two(origin, first, second)),
        }
    }

    /// What `look` makes of the two parts of a tuple of length 2, in either form.
    #[inline(always)]
    pub fn with_parts<T>(&self, look: impl FnOnce(&Self, &Self) -> T) -> Option<T> {
        match self {
            Self::Pair(pair) => {
                let parts = pair.parts();
                Some(look(&parts[0], &parts[1]))
            }
            Self::Tuple(tuple) if let [first, second] = tuple.items() => Some(look(first, second)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn is_pair(&self) -> bool {
        self.with_parts(|_, _| ()).is_some()
    }

    pub fn is_tuple(&self) -> bool {
        matches!(self, Self::Tuple(_) | Self::Pair(_))
    }

    /// A tuple in either form.
    pub fn as_tuple(&self) -> Option<Cow<'_, Tuple>> {
        match self {
            Self::Tuple(tuple) => Some(Cow::Borrowed(tuple)),
            Self::Pair(pair) => Some(Cow::Owned(pair.to_tuple())),
            _ => None,
        }
    }

    /// Gives a packed pair the form that can be changed. Any other value stays as it is.
    #[inline(always)]
    pub fn unpack(&mut self) {
        if let Self::Pair(pair) = *self {
            self.set(Self::Tuple(pair.to_tuple()));
        }
    }
}
