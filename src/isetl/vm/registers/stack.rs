//! The one array of values, in which the globals and every frame's registers lie.

use std::marker::PhantomData;

use super::Registers;
use crate::isetl::code::Reg;
use crate::isetl::syntax::Symbol;
use crate::isetl::value::Value;
use crate::limits::{self, Stop};

const INITIAL_REGISTERS: usize = 1024;

/// The globals, highest first, and then the frames.
pub struct Stack {
    values: Vec<Value>,
    /// Where register 0 of the outermost frame is.
    origin: usize,
    /// How far above that the running frame's is.
    base: usize,
}

impl Default for Stack {
    fn default() -> Self {
        Self { values: vec![Value::Om; INITIAL_REGISTERS], origin: 1, base: 0 }
    }
}

impl Stack {
    pub fn provide_globals(&mut self, count: usize) {
        if count >= self.origin {
            let added = count.max(self.origin);
            self.values.splice(0..0, std::iter::repeat_n(Value::Om, added));
            self.origin += added;
        }
    }

    /// Makes sure that the running frame has this many registers.
    pub fn provide_registers(&mut self, count: usize) -> Result<(), Stop> {
        let needed = self.origin + self.base + count;
        if needed > self.values.len() {
            let len = needed.max(self.values.len() + self.values.len() / 2);
            limits::reserve(len * size_of::<Value>())?;
            self.values.reserve_exact(len - self.values.len());
            self.values.resize(len, Value::Om);
        }
        Ok(())
    }

    /// Gives back what a deep recursion took. No frame may be active.
    pub fn shrink(&mut self) {
        if self.values.len() > self.origin + 64 * INITIAL_REGISTERS {
            self.values.truncate(self.origin + INITIAL_REGISTERS);
            self.values.shrink_to_fit();
        }
    }

    pub fn base(&self) -> usize {
        self.base
    }

    pub fn shift(&mut self, by: isize) {
        self.base = self.base.strict_add_signed(by);
    }

    pub fn register(&self, base: usize, register: Reg) -> &Value {
        &self.values[(self.origin + base).wrapping_add_signed(register.index())]
    }

    pub fn global(&self, symbol: Symbol) -> &Value {
        let slot = self.origin.checked_add_signed(Reg::global(symbol).index());
        slot.map_or(const { &Value::Om }, |slot| &self.values[slot])
    }

    /// Empties a register of the running frame, and all above it.
    pub fn clear_from(&mut self, first: Reg) {
        let first = (self.origin + self.base).wrapping_add_signed(first.index());
        self.values.iter_mut().skip(first).for_each(|slot| slot.set(Value::Om));
    }

    #[inline(always)]
    fn at<'a>(&mut self, base: usize) -> Registers<'a> {
        let start = self.values.as_mut_ptr();
        Registers {
            zero: start.wrapping_add(self.origin + base),
            #[cfg(debug_assertions)]
            bounds: (start, start.wrapping_add(self.values.len())),
            borrow: PhantomData,
        }
    }

    #[inline(always)]
    pub fn registers(&mut self) -> Registers<'_> {
        self.at(self.base)
    }

    #[inline(always)]
    pub fn globals(&mut self) -> Registers<'_> {
        self.at(0)
    }

    /// For the handlers, which keep the running frame in a machine register.
    #[inline(always)]
    pub fn check_out(&mut self) -> Registers<'static> {
        self.at(self.base)
    }

    #[inline(always)]
    pub fn check_in(&mut self, registers: &Registers) {
        self.base = (registers.zero.addr() - self.at(0).zero.addr()) / size_of::<Value>();
    }

    /// The globals, and the address that no frame may pass, under the same rule.
    #[inline(always)]
    pub fn check_out_globals(&mut self) -> (Registers<'static>, usize) {
        (self.at(0), self.values.as_ptr_range().end.addr())
    }
}
