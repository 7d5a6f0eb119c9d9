//! Entering and leaving funcs. Each quick way stands beside its general one.

use std::mem::forget;

use crate::isetl::code::{CurrentLine, Reg};
use crate::isetl::value::{Closure, Entry, Outcome, Value};
use crate::isetl::vm::dispatch::{Context, Cpu, Flow};
use crate::isetl::vm::registers::{Pc, Registers, push_within_capacity};
use crate::isetl::vm::{Frame, call};

/// Where the value to be applied is.
#[derive(Clone, Copy)]
pub enum Subject {
    Register(Reg),
    Global(Reg),
    Capture(u32),
}

/// What a quick call needs of the handler's state, apart from where the func is.
struct Caller<'a> {
    pc: &'a mut Pc,
    regs: &'a mut Registers<'static>,
    frames: &'a mut Vec<Frame>,
    end: usize,
}

#[inline(always)]
fn split<'a>(cpu: &'a mut Cpu) -> (Caller<'a>, &'a Registers<'static>) {
    let Context { machine, globals, end, .. } = cpu.context;
    (
        Caller { pc: &mut cpu.pc, regs: &mut cpu.regs, frames: &mut machine.frames, end: *end },
        globals,
    )
}

impl Caller<'_> {
    /// Adds a frame and goes to the func's code, if nothing about the call is special.
    #[inline(always)]
    fn start(&mut self, entry: Entry, dst: Reg, window: Reg, count: usize) -> Option<()> {
        if entry.parameters != count || !self.regs.has_room(window, entry.frame_size, self.end) {
            return None;
        }
        push_within_capacity(
            self.frames,
            Frame { resume: *self.pc, window, dst, line: CurrentLine::Inherited },
        )?;
        *self.pc = Pc::at_entry(entry);
        Some(())
    }

    /// The same for one argument, which is copied to its place unless it is there.
    #[inline(always)]
    fn start_with(&mut self, entry: Entry, dst: Reg, window: Reg, argument: Reg) -> Option<()> {
        if argument.is_last() {
            return self.start(entry, dst, window, 1);
        }
        // If the call cannot start, the general way overwrites this copy.
        let copy = self.regs.get(argument).quick_clone()?;
        self.regs.fill(window.plus(1), copy);
        self.start(entry, dst, window, 1)
    }

    /// `closure` is given unless it is in `window` already.
    #[inline(always)]
    fn enter(self, window: Reg, closure: Option<&Closure>) -> Flow {
        if let Some(closure) = closure {
            self.regs.fill(window, Value::Func(closure.clone()));
        }
        self.regs.enter(window);
        Flow::Moved(None)
    }
}

#[inline(always)]
pub fn call(cpu: &mut Cpu, dst: Reg, window: Reg, count: usize) -> Option<Flow> {
    let Value::Func(closure) = cpu.regs.get(window) else { return None };
    let (entry, (mut caller, _)) = (closure.entry, split(cpu));
    caller.start(entry, dst, window, count)?;
    Some(caller.enter(window, None))
}

#[inline(always)]
pub fn call_global(
    cpu: &mut Cpu,
    dst: Reg,
    window: Reg,
    global: Reg,
    count: usize,
) -> Option<Flow> {
    let (mut caller, globals) = split(cpu);
    let Value::Func(closure) = globals.get(global) else { return None };
    caller.start(closure.entry, dst, window, count)?;
    Some(caller.enter(window, Some(closure)))
}

/// Applies whatever is in `window` to the `count` registers after it.
#[inline(always)]
pub fn call_otherwise(cpu: &mut Cpu, dst: Reg, window: Reg, count: usize) -> Outcome<Flow> {
    let enters = call::apply(cpu.regs.lend(), cpu.context.world, dst, window, count)?;
    Ok(match enters {
        false => Flow::Next,
        true => call(cpu, dst, window, count)
            .unwrap_or_else(|| cpu.slowly(|machine, _| machine.enter(dst, window, count))),
    })
}

