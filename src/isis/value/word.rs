//! A small value kept in a whole machine word.
//!
//! When every variant of a `Value` holds one word, the compiler passes it in two registers. With
//! payloads of mixed sizes it copies through memory instead, and the interpreter is far slower.

use std::marker::PhantomData;

#[derive(Clone, Copy)]
pub struct Word<T>(u64, PhantomData<T>);

impl Word<bool> {
    #[inline(always)]
    pub const fn new(truth: bool) -> Self {
        Self(truth as u64, PhantomData)
    }

    #[inline(always)]
    pub fn get(self) -> bool {
        self.0 != 0
    }
}

impl Word<i32> {
    #[inline(always)]
    pub const fn new(integer: i32) -> Self {
        Self(integer as u32 as u64, PhantomData)
    }

    #[inline(always)]
    pub fn get(self) -> i32 {
        self.0 as i32
    }
}

impl Word<f64> {
    #[inline(always)]
    pub const fn new(real: f64) -> Self {
        Self(real.to_bits(), PhantomData)
    }

    #[inline(always)]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}
