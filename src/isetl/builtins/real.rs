//! The real functions. Each takes any number and gives a float, or OM outside its domain.

use super::{Builtin, refuse};
use crate::isetl::value::{Outcome, Shortcut, Value};

macro_rules! real {
    ($name:literal, $function:expr) => {
        real!($name, $function, |_| false)
    };
    ($name:literal, $function:expr, $is_outside:expr) => {
        Builtin::new($name, 1..=1, |_, arguments| apply(arguments, $function, $is_outside))
            .with(Shortcut::Real($function, $is_outside))
    };
}

// The inverse hyperbolic functions of the standard library overflow long before their results do.
pub const FUNCS: &[Builtin] = &[
    real!("exp", f64::exp),
    real!("sqrt", f64::sqrt, |x| x < 0.0).with(Shortcut::Sqrt),
    real!("ln", f64::ln, |x| x <= 0.0),
    real!("log", f64::log10, |x| x <= 0.0),
    real!("sin", f64::sin),
    real!("cos", f64::cos),
    real!("tan", f64::tan),
    real!("sec", |x| x.cos().recip()),
    real!("csc", |x| x.sin().recip(), |x| x == 0.0),
    real!("cot", |x| x.tan().recip(), |x| x == 0.0),
    real!("asin", f64::asin, |x| x.abs() > 1.0),
    real!("acos", f64::acos, |x| x.abs() > 1.0),
    real!("atan", f64::atan),
    real!("asec", |x| x.recip().acos(), |x| x.abs() < 1.0),
    real!("acsc", |x| x.recip().asin(), |x| x.abs() < 1.0),
    // Adding zero makes a negative zero positive.
    real!("acot", |x| (x + 0.0).recip().atan()),
    real!("sinh", f64::sinh),
    real!("cosh", f64::cosh),
    real!("tanh", f64::tanh),
    real!("asinh", libm::asinh),
    real!("acosh", libm::acosh, |x| x < 1.0),
    real!("atanh", libm::atanh, |x| x.abs() >= 1.0),
];

#[inline(always)]
fn apply(arguments: &[Value], function: fn(f64) -> f64, is_outside: fn(f64) -> bool) -> Outcome {
    match arguments[0].as_float() {
        Some(x) if is_outside(x) => Ok(Value::Om),
        Some(x) => Ok(function(x).into()),
        None => refuse("predef needs number", arguments),
    }
}
