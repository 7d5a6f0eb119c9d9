//! The operations on big integers that can take long or need much memory.
//!
//! Sums, differences and comparisons are linear, and are the library's own operators.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::Ratio;
use num_traits::{FromPrimitive, One, Signed, ToPrimitive, Zero};

pub use super::gcd::gcd;
use super::pieces::Pieces;
use crate::limits::{self, Stop};

#[inline]
pub fn multiply(a: &BigInt, b: &BigInt) -> Result<BigInt, Stop> {
    let bits = a.bits() + b.bits();
    if bits <= Pieces::USUAL.0 {
        return Ok(a * b);
    }
    reserve_bits(bits as f64)?;
    Pieces::USUAL.multiply(a, b)
}

/// The quotient rounded towards zero, and a remainder with the sign of `a`. `b` is not zero.
#[inline]
pub fn div_rem(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Stop> {
    if Pieces::USUAL.divides_whole(a, b) {
        return Ok(a.div_rem(b));
    }
    reserve_bits(a.bits() as f64)?;
    let (quotient, rest) = Pieces::USUAL.div_rem(&a.abs(), &b.abs())?;
    Ok((
        BigInt::from_biguint(a.sign() * b.sign(), quotient.into_parts().1),
        BigInt::from_biguint(a.sign(), rest.into_parts().1),
    ))
}

/// The quotient rounded down, and a remainder with the sign of `b`, which is not zero.
pub fn div_mod_floor(a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Stop> {
    let (quotient, rest) = div_rem(a, b)?;
    Ok(if rest.sign() == -b.sign() { (quotient - 1, rest + b) } else { (quotient, rest) })
}

/// `exponent` is not negative. Zero to the zero is one.
pub fn power(base: &BigInt, exponent: &BigInt) -> Result<BigInt, Stop> {
    if exponent.is_zero() {
        return Ok(BigInt::one());
    }
    if base.bits() <= 1 {
        return Ok(if exponent.is_even() { base.abs() } else { base.clone() });
    }
    let exponent = exponent.to_u64().ok_or(Stop::OutOfMemory)?;
    if base.bits().saturating_mul(exponent) > Pieces::USUAL.0 {
        let (leading, shift) = leading_bits(base);
        reserve_bits(((leading as f64).log2() + shift as f64) * exponent as f64)?;
    }
    // Factors of two cost one shift at the end.
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    let mut result = odd.clone();
    for bit in (0..exponent.ilog2()).rev() {
        result = multiply(&result, &result)?;
        if exponent >> bit & 1 == 1 {
            result = multiply(&result, &odd)?;
        }
    }
    Ok(result << (twos * exponent))
}

pub fn to_decimal(n: &BigInt) -> Result<String, Stop> {
    if n.bits() <= Pieces::USUAL.0 / 4 {
        return Ok(n.to_str_radix(10));
    }
    let length = (n.bits() as f64 * std::f64::consts::LOG10_2) as usize + 2;
    limits::reserve(length)?;
    let mut text = String::with_capacity(length);
    if n.is_negative() {
        text.push('-');
    }
    Pieces::USUAL.write_decimal(&n.abs(), &mut text)?;
    Ok(text)
}

/// `digits` holds ASCII digits and nothing else.
pub fn from_decimal(digits: &str) -> Result<BigInt, Stop> {
    if let Ok(word) = digits.parse::<u64>() {
        return Ok(word.into());
    }
    reserve_bits(digits.len() as f64 * std::f64::consts::LOG2_10)?;
    Pieces::USUAL.read_decimal(digits.as_bytes())
}

/// The nearest float, or an infinity.
pub fn to_float(n: &BigInt) -> f64 {
    let (leading, shift) = leading_bits(n);
    // A bit that was cut off must still break a tie.
    let inexact = n.trailing_zeros().is_some_and(|zeros| zeros < shift);
    let size = (leading | u64::from(inexact)) as f64 * 2_f64.powi(shift.min(1023) as i32);
    if n.is_negative() { -size } else { size }
}

/// The float nearest to `a / b`, even where `a` and `b` are too large for floats themselves.
pub fn quotient_to_float(a: &BigInt, b: &BigInt) -> f64 {
    let exact = u64::from(f64::MANTISSA_DIGITS);
    if a.bits() <= exact && b.bits() <= exact {
        return to_float(a) / to_float(b);
    }
    let rounded = |a, b| Ratio::<BigInt>::new_raw(a, b).to_f64().unwrap_or(f64::NAN);
    let cut = a.bits().min(b.bits()).saturating_sub(128);
    if cut > 0 {
        // Unless the quotient is all but a tie, the leading bits settle it.
        let (top, bottom) = (a.abs() >> cut, b.abs() >> cut);
        let least = rounded(top.clone(), &bottom + 1);
        if least == rounded(top + 1, bottom) {
            return if a.sign() == b.sign() { least } else { -least };
        }
    }
    rounded(a.clone(), b.clone())
}

/// Exact: `n` is not rounded first. `None` if `x` is not a number.
pub fn compare_with_float(n: &BigInt, x: f64) -> Option<Ordering> {
    match BigInt::from_f64(x.trunc()) {
        Some(whole) => Some(n.cmp(&whole).then(0.0.partial_cmp(&x.fract())?)),
        None => 0.0.partial_cmp(&x),
    }
}

/// The first 64 bits of the size of `n`, and how many bits follow them.
fn leading_bits(n: &BigInt) -> (u64, u64) {
    let shift = n.bits().saturating_sub(64);
    ((n.magnitude() >> shift).iter_u64_digits().next().unwrap_or(0), shift)
}

fn reserve_bits(bits: f64) -> Result<(), Stop> {
    limits::reserve((bits / 8.0) as usize)
}
