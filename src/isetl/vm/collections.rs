//! The ops that build collections, read from them and take them apart.

use super::registers::{Pc, Registers};
use crate::isetl::code::{RangeUse, Reg};
use crate::isetl::ops::range::Range;
use crate::isetl::ops::{Rules, iterate, select, store};
use crate::isetl::syntax::Bracket;
use crate::isetl::value::{Failure, Outcome, Set, Tuple, Value};

#[inline(never)]
pub fn tuple(mut regs: Registers, dst: Reg, first: Reg, count: u32, rules: Rules) -> Outcome<()> {
    let tuple = Tuple::collect(
        rules.origin,
        regs.run_mut(first, count as usize).iter_mut().map(Value::take),
    )?;
    regs.set(dst, Value::Tuple(tuple));
    Ok(())
}

#[inline(never)]
pub fn set(mut regs: Registers, dst: Reg, first: Reg, count: u32) -> Outcome<()> {
    let set = Set::collect(regs.run_mut(first, count as usize).iter_mut().map(Value::take))?;
    regs.release(first, count as usize);
    regs.set(dst, set);
    Ok(())
}

pub fn range(
    mut regs: Registers,
    usage: RangeUse,
    dst: Reg,
    first: Reg,
    count: usize,
    rules: Rules,
) -> Outcome<()> {
    let range = Range::new(regs.run(first, count))?;
    let result = match usage {
        RangeUse::Build(bracket) => range.build(bracket, rules.origin)?,
        RangeUse::Count => range.count(),
        RangeUse::Contains => range.contains(&regs.fetch(first.plus(count).last()))?.into(),
    };
    regs.release(first, count);
    regs.set(dst, result);
    Ok(())
}

/// Starts a former, with room for the loop at `state` if one is given.
#[inline(never)]
pub fn begin(
    mut regs: Registers,
    bracket: Bracket,
    dst: Reg,
    state: Option<Reg>,
    rules: Rules,
) -> Outcome<()> {
    // The loop may fail early, and a set's elements may repeat, so a long loop gets no promise.
    let expected = state.and_then(|state| iterate::remaining(regs.state(state))).unwrap_or(4);
    let whole = match bracket {
        Bracket::Tuple => Value::Tuple(Tuple::with_capacity(rules.origin, expected.min(1 << 18))?),
        Bracket::Set => Value::Set(Set::with_capacity(expected.min(64))?),
    };
    regs.set(dst, whole);
    Ok(())
}

/// Whether the loop had another element.
#[inline(never)]
pub fn next(mut regs: Registers, state: Reg, dst: Reg) -> Outcome<bool> {
    Ok(iterate::next(regs.state(state))?.map(|item| regs.set(dst, item)).is_some())
}

#[inline(never)]
pub fn images(mut regs: Registers, dst: Reg, window: Reg, count: u32, rules: Rules) -> Outcome<()> {
    let result = select::images(regs.get(window), regs.run(window.plus(1), count as usize), rules)?;
    regs.release(window, count as usize + 1);
    regs.set(dst, result);
    Ok(())
}

#[inline(never)]
pub fn slice(mut regs: Registers, dst: Reg, window: Reg, low: bool, high: bool) -> Outcome<()> {
    let bound = |exists: bool, at| exists.then(|| regs.get(window.plus(at)));
    let result = select::slice(regs.get(window), bound(low, 1), bound(high, 2))?;
    regs.release(window, 3);
    regs.set(dst, result);
    Ok(())
}

#[inline(never)]
pub fn unpack(
    mut regs: Registers,
    first: Reg,
    count: u16,
    src: Reg,
    pattern: u32,
    pc: Pc,
) -> Outcome<()> {
    let mut whole = regs.fetch(src);
    whole.unpack();
    let items = match &whole {
        Value::Tuple(tuple) => tuple.items(),
        other if other.is_om() => &[],
        _ => {
            return Err(
                Failure::Pattern(regs.code(pc).texts[pattern as usize].clone(), whole).into()
            );
        }
    };
    for at in 0..count.into() {
        regs.set(first.plus(at), items.get(at).cloned().unwrap_or_default());
    }
    whole.discard();
    Ok(())
}

#[inline(never)]
pub fn set_point(target: &mut Value, key: Value, value: Value, rules: Rules) -> Outcome<()> {
    let outcome = store::assign_point(target, &key, value, rules);
    key.discard();
    outcome
}
