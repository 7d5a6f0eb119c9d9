//! Jumps on comparisons and on membership.

use std::cmp::Ordering;

use super::arithmetic::on_words;
use crate::isetl::code::Reg;
use crate::isetl::syntax::Binary;
use crate::isetl::value::Value::{self, Float, Int, Pair, Short};
use crate::isetl::vm::dispatch::Flow;
use crate::isetl::vm::registers::Registers;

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
