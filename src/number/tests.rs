//! Our integers and rationals against the library's plain operations.

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed, Zero};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::pieces::Pieces;
use super::{Rational, integer};
use crate::limits::{self, Signal, Stop};

/// Small enough that modest numbers are cut several times over.
const TINY: Pieces = Pieces(256);

fn seeded() -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

/// Runs of zeros and ones are common, since carries and estimates go wrong there.
fn integers(most_words: usize) -> impl Strategy<Value = BigInt> {
    let word =
        prop_oneof![3 => any::<u32>(), 1 => Just(0), 1 => Just(u32::MAX), 1 => Just(1 << 31)];
    (any::<bool>(), prop::collection::vec(word, 0..=most_words))
        .prop_map(|(minus, words)| BigInt::new(if minus { Sign::Minus } else { Sign::Plus }, words))
}

fn fractions() -> impl Strategy<Value = (Rational, BigRational)> {
    let parts = prop_oneof![(integers(2), integers(2)), (integers(8), integers(8))];
    (parts, 1..30).prop_map(|((numer, denom), factor)| {
        let denom = if denom.is_zero() { BigInt::one() } else { denom * factor };
        (Rational::new(numer.clone(), denom.clone()).unwrap(), BigRational::new(numer, denom))
    })
}

fn assert_same(ours: Result<Rational, Stop>, model: BigRational) {
    let ours = ours.unwrap();
    assert_eq!((ours.numer(), ours.denom()), (model.numer(), model.denom()));
}

fn two_to(exponent: u32) -> BigInt {
    BigInt::one() << exponent
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn products_in_pieces(a in integers(150), b in integers(150)) {
        prop_assert_eq!(TINY.multiply(&a, &b), Ok(a * b));
    }

    #[test]
    fn quotients_in_pieces(a in integers(150), b in integers(70), nearly_exact: bool) {
        let b = b.abs() + 1;
        let a = if nearly_exact { (a.abs() + 1) * &b - 1 } else { a.abs() };
        prop_assert_eq!(TINY.div_rem(&a, &b), Ok(a.div_rem(&b)));
        prop_assert_eq!(integer::div_mod_floor(&a, &-&b), Ok(a.div_mod_floor(&-b)));
    }

    #[test]
    fn decimals_in_pieces(n in integers(40), zeros in 0..90_u32, last in 0..2) {
        let n = n.abs() * BigInt::from(10).pow(zeros) + last;
        let mut text = String::new();
        TINY.write_decimal(&n, &mut text).unwrap();
        prop_assert_eq!(&text, &n.to_string());
        prop_assert_eq!(TINY.read_decimal(text.as_bytes()), Ok(n));
    }

    #[test]
    fn common_divisors(a in integers(40), b in integers(40), factor in integers(12)) {
        prop_assert_eq!(integer::gcd(&a, &b), Ok(a.gcd(&b)));
        let (a, b) = (a * &factor, b * factor);
        prop_assert_eq!(integer::gcd(&a, &b), Ok(a.gcd(&b)));
    }

    #[test]
    fn powers(base in integers(3), exponent in 0..70_u32) {
        prop_assert_eq!(integer::power(&base, &exponent.into()), Ok(base.pow(exponent)));
    }

    #[test]
    fn floats_are_those_that_the_digits_read_as(n in integers(36), tens in 0..700_u32) {
        prop_assert_eq!(Ok(integer::to_float(&n)), n.to_string().parse());
        let quotient = integer::quotient_to_float(&n, &BigInt::from(10).pow(tens));
        prop_assert_eq!(Ok(quotient), format!("{n}e-{tens}").parse());
    }

    #[test]
    fn comparisons_with_floats(n in integers(3), offset in -2.0..2.0) {
        let x = integer::to_float(&n) + offset;
        let exact = BigRational::from_float(x).map(|x| BigRational::from(n.clone()).cmp(&x));
        prop_assert_eq!(integer::compare_with_float(&n, x), exact);
    }

    #[test]
    fn fraction_arithmetic((a, x) in fractions(), (b, y) in fractions(), exponent in -4..5_i32) {
        assert_same(a.add(&b), &x + &y);
        assert_same(a.subtract(&b), &x - &y);
        assert_same(a.subtract(&a), BigRational::zero());
        assert_same(a.multiply(&b), &x * &y);
        assert_same(Ok(a.negated()), -&x);
        prop_assert_eq!(a.compare(&b), Ok(x.cmp(&y)));
        prop_assert_eq!(a.floor(), Ok(x.floor().to_integer()));
        prop_assert_eq!(a.is_integer(), x.is_integer());
        if !y.is_zero() {
            assert_same(a.divide(&b), &x / &y);
            assert_same(b.power(&exponent.into()), y.pow(exponent));
        }
    }
}

