//! Predefined funcs on sets, maps and tuples, and random choice.

use num_bigint::{BigInt, BigUint};

use super::{Builtin, refuse};
use crate::isetl::ops::arithmetic;
use crate::isetl::ops::subsets::Subsets;
use crate::isetl::value::{Outcome, Set, Value};
use crate::isetl::world::World;

pub const FUNCS: &[Builtin] = &[
    Builtin::new("pow", 1..=1, pow),
    Builtin::new("npow", 2..=2, npow),
    Builtin::new("domain", 1..=1, domain),
    Builtin::new("image", 1..=1, image),
    Builtin::new("lo", 1..=1, lo),
    Builtin::new("hi", 1..=1, hi),
    Builtin::new("random", 1..=1, random),
    Builtin::new("arb", 1..=1, random),
    Builtin::new("randomize", 0..=1, randomize),
];

/// The subsets that this call would build, if it is a proper call of `pow` or `npow`.
pub fn subsets_of(func: &Value, arguments: &[Value]) -> Option<Subsets> {
    match (func, arguments) {
        (Value::Predefined(func), [Value::Set(set)]) if func.name == "pow" => {
            Some(Subsets::all(set))
        }
        (Value::Predefined(func), _) if func.name == "npow" => of_size(arguments)?,
        _ => None,
    }
}

/// `None` for bad arguments, and `Some(None)` for a negative size.
fn of_size(arguments: &[Value]) -> Option<Option<Subsets>> {
    let ([Value::Set(set), size] | [size, Value::Set(set)]) = arguments else { return None };
    Some(
        usize::try_from(size.as_clamped_int()?.min(u32::MAX.into()))
            .ok()
            .map(|size| Subsets::of_size(set, size)),
    )
}

fn pow(_: &mut World, arguments: &[Value]) -> Outcome {
    match arguments {
        [Value::Set(set)] => Subsets::all(set).build(),
        _ => refuse("pow", arguments),
    }
}

fn npow(_: &mut World, arguments: &[Value]) -> Outcome {
    match of_size(arguments) {
        Some(subsets) => subsets.map_or(Ok(Value::Om), Subsets::build),
        None => refuse("npow", arguments),
    }
}

/// The first or second parts of a map's pairs. OM for a set that is no map.
fn parts(set: &Set, position: usize) -> Outcome {
    let parts = set.items().iter().filter_map(|pair| pair.element(position));
    Ok(if set.is_map() { Set::collect(parts)? } else { Value::Om })
}

fn domain(_: &mut World, arguments: &[Value]) -> Outcome {
    match arguments {
        [Value::Set(set)] => parts(set, 0),
        [other] if let Some(tuple) = other.as_tuple() => {
            let defined = tuple.items().iter().enumerate().filter(|(_, item)| !item.is_om());
            Ok(Value::Set(Set::from_distinct(
                defined.map(|(position, _)| tuple.index_of(position)),
            )?))
        }
        _ => refuse("domain", arguments),
    }
}

fn image(_: &mut World, arguments: &[Value]) -> Outcome {
    match arguments {
        [Value::Set(set)] => parts(set, 1),
        [other] if let Some(tuple) = other.as_tuple() => {
            Ok(Set::collect(tuple.items().iter().filter(|item| !item.is_om()).cloned())?)
        }
        _ => refuse("image", arguments),
    }
}

fn lo(_: &mut World, arguments: &[Value]) -> Outcome {
    match arguments {
        [other] if let Some(tuple) = other.as_tuple() => Ok(Value::Int(tuple.origin())),
        _ => refuse("lo: needs tuple", arguments),
    }
}

fn hi(_: &mut World, arguments: &[Value]) -> Outcome {
    match arguments {
        [other] if let Some(tuple) = other.as_tuple() => {
            Ok((i128::from(tuple.origin()) + tuple.len() as i128 - 1).into())
        }
        _ => refuse("hi: needs tuple", arguments),
    }
}

fn random(world: &mut World, arguments: &[Value]) -> Outcome {
    let (from, random) = (&arguments[0], &mut world.random);
    Ok(match from {
        _ if arithmetic::sign(from) == Some(-1) || from.size() == Some(0) => Value::Om,
        _ if let Some(size) = from.size() => {
            from.element(random.u64(..size as u64) as usize).into()
        }
        Value::Int(most) => Value::Int(random.i64(0..=*most)),
        Value::Big(most) => loop {
            let words = most.bits().div_ceil(32);
            let drawn = BigUint::new((0..words).map(|_| random.u32(..)).collect())
                >> (32 * words - most.bits());
            if drawn <= *most.magnitude() {
                break BigInt::from(drawn).into();
            }
        },
        _ if let Some(most) = from.as_float() => (random.f64() * most).into(),
        _ => return refuse("random", arguments),
    })
}

fn randomize(world: &mut World, arguments: &[Value]) -> Outcome {
    let seed = arguments.first().and_then(Value::as_integer);
    let low_word = |n: &BigInt| {
        n.to_signed_bytes_be()
            .iter()
            .fold(0, |word: u64, &byte| word.rotate_left(8) ^ u64::from(byte))
    };
    world.random.seed(seed.map_or(0, |seed| low_word(&seed)));
    Ok(Value::Silent)
}
