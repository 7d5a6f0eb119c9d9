//! Arithmetic across the four forms of number.

use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

use super::Rules;
use crate::isetl::syntax::Binary;
use crate::isetl::value::{Fault, Outcome, Value};
use crate::number::float::exact_float;
use crate::number::{Rational, integer};

/// The integer equal to a whole float. `None` for an infinity or NaN.
pub fn whole_to_integer(x: f64) -> Option<Value> {
    if x.abs() < 1e18 { Some(Value::Int(x as i64)) } else { BigInt::from_f64(x).map(Value::from) }
}

/// -1, 0 or 1. `None` for NaN and for what is no number.
pub fn sign(value: &Value) -> Option<i64> {
    match value {
        Value::Ratio(r) => Some(if r.numer().is_negative() { -1 } else { 1 }),
        Value::Float(x) => x.get().partial_cmp(&0.0).map(|order| order as i64),
        other => other.as_clamped_int().map(i64::signum),
    }
}

pub fn negated(value: &Value) -> Option<Value> {
    match value {
        Value::Int(n) => Some((-i128::from(*n)).into()),
        Value::Float(x) => Some((-x.get()).into()),
        Value::Big(n) => Some((-n.as_ref()).into()),
        Value::Ratio(r) => Some(r.negated().into()),
        _ => None,
    }
}

/// Both operands must be numbers.
pub fn binary(op: Binary, a: &Value, b: &Value, rules: Rules) -> Outcome {
    use Binary::*;
    let refuse = || Err(Fault::binary(a, op.text(), b));
    match op {
        Quotient | Modulo if !(a.is_integer() && b.is_integer()) => return refuse(),
        Modulo if sign(b) == Some(0) => return refuse(),
        Divide | Quotient if sign(b) == Some(0) => return Err(Fault::message("Divide by zero")),
        Power => return power(a, b, rules),
        Add | Subtract | Multiply | Divide | Quotient | Modulo => {}
        _ => return refuse(),
    }
    if let (Value::Int(a), Value::Int(b)) = (a, b)
        && let Some(result) = words(op, *a, *b, rules)
    {
        return Ok(result);
    }
    if !matches!(a, Value::Float(_)) && !matches!(b, Value::Float(_)) {
        if let (Some(a), Some(b)) = (a.as_integer(), b.as_integer()) {
            return integers(op, &a, &b, rules);
        }
        if let (Some(a), Some(b)) = (a.as_rational(), b.as_rational()) {
            let exact = match op {
                Add => a.add(&b),
                Subtract => a.subtract(&b),
                Multiply => a.multiply(&b),
                _ => a.divide(&b),
            };
            return Ok(exact?.into());
        }
    }
    let (Some(a), Some(b)) = (a.as_float(), b.as_float()) else { return refuse() };
    Ok(Value::from(match op {
        Add => a + b,
        Subtract => a - b,
        Multiply => a * b,
        _ => a / b,
    }))
}

/// `big op word` for a positive word, in place if the integer has no other owner.
pub fn update_big(op: Binary, value: &mut Value, word: i64, rules: Rules) -> Outcome<()> {
    let owned = if let Value::Big(big) = value { Rc::get_mut(big) } else { None };
    let Some(big) = owned.filter(|big| big.is_positive()) else {
        value.set(binary(op, value, &Value::Int(word), rules)?);
        return Ok(());
    };
    match op {
        Binary::Add => *big += word as u64,
        Binary::Subtract => *big -= word as u64,
        Binary::Multiply => *big *= word as u64,
        _ => *big = std::mem::take(big) / word as u64,
    }
    if let Some(small) = big.to_i64() {
        *value = Value::Int(small);
    }
    Ok(())
}

fn words(op: Binary, a: i64, b: i64, rules: Rules) -> Option<Value> {
    let (wide_a, wide_b) = (i128::from(a), i128::from(b));
    match op {
        Binary::Add => Some((wide_a + wide_b).into()),
        Binary::Subtract => Some((wide_a - wide_b).into()),
        Binary::Multiply => Some((wide_a * wide_b).into()),
        Binary::Quotient => a.checked_div_euclid(b).map(Value::Int),
        Binary::Modulo => a.checked_rem_euclid(b).map(Value::Int),
        _ if rules.rational => None,
        _ => Some((exact_float(a)? / exact_float(b)?).into()),
    }
}

fn integers(op: Binary, a: &BigInt, b: &BigInt, rules: Rules) -> Outcome {
    Ok(match op {
        Binary::Add => (a + b).into(),
        Binary::Subtract => (a - b).into(),
        Binary::Multiply => integer::multiply(a, b)?.into(),
        Binary::Divide if rules.rational => Rational::new(a.clone(), b.clone())?.into(),
        Binary::Divide => integer::quotient_to_float(a, b).into(),
        _ => {
            let (quotient, remainder) = integer::div_rem(a, b)?;
            match (op, remainder.sign()) {
                (Binary::Quotient, Sign::Minus) => (quotient - b.signum()).into(),
                (Binary::Quotient, _) => quotient.into(),
                (_, Sign::Minus) => (remainder + b.abs()).into(),
                _ => remainder.into(),
            }
        }
    })
}

fn power(base: &Value, exponent: &Value, rules: Rules) -> Outcome {
    match (base, exponent) {
        (Value::Float(x), Value::Int(2)) => return Ok((x.get() * x.get()).into()),
        (Value::Float(x), &Value::Int(n @ 3..)) => {
            return Ok(float_power(x.get(), n as f64, n % 2 == 1));
        }
        (Value::Int(a), &Value::Int(n @ 1..64)) if let Some(small) = a.checked_pow(n as u32) => {
            return Ok(Value::Int(small));
        }
        _ if sign(base) == Some(0) && sign(exponent).is_some_and(|sign| sign <= 0) => {
            return Ok(Value::Om);
        }
        _ => {}
    }
    let (x, y) =
        (|| base.as_float().unwrap_or(f64::NAN), || exponent.as_float().unwrap_or(f64::NAN));
    let Some(n) = exponent.as_integer() else {
        return Ok(if sign(base) == Some(-1) { Value::Om } else { x().powf(y()).into() });
    };
    let in_floats = || float_power(x(), y(), n.is_odd());
    match (base, base.as_integer()) {
        (Value::Ratio(r), _) => Ok(r.power(&n)?.into()),
        (_, Some(a)) if !n.is_negative() => Ok(integer::power(&a, &n)?.into()),
        // Too small for a float: the power need not be made.
        (_, Some(a)) if !rules.rational && (a.bits() - 1) as f64 * y() < -1100.0 => Ok(in_floats()),
        (_, Some(a)) => {
            integers(Binary::Divide, &BigInt::from(1), &integer::power(&a, &n.abs())?, rules)
        }
        _ => Ok(in_floats()),
    }
}

/// The exponent's float may have lost its last bit, so the sign is settled apart.
fn float_power(base: f64, exponent: f64, is_odd: bool) -> Value {
    base.abs().powf(exponent).copysign(if is_odd { base } else { 1.0 }).into()
}

/// The greatest integer not above a number. `None` for an infinity, NaN or what is no number.
pub fn floor(value: &Value) -> Outcome<Option<Value>> {
    Ok(match value {
        Value::Float(x) => whole_to_integer(x.get().floor()),
        Value::Ratio(r) => Some(r.floor()?.into()),
        other => other.is_integer().then(|| other.clone()),
    })
}
