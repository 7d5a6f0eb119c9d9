//! Moving values, changing tuples, and stepping through loops.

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

#[inline(always)]
pub fn start_range(cpu: &mut Cpu, state: Reg, bounds: u32) -> Option<Flow> {
    let [Int(first), Int(last), step] = cpu.regs.state(state) else { return None };
    if bounds != 2 || !step.is_plain() {
        return None;
    }
    // The second register now counts what is left.
    *last = last.checked_sub(*first)?.checked_add(1)?.max(0);
    forget(replace(step, Int(1)));
    Some(Flow::Next)
}

/// Whether the loop had another element.
#[inline(always)]
pub fn next(cpu: &mut Cpu, state: Reg, dst: Reg) -> Option<bool> {
    let (state, slot) = cpu.regs.state_and(state, dst);
    let [source, Int(count), step] = state else { return None };
    let item = if let (Int(next), Int(step)) = (&mut *source, step) {
        if *count == 0 {
            return Some(false);
        }
        slot.quick_empty()?;
        *count -= 1;
        Int(replace(next, next.wrapping_add(*step)))
    } else {
        let items = match source {
            Value::Tuple(tuple) => tuple.items(),
            Value::Set(set) => set.items(),
            _ => return None,
        };
        let Some(item) = items.get(*count as usize) else { return Some(false) };
        slot.quick_empty()?;
        let item = item.quick_clone()?;
        *count += 1;
        item
    };
    forget(replace(slot, item));
    Some(true)
}

/// The same for a string or a packed pair.
#[inline(always)]
pub fn next_plain(cpu: &mut Cpu, state: Reg, dst: Reg) -> Option<bool> {
    let ([source, Int(position), _], slot) = cpu.regs.state_and(state, dst) else { return None };
    let Some(item) = source.quick_element(*position as usize).map(ManuallyDrop::new) else {
        return (source.size()? == *position as usize).then_some(false);
    };
    slot.quick_empty()?;
    forget(replace(slot, ManuallyDrop::into_inner(item)));
    *position += 1;
    Some(true)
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
