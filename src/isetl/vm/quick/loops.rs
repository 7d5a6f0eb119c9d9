//! Starting, stepping and ending loops. A step tells whether the loop had another element.

use std::mem::{ManuallyDrop, forget, replace};

use crate::isetl::code::Reg;
use crate::isetl::ops::iterate;
use crate::isetl::value::Value::{self, Int};
use crate::isetl::vm::dispatch::{Cpu, Flow};

#[inline(always)]
pub fn start(cpu: &mut Cpu, state: Reg, source: Reg) -> Option<Flow> {
    if !iterate::has_elements(cpu.regs.get(source)) || !cpu.regs.get(state.plus(1)).is_plain() {
        return None;
    }
    if !source.is_last() {
        cpu.regs.target(state).quick_empty()?;
        let copy = cpu.regs.get(source).quick_clone()?;
        cpu.regs.fill(state, copy);
    } else if source.kept() != state {
        return None;
    }
    cpu.regs.fill(state.plus(1), Int(0));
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

#[inline(always)]
pub fn next_number(cpu: &mut Cpu, state: Reg, dst: Reg) -> Option<bool> {
    let (state, slot) = cpu.regs.state_and(state, dst);
    let ([Int(next), Int(left), Int(step)], true) = (state, slot.is_plain()) else { return None };
    let number = iterate::count(next, left, *step);
    Some(number.map(|n| forget(replace(slot, Int(n)))).is_some())
}

/// Of a set or tuple.
#[inline(always)]
pub fn next_item(cpu: &mut Cpu, state: Reg, dst: Reg) -> Option<bool> {
    let ([source, Int(position), _], slot) = cpu.regs.state_and(state, dst) else { return None };
    let items = match source {
        Value::Tuple(tuple) => tuple.items(),
        Value::Set(set) => set.items(),
        _ => return None,
    };
    let Some(item) = items.get(*position as usize) else { return Some(false) };
    slot.quick_empty()?;
    forget(replace(slot, item.quick_clone()?));
    *position += 1;
    Some(true)
}

/// Of a string or a packed pair.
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

/// Ends a former whose loops were not the last to hold anything.
#[inline(always)]
pub fn finish(cpu: &mut Cpu, dst: Reg, whole: Reg, count: u32) -> Option<Flow> {
    cpu.regs.run_mut(whole.plus(1), count as usize).iter_mut().try_for_each(Value::quick_empty)?;
    match cpu.regs.target(whole) {
        Value::Tuple(tuple) if tuple.items().last().is_some_and(Value::is_om) => None,
        whole => {
            let whole = whole.take();
            Some(cpu.put(dst, whole))
        }
    }
}
