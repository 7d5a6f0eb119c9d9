//! Equality as `=` sees it, and a hash that agrees with it.

use std::hash::{Hash, Hasher};

use super::Value;
use crate::limits::{self, Stop};

impl Value {
    /// Can be interrupted: lists that share their parts may be far larger than memory.
    #[inline]
    pub fn equals(&self, other: &Self) -> Result<bool, Stop> {
        match (self, other) {
            (Self::List(a), Self::List(b)) => Self::all_equal(a, b),
            _ => Ok(self.is_same(other)),
        }
    }

    pub fn all_equal(a: &[Self], b: &[Self]) -> Result<bool, Stop> {
        if a.len() != b.len() {
            return Ok(false);
        }
        limits::poll()?;
        let mut pairs = a.iter().zip(b);
        let mut outer = Vec::new();
        loop {
            match pairs.next() {
                Some((a, b)) if a.is_same(b) => {}
                Some((Self::List(a), Self::List(b))) if a.len() == b.len() => {
                    limits::poll()?;
                    outer.push(std::mem::replace(&mut pairs, a.iter().zip(b.iter())));
                }
                Some(_) => return Ok(false),
                None => match outer.pop() {
                    Some(rest) => pairs = rest,
                    None => return Ok(true),
                },
            }
        }
    }

    /// Equality that does not look into lists.
    #[inline]
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) | (Self::Char(a), Self::Char(b)) => a.get() == b.get(),
            _ => self.is_same_rarer(other),
        }
    }

    #[inline(never)]
    fn is_same_rarer(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Bool(a), Self::Bool(b)) => a.get() == b.get(),
            (Self::Real(a), Self::Real(b)) => a.get() == b.get(),
            (Self::Address(a), Self::Address(b)) => a == b,
            _ => self.identity().is_some_and(|identity| other.identity() == Some(identity)),
        }
    }

    /// Looks at a bounded part of the value, so that it is quick whatever the value's size.
    pub fn hash_start(&self, hasher: &mut impl Hasher) {
        const DEPTH: u32 = 8;
        const VALUES: u32 = 4096;
        self.hash_within(hasher, DEPTH, &mut { VALUES });
    }

    fn hash_within(&self, hasher: &mut impl Hasher, depth: u32, budget: &mut u32) {
        match self {
            Self::Bool(truth) => truth.get().hash(hasher),
            Self::Int(code) | Self::Char(code) => code.get().hash(hasher),
            // Adding zero turns -0.0 into 0.0, which it equals.
            Self::Real(real) => (real.get() + 0.0).to_bits().hash(hasher),
            Self::Address(address) => address.hash(hasher),
            Self::List(list) => {
                list.len().hash(hasher);
                for element in list.iter() {
                    if depth == 0 || *budget == 0 {
                        break;
                    }
                    *budget -= 1;
                    element.hash_within(hasher, depth - 1, budget);
                }
            }
            _ => self.identity().hash(hasher),
        }
    }
}