#[inline(always)]
pub fn apply_register(
    cpu: &mut Cpu,
    window: u16,
    dst: Reg,
    subject: Reg,
    argument: Reg,
) -> Option<Flow> {
    let Value::Func(closure) = cpu.regs.get(subject) else { return None };
    let (window, entry, (mut caller, _)) = (Reg::at(window.into()), closure.entry, split(cpu));
    caller.start_with(entry, dst, window, argument)?;
    if !subject.is_last() {
        caller.regs.fill(window, caller.regs.get(subject).quick_clone().unwrap_or_default());
    }
    Some(caller.enter(window, None))
}

#[inline(always)]
pub fn apply_global(
    cpu: &mut Cpu,
    window: u16,
    dst: Reg,
    global: Reg,
    argument: Reg,
) -> Option<Flow> {
    let (window, (mut caller, globals)) = (Reg::at(window.into()), split(cpu));
    let Value::Func(closure) = globals.get(global) else { return None };
    caller.start_with(closure.entry, dst, window, argument)?;
    Some(caller.enter(window, Some(closure)))
}

#[inline(always)]
pub fn apply_capture(
    cpu: &mut Cpu,
    window: u16,
    dst: Reg,
    index: u32,
    argument: Reg,
) -> Option<Flow> {
    let subject = cpu.regs.capture(index).0.try_borrow().ok()?;
    let Value::Func(closure) = &*subject else { return None };
    let (window, (mut caller, _)) = (Reg::at(window.into()), split(cpu));
    caller.start_with(closure.entry, dst, window, argument)?;
    Some(caller.enter(window, Some(closure)))
}

#[inline(always)]
pub fn apply_otherwise(
    cpu: &mut Cpu,
    window: u16,
    dst: Reg,
    subject: Subject,
    argument: Reg,
) -> Outcome<Flow> {
    let window = Reg::at(window.into());
    let value = match subject {
        Subject::Register(register) => cpu.regs.fetch(register),
        Subject::Global(global) => cpu.context.globals.get(global).clone(),
        Subject::Capture(index) => cpu.regs.capture(index).get(),
    };
    if let Value::Predefined(func) = value {
        forget(value);
        let called = call::predefined(cpu.regs.lend(), cpu.context.world, func, dst, argument);
        return called.map(|()| Flow::Next);
    }
    let argument = cpu.regs.fetch(argument);
    cpu.regs.fill(window, value);
    cpu.regs.set(window.plus(1), argument);
    call_otherwise(cpu, dst, window, 1)
}

/// Goes back to the caller, whose registers are all that still own anything.
#[inline(always)]
pub fn resume(cpu: &mut Cpu, result: Value) -> Flow {
    let Some(frame) = cpu.context.machine.frames.pop() else { return Flow::Drop(result) };
    cpu.regs.leave(frame.window);
    cpu.pc = frame.resume;
    Flow::Moved(cpu.regs.exchange(frame.dst, result))
}

#[inline(always)]
pub fn empty_frame(cpu: &mut Cpu, live: u32) -> Option<()> {
    cpu.regs.run_mut(Reg::at(0), live as usize).iter_mut().try_for_each(Value::quick_empty)?;
    cpu.regs.get_mut(Reg::CLOSURE).quick_empty()
}

#[inline(always)]
pub fn leave(cpu: &mut Cpu, src: Reg, live: u32) -> Option<Flow> {
    if !src.is_last() {
        return None;
    }
    let result = cpu.regs.get_mut(src).take();
    if empty_frame(cpu, live).is_none() {
        cpu.regs.fill(src.kept(), result);
        return None;
    }
    Some(resume(cpu, result))
}

#[inline(always)]
pub fn leave_with(cpu: &mut Cpu, result: Value, live: u32) -> Flow {
    cpu.regs.release(Reg::CLOSURE, live as usize + 1);
    resume(cpu, result)
}
