//! Applications that need no frame: of tuples, strings, maps, stored results and small funcs.

use std::mem::ManuallyDrop;
use std::slice::from_ref;

use crate::isetl::builtins::take_shortcut;
use crate::isetl::code::Reg;
use crate::isetl::value::{Pair, Shortcut, Value};
use crate::isetl::vm::dispatch::{Cpu, Flow};

/// Which subjects a handler tries. It saves as many machine registers as its dearest case needs.
#[derive(Clone, Copy)]
pub enum Tier {
    Light,
    Heavy,
}

#[inline(always)]
pub fn at(cpu: &mut Cpu, dst: Reg, subject: Reg, index: i64) -> Option<Flow> {
    let tuple = match cpu.regs.get(subject) {
        Value::Tuple(tuple) => tuple,
        Value::Pair(pair) => {
            return pair.part(index.wrapping_sub(1) as u64).map(|n| cpu.put(dst, n));
        }
        _ => return None,
    };
    if subject.is_last() && tuple.owners() == 1 {
        return None;
    }
    let item = tuple.get(index)?.quick_clone()?;
    if subject.is_last() {
        cpu.regs.get_mut(subject).quick_empty();
    }
    Some(cpu.put(dst, item))
}

#[inline(always)]
pub fn of_register(cpu: &mut Cpu, dst: Reg, subject: Reg, argument: Reg) -> Option<Flow> {
    let Value::Int(index) = *cpu.regs.get(argument) else { return None };
    at(cpu, dst, subject, index)
}

/// What a subject gives for an argument that owns nothing.
#[inline(always)]
fn item(subject: &Value, argument: &Value, tier: Tier) -> Option<Value> {
    match (tier, subject, argument) {
        (Tier::Heavy, ..) => heavy_item(subject, argument),
        (_, Value::Tuple(tuple), &Value::Int(index)) => tuple.get(index)?.quick_clone(),
        (_, Value::Predefined(func), _) => take_shortcut(func.shortcut?, from_ref(argument)),
        _ => None,
    }
}

#[inline(always)]
fn heavy_item(subject: &Value, argument: &Value) -> Option<Value> {
    match (subject, argument) {
        (Value::Set(map), &Value::Short(key)) => map.quick_image_of_string(key),
        (Value::Set(map), _) => map.quick_image(argument),
        (Value::Patched(patched), _) => patched.points.quick_get(argument)??.quick_clone(),
        (Value::Predefined(func), Value::Float(_) | Value::Int(_)) => {
            let Shortcut::Real(function, is_outside) = func.shortcut? else { return None };
            argument.as_float().filter(|&x| !is_outside(x)).map(|x| function(x).into())
        }
        (_, &Value::Int(index)) => {
            subject.quick_element(usize::try_from(index).ok()?.checked_sub(1)?)
        }
        _ => None,
    }
}

#[inline(always)]
pub fn in_register(
    cpu: &mut Cpu,
    dst: Reg,
    subject: Reg,
    argument: Reg,
    tier: Tier,
) -> Option<Flow> {
    let subject =
        Some(cpu.regs.get(subject)).filter(|value| !subject.is_last() || value.is_plain())?;
    item(subject, cpu.regs.get(argument), tier).map(|item| cpu.put(dst, item))
}

#[inline(always)]
pub fn in_global(cpu: &mut Cpu, dst: Reg, global: Reg, argument: Reg, tier: Tier) -> Option<Flow> {
    item(cpu.context.globals.get(global), cpu.regs.get(argument), tier)
        .map(|item| cpu.put(dst, item))
}

#[inline(always)]
pub fn in_capture(cpu: &mut Cpu, dst: Reg, index: u32, argument: Reg, tier: Tier) -> Option<Flow> {
    let item = item(&*cpu.regs.capture(index).0.try_borrow().ok()?, cpu.regs.get(argument), tier)?;
    Some(cpu.put(dst, item))
}

/// Two arguments, for what is in `window` or else in this global.
#[inline(always)]
pub fn of_two(
    cpu: &mut Cpu,
    dst: Reg,
    window: Reg,
    global: Option<Reg>,
    count: usize,
) -> Option<Flow> {
    let subject =
        global.map_or_else(|| cpu.regs.get(window), |global| cpu.context.globals.get(global));
    let arguments @ [a, b] = cpu.regs.run(window.plus(1), count) else { return None };
    let key =
        || Pair::of(cpu.context.world.rules.origin, a, b).map(Value::Pair).map(ManuallyDrop::new);
    let result = match (subject, global) {
        (Value::Predefined(func), _) => take_shortcut(func.shortcut?, arguments),
        (Value::Set(map), Some(_)) => map.quick_image(&*key()?),
        (Value::Patched(patched), Some(_)) => patched.points.quick_get(&*key()?)??.quick_clone(),
        _ => None,
    };
    result.map(|result| cpu.put(dst, result))
}
