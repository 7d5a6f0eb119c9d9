//! Predefined funcs that keep a number exact where it was.

use std::cmp::Ordering;

use num_integer::Integer;

use super::{Builtin, refuse, strings};
use crate::isetl::ops::{self, arithmetic};
use crate::isetl::value::{Outcome, Shortcut, Value};
use crate::isetl::world::World;

pub const FUNCS: &[Builtin] = &[
    Builtin::new("abs", 1..=1, abs).with(Shortcut::Abs),
    Builtin::new("sgn", 1..=1, sgn),
    Builtin::new("floor", 1..=1, |_, arguments| round("floor", arguments, false))
        .with(Shortcut::Floor),
    Builtin::new("ceil", 1..=1, |_, arguments| round("ceil", arguments, true)),
    Builtin::new("fix", 1..=1, |_, arguments| {
        round("fix", arguments, arithmetic::sign(&arguments[0]) == Some(-1))
    }),
    Builtin::new("float", 1..=1, float).with(Shortcut::Float),
    Builtin::new("even", 1..=1, |_, arguments| is_even("even", arguments).map(Value::from))
        .with(Shortcut::Even),
    Builtin::new("odd", 1..=1, |_, arguments| is_even("odd", arguments).map(|even| (!even).into()))
        .with(Shortcut::Odd),
    Builtin::new("max", 2..=2, |_, arguments| {
        Ok(arguments[usize::from(is_rising(arguments)?)].clone())
    })
    .with(Shortcut::Max),
    Builtin::new("min", 2..=2, |_, arguments| {
        Ok(arguments[usize::from(!is_rising(arguments)?)].clone())
    })
    .with(Shortcut::Min),
    Builtin::new("num", 1..=1, num),
    Builtin::new("den", 1..=1, den),
];

fn abs(world: &mut World, arguments: &[Value]) -> Outcome {
    match arguments {
        [Value::Float(x)] => Ok(x.get().abs().into()),
        [number] if arithmetic::sign(number) == Some(-1) => Ok(arithmetic::negated(number).into()),
        [number] if number.is_number() => Ok(number.clone()),
        [Value::Short(_) | Value::Text(_)] => strings::ord(world, arguments),
        _ => refuse("abs", arguments),
    }
}

fn sgn(_: &mut World, arguments: &[Value]) -> Outcome {
    match (&arguments[0], arithmetic::sign(&arguments[0])) {
        (Value::Float(_), sign) => Ok(sign.map_or(f64::NAN, |sign| sign as f64).into()),
        (_, Some(sign)) => Ok(Value::Int(sign)),
        _ => refuse("sign", arguments),
    }
}

fn round(name: &'static str, arguments: &[Value], upwards: bool) -> Outcome {
    let mirrored =
        |number: &Value| if upwards { arithmetic::negated(number) } else { Some(number.clone()) };
    let rounded = mirrored(&arguments[0]).map_or(Ok(None), |number| arithmetic::floor(&number))?;
    rounded.as_ref().and_then(mirrored).map_or_else(|| refuse(name, arguments), Ok)
}

fn float(_: &mut World, arguments: &[Value]) -> Outcome {
    arguments[0].as_float().map_or_else(|| refuse("float", arguments), |x| Ok(x.into()))
}

fn is_even(name: &'static str, arguments: &[Value]) -> Outcome<bool> {
    match arguments {
        [Value::Int(n)] => Ok(n % 2 == 0),
        [Value::Big(n)] => Ok(n.is_even()),
        _ => refuse(name, arguments),
    }
}

fn is_rising(arguments: &[Value]) -> Outcome<bool> {
    Ok(ops::compare(&arguments[0], &arguments[1])? == Some(Ordering::Less))
}

fn num(_: &mut World, arguments: &[Value]) -> Outcome {
    Ok(match &arguments[0] {
        Value::Ratio(r) => r.numer().clone().into(),
        other => other.is_integer().then(|| other.clone()).into(),
    })
}

fn den(_: &mut World, arguments: &[Value]) -> Outcome {
    Ok(match &arguments[0] {
        Value::Ratio(r) => r.denom().clone().into(),
        other => other.is_integer().then_some(Value::Int(1)).into(),
    })
}
