//! The machine's memory, and the unchecked access to it that makes the handlers fast.
//!
//! Invariants, which debug builds check where they can:
//! - An op names only registers below its code's `frame_size`, register -1, and globals that were
//!   provided. A call makes room for `frame_size` registers before its first op.
//! - Jumps stay within their code, whose last op never runs. The closure in register -1 keeps that
//!   code alive, and no op writes there.
//! - A [`Registers`] is dropped, or got anew, before the stack is used in any other way.
#![allow(unsafe_code)]

mod pc;
mod stack;

use std::marker::PhantomData;
use std::mem::{forget, replace};
use std::ptr;
use std::rc::Rc;

pub use pc::{Pc, wrong_handler};
pub use stack::Stack;

use crate::isetl::code::Reg;
use crate::isetl::ops::iterate::State;
use crate::isetl::value::{Cell, Closure, Code, Value};

/// The registers of one frame.
pub struct Registers<'a> {
    zero: *mut Value,
    #[cfg(debug_assertions)]
    bounds: (*mut Value, *mut Value),
    borrow: PhantomData<&'a mut Value>,
}

/// As `push`, but fails where that would grow the vector.
#[inline(always)]
pub fn push_within_capacity<T>(items: &mut Vec<T>, item: T) -> Option<()> {
    let len = items.len();
    items.spare_capacity_mut().first_mut()?.write(item);
    // SAFETY: the slot after the last exists, and has just been written.
    unsafe { items.set_len(len + 1) };
    Some(())
}