#[test]
fn fractions_too_close_for_floats_keep_their_order() {
    let near_one = |bits| Rational::new(two_to(bits) + 1, two_to(bits)).unwrap();
    assert_eq!(near_one(100).compare(&near_one(101)), Ok(Ordering::Greater));
    assert_eq!(Rational::from_integer(7.into()).into_numer(), 7.into());
}

#[test]
fn a_far_bit_breaks_a_tie() {
    let tie = two_to(300) + two_to(247);
    assert_eq!(integer::to_float(&tie), 2_f64.powi(300));
    assert_eq!(integer::to_float(&(tie + two_to(63))), 2_f64.powi(300).next_up());
    assert_eq!(integer::to_float(&-two_to(1024)), f64::NEG_INFINITY);
    assert_eq!(integer::compare_with_float(&two_to(2000), f64::INFINITY), Some(Ordering::Less));
    assert_eq!(integer::compare_with_float(&two_to(0), f64::NAN), None);
}

#[test]
fn huge_operands_keep_their_signs() {
    let a = -integer::power(&3.into(), &400_000.into()).unwrap() - 5;
    let b = integer::power(&7.into(), &100_000.into()).unwrap();
    assert_eq!(integer::div_rem(&a, &b), Ok(a.div_rem(&b)));
    assert_eq!(integer::multiply(&a, &b), Ok(&a * &b));
    let text = integer::to_decimal(&a).unwrap();
    assert_eq!(text, a.to_string());
    assert_eq!(integer::from_decimal(&text[1..]), Ok(-a));
}

#[test]
fn only_a_trivial_base_may_have_a_huge_exponent() {
    limits::attach(Signal::new(), 1 << 30);
    let odd = two_to(100) + 1;
    for base in [-1, 0, 1] {
        assert_eq!(integer::power(&base.into(), &odd), Ok(base.into()));
    }
    assert_eq!(integer::power(&2.into(), &odd), Err(Stop::OutOfMemory));
    assert_eq!(integer::power(&10.into(), &10_u64.pow(12).into()), Err(Stop::OutOfMemory));
}

#[test]
fn long_work_heeds_an_interrupt() {
    let signal = Signal::new();
    limits::attach(signal, usize::MAX);
    let (a, b) = (two_to(4_000_000) - 1, two_to(1_500_001) - 3);
    let near_one = |n: &BigInt| Rational::new(n + 1, n.clone()).unwrap();
    let (x, y) = (near_one(&a), near_one(&b));
    let works: [&dyn Fn() -> Option<Stop>; 7] = [
        &|| x.compare(&y).err(),
        &|| integer::multiply(&a, &b).err(),
        &|| integer::div_rem(&a, &b).err(),
        &|| integer::gcd(&a, &b).err(),
        &|| integer::power(&3.into(), &1_000_000_000.into()).err(),
        &|| integer::to_decimal(&a).err(),
        &|| integer::from_decimal(&"7".repeat(1_000_000)).err(),
    ];
    for work in works {
        signal.interrupt();
        assert_eq!(work(), Some(Stop::Interrupted));
    }
}
