//! Huge products, quotients and decimal conversions, cut into pieces with a poll between them.
//!
//! The library cannot be interrupted, so it only ever gets operands that it finishes in some
//! milliseconds. The cutting is sub-quadratic, as the library's own methods are.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed};

use crate::limits::{self, Stop};

/// The size in bits of the largest operand that goes to the library whole.
#[derive(Clone, Copy)]
pub struct Pieces(pub u64);

impl Pieces {
    pub const USUAL: Self = Self(1 << 19);

    pub fn multiply(self, a: &BigInt, b: &BigInt) -> Result<BigInt, Stop> {
        limits::poll()?;
        let (short, long) = if a.bits() < b.bits() { (a, b) } else { (b, a) };
        if long.bits() <= self.0 || short.bits() <= 64 {
            return Ok(a * b);
        }
        if short.bits() * 2 <= long.bits() {
            let cut = long.bits() / 2;
            let (high, low) = split(long, cut);
            return Ok((self.multiply(&high, short)? << cut) + self.multiply(&low, short)?);
        }
        self.toom3(a, b, long.bits().div_ceil(3))
    }

    /// Takes each factor as a quadratic in `2^cut`, and finds the product from five of its points.
    fn toom3(self, a: &BigInt, b: &BigInt, cut: u64) -> Result<BigInt, Stop> {
        let points = |n: &BigInt| -> Result<[BigInt; 5], Stop> {
            let (rest, n0) = split(n, cut);
            let (n2, n1) = split(&rest, cut);
            limits::poll()?;
            let even = &n0 + &n2;
            let at_minus_one = &even - &n1;
            let at_minus_two = ((&at_minus_one + &n2) << 1) - &n0;
            limits::poll()?;
            Ok([n0, even + n1, at_minus_one, at_minus_two, n2])
        };
        let mut products = points(a)?;
        for (product, factor) in products.iter_mut().zip(points(b)?) {
            *product = self.multiply(product, &factor)?;
        }
        let [c0, at_one, at_minus_one, at_minus_two, c4] = products;
        let third: BigInt = (at_minus_two - &at_one) / 3_u32;
        let odd: BigInt = (at_one - &at_minus_one) >> 1;
        let alternating = at_minus_one - &c0;
        limits::poll()?;
        let c3: BigInt = ((&alternating - third) >> 1) + (&c4 << 1);
        let c2 = alternating + &odd - &c4;
        let c1 = odd - &c3;
        [c3, c2, c1, c0].into_iter().try_fold(c4, |sum, coefficient| {
            limits::poll()?;
            Ok((sum << cut) + coefficient)
        })
    }

    /// Given a long divisor the library does the work for a long quotient, however short that is.
    #[inline]
    pub fn divides_whole(self, a: &BigInt, b: &BigInt) -> bool {
        a.bits() <= self.0 && b.bits() <= self.0 / 128
    }

    /// For `a >= 0` and `b > 0`.
    pub fn div_rem(self, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt), Stop> {
        limits::poll()?;
        if self.divides_whole(a, b) || b.bits() <= 64 || a < b {
            return Ok(a.div_rem(b));
        }
        let quotient_bits = a.bits() - b.bits() + 1;
        if b.bits() > quotient_bits + 4 {
            // The leading bits give the quotient, or one too many.
            let cut = b.bits() - quotient_bits - 2;
            let ((a_high, a_low), (b_high, b_low)) = (split(a, cut), split(b, cut));
            let (quotient, rest) = self.div_rem(&a_high, &b_high)?;
            let rest = (rest << cut) + a_low - self.multiply(&quotient, &b_low)?;
            return Ok(if rest.is_negative() {
                (quotient - 1, rest + b)
            } else {
                (quotient, rest)
            });
        }
        if a.bits() <= self.0 {
            return Ok(a.div_rem(b));
        }
        let cut = quotient_bits / 2;
        let (high, low) = split(a, cut);
        let (quotient_high, rest) = self.div_rem(&high, b)?;
        let (quotient_low, rest) = self.div_rem(&((rest << cut) + low), b)?;
        Ok(((quotient_high << cut) + quotient_low, rest))
    }

    /// Appends the digits of `n >= 0`.
    pub fn write_decimal(self, n: &BigInt, text: &mut String) -> Result<(), Stop> {
        let powers = self.powers_of_ten(n.bits() as usize * 3 / 10)?;
        self.write_padded(n, &powers, 0, text)
    }

    fn write_padded(
        self,
        n: &BigInt,
        powers: &[BigInt],
        width: usize,
        text: &mut String,
    ) -> Result<(), Stop> {
        limits::poll()?;
        match powers.split_last() {
            None => {
                let digits = n.to_str_radix(10);
                text.extend(std::iter::repeat_n('0', width.saturating_sub(digits.len())));
                text.push_str(&digits);
                Ok(())
            }
            Some((power, smaller)) if n < power => self.write_padded(n, smaller, width, text),
            Some((power, smaller)) => {
                let low_width = self.digits() << smaller.len();
                let (high, low) = self.div_rem(n, power)?;
                self.write_padded(&high, powers, width.saturating_sub(low_width), text)?;
                self.write_padded(&low, smaller, low_width, text)
            }
        }
    }

    pub fn read_decimal(self, digits: &[u8]) -> Result<BigInt, Stop> {
        self.read_with(digits, &self.powers_of_ten(digits.len())?)
    }

    fn read_with(self, digits: &[u8], powers: &[BigInt]) -> Result<BigInt, Stop> {
        let Some((power, smaller)) = powers.split_last() else {
            return Ok(BigInt::parse_bytes(digits, 10).unwrap_or_default());
        };
        let low_width = self.digits() << smaller.len();
        if digits.len() <= low_width {
            return self.read_with(digits, smaller);
        }
        let (high, low) = digits.split_at(digits.len() - low_width);
        Ok(self.multiply(&self.read_with(high, smaller)?, power)? + self.read_with(low, smaller)?)
    }

    /// The digits converted in one go. They are few, since the library reads in quadratic time.
    fn digits(self) -> usize {
        (self.0 as usize / 128).max(1)
    }

    /// Ten to the [`Self::digits`] and its repeated squares, while they have under `digits` zeros.
    fn powers_of_ten(self, digits: usize) -> Result<Vec<BigInt>, Stop> {
        let mut powers: Vec<BigInt> = Vec::new();
        while self.digits() << powers.len() < digits {
            powers.push(match powers.last() {
                Some(last) => self.multiply(last, last)?,
                None => BigInt::from(10).pow(self.digits() as u32),
            });
        }
        Ok(powers)
    }
}

/// The parts of `n` above and below bit `cut`, each with the sign of `n`.
fn split(n: &BigInt, cut: u64) -> (BigInt, BigInt) {
    let mask = (BigUint::one() << cut) - 1_u32;
    let signed = |magnitude| BigInt::from_biguint(n.sign(), magnitude);
    (signed(n.magnitude() >> cut), signed(mask & n.magnitude()))
}
