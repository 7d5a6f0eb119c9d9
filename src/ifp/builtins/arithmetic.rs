//! Arithmetic. It is exact on integers of any size, and in floats as soon as one takes part.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::{Builtin, Outcome, items, one, two};
use crate::ifp::value::{Float, Value};
use crate::limits;
use crate::number::integer;

const NUMBERS: &str = "not a numeric pair";
const NUMBER: &str = "not a number";
const BY_ZERO: &str = "division by zero";
const DOMAIN: &str = "domain error";

pub const FUNCTIONS: &[Builtin] = &[
    two("+", add, NUMBERS),
    two("-", subtract, NUMBERS),
    two("*", multiply, NUMBERS),
    two("%", divide, NUMBERS),
    two("div", floor_divide, NUMBERS),
    two("mod", modulo, NUMBERS),
    two("power", power, NUMBERS),
    two("min", |a, b| choose(a, b, Ordering::Less), NUMBERS),
    two("max", |a, b| choose(a, b, Ordering::Greater), NUMBERS),
    one("add1", |x| step(x, 1)),
    one("sub1", |x| step(x, -1)),
    one("minus", |x| {
        if x.is_number() { subtract(&Value::Integer(0), x) } else { Err("not numeric".into()) }
    }),
    one("sum", sum),
    one("sqrt", |x| real(x, |x| x >= 0.0, f64::sqrt)),
    one("exp", |x| real(x, |_| true, f64::exp)),
    one("ln", |x| real(x, |x| x > 0.0, f64::ln)),
    one("sin", |x| real(x, |_| true, f64::sin)),
    one("cos", |x| real(x, |_| true, f64::cos)),
    one("tan", |x| real(x, |_| true, f64::tan)),
    one("arcsin", |x| real(x, |x| x.abs() <= 1.0, f64::asin)),
    one("arccos", |x| real(x, |x| x.abs() <= 1.0, f64::acos)),
    one("arctan", |x| real(x, |_| true, f64::atan)),
];

#[inline]
fn float(x: f64) -> Outcome {
    Ok(Value::Float(Float::new(x).ok_or("range error")?))
}

fn exact(x: &Value) -> Option<Cow<'_, BigInt>> {
    match x {
        Value::Integer(n) => Some(Cow::Owned((*n).into())),
        Value::Big(n) => Some(Cow::Borrowed(n)),
        _ => None,
    }
}

/// One operation in its three forms. `words` leaves to `integers` whatever it cannot do.
#[inline(always)]
fn operate(
    a: &Value,
    b: &Value,
    words: impl Fn(i64, i64) -> Option<i64>,
    integers: fn(&BigInt, &BigInt) -> Outcome,
    floats: impl Fn(f64, f64) -> Outcome,
) -> Outcome {
    #[inline(never)]
    fn exactly(a: &Value, b: &Value, integers: fn(&BigInt, &BigInt) -> Outcome) -> Outcome {
        integers(exact(a).ok_or(NUMBERS)?.as_ref(), exact(b).ok_or(NUMBERS)?.as_ref())
    }
    match (a, b) {
        (Value::Integer(m), Value::Integer(n)) => match words(*m, *n) {
            Some(result) => Ok(Value::Integer(result)),
            None => exactly(a, b, integers),
        },
        (Value::Float(_), _) | (_, Value::Float(_)) => {
            floats(a.to_float().ok_or(NUMBERS)?, b.to_float().ok_or(NUMBERS)?)
        }
        _ => exactly(a, b, integers),
    }
}

#[inline(always)]
fn add(a: &Value, b: &Value) -> Outcome {
    operate(a, b, i64::checked_add, |a, b| Ok((a + b).into()), |x, y| float(x + y))
}

fn subtract(a: &Value, b: &Value) -> Outcome {
    operate(a, b, i64::checked_sub, |a, b| Ok((a - b).into()), |x, y| float(x - y))
}

