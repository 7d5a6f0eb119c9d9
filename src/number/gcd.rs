//! Lehmer's greatest common divisor.
//!
//! The library's binary method passes over both numbers for every bit or two, which makes sums of
//! fractions crawl. This one runs Euclid on the leading words, and passes once for about 30 bits.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::integer;
use crate::limits::{self, Stop};

/// Never negative, and zero only for two zeros.
pub fn gcd(a: &BigInt, b: &BigInt) -> Result<BigInt, Stop> {
    let (long, short) = if a.magnitude() < b.magnitude() { (b, a) } else { (a, b) };
    if let Some(word) = short.magnitude().to_u64() {
        return Ok(match word {
            0 => long.abs(),
            1 => short.abs(),
            _ => word.gcd(&remainder(long, word)).into(),
        });
    }
    let (mut long, mut short) = (short.abs(), integer::div_rem(long, short)?.1.abs());
    while short.bits() > 64 {
        (long, short) = reduce(&long, &short)?;
        if !short.is_zero() {
            let rest = integer::div_rem(&long, &short)?.1;
            long = std::mem::replace(&mut short, rest);
        }
    }
    gcd(&long, &short)
}

/// Of the magnitude. Multiplying by powers of the base beats the processor's slow division.
fn remainder(n: &BigInt, divisor: u64) -> u64 {
    let (wide, words) = (u128::from(divisor), n.iter_u64_digits().rev().map(u128::from));
    if divisor >= 1 << 62 || words.len() < 16 {
        return words.fold(0, |rest, word| (rest << 64 | word) % wide) as u64;
    }
    let shifted = |power: u64| ((u128::from(power) << 64) % wide) as u64;
    let once = shifted(1);
    let twice = shifted(once);
    // Each product is below 2 to the 126th, so the sum fits.
    let step = |rest: u128, word: u128| {
        (rest >> 64) * u128::from(twice) + u128::from(rest as u64) * u128::from(once) + word
    };
    (words.fold(0, step) % wide) as u64
}

/// Takes Euclid's steps from `long >= short` for as long as the leading words decide them.
fn reduce(long: &BigInt, short: &BigInt) -> Result<(BigInt, BigInt), Stop> {
    let (mut long, mut short) = (long.to_u64_digits().1, short.to_u64_digits().1);
    short.resize(long.len(), 0);
    while long.len() > 1 {
        limits::poll()?;
        let top = long.len() - 1;
        let shift = 66 - long[top].leading_zeros();
        let leading =
            |n: &[u64]| ((u128::from(n[top]) << 64 | u128::from(n[top - 1])) >> shift) as i64;
        let Some(steps) = agreed_steps(leading(&long), leading(&short)) else { break };
        let [a, b, c, d] = steps.map(i128::from);
        let (mut long_carry, mut short_carry) = (0, 0);
        for (x, y) in long.iter_mut().zip(&mut short) {
            long_carry += a * i128::from(*x) + b * i128::from(*y);
            short_carry += c * i128::from(*x) + d * i128::from(*y);
            (*x, *y) = (long_carry as u64, short_carry as u64);
            long_carry >>= 64;
            short_carry >>= 64;
        }
        while long.last() == Some(&0) {
            long.pop();
            short.pop();
        }
    }
    Ok((from_words(&long), from_words(&short)))
}

/// The matrix of the steps shared by all pairs of numbers that start with the 62 bits `x` and `y`.
fn agreed_steps(mut x: i64, mut y: i64) -> Option<[i64; 4]> {
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([a, b, c, d])
}

fn from_words(words: &[u64]) -> BigInt {
    BigUint::new(words.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect()).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_number_leaves_the_same_remainder_as_by_division() {
        let all_ones: BigInt = (BigInt::from(1) << 6400) - 1;
        for n in [BigInt::from(7).pow(3000), all_ones] {
            for divisor in [2, 10, 1_000_003, (1 << 62) - 1, 1 << 62, u64::MAX] {
                assert_eq!(BigInt::from(remainder(&n, divisor)), &n % divisor, "{divisor}");
            }
        }
    }
}
