//! Indexing tuples, and entering and leaving funcs. Each quick way stands beside its general one.

use std::mem::forget;
use std::slice::from_ref;

use crate::isetl::builtins;
use crate::isetl::code::{CurrentLine, Reg};
use crate::isetl::value::{Closure, Entry, Outcome, Value};
use crate::isetl::vm::dispatch::{Context, Cpu, Flow};
use crate::isetl::vm::registers::{Pc, Registers, push_within_capacity};
use crate::isetl::vm::{Frame, collections};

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

#[inline(always)]
pub fn call_otherwise(cpu: &mut Cpu, dst: Reg, window: Reg, count: usize) -> Outcome<Flow> {
    let &Value::Predefined(func) = cpu.regs.get(window) else {
        return Ok(cpu.slowly(|machine, world| machine.call(world, dst, window, count)));
    };
    let result = builtins::call(cpu.context.world, func, cpu.regs.run(window.plus(1), count))?;
    cpu.regs.release(window.plus(1), count);
    Ok(cpu.put(dst, result))
}

#[inline(always)]
pub fn index(cpu: &mut Cpu, dst: Reg, subject: Reg, index: i64) -> Option<Flow> {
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
pub fn index_register(cpu: &mut Cpu, dst: Reg, subject: Reg, argument: Reg) -> Option<Flow> {
    let Value::Int(position) = *cpu.regs.get(argument) else { return None };
    index(cpu, dst, subject, position)
}

#[inline(always)]
pub fn index_capture(cpu: &mut Cpu, dst: Reg, index: u32, argument: Reg) -> Option<Flow> {
    let item = item(&*cpu.regs.capture(index).0.try_borrow().ok()?, cpu.regs.get(argument))?;
    Some(cpu.put(dst, item))
}

/// What a tuple, a map, a string or a small predefined func gives for an argument that owns nothing.
#[inline(always)]
pub fn item(subject: &Value, argument: &Value) -> Option<Value> {
    match (subject, argument) {
        (Value::Tuple(tuple), &Value::Int(index)) => tuple.get(index)?.quick_clone(),
        (Value::Set(map), &Value::Short(key)) => map.quick_image_of_string(key),
        (Value::Set(map), _) => map.quick_image(argument),
        (Value::Predefined(func), _) => builtins::take_shortcut(func.shortcut?, from_ref(argument)),
        (_, &Value::Int(index)) => {
            subject.quick_element(usize::try_from(index).ok()?.checked_sub(1)?)
        }
        _ => None,
    }
}

#[inline(always)]
pub fn item_of_register(cpu: &mut Cpu, dst: Reg, subject: Reg, argument: Reg) -> Option<Flow> {
    let subject =
        Some(cpu.regs.get(subject)).filter(|value| !subject.is_last() || value.is_plain())?;
    item(subject, cpu.regs.get(argument)).map(|item| cpu.put(dst, item))
}

/// A small predefined func of two arguments, in `window` or else in this global.
#[inline(always)]
pub fn shortcut(
    cpu: &mut Cpu,
    dst: Reg,
    window: Reg,
    global: Option<Reg>,
    count: usize,
) -> Option<Flow> {
    let func =
        global.map_or_else(|| cpu.regs.get(window), |global| cpu.context.globals.get(global));
    let (Value::Predefined(func), 2) = (func, count) else { return None };
    builtins::take_shortcut(func.shortcut?, cpu.regs.run(window.plus(1), 2))
        .map(|result| cpu.put(dst, result))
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
    let result = match value {
        Value::Predefined(func) => {
            forget(value);
            builtins::call(cpu.context.world, func, from_ref(cpu.regs.get(argument)))?
        }
        Value::Func(_) | Value::Patched(_) => {
            let argument = cpu.regs.fetch(argument);
            cpu.regs.fill(window, value);
            cpu.regs.set(window.plus(1), argument);
            return Ok(call(cpu, dst, window, 1).unwrap_or_else(|| {
                cpu.slowly(|machine, world| machine.call(world, dst, window, 1))
            }));
        }
        _ => {
            cpu.regs.fill(window, value);
            return collections::point(
                cpu.regs.lend(),
                dst,
                window,
                argument,
                cpu.context.world.rules,
            )
            .map(|()| Flow::Next);
        }
    };
    cpu.regs.done(argument);
    Ok(cpu.put(dst, result))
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
