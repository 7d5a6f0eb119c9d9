//! Hashes that agree with equality: 1 and 1.0 hash alike, and a set's hash ignores order.
//!
//! Tuples, sets and long strings remember their hash, so a nest is walked once.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;
use num_bigint::BigInt;

use super::{Set, Tuple, Value};
use crate::limits;
use crate::number::integer;

#[inline(always)]
fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x2d35_8dcc_aa6c_78a5) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[inline(always)]
fn of_word(word: u64) -> u32 {
    let mixed = mix(word);
    (mixed ^ mixed >> 32) as u32
}

fn of_float(x: f64) -> u32 {
    match x as i64 {
        whole if whole as f64 == x => of_word(whole as u64),
        _ if x.is_nan() => 1,
        _ => of_word(x.to_bits()),
    }
}

fn of_big(n: &BigInt) -> u32 {
    let significant_bits = n.bits() - n.trailing_zeros().unwrap_or(0);
    if significant_bits <= f64::MANTISSA_DIGITS.into() && n.bits() <= f64::MAX_EXP as u64 {
        return of_float(integer::to_float(n));
    }
    of_word(FixedState::default().hash_one(n))
}

/// The hash that a tuple of these items has, with any origin.
#[inline]
pub(super) fn of_sequence(items: &[Value]) -> u32 {
    let step = |state: u64, item: &Value| mix(state.rotate_left(32) ^ u64::from(item.hash_part()));
    (of_word(items.iter().fold(items.len() as u64, step))).max(1)
}

impl Tuple {
    #[inline]
    fn hash(&self) -> u32 {
        self.0.cached_hash(|| of_sequence(self.items()))
    }
}

impl Set {
    #[inline]
    pub(super) fn hash(&self) -> u32 {
        self.0.cached_hash(|| match self.as_bits() {
            Some(bits) => of_word(!bits),
            None => {
                let parts = self.items().iter().map(|item| mix(item.hash_part().into()));
                of_word(parts.fold(0, u64::wrapping_add))
            }
        })
    }
}

impl Value {
    #[inline(always)]
    pub(super) fn hash(&self) -> u32 {
        match self {
            Self::Int(n) => of_word(*n as u64),
            other => other.hash_other(),
        }
    }

    #[inline(always)]
    fn hash_part(&self) -> u32 {
        match self {
            Self::Int(n) => of_word(*n as u64),
            Self::Tuple(tuple) => tuple.0.cached_hash(|| limits::deep(|| self.hash_other())),
            Self::Set(set) => set.0.cached_hash(|| limits::deep(|| self.hash_other())),
            other => other.hash_other(),
        }
    }

    fn hash_other(&self) -> u32 {
        match self {
            Self::Tuple(tuple) => tuple.hash(),
            Self::Set(set) => set.hash(),
            Self::Short(short) => of_word(!short.0),
            Self::Text(text) => text.0.cached_hash(|| {
                let mut hasher = FixedState::default().build_hasher();
                hasher.write(&text.view().narrow().unwrap_or_else(|| text.view().widened()));
                of_word(hasher.finish())
            }),
            Self::Int(n) => of_word(*n as u64),
            Self::Float(x) => of_float(x.get()),
            Self::Big(n) => of_big(n),
            Self::Ratio(r) => of_float(r.to_float()),
            Self::Om | Self::Silent => 2,
            Self::False => 3,
            Self::True => 4,
            other => of_word(other.identity() as u64),
        }
    }
}
