//! Arithmetic on words and floats.

use std::hint::cold_path;
use std::mem::{forget, replace};

use crate::isetl::code::Reg;
use crate::isetl::syntax::{Binary, Unary};
use crate::isetl::value::Value::{self, Float, Int};
use crate::isetl::vm::dispatch::{Cpu, Flow};
use crate::number::float::exact_float;

#[inline(always)]
pub(super) fn on_words(op: Binary, a: i64, b: i64) -> Option<i64> {
    // Division is much quicker on 32 bits, and simpler without signs.
    let narrow = || Some((u32::try_from(a).ok()?, u32::try_from(b).ok().filter(|&b| b != 0)?));
    match op {
        Binary::Add => a.checked_add(b),
        Binary::Subtract => a.checked_sub(b),
        Binary::Multiply => a.checked_mul(b),
        Binary::Quotient if let Some((a, b)) = narrow() => Some((a / b).into()),
        Binary::Modulo if let Some((a, b)) = narrow() => Some((a % b).into()),
        Binary::Quotient => a.checked_div_euclid(b),
        Binary::Modulo => a.checked_rem_euclid(b),
        _ => None,
    }
}

#[inline(always)]
fn on_floats(op: Binary, a: f64, b: f64) -> Option<f64> {
    match op {
        Binary::Add => Some(a + b),
        Binary::Subtract => Some(a - b),
        Binary::Multiply => Some(a * b),
        Binary::Divide if b != 0.0 => Some(a / b),
        _ => None,
    }
}

/// Leaves it to the general way to drop what the register owned.
#[inline(always)]
fn set_plain(cpu: &mut Cpu, dst: Reg, value: Value) -> Option<Flow> {
    let slot = cpu.regs.target(dst);
    let is_vacant = slot.is_plain();
    forget(if is_vacant { replace(slot, value) } else { value });
    if is_vacant { Some(Flow::Next) } else { None }
}

#[inline(always)]
fn set_float(cpu: &mut Cpu, dst: Reg, x: f64) -> Option<Flow> {
    if cpu.regs.try_set_float(dst, x) { Some(Flow::Next) } else { None }
}

#[inline(always)]
pub fn of_two(cpu: &mut Cpu, op: Binary, dst: Reg, a: Reg, b: Reg) -> Option<Flow> {
    let (a, b) = match (cpu.regs.get(a), cpu.regs.get(b)) {
        (&Int(a), &Int(b)) => return set_plain(cpu, dst, Int(on_words(op, a, b)?)),
        (Float(a), Float(b)) => (a.get(), b.get()),
        (Float(a), Int(b)) => (a.get(), *b as f64),
        (Int(a), Float(b)) => (*a as f64, b.get()),
        _ => return None,
    };
    set_float(cpu, dst, on_floats(op, a, b)?)
}

/// `/` on two integers that floats hold exactly, unless it is to give a fraction.
#[inline(always)]
pub fn divide_integers(cpu: &mut Cpu, dst: Reg, a: Reg, b: Reg) -> Option<Flow> {
    let (&Int(a), &Int(b)) = (cpu.regs.get(a), cpu.regs.get(b)) else { return None };
    let quotient = on_floats(Binary::Divide, exact_float(a)?, exact_float(b)?)?;
    if cpu.context.world.rules.rational { None } else { set_float(cpu, dst, quotient) }
}

/// The operators that have no op of their own.
#[inline(always)]
pub fn other(cpu: &mut Cpu, op: Binary, dst: Reg, a: Reg, b: Reg) -> Option<Flow> {
    let result = match (op, cpu.regs.get(a), cpu.regs.get(b)) {
        (Binary::Power, &Int(a), &Int(n @ 1..)) => Int(a.checked_pow(n.try_into().ok()?)?),
        (Binary::Impl, a, b) => (!a.as_bool()? | b.as_bool()?).into(),
        _ => return None,
    };
    set_plain(cpu, dst, result)
}

#[inline(always)]
pub fn not(cpu: &mut Cpu, op: Unary, dst: Reg, a: Reg) -> Option<Flow> {
    let truth = cpu.regs.get(a).as_bool().filter(|_| op == Unary::Not)?;
    set_plain(cpu, dst, (!truth).into())
}

#[inline(always)]
pub fn join(cpu: &mut Cpu, dst: Reg, a: Reg, b: Reg) -> Option<Flow> {
    let (&Value::Short(a), &Value::Short(b)) = (cpu.regs.get(a), cpu.regs.get(b)) else {
        return None;
    };
    set_plain(cpu, dst, Value::Short(a.joined(b)?))
}

#[inline(always)]
pub fn with_integer(cpu: &mut Cpu, op: Binary, dst: Reg, a: Reg, k: i32) -> Option<Flow> {
    if let Int(a) = *cpu.regs.get(a) {
        return set_plain(cpu, dst, Int(on_words(op, a, k.into())?));
    }
    cold_path();
    let Float(a) = *cpu.regs.get(a) else { return None };
    set_float(cpu, dst, on_floats(op, a.get(), k.into())?)
}

#[inline(always)]
pub fn negate(cpu: &mut Cpu, dst: Reg, a: Reg) -> Option<Flow> {
    match *cpu.regs.get(a) {
        Float(x) => set_float(cpu, dst, -x.get()),
        Int(n) => set_plain(cpu, dst, Int(n.checked_neg()?)),
        _ => None,
    }
}

/// A link of a chain that turns out to be about numbers.
#[inline(always)]
pub fn link(cpu: &mut Cpu, op: Binary, total: Reg, operand: Reg) -> Option<Flow> {
    let flow = match op {
        Binary::Add => of_two(cpu, Binary::Add, total, total, operand),
        Binary::Subtract => of_two(cpu, Binary::Subtract, total, total, operand),
        _ => None,
    }?;
    cpu.regs.fill(operand, Value::Om);
    Some(flow)
}
