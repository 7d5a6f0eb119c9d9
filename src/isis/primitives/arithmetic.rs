//! Arithmetic, comparison and the operations on bits.

use super::{Answer, Args, Context, MANY, Primitive, effect, pure};
use crate::isis::fault::Fault;
use crate::isis::value::{Leaves, Value, map_leaves};
use crate::isis::vm::Operator::{self, *};

pub const PRIMITIVES: &[Primitive] = &[
    effect("+", 0..=MANY, |context, args| fold(Add, context, args)),
    effect("add", 0..=MANY, |context, args| fold(Add, context, args)),
    effect("-", 0..=MANY, |context, args| fold(Subtract, context, args)),
    effect("sub", 0..=MANY, |context, args| fold(Subtract, context, args)),
    effect("*", 0..=MANY, |context, args| fold(Multiply, context, args)),
    effect("mul", 0..=MANY, |context, args| fold(Multiply, context, args)),
    effect("/", 0..=MANY, |context, args| fold(Divide, context, args)),
    effect("div", 0..=MANY, |context, args| fold(Divide, context, args)),
    effect("%", 0..=MANY, |context, args| fold(Remainder, context, args)),
    effect("mod", 0..=MANY, |context, args| fold(Remainder, context, args)),
    pure("<", 2..=2, |args| compare(Less, args)),
    pure("lt?", 2..=2, |args| compare(Less, args)),
    pure("<=", 2..=2, |args| compare(AtMost, args)),
    pure("leq?", 2..=2, |args| compare(AtMost, args)),
    pure(">", 2..=2, |args| compare(Greater, args)),
    pure("gt?", 2..=2, |args| compare(Greater, args)),
    pure(">=", 2..=2, |args| compare(AtLeast, args)),
    pure("geq?", 2..=2, |args| compare(AtLeast, args)),
    pure("=", 0..=MANY, |args| all_equal(args).map(Value::boolean)),
    pure("eq?", 0..=MANY, |args| all_equal(args).map(Value::boolean)),
    pure("!=", 0..=MANY, |args| Ok(Value::boolean(!all_equal(args)?))),
    pure("neq?", 0..=MANY, |args| Ok(Value::boolean(!all_equal(args)?))),
    pure("not", 1..=1, |args| Ok(Value::boolean(!args[0].is_true()))),
    pure("abs", 1..=1, abs),
    pure("min", 1..=MANY, |args| extreme(Less, args)),
    pure("max", 1..=MANY, |args| extreme(Greater, args)),
    pure("clamp", 3..=3, clamp),
    pure("&", 0..=MANY, |args| fold_bits(args, |a, b| a & b)),
    pure("bit-and", 0..=MANY, |args| fold_bits(args, |a, b| a & b)),
    pure("|", 0..=MANY, |args| fold_bits(args, |a, b| a | b)),
    pure("bit-or", 0..=MANY, |args| fold_bits(args, |a, b| a | b)),
    pure("^", 0..=MANY, |args| fold_bits(args, |a, b| a ^ b)),
    pure("bit-xor", 0..=MANY, |args| fold_bits(args, |a, b| a ^ b)),
    pure("~", 1..=1, |args| Ok(Value::integer(!args.integer(0)?))),
    pure("bit-not", 1..=1, |args| Ok(Value::integer(!args.integer(0)?))),
    pure("<<", 2..=2, |args| shift_left(args, 1)),
    pure("bit-left", 2..=2, |args| shift_left(args, 1)),
    pure(">>", 2..=2, |args| shift_left(args, -1)),
    pure("bit-right", 2..=2, |args| shift_left(args, -1)),
];

pub const MISMATCH: &str = "Type mismatch.";

fn fold(operator: Operator, context: &mut Context, args: &mut Args) -> Answer {
    operator.on_many(args).map_or_else(|| fold_with_care(operator, context, args), Ok)
}

#[inline(never)]
fn fold_with_care(operator: Operator, context: &mut Context, args: &Args) -> Answer {
    let mut fold = Fold { operator, context, args };
    Ok(match fold.args {
        [] => Value::Null,
        [first @ Value::List(_), others @ ..] => map_leaves(first, others, &mut fold)?,
        [first, others @ ..] => fold.scalars(first, others.iter()),
    })
}

