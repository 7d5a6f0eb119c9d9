//! Moving values, adding to tuples, and stepping through loops.

use crate::isetl::code::Reg;
use crate::isetl::value::Value::{self, Int};
use crate::isetl::vm::dispatch::{Cpu, Flow};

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
        std::mem::forget(std::mem::take(slot));
    }
    Some(Flow::Next)
}

#[inline(always)]
pub fn size(cpu: &mut Cpu, dst: Reg, whole: Reg) -> Option<Flow> {
    let size = cpu.regs.get(whole).size()?;
    if whole.is_last() {
        cpu.regs.get_mut(whole).quick_empty()?;
    }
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
    std::mem::forget(std::mem::replace(step, Int(1)));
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
        Int(std::mem::replace(next, next.wrapping_add(*step)))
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
    std::mem::forget(std::mem::replace(slot, item));
    Some(true)
}
