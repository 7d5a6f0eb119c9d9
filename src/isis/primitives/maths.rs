//! The functions of reals, interpolation and random numbers.

use std::f64::consts::PI;

use super::arithmetic::MISMATCH;
use super::{Answer, Args, Context, Primitive, effect, pure};
use crate::isis::value::{Value, map_leaves};
use crate::limits::Stop;

pub const PRIMITIVES: &[Primitive] = &[
    pure("sqrt", 1..=1, |args| real(args, f64::sqrt)),
    pure("exp", 1..=1, |args| real(args, f64::exp)),
    pure("log", 1..=1, |args| real(args, f64::ln)),
    pure("log10", 1..=1, |args| real(args, f64::log10)),
    pure("sin", 1..=1, |args| real(args, f64::sin)),
    pure("cos", 1..=1, |args| real(args, f64::cos)),
    pure("tan", 1..=1, |args| real(args, f64::tan)),
    pure("asin", 1..=1, |args| real(args, f64::asin)),
    pure("acos", 1..=1, |args| real(args, f64::acos)),
    pure("atan", 1..=1, |args| real(args, f64::atan)),
    pure("sinh", 1..=1, |args| real(args, f64::sinh)),
    pure("cosh", 1..=1, |args| real(args, f64::cosh)),
    pure("tanh", 1..=1, |args| real(args, f64::tanh)),
    pure("floor", 1..=1, |args| real(args, f64::floor)),
    pure("ceil", 1..=1, |args| real(args, f64::ceil)),
    pure("degrad", 1..=1, |args| real(args, f64::to_radians)),
    pure("raddeg", 1..=1, |args| real(args, f64::to_degrees)),
    pure("pow", 2..=2, |args| Ok(Value::real(args.number(0)?.powf(args.number(1)?)))),
    pure("atan2", 2..=2, |args| Ok(Value::real(args.number(0)?.atan2(args.number(1)?)))),
    effect("linear-interpolate", 3..=3, |context, args| blend(context, args, 1, &[2])),
    effect("cubic-interpolate", 5..=5, |context, args| blend(context, args, 2, &[3, 1, 4])),
    effect("random", 0..=2, random),
    effect("seed-random", 1..=1, seed_random),
];

pub const CONSTANTS: [(&str, Value); 2] =
    [("pi", Value::real(PI)), ("rand-max", Value::integer(i32::MAX))];

fn real(args: &mut Args, function: fn(f64) -> f64) -> Answer {
    Ok(Value::real(function(args.number(0)?)))
}

/// `start` and `others` are the indices of the arguments that [`interpolate`] takes.
fn blend(context: &mut Context, args: &mut Args, start: usize, others: &[usize]) -> Answer {
    let others: Vec<Value> = others.iter().map(|&index| args[index].clone()).collect();
    let (result, all_fit) = interpolate(args.number(0)?, &args[start], &others)?;
    if !all_fit {
        context.complain(MISMATCH, args);
    }
    Ok(result)
}

/// Goes the fraction `t` of the way from `start` to the first of `others`: straight, or with two
/// more, which come before the start and after the end, along a Catmull-Rom spline.
///
/// What cannot be interpolated stays as it starts, and makes the second result false.
pub fn interpolate(t: f64, start: &Value, others: &[Value]) -> Result<(Value, bool), Stop> {
    let between = |start: &Value, here: &[&Value]| {
        let a = start.to_real()?;
        let result = match here {
            _ if here.len() < others.len() => return None,
            [b, p, q] => {
                let (b, p, q) = (b.to_real()?, p.to_real()?, q.to_real()?);
                let (square, cube) = (2.0 * p - 5.0 * a + 4.0 * b - q, 3.0 * (a - b) + q - p);
                0.5 * (2.0 * a + (b - p) * t + square * t * t + cube * t * t * t)
            }
            _ => a + (here.first()?.to_real()? - a) * t,
        };
        Value::real(result).converted_like(start)
    };
    let mut all_fit = true;
    let result = map_leaves(start, others, &mut |start: &Value, here: &[&Value]| {
        let result = between(start, here);
        all_fit &= result.is_some();
        result.unwrap_or_else(|| start.clone())
    })?;
    Ok((result, all_fit))
}

fn random(context: &mut Context, args: &mut Args) -> Answer {
    let (a, b) = match args.len() {
        0 => (0, i32::MAX),
        1 => (0, args.integer(0)?),
        _ => (args.integer(0)?, args.integer(1)?),
    };
    Ok(Value::integer(context.runtime.random.i32(a.min(b)..=a.max(b))))
}

fn seed_random(context: &mut Context, args: &mut Args) -> Answer {
    context.runtime.random.seed(args.integer(0)? as u64);
    Ok(args[0].take())
}
