//! Jumps on comparisons and on membership.

use std::cmp::Ordering;
use std::mem::ManuallyDrop;

use super::arithmetic::on_words;
use crate::isetl::code::Reg;
use crate::isetl::syntax::Binary;
use crate::isetl::value::Value::{self, Float, Int, Pair, Short};
use crate::isetl::vm::dispatch::Flow;
use crate::isetl::vm::registers::Registers;
use crate::number::float::exact_float;

#[inline(always)]
pub fn less(a: &Value, b: &Value, when: bool, by: i32) -> Option<Flow> {
    let is_less = match (a, b) {
        (Int(a), Int(b)) => a < b,
        (Float(a), Float(b)) => a.get().partial_cmp(&b.get())?.is_lt(),
        (Short(a), Short(b)) => a.compare(*b).is_lt(),
        _ => return None,
    };
    Some(Flow::jump_if(is_less == when, by))
}

/// The order of two numbers of which one may be a float. `None` also if one is NaN.
#[inline(always)]
fn order_as_floats(a: &Value, b: &Value) -> Option<Ordering> {
    let float = |number: &Value| match *number {
        Float(x) => Some(x.get()),
        Int(n) => exact_float(n),
        _ => None,
    };
    float(a)?.partial_cmp(&float(b)?)
}

#[inline(always)]
pub fn floats(a: &Value, b: &Value, order: Ordering, when: bool, by: i32) -> Option<Flow> {
    Some(Flow::jump_if((order_as_floats(a, b)? == order) == when, by))
}

#[inline(always)]
pub fn float_with_integer(a: &Value, k: i32, order: Ordering, when: bool, by: i32) -> Option<Flow> {
    floats(a, &ManuallyDrop::new(Int(k.into())), order, when, by)
}

#[inline(always)]
pub fn booleans(a: &Value, b: &Value, when: bool, by: i32) -> Option<Flow> {
    Some(Flow::jump_if((a.as_bool()? == b.as_bool()?) == when, by))
}

#[inline(always)]
pub fn with_integer(a: &Value, k: i32, order: Ordering, when: bool, by: i32) -> Option<Flow> {
    let Int(a) = a else { return None };
    Some(Flow::jump_if((a.cmp(&k.into()) == order) == when, by))
}

#[inline(always)]
pub fn equal(a: &Value, b: &Value, when: bool, by: i32) -> Option<Flow> {
    let is_equal = match (a, b) {
        (Int(a), Int(b)) => a == b,
        (Short(a), Short(b)) => a == b,
        (Pair(a), Pair(b)) => a == b,
        _ => return None,
    };
    Some(Flow::jump_if(is_equal == when, by))
}

#[inline(always)]
pub fn divisible(a: &Value, b: &Value, when: bool, by: i32) -> Option<Flow> {
    let (&Int(a), &Int(b)) = (a, b) else { return None };
    Some(Flow::jump_if((on_words(Binary::Modulo, a, b)? == 0) == when, by))
}

#[inline(always)]
pub fn om(regs: &mut Registers, test: Reg, when: bool, by: i32) -> Option<Flow> {
    let is_om = regs.get(test).is_om();
    regs.quick_done(test)?;
    Some(Flow::jump_if(is_om == when, by))
}

#[inline(always)]
pub fn small_element(
    regs: &mut Registers,
    element: Reg,
    whole: Reg,
    when: bool,
    by: i32,
) -> Option<Flow> {
    let (&Int(n), Value::Set(set)) = (regs.get(element), regs.get(whole)) else { return None };
    let is_in = set.has_small(n)?;
    regs.quick_done(whole)?;
    Some(Flow::jump_if(is_in == when, by))
}

#[inline(always)]
pub fn exact_element(
    regs: &mut Registers,
    element: Reg,
    whole: Reg,
    when: bool,
    by: i32,
) -> Option<Flow> {
    let Value::Set(set) = regs.get(whole) else { return None };
    let is_in = set.has_exact(regs.get(element))?;
    regs.quick_done(whole)?;
    Some(Flow::jump_if(is_in == when, by))
}