fn multiply(a: &Value, b: &Value) -> Outcome {
    operate(a, b, i64::checked_mul, |a, b| Ok(integer::multiply(a, b)?.into()), |x, y| float(x * y))
}

fn divide(a: &Value, b: &Value) -> Outcome {
    let words = |a: i64, b| (a.checked_rem(b)? == 0).then(|| a / b);
    let integers = |a: &BigInt, b: &BigInt| {
        if b.is_zero() {
            return Err(BY_ZERO.into());
        }
        match integer::div_rem(a, b)? {
            (quotient, rest) if rest.is_zero() => Ok(quotient.into()),
            _ => float(integer::quotient_to_float(a, b)),
        }
    };
    operate(a, b, words, integers, |x, y| if y == 0.0 { Err(BY_ZERO.into()) } else { float(x / y) })
}

fn floor_divide(a: &Value, b: &Value) -> Outcome {
    let integers = |a: &BigInt, b: &BigInt| {
        if b.is_zero() { Err(BY_ZERO.into()) } else { Ok(integer::div_mod_floor(a, b)?.0.into()) }
    };
    let floats =
        |x: f64, y: f64| if y == 0.0 { Err(BY_ZERO.into()) } else { float((x / y).floor()) };
    operate(a, b, |a, b| (b > 0).then(|| a.div_euclid(b)), integers, floats)
}

fn modulo(a: &Value, b: &Value) -> Outcome {
    let integers = |a: &BigInt, b: &BigInt| {
        Ok(if b.is_zero() { Value::Integer(0) } else { integer::div_mod_floor(a, b)?.1.into() })
    };
    // By way of the same quotient as `div`, so that the two agree.
    let floats = |x: f64, y: f64| match x - (x / y).floor() * y {
        _ if y == 0.0 => float(0.0),
        rest if x.abs() < 1e15 && (0.0..1.0).contains(&(rest / y)) => float(rest),
        _ if x % y != 0.0 && (x < 0.0) != (y < 0.0) => float(x % y + y),
        _ => float(x % y),
    };
    operate(a, b, |a, b| (b > 0).then(|| a.mod_floor(&b)), integers, floats)
}

fn power(base: &Value, exponent: &Value) -> Outcome {
    fn floats(x: f64, y: f64) -> Outcome {
        match x {
            0.0 if y < 0.0 => Err(BY_ZERO.into()),
            ..0.0 => Err(DOMAIN.into()),
            _ => float(x.powf(y)),
        }
    }
    let words = |a: i64, b: i64| a.checked_pow(b.try_into().ok()?).filter(|_| a >= 0);
    let integers = |a: &BigInt, b: &BigInt| {
        if a.is_negative() || b.is_negative() {
            floats(integer::to_float(a), integer::to_float(b))
        } else {
            Ok(integer::power(a, b)?.into())
        }
    };
    operate(base, exponent, words, integers, floats)
}

/// `b` if it lies on that side of `a`.
fn choose(a: &Value, b: &Value, side: Ordering) -> Outcome {
    Ok(if b.compare_numbers(a).ok_or(NUMBERS)? == side { b.clone() } else { a.clone() })
}

#[inline(always)]
fn step(x: &Value, by: i64) -> Outcome {
    if x.is_number() { add(x, &Value::Integer(by)) } else { Err(NUMBER.into()) }
}

fn sum(xs: &Value) -> Outcome {
    let xs = items(xs)?;
    if !xs.iter().all(Value::is_number) {
        return Err("non-numeric sequence".into());
    }
    xs.iter().try_fold(Value::Integer(0), |total, x| {
        limits::poll()?;
        add(&total, x)
    })
}

fn real(x: &Value, domain: fn(f64) -> bool, function: fn(f64) -> f64) -> Outcome {
    let x = x.to_float().ok_or(NUMBER)?;
    if domain(x) { float(function(x)) } else { Err(DOMAIN.into()) }
}