struct Fold<'a, 'call, 'host> {
    operator: Operator,
    context: &'a mut Context<'call, 'host>,
    args: &'a [Value],
}

impl Fold<'_, '_, '_> {
    fn scalars<'v>(&mut self, first: &Value, others: impl Iterator<Item = &'v Value>) -> Value {
        let is_offset = matches!(self.operator, Add | Subtract);
        match first {
            Value::Int(_) | Value::Real(_) => {}
            Value::Char(_) | Value::Address(_) if is_offset => {}
            _ => return self.fail("Type of first argument was invalid."),
        }
        let mut total = first.clone();
        for other in others {
            match other.converted_like(first).map(|other| combine(self.operator, &total, &other)) {
                Some(Some(result)) => total = result,
                Some(None) => return self.fail("Division by zero."),
                None => self.missing(),
            }
        }
        total
    }

    fn fail(&mut self, message: &str) -> Value {
        self.context.complain(message, self.args);
        Value::Null
    }
}

impl Leaves for Fold<'_, '_, '_> {
    fn leaf(&mut self, first: &Value, others: &[&Value]) -> Value {
        if others.is_empty() { first.clone() } else { self.scalars(first, others.iter().copied()) }
    }

    fn missing(&mut self) {
        self.fail(MISMATCH);
    }
}

/// One step on two values of the same type. `None` for a division by zero.
pub fn combine(operator: Operator, a: &Value, b: &Value) -> Option<Value> {
    match (a, b) {
        (Value::Char(_) | Value::Address(_), _) => {
            let step = if operator == Add { i64::wrapping_add } else { i64::wrapping_sub };
            Value::Address(step(a.to_whole()?, b.to_whole()?) as u64).converted_like(a)
        }
        _ => operator.on_two(a, b),
    }
}

fn compare(operator: Operator, args: &mut Args) -> Answer {
    Ok(Value::boolean(operator.holds(args.number(0)?, args.number(1)?)))
}

fn all_equal(args: &Args) -> Result<bool, Fault> {
    for pair in args.windows(2) {
        if !pair[0].equals(&pair[1])? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn abs(args: &mut Args) -> Answer {
    let mut all_numbers = true;
    let result = map_leaves(&args[0], &[], &mut |value: &Value, _: &[&Value]| match value {
        Value::Int(integer) => Value::integer(integer.get().wrapping_abs()),
        Value::Real(real) => Value::real(real.get().abs()),
        _ => {
            all_numbers = false;
            Value::Null
        }
    })?;
    if all_numbers { Ok(result) } else { Err(Fault::expected("number", 0)) }
}

/// The first argument that no other beats.
#[inline(always)]
fn extreme(beats: Operator, args: &mut Args) -> Answer {
    let mut best = (0, args.number(0)?);
    for index in 1..args.len() {
        let number = args.number(index)?;
        if beats.holds(number, best.1) {
            best = (index, number);
        }
    }
    Ok(args[best.0].take())
}

fn clamp(args: &mut Args) -> Answer {
    let (low, high, x) = (args.number(0)?, args.number(1)?, args.number(2)?);
    let nearest = [(x < low, 0), (x > high, 1)].into_iter().find(|(is_past, _)| *is_past);
    Ok(args[nearest.map_or(2, |(_, bound)| bound)].converted_like(&args[2]).unwrap_or_default())
}

fn fold_bits(args: &mut Args, step: fn(i32, i32) -> i32) -> Answer {
    if args.is_empty() {
        return Ok(Value::Null);
    }
    let next = |bits, index| args.integer(index).map(|other| step(bits, other));
    (1..args.len()).try_fold(args.integer(0)?, next).map(Value::integer)
}

/// Bits that are shifted out are lost, however far they go. A negative count goes the other way.
fn shift_left(args: &mut Args, direction: i64) -> Answer {
    let (bits, count) = (i64::from(args.integer(0)?), i64::from(args.integer(1)?) * direction);
    let places = count.abs().min(32);
    Ok(Value::integer(if count < 0 { bits >> places } else { bits << places } as i32))
}
