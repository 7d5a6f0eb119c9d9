//! Calls in general, the making of closures, and the other ops too rare for a handler each.

use std::rc::Rc;

use super::registers::{Pc, Registers};
use super::{Frame, MAX_CALL_DEPTH, Machine, collections};
use crate::isetl::builtins;
use crate::isetl::code::{CurrentLine, Location, Op, Reg};
use crate::isetl::ops::{self, iterate, select};
use crate::isetl::value::{Cell, Closure, Failure, Outcome, Predefined, Routine, Value};
use crate::isetl::world::World;
use crate::limits;

/// Applies `window` to the `count` registers after it, unless a user's func must run. If one must,
/// gives true and leaves it in `window`.
#[inline(never)]
pub(super) fn apply(
    mut regs: Registers,
    world: &mut World,
    dst: Reg,
    window: Reg,
    count: usize,
) -> Outcome<bool> {
    let arguments = regs.run(window.plus(1), count);
    let result = match regs.get(window) {
        Value::Func(_) => return Ok(true),
        Value::Patched(patched) => match patched.stored(arguments, world.rules.origin) {
            Some(stored) => stored,
            None => {
                regs.set(window, Value::Func(patched.closure.clone()));
                return Ok(true);
            }
        },
        &Value::Predefined(func) => builtins::call(world, func, arguments)?,
        other => select::point(other, arguments, world.rules)?,
    };
    regs.release(window, count + 1);
    regs.set(dst, result);
    Ok(false)
}

/// The same for a predefined func of one argument, which may stay in its variable.
#[inline(never)]
pub(super) fn predefined(
    mut regs: Registers,
    world: &mut World,
    func: &Predefined,
    dst: Reg,
    argument: Reg,
) -> Outcome<()> {
    let result = builtins::call(world, func, regs.run(argument, 1))?;
    regs.done(argument);
    regs.set(dst, result);
    Ok(())
}

impl Machine {
    /// As [`apply`], but a user's func is also started.
    pub(super) fn call(
        &mut self,
        world: &mut World,
        dst: Reg,
        window: Reg,
        count: usize,
    ) -> Outcome<()> {
        let enters = apply(self.stack.registers(), world, dst, window, count)?;
        if enters { self.enter(dst, window, count) } else { Ok(()) }
    }

    #[inline(never)]
    pub(super) fn enter(&mut self, dst: Reg, window: Reg, given: usize) -> Outcome<()> {
        limits::poll()?;
        let Value::Func(closure) = self.register(window) else { return Ok(()) };
        let routine = &closure.routine;
        let (required, most) = (routine.required, routine.parameters.len());
        if !(required..=most).contains(&given) {
            return Err(Failure::Arity { given, required, most }.into());
        }
        let code = routine.hooked.as_ref().filter(|_| self.hooked).unwrap_or(&routine.code);
        let (start, size, shift) = (Pc::start_of(code), code.frame_size, window.index() + 1);
        self.make_room(shift as usize + size)?;
        self.stack.registers().run_mut(window.plus(1 + given), most - given).fill(Value::Om);
        self.frames.push(Frame { resume: self.pc, window, dst, line: CurrentLine::Inherited });
        self.stack.shift(shift);
        self.pc = start;
        Ok(())
    }

    /// Room for one more frame, and this many registers from the running frame's first.
    pub(super) fn make_room(&mut self, registers: usize) -> Outcome<()> {
        let depth = self.frames.len();
        if depth == self.frames.capacity() {
            let more = (depth / 2).max(64).min(MAX_CALL_DEPTH.saturating_sub(depth));
            if more == 0
                || (depth > 0 && limits::reserve((depth + more) * size_of::<Frame>()).is_err())
            {
                return Err(Failure::StackOverflow.into());
            }
            self.frames.reserve_exact(more);
        }
        self.stack.provide_registers(registers).map_err(|_| Failure::StackOverflow.into())
    }

    pub fn new_closure(&mut self, routine: Rc<Routine>, cells: Vec<Rc<Cell>>) -> Outcome {
        self.funcs += u64::from(routine.is_func());
        Ok(Value::Func(Closure::new(routine, self.funcs, cells)?))
    }

    /// The cell of a variable that has one, or a new cell with the value of a register.
    pub fn cell_at(&mut self, location: Location) -> Rc<Cell> {
        let value = match location {
            Location::Capture(index) => {
                return self.stack.registers().capture(index).clone();
            }
            Location::Global(symbol) => self.global(symbol).clone(),
            Location::Register(register) | Location::Cell(register) => self.fetch(register),
        };
        match value {
            Value::Cell(cell) => cell,
            value => self.collector.new_cell(value),
        }
    }

    #[inline(never)]
    pub(super) fn rare(&mut self, world: &mut World) -> Outcome<()> {
        let mut regs = self.stack.registers();
        match self.pc.previous() {
            Op::NewAtom { dst } => {
                self.atoms += 1;
                regs.set(dst, Value::Atom(self.atoms));
            }
            Op::NewCell { variable } => {
                let cell = self.collector.new_cell(regs.fetch(variable.last()));
                regs.set(variable, Value::Cell(cell));
            }
            Op::Closure { dst, func } => {
                let site = &regs.code(self.pc).funcs[func as usize];
                let cells = site.cells.iter().map(|&location| self.cell_at(location)).collect();
                let closure = self.new_closure(site.routine.clone(), cells)?;
                self.put(dst, closure);
            }
            Op::CallForLoop { dst, window, count } => {
                let count = count as usize;
                let Some(mut subsets) =
                    builtins::subsets_of(regs.get(window), regs.run(window.plus(1), count))
                else {
                    return self.call(world, dst, window, count);
                };
                regs.release(window, count + 1);
                regs.set(dst, Value::cursor(move || subsets.next()));
            }
            Op::Range { usage, dst, first, count } => {
                collections::range(regs, usage, dst, first, count as usize, world.rules)?;
            }
            Op::StartPairs { images, state } => iterate::start_pairs(regs.state(state), images)?,
            Op::StartReduce { state } => iterate::start(regs.state(state)).map_err(|_| {
                Failure::Take("Anonymous from Anonymous".into(), regs.get(state).clone())
            })?,
            Op::Reduce { op, total, state } => {
                let mut value = regs.fetch(total.last());
                ops::reduce(op, &mut value, regs.state(state), world.rules)?;
                regs.set(total, value);
            }
            _ => unreachable!("the other ops have other handlers"),
        }
        Ok(())
    }
}