impl Registers<'_> {
    #[inline(always)]
    fn address(&self, words: isize, count: usize) -> *mut Value {
        let slot = self.zero.wrapping_byte_offset(words * (size_of::<Value>() as isize / 2));
        #[cfg(debug_assertions)]
        assert!(count == 0 || (self.bounds.0 <= slot && slot.wrapping_add(count) <= self.bounds.1));
        let _ = count;
        slot
    }

    #[inline(always)]
    fn slots(&self, first: Reg, count: usize) -> *mut Value {
        let slot = self.address(first.words(), count);
        // SAFETY: it is within the stack. Saying so spares a test wherever it becomes an `Option`.
        unsafe { std::hint::assert_unchecked(!slot.is_null()) };
        slot
    }

    #[inline(always)]
    pub fn target(&mut self, register: Reg) -> &mut Value {
        // SAFETY: the register exists, by the first invariant.
        unsafe { &mut *self.address(register.target_words(), 1) }
    }

    /// For a call that is not inlined, so that this stays in a machine register.
    #[inline(always)]
    pub fn lend(&mut self) -> Registers<'_> {
        Registers { borrow: PhantomData, ..*self }
    }

    /// Moves to the frame whose closure is in `window`.
    #[inline(always)]
    pub fn enter(&mut self, window: Reg) {
        self.zero = self.address(window.target_words() + 2, 0);
    }

    #[inline(always)]
    pub fn leave(&mut self, window: Reg) {
        self.zero = self.address(-window.target_words() - 2, 0);
    }

    /// Whether a frame of this size after `window` would end by the address `end`.
    #[inline(always)]
    pub fn has_room(&self, window: Reg, size: usize, end: usize) -> bool {
        self.address(window.target_words() + 2, 0).wrapping_add(size).addr() <= end
    }

    #[inline(always)]
    pub fn get(&self, register: Reg) -> &Value {
        // SAFETY: the register exists, by the first invariant.
        unsafe { &*self.slots(register, 1) }
    }

    #[inline(always)]
    pub fn get_mut(&mut self, register: Reg) -> &mut Value {
        // SAFETY: as in `get`.
        unsafe { &mut *self.slots(register, 1) }
    }

    #[inline(always)]
    pub fn run(&self, first: Reg, count: usize) -> &[Value] {
        // SAFETY: as in `get`.
        unsafe { std::slice::from_raw_parts(self.slots(first, count), count) }
    }

    #[inline(always)]
    pub fn run_mut(&mut self, first: Reg, count: usize) -> &mut [Value] {
        // SAFETY: as in `get`.
        unsafe { std::slice::from_raw_parts_mut(self.slots(first, count), count) }
    }

    #[inline(always)]
    pub fn state(&mut self, first: Reg) -> &mut State {
        // SAFETY: as in `get`.
        unsafe { &mut *self.slots(first, 3).cast() }
    }

    /// Two registers, unless they are one.
    #[inline(always)]
    pub fn two(&mut self, a: Reg, b: Reg) -> Option<(&mut Value, &mut Value)> {
        let (a, b) = (self.slots(a, 1), self.slots(b, 1));
        // SAFETY: as in `get`, and they differ.
        (a != b).then(|| unsafe { (&mut *a, &mut *b) })
    }

    /// A loop's state and its variable.
    #[inline(always)]
    pub fn state_and(&mut self, state: Reg, variable: Reg) -> (&mut State, &mut Value) {
        debug_assert!(!(0..3).contains(&(variable.index() - state.index())));
        // SAFETY: as in `get`, and the compiler gives the variable a register of its own.
        unsafe {
            (
                &mut *self.address(state.target_words(), 3).cast(),
                &mut *self.address(variable.target_words(), 1),
            )
        }
    }

    /// Sets a register, and gives back its old value if dropping that takes more than a count.
    #[inline(always)]
    pub fn exchange(&mut self, register: Reg, value: Value) -> Option<Value> {
        let slot = self.target(register);
        if slot.is_plain() {
            forget(replace(slot, value));
            return None;
        }
        std::hint::cold_path();
        replace(slot, value).quick_drop()
    }

    #[inline(always)]
    pub fn set(&mut self, register: Reg, value: Value) {
        if let Some(old) = self.exchange(register, value) {
            old.discard();
        }
    }

    /// Fails if the register owns something. The float never passes through an integer register.
    #[inline(always)]
    pub fn try_set_float(&mut self, register: Reg, x: f64) -> bool {
        let slot = self.target(register);
        if !slot.is_plain() {
            return false;
        }
        forget(replace(slot, Value::from(0.0)));
        if let Value::Float(real) = slot {
            // SAFETY: a `Real` is any eight bytes. Being volatile, this store is not merged with
            // that of an integer result.
            unsafe { ptr::from_mut(real).cast::<f64>().write_volatile(x) };
        }
        true
    }

    /// Sets a register that is not in use, and so owns nothing.
    #[inline(always)]
    pub fn fill(&mut self, register: Reg, value: Value) {
        debug_assert!(self.get(register).is_plain());
        forget(replace(self.target(register), value));
    }

    /// Moves the value out if this is its last use, and copies it otherwise.
    #[inline(always)]
    pub fn fetch(&mut self, register: Reg) -> Value {
        let slot = self.get_mut(register);
        if register.is_last() { slot.take() } else { slot.clone() }
    }

    /// Lets go of the value if this was its last use.
    #[inline(always)]
    pub fn done(&mut self, register: Reg) {
        if register.is_last() {
            self.release(register, 1);
        }
    }

    /// The same, unless that takes a call.
    #[inline(always)]
    pub fn quick_done(&mut self, register: Reg) -> Option<()> {
        if register.is_last() { self.get_mut(register).quick_empty() } else { Some(()) }
    }

    /// Lets go of whatever a run of registers owns.
    #[inline(always)]
    pub fn release(&mut self, first: Reg, count: usize) {
        for slot in self.run_mut(first, count) {
            if !slot.is_plain() {
                slot.set(Value::Om);
            }
        }
    }

    #[inline(always)]
    pub fn cell(&self, register: Reg) -> &Cell {
        match self.get(register) {
            Value::Cell(cell) => cell,
            _ => unreachable!("the variable was given a cell when it was declared"),
        }
    }

    #[inline(always)]
    fn closure(&self) -> &Closure {
        match self.get(Reg::CLOSURE) {
            Value::Func(closure) => closure,
            _ => unreachable!("every frame has its closure"),
        }
    }

    /// The reference must not outlast the call.
    #[inline(always)]
    pub fn capture<'c>(&self, index: u32) -> &'c Rc<Cell> {
        // SAFETY: the closure lives until the call returns, by the second invariant.
        unsafe { &*ptr::from_ref(&self.closure().cells()[index as usize]) }
    }

    /// The reference must not outlast the call.
    #[inline(always)]
    pub fn code<'c>(&self, pc: Pc) -> &'c Code {
        // SAFETY: as in `capture`.
        unsafe { &*ptr::from_ref(pc.code_in(&self.closure().routine)) }
    }
}
