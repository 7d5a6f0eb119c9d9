//! Exact fractions.
//!
//! The library's `Ratio` only holds the parts. Its arithmetic uses a slow gcd and its comparisons
//! recurse, so both are done here.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{One, Signed, ToPrimitive};

use super::integer::{self, gcd, multiply};
use crate::limits::Stop;

/// Always in lowest terms, with a positive denominator.
#[derive(Clone, Debug)]
pub struct Rational(Ratio<BigInt>);

impl PartialEq for Rational {
    fn eq(&self, other: &Self) -> bool {
        self.numer() == other.numer() && self.denom() == other.denom()
    }
}

impl Eq for Rational {}

impl Rational {
    /// `denom` is not zero.
    pub fn new(numer: BigInt, denom: BigInt) -> Result<Self, Stop> {
        if let (Some(numer), Some(denom)) = (numer.to_i64(), denom.to_i64()) {
            return Ok(Self::from_words(numer.into(), denom.into()));
        }
        let common = gcd(&numer, &denom)?;
        Ok(Self::coprime(
            cancel(&numer, &common)?.into_owned(),
            cancel(&denom, &common)?.into_owned(),
        ))
    }

    pub fn from_integer(n: BigInt) -> Self {
        Self::coprime(n, BigInt::one())
    }

    fn coprime(numer: BigInt, denom: BigInt) -> Self {
        Self(if denom.is_negative() {
            Ratio::new_raw(-numer, -denom)
        } else {
            Ratio::new_raw(numer, denom)
        })
    }

    fn from_words(numer: i128, denom: i128) -> Self {
        match (i64::try_from(numer), i64::try_from(denom)) {
            // The same as below, but division is much quicker on one word.
            (Ok(numer), Ok(denom)) if denom > 0 => {
                let common = numer.gcd(&denom);
                Self::coprime((numer / common).into(), (denom / common).into())
            }
            _ => {
                let common = numer.gcd(&denom);
                Self::coprime((numer / common).into(), (denom / common).into())
            }
        }
    }

    pub fn numer(&self) -> &BigInt {
        self.0.numer()
    }

    pub fn denom(&self) -> &BigInt {
        self.0.denom()
    }

    pub fn is_integer(&self) -> bool {
        self.denom().is_one()
    }

    pub fn into_numer(self) -> BigInt {
        self.0.into_raw().0
    }

    /// The parts of both fractions, if a sum of two of their products cannot overflow.
    fn words(&self, other: &Self) -> Option<[i128; 4]> {
        let word = |n: &BigInt| n.to_i64().map(i128::from);
        Some([word(self.numer())?, word(self.denom())?, word(other.numer())?, word(other.denom())?])
    }

    pub fn add(&self, other: &Self) -> Result<Self, Stop> {
        match self.words(other) {
            Some([a, b, c, d]) => Ok(Self::from_words(a * d + c * b, b * d)),
            None => self.over_common_denominator(other, |a, b| a + b),
        }
    }

    pub fn subtract(&self, other: &Self) -> Result<Self, Stop> {
        match self.words(other) {
            Some([a, b, c, d]) => Ok(Self::from_words(a * d - c * b, b * d)),
            None => self.over_common_denominator(other, |a, b| a - b),
        }
    }

    /// Only a factor that the denominators share can cancel, and that is usually small.
    fn over_common_denominator(
        &self,
        other: &Self,
        combine: fn(BigInt, BigInt) -> BigInt,
    ) -> Result<Self, Stop> {
        let shared = gcd(self.denom(), other.denom())?;
        let (left, right) = (cancel(self.denom(), &shared)?, cancel(other.denom(), &shared)?);
        let numer = combine(multiply(self.numer(), &right)?, multiply(other.numer(), &left)?);
        let common = gcd(&numer, &shared)?;
        if common.is_one() {
            return Ok(Self::coprime(numer, multiply(self.denom(), &right)?));
        }
        let denom = multiply(&left, cancel(other.denom(), &common)?.as_ref())?;
        Ok(Self::coprime(integer::div_rem(&numer, &common)?.0, denom))
    }

    pub fn multiply(&self, other: &Self) -> Result<Self, Stop> {
        match self.words(other) {
            Some([a, b, c, d]) => Ok(Self::from_words(a * c, b * d)),
            None => self.scale(other.numer(), other.denom()),
        }
    }

    /// `other` is not zero.
    pub fn divide(&self, other: &Self) -> Result<Self, Stop> {
        match self.words(other) {
            Some([a, b, c, d]) => Ok(Self::from_words(a * d, b * c)),
            None => self.scale(other.denom(), other.numer()),
        }
    }

    fn scale(&self, numer: &BigInt, denom: &BigInt) -> Result<Self, Stop> {
        let (down, up) = (gcd(self.numer(), denom)?, gcd(self.denom(), numer)?);
        Ok(Self::coprime(
            multiply(cancel(self.numer(), &down)?.as_ref(), cancel(numer, &up)?.as_ref())?,
            multiply(cancel(self.denom(), &up)?.as_ref(), cancel(denom, &down)?.as_ref())?,
        ))
    }

    /// Zero is not to be raised to a negative power.
    pub fn power(&self, exponent: &BigInt) -> Result<Self, Stop> {
        let times = exponent.abs();
        let (numer, denom) =
            (integer::power(self.numer(), &times)?, integer::power(self.denom(), &times)?);
        Ok(if exponent.is_negative() {
            Self::coprime(denom, numer)
        } else {
            Self::coprime(numer, denom)
        })
    }

    pub fn negated(&self) -> Self {
        Self::coprime(-self.numer(), self.denom().clone())
    }

    pub fn compare(&self, other: &Self) -> Result<Ordering, Stop> {
        if let Some([a, b, c, d]) = self.words(other) {
            return Ok((a * d).cmp(&(c * b)));
        }
        if self.denom() == other.denom() {
            return Ok(self.numer().cmp(other.numer()));
        }
        // Rounding keeps the order, so only near neighbours need the long products.
        match self.to_float().partial_cmp(&other.to_float()) {
            Some(order) if order.is_ne() => Ok(order),
            _ => {
                Ok(multiply(self.numer(), other.denom())?
                    .cmp(&multiply(other.numer(), self.denom())?))
            }
        }
    }

    pub fn floor(&self) -> Result<BigInt, Stop> {
        Ok(integer::div_mod_floor(self.numer(), self.denom())?.0)
    }

    pub fn to_float(&self) -> f64 {
        integer::quotient_to_float(self.numer(), self.denom())
    }
}

/// `n` without its factor `factor`.
fn cancel<'a>(n: &'a BigInt, factor: &BigInt) -> Result<Cow<'a, BigInt>, Stop> {
    Ok(if factor.is_one() { Cow::Borrowed(n) } else { Cow::Owned(integer::div_rem(n, factor)?.0) })
}
