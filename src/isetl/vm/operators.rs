//! The general cases of the operator ops.

use std::cmp::Ordering;

use super::registers::Registers;
use crate::isetl::code::Reg;
use crate::isetl::ops::{self, Rules};
use crate::isetl::syntax::{Binary, Unary};
use crate::isetl::value::{Failure, Fault, Outcome, Value};

/// An operand that is also the destination is changed in place, so that it need not be copied.
#[inline(never)]
pub fn binary(
    mut regs: Registers,
    op: Binary,
    dst: Reg,
    a: Reg,
    b: Reg,
    rules: Rules,
) -> Outcome<()> {
    if a == dst {
        let mut right = regs.fetch(b);
        ops::update(op, regs.get_mut(dst), &mut right, rules)?;
        right.discard();
        return Ok(());
    }
    let mut left = regs.fetch(a);
    if b == dst {
        ops::update(op, &mut left, regs.get_mut(b), rules)?;
    } else {
        let mut right = regs.fetch(b);
        ops::update(op, &mut left, &mut right, rules)?;
        right.discard();
    }
    regs.set(dst, left);
    Ok(())
}

#[inline(never)]
pub fn with(mut regs: Registers, dst: Reg, a: Reg, b: Reg, rules: Rules) -> Outcome<()> {
    if a != dst || regs.get(b).is_om() || !matches!(regs.get(a), Value::Set(_) | Value::Tuple(_)) {
        return binary(regs, Binary::With, dst, a, b, rules);
    }
    let item = regs.fetch(b);
    ops::collect(regs.get_mut(dst), item)
}

#[inline(never)]
pub fn with_integer(
    mut regs: Registers,
    (op, swapped): (Binary, bool),
    dst: Reg,
    a: Reg,
    k: i32,
    rules: &Rules,
) -> Outcome<()> {
    let rules = *rules;
    if swapped {
        let mut left = Value::Int(k.into());
        ops::update(op, &mut left, &mut regs.fetch(a), rules)?;
        regs.set(dst, left);
        return Ok(());
    } else if a == dst {
        return ops::update(op, regs.get_mut(dst), &mut Value::Int(k.into()), rules);
    }
    let mut left = regs.fetch(a);
    ops::update(op, &mut left, &mut Value::Int(k.into()), rules)?;
    regs.set(dst, left);
    Ok(())
}

#[inline(never)]
pub fn unary(mut regs: Registers, op: Unary, dst: Reg, a: Reg) -> Outcome<()> {
    let result = ops::unary(op, regs.get(a))?;
    regs.done(a);
    regs.set(dst, result);
    Ok(())
}

#[inline(never)]
pub fn order(mut regs: Registers, a: Reg, b: Reg) -> Outcome<Option<Ordering>> {
    let order = ops::compare(regs.get(a), regs.get(b))?;
    regs.done(a);
    regs.done(b);
    Ok(order)
}

/// If `swapped`, the integer is the left operand.
#[inline(never)]
pub fn order_with_integer(
    mut regs: Registers,
    a: Reg,
    k: i32,
    swapped: bool,
) -> Outcome<Option<Ordering>> {
    let (a, k) = (regs.fetch(a), Value::Int(k.into()));
    if swapped { ops::compare(&k, &a) } else { ops::compare(&a, &k) }
}

#[inline(never)]
pub fn equals_integer(mut regs: Registers, a: Reg, k: i32) -> bool {
    regs.fetch(a).equals(&Value::Int(k.into()))
}

#[inline(never)]
pub fn is_in(mut regs: Registers, a: Reg, b: Reg) -> Outcome<bool> {
    let is_in = ops::is_in(regs.get(a), regs.get(b))?;
    regs.done(a);
    regs.done(b);
    Ok(is_in)
}

#[inline(never)]
pub fn is_divisible(mut regs: Registers, a: Reg, b: Reg, rules: Rules) -> Outcome<bool> {
    let mut remainder = regs.fetch(a);
    ops::update(Binary::Modulo, &mut remainder, &mut regs.fetch(b), rules)?;
    Ok(matches!(remainder, Value::Int(0)))
}

#[inline(never)]
pub fn equal(mut regs: Registers, a: Reg, b: Reg) -> bool {
    let equal = ops::equal(regs.get(a), regs.get(b));
    regs.done(a);
    regs.done(b);
    equal
}

#[cold]
pub fn no_boolean(test: &Value, negated: bool) -> Fault {
    let test = test.clone();
    if negated { Failure::Unary(Unary::Not.text(), test) } else { Failure::BooleanExpected(test) }
        .into()
}
