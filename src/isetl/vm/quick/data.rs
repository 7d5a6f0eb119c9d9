//! Moving values, and building and changing collections.

use std::mem::{ManuallyDrop, forget, replace, take};

use crate::isetl::code::{Location, Place, Reg, Step};
use crate::isetl::value::Pair;
use crate::isetl::value::Value::{self, Int};
use crate::isetl::vm::dispatch::{Cpu, Flow};
use crate::isetl::vm::registers::Registers;

#[inline(always)]
pub fn copy(cpu: &mut Cpu, dst: Reg, src: Reg) -> Option<Flow> {
    let value = cpu.regs.get_mut(src).quick_fetch(src.is_last())?;
    Some(cpu.put(dst, value))
}

#[inline(always)]
pub fn set_global(cpu: &mut Cpu, global: Reg, src: Reg) -> Option<Flow> {
    let value = cpu.regs.get_mut(src).quick_fetch(src.is_last())?;
    Some(Flow::dropping(cpu.context.globals.exchange(global, value)))
}

#[inline(always)]
pub fn clear(cpu: &mut Cpu, first: Reg, count: u32) -> Option<Flow> {
    for slot in cpu.regs.run_mut(first, count as usize) {
        slot.quick_empty()?;
        forget(take(slot));
    }
    Some(Flow::Next)
}

#[inline(always)]
pub fn size(cpu: &mut Cpu, dst: Reg, whole: Reg) -> Option<Flow> {
    let size = cpu.regs.get(whole).size()?;
    cpu.regs.quick_done(whole)?;
    Some(cpu.put(dst, size.into()))
}

/// Adds a defined value to a tuple that has room and no other owner.
#[inline(always)]
pub fn append(cpu: &mut Cpu, whole: Reg, item: Reg) -> Option<Flow> {
    let (Value::Tuple(tuple), slot) = cpu.regs.two(whole, item)? else { return None };
    tuple.push_in_place(|| if slot.is_om() { None } else { slot.quick_fetch(item.is_last()) })?;
    Some(Flow::Next)
}

/// Adds an integer or a packed pair to a set.
#[inline(always)]
pub fn insert(cpu: &mut Cpu, whole: Reg, item: Reg) -> Option<Flow> {
    let (Value::Set(set), item) = cpu.regs.two(whole, item)? else { return None };
    set.quick_insert(item).map(|()| Flow::Next)
}

#[inline(always)]
pub fn short_slice(cpu: &mut Cpu, dst: Reg, window: Reg, low: bool, high: bool) -> Option<Flow> {
    let [subject, first, last] = cpu.regs.run(window, 3) else { return None };
    let text = subject.as_str()?;
    let bound = |exists: bool, bound: &Value, absent| match *bound {
        _ if !exists => Some(absent),
        Int(index) => usize::try_from(index).ok(),
        _ => None,
    };
    let range = bound(low, first, 1)?.checked_sub(1)?..bound(high, last, text.len())?;
    let slice = text.short_slice(range)?;
    cpu.regs.get_mut(window).quick_empty()?;
    Some(cpu.put(dst, Value::Short(slice)))
}

#[inline(always)]
pub fn pack(cpu: &mut Cpu, dst: Reg, first: Reg) -> Option<Flow> {
    let [a, b] = cpu.regs.run(first, 2) else { return None };
    Pair::of(cpu.context.world.rules.origin, a, b).map(|pair| cpu.put(dst, Value::Pair(pair)))
}

/// Takes apart a pair of plain values, such as a loop over a relation gives.
#[inline(always)]
pub fn unpack_pair(cpu: &mut Cpu, first: Reg, count: u16, src: Reg) -> Option<Flow> {
    let plain =
        |part: &Value| part.is_plain().then(|| part.quick_clone()).flatten().map(ManuallyDrop::new);
    let (a, b) = cpu.regs.get(src).with_parts(|a, b| plain(a).zip(plain(b)))??;
    if count != 2 || !src.is_last() || !cpu.regs.run(first, 2).iter().all(Value::is_plain) {
        return None;
    }
    cpu.regs.fill(first, ManuallyDrop::into_inner(a));
    cpu.regs.fill(first.plus(1), ManuallyDrop::into_inner(b));
    Some(cpu.put(src.kept(), Value::Om))
}

/// Replaces a plain element of a tuple that has no other owner by another that is not OM.
#[inline(always)]
fn replace_element(target: &mut Value, index: i64, value: ManuallyDrop<Value>) -> Option<Flow> {
    let Value::Tuple(tuple) = target else { return None };
    let slot = tuple.get_in_place(index).filter(|slot| slot.is_plain())?;
    forget(replace(slot, ManuallyDrop::into_inner(value)));
    Some(Flow::Next)
}

#[inline(always)]
fn index_and_plain(regs: &Registers, key: Reg, value: Reg) -> Option<(i64, ManuallyDrop<Value>)> {
    match (regs.get(key), regs.get(value)) {
        (&Int(index), value) if value.is_plain() && !value.is_om() => {
            Some((index, ManuallyDrop::new(value.quick_clone()?)))
        }
        _ => None,
    }
}

#[inline(always)]
pub fn set_element(cpu: &mut Cpu, target: Reg, key: Reg, value: Reg) -> Option<Flow> {
    let (index, value) = index_and_plain(&cpu.regs, key, value)?;
    replace_element(cpu.regs.get_mut(target), index, value)
}

#[inline(always)]
pub fn set_global_element(cpu: &mut Cpu, global: Reg, key: Reg, value: Reg) -> Option<Flow> {
    let (index, value) = index_and_plain(&cpu.regs, key, value)?;
    replace_element(cpu.context.globals.get_mut(global), index, value)
}

/// `m(key) := value` in a map whose image there is an integer, and stays one.
#[inline(always)]
fn set_image(map: &mut Value, key: &Value, image: i64, origin: i64) -> Option<Flow> {
    let (Value::Set(map), 1) = (map, origin) else { return None };
    map.quick_set_image(key, image).map(|()| Flow::Next)
}

#[inline(always)]
pub fn set_register_image(cpu: &mut Cpu, target: Reg, key: Reg, value: Reg) -> Option<Flow> {
    let Int(image) = *cpu.regs.get(value) else { return None };
    let (map, key) = cpu.regs.two(target, key)?;
    set_image(map, key, image, cpu.context.world.rules.origin)
}

#[inline(always)]
pub fn set_global_image(cpu: &mut Cpu, global: Reg, key: Reg, value: Reg) -> Option<Flow> {
    let Int(image) = *cpu.regs.get(value) else { return None };
    let origin = cpu.context.world.rules.origin;
    set_image(cpu.context.globals.get_mut(global), cpu.regs.get(key), image, origin)
}

/// `m(i)(j) := value` in a matrix.
#[inline(always)]
pub fn set_entry(cpu: &mut Cpu, place: u32, value: Reg) -> Option<Flow> {
    let Place { root, path, .. } = cpu.regs.code(cpu.pc).places.get(place as usize)?;
    let &[Step::Point(row), Step::Point(column)] = path.as_slice() else { return None };
    let (&Int(row), (column, value)) =
        (cpu.regs.get(row), index_and_plain(&cpu.regs, column, value)?)
    else {
        return None;
    };
    let Value::Tuple(matrix) = (match *root {
        Location::Register(register) => cpu.regs.get_mut(register),
        Location::Global(symbol) => cpu.context.globals.get_mut(Reg::global(symbol)),
        _ => return None,
    }) else {
        return None;
    };
    replace_element(matrix.get_in_place(row)?, column, value)
}
