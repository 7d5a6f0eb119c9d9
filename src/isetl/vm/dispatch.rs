//! Threaded dispatch: each op has a handler, whose last act is to call the next op's.
//!
//! The optimiser makes those calls jumps, so the state stays in machine registers, and each handler
//! gets registers of its own choosing. Nothing depends on the optimiser: after some jumps, the
//! chain of handlers returns to [`Machine::run`], which is also where an interrupt is noticed.

use std::hint::cold_path;

use super::handlers::HANDLERS;
use super::registers::{Pc, Registers};
use super::{Machine, Pause};
use crate::isetl::code::Reg;
use crate::isetl::value::{Fault, Outcome, Value};
use crate::isetl::world::World;
use crate::limits::{self, Signal};

/// The jumps, calls, returns and general ops in one chain. The compiler keeps straight runs short.
const FUEL: u32 = if UNOPTIMISED { 4 } else { 128 };

/// Frames are then large and no call becomes a jump, so every op spends fuel.
const UNOPTIMISED: bool = cfg!(debug_assertions);

/// What handlers share, besides what travels in machine registers.
pub struct Context<'m, 'w> {
    pub machine: &'m mut Machine,
    pub world: &'m mut World<'w>,
    pub globals: Registers<'static>,
    /// The address that no frame may pass. 0 sends every call the slow way, which knows hooks.
    pub end: usize,
    signal: Signal,
    fuel: u32,
    /// The chain ended at a jump, call or return, and so not halfway through `[a, b] := [b, a]`.
    may_stop: bool,
    outcome: Option<Outcome<Pause>>,
}

pub type Handler = fn(Pc, Registers<'static>, &mut Context);

/// The arguments of a handler. It is never passed whole, or they would go through memory.
pub struct Cpu<'c, 'm, 'w> {
    /// Already past the op.
    pub pc: Pc,
    pub regs: Registers<'static>,
    pub context: &'c mut Context<'m, 'w>,
}

/// What is left to do after an op.
pub enum Flow {
    Next,
    /// Drop this value, which was a last owner.
    Drop(Value),
    Jump(i32),
    /// Count a call or a return, and drop this value if there is one.
    Moved(Option<Value>),
    Pause(Pause),
    Fail(Fault),
}

impl Flow {
    #[inline(always)]
    pub fn dropping(value: Option<Value>) -> Self {
        match value {
            Some(value) => Self::Drop(value),
            None => Self::Next,
        }
    }

    #[inline(always)]
    pub fn jump_if(condition: bool, by: i32) -> Self {
        if condition { Self::Jump(by) } else { Self::Next }
    }
}

impl From<Outcome<()>> for Flow {
    #[inline(always)]
    fn from(outcome: Outcome<()>) -> Self {
        outcome.map_or_else(Self::Fail, |()| Self::Next)
    }
}

impl From<Outcome<Self>> for Flow {
    #[inline(always)]
    fn from(outcome: Outcome<Self>) -> Self {
        outcome.unwrap_or_else(Self::Fail)
    }
}

impl Context<'_, '_> {
    #[inline(always)]
    fn check_out(&mut self) -> (Pc, Registers<'static>) {
        let machine = &mut *self.machine;
        (self.globals, self.end) = machine.stack.check_out_globals();
        if machine.hooked {
            self.end = 0;
        }
        (machine.pc, machine.stack.check_out())
    }

    #[inline(always)]
    fn check_in(&mut self, pc: Pc, regs: &Registers) {
        self.machine.pc = pc;
        self.machine.stack.check_in(regs);
    }
}

impl Cpu<'_, '_, '_> {
    /// Sets a register without calling anything.
    #[inline(always)]
    pub fn put(&mut self, dst: Reg, value: Value) -> Flow {
        Flow::dropping(self.regs.exchange(dst, value))
    }

    /// Runs a method that may use the whole machine, and move its registers.
    #[inline(always)]
    pub fn slowly(&mut self, work: impl FnOnce(&mut Machine, &mut World) -> Outcome<()>) -> Flow {
        self.context.check_in(self.pc, &self.regs);
        let outcome = work(self.context.machine, self.context.world);
        (self.pc, self.regs) = self.context.check_out();
        outcome.map_or_else(Flow::Fail, |()| Flow::Next)
    }

    #[inline(always)]
    fn dispatch(mut self) {
        HANDLERS[self.pc.advance().tag()](self.pc, self.regs, self.context);
    }

    #[inline(always)]
    fn spend_fuel(self, may_stop: bool) {
        self.context.fuel -= 1;
        if self.context.fuel == 0 {
            cold_path();
            self.context.may_stop = may_stop;
            return self.context.check_in(self.pc, &self.regs);
        }
        self.dispatch();
    }

    #[inline(always)]
    pub fn go(self, flow: Flow) {
        self.follow(flow, false);
    }

    #[inline(always)]
    fn follow(mut self, flow: Flow, always_spends: bool) {
        match flow {
            Flow::Next if always_spends || UNOPTIMISED => self.spend_fuel(false),
            Flow::Next => self.dispatch(),
            Flow::Jump(by) => {
                self.pc.jump(by);
                self.spend_fuel(true);
            }
            Flow::Moved(None) => self.spend_fuel(true),
            Flow::Drop(value) | Flow::Moved(Some(value)) => {
                drop_then_go(self.pc, self.regs, self.context, value)
            }
            Flow::Pause(pause) => stop(self.pc, self.regs, self.context, Ok(pause)),
            Flow::Fail(fault) => fail(self.pc, self.regs, self.context, fault),
        }
    }

    /// After an op that may have taken long, or much memory, or left a native frame behind.
    #[inline(always)]
    pub fn go_heedfully(self, flow: Flow) {
        if self.context.signal.is_raised() {
            cold_path();
            self.context.fuel = 1;
        }
        self.follow(flow, true);
    }
}

#[inline(never)]
fn drop_then_go(pc: Pc, regs: Registers<'static>, context: &mut Context, value: Value) {
    value.discard();
    Cpu { pc, regs, context }.spend_fuel(false);
}

#[cold]
#[inline(never)]
fn fail(pc: Pc, regs: Registers<'static>, context: &mut Context, fault: Fault) {
    stop(pc, regs, context, Err(fault));
}

#[inline(always)]
fn stop(pc: Pc, regs: Registers<'static>, context: &mut Context, outcome: Outcome<Pause>) {
    context.check_in(pc, &regs);
    context.outcome = Some(outcome);
}

impl Machine {
    /// Runs until the call begun last returns, or the session is needed.
    pub fn run(&mut self, world: &mut World) -> Outcome<Pause> {
        let (globals, end) = self.stack.check_out_globals();
        let mut context = Context {
            machine: self,
            world,
            globals,
            end,
            signal: limits::signal(),
            fuel: 0,
            may_stop: true,
            outcome: None,
        };
        loop {
            if context.may_stop {
                limits::poll()?;
            }
            context.fuel = if context.signal.is_raised() { 1 } else { FUEL };
            let (mut pc, regs) = context.check_out();
            HANDLERS[pc.advance().tag()](pc, regs, &mut context);
            if let Some(outcome) = context.outcome.take() {
                return outcome;
            }
        }
    }
}
