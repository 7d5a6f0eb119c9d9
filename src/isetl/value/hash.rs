//! Hashes that agree with equality: 1 and 1.0 hash alike, and a set's hash ignores order.
//!
//! The commonest elements, natural numbers and pairs of small ones, are written whole into their
//! hash, so that a table need not look at them. Tuples, sets and long strings remember their hash,
//! so a nest is walked once.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::FixedState;
use num_bigint::BigInt;

use super::{Pair, Set, Value};
use crate::limits;
use crate::number::integer;

/// Never 0. It ends in the bits 1 for a number, 10 for a pair, and 00 for a true hash.
pub type Hash = u32;

const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
const NUMBERS: u64 = 1 << 31;

/// Whether values with this hash are all equal.
#[inline(always)]
pub fn is_exact(hash: Hash) -> bool {
    hash & 3 != 0
}

#[inline(always)]
fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x2d35_8dcc_aa6c_78a5) * u128::from(GOLDEN);
    product as u64 ^ (product >> 64) as u64
}

/// Where a hash belongs, as a fraction of 2 to the 64th. Multiples of the golden ratio keep a run
/// of numbers evenly apart. Pairs form a lattice, which needs stirring.
#[inline(always)]
pub fn scatter(hash: Hash) -> u64 {
    let once = u64::from(hash >> 1).wrapping_mul(GOLDEN);
    if hash & 3 == 2 { (once ^ once >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) } else { once }
}

/// An index whose low bits depend on all of the hash.
#[inline(always)]
pub fn stir(hash: Hash) -> usize {
    let once = u64::from(hash).wrapping_mul(GOLDEN);
    ((once ^ once >> 32).wrapping_mul(GOLDEN) >> 32) as usize
}

#[inline(always)]
fn of_word(word: u64) -> Hash {
    let mixed = mix(word);
    ((mixed ^ mixed >> 32) as u32 & !3).max(4)
}

#[inline(always)]
fn of_int(n: i64) -> Hash {
    if (n as u64) < NUMBERS { (n as u32) << 1 | 1 } else { of_word(n as u64) }
}

fn of_float(x: f64) -> Hash {
    match x as i64 {
        whole if whole as f64 == x => of_int(whole),
        _ if x.is_nan() => of_word(0),
        _ => of_word(x.to_bits()),
    }
}

fn of_big(n: &BigInt) -> Hash {
    let significant_bits = n.bits() - n.trailing_zeros().unwrap_or(0);
    if significant_bits <= f64::MANTISSA_DIGITS.into() && n.bits() <= f64::MAX_EXP as u64 {
        return of_float(integer::to_float(n));
    }
    of_word(FixedState::default().hash_one(n))
}

/// The hash of the pair of these integers with origin 1, if it is exact.
#[inline(always)]
fn of_small_pair(a: i64, b: i64) -> Option<Hash> {
    // The low bits of both parts come first, so that a word of a bitmap covers a square.
    let woven = (b as u32) >> 3 << 20 | (a as u32) << 5 | (b as u32 & 7) << 2;
    ((a | b) as u64 >> 15 == 0).then_some(woven | 2)
}

#[inline(always)]
fn of_two_hashes(a: Hash, b: Hash) -> Hash {
    of_word(u64::from(a) << 32 | u64::from(b))
}

#[inline(always)]
fn of_pair(pair: Pair) -> Hash {
    let (a, b) = (pair.first(), pair.second());
    of_small_pair(a, b).unwrap_or_else(|| of_two_hashes(of_int(a), of_int(b)))
}

/// The natural number that has this hash, if one has.
#[inline(always)]
pub fn to_number(hash: Hash) -> Option<usize> {
    (hash & 1 == 1).then_some(hash as usize >> 1)
}

/// The hash of the tuple of these items.
#[inline(always)]
pub(super) fn of_sequence(items: &[Value], origin: i64) -> Hash {
    if let ([a, b], 1) = (items, origin) {
        let (a, b) = (a.hash_part(), b.hash_part());
        let exact = of_small_pair((a >> 1).into(), (b >> 1).into()).filter(|_| a & b & 1 == 1);
        return exact.unwrap_or_else(|| of_two_hashes(a, b));
    }
    let mut state = items.len() as u64;
    for item in items {
        state = (state.rotate_left(23) ^ u64::from(item.hash_part())).wrapping_mul(GOLDEN);
    }
    of_word(state)
}

impl Set {
    #[inline]
    pub(super) fn hash(&self) -> Hash {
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
    pub(super) fn hash(&self) -> Hash {
        match self {
            Self::Int(n) => of_int(*n),
            Self::Pair(pair) => of_pair(*pair),
            Self::Tuple(tuple) if let Some(known) = tuple.0.known_hash() => known,
            other => other.hash_other(),
        }
    }

    /// The hash of an integer or a packed pair, if it is exact.
    #[inline(always)]
    pub(super) fn quick_exact_hash(&self) -> Option<Hash> {
        match *self {
            Self::Int(n) => ((n as u64) < NUMBERS).then(|| of_int(n)),
            Self::Pair(pair) => of_small_pair(pair.first(), pair.second()),
            _ => None,
        }
    }

    /// The hash, if it is exact. Unlike [`hash`](Self::hash), this never looks deep.
    #[inline(always)]
    pub(super) fn exact_hash(&self) -> Option<Hash> {
        let is_real = |value: &Self| matches!(value, Self::Int(_) | Self::Float(_));
        let hash = match self {
            Self::Int(_) | Self::Pair(_) => return self.quick_exact_hash(),
            Self::Tuple(tuple) if let Some(known) = tuple.0.known_hash() => known,
            Self::Tuple(tuple)
                if let [a, b] = tuple.items()
                    && is_real(a)
                    && is_real(b) =>
            {
                self.hash_other()
            }
            Self::Float(_) => self.hash_rare(),
            _ => return None,
        };
        is_exact(hash).then_some(hash)
    }

    #[inline(always)]
    fn hash_part(&self) -> Hash {
        if let Self::Int(n) = self { of_int(*n) } else { self.hash_nested() }
    }

    #[inline(never)]
    fn hash_nested(&self) -> Hash {
        match self {
            Self::Tuple(tuple) => tuple.0.cached_hash(|| limits::deep(|| self.hash_other())),
            Self::Set(set) => set.0.cached_hash(|| limits::deep(|| self.hash_other())),
            other => other.hash_other(),
        }
    }

    #[inline(never)]
    fn hash_other(&self) -> Hash {
        match self {
            Self::Tuple(tuple) => {
                tuple.0.cached_hash(|| of_sequence(tuple.items(), tuple.origin()))
            }
            Self::Set(set) => set.hash(),
            Self::Pair(pair) => of_pair(*pair),
            Self::Short(short) => of_word(!short.0),
            _ => self.hash_rare(),
        }
    }

    #[inline(never)]
    fn hash_rare(&self) -> Hash {
        match self {
            Self::Text(text) => text.0.cached_hash(|| {
                let mut hasher = FixedState::default().build_hasher();
                hasher.write(&text.view().narrow().unwrap_or_else(|| text.view().widened()));
                of_word(hasher.finish())
            }),
            Self::Float(x) => of_float(x.get()),
            Self::Big(n) => of_big(n),
            // It equals the float that it rounds to, but never an integer, so it must not be exact.
            Self::Ratio(r) => match of_float(r.to_float()) {
                exact if is_exact(exact) => of_word(FixedState::default().hash_one(r.denom())),
                hash => hash,
            },
            Self::Om | Self::Silent => 8,
            Self::False => 12,
            Self::True => 16,
            other => of_word(other.identity() as u64),
        }
    }
}
