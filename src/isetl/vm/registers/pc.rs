//! Unchecked access to the code: the program counter, and the tags of ops.

use std::ptr;

use crate::isetl::code::Op;
use crate::isetl::value::{Code, Entry, Routine};

/// The address of the next op.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Pc(*const Op);

static HALT: [Op; 2] = [Op::Halt; 2];

/// Where a call that the session began returns to.
impl Default for Pc {
    fn default() -> Self {
        Self(HALT.as_ptr().wrapping_add(1))
    }
}

impl Pc {
    #[inline(always)]
    pub fn start_of(code: &Code) -> Self {
        Self(code.ops.as_ptr())
    }

    #[inline(always)]
    pub fn at_entry(entry: Entry) -> Self {
        Self(entry.ops)
    }

    /// The reference must not outlast the call.
    #[inline(always)]
    pub fn advance<'c>(&mut self) -> &'c Op {
        // SAFETY: the address is within live code, by the parent module's second invariant.
        unsafe {
            let op = &*self.0;
            self.0 = self.0.add(1);
            op
        }
    }

    /// The op that was passed last.
    #[inline(always)]
    pub fn previous(self) -> Op {
        *Self(self.0.wrapping_sub(1)).advance()
    }

    #[inline(always)]
    pub fn jump(&mut self, by: i32) {
        self.0 = self.0.wrapping_offset(by as isize);
    }

    #[inline(always)]
    pub fn code_in(self, routine: &Routine) -> &Code {
        match &routine.hooked {
            Some(hooked) if self.index_in(hooked) < hooked.ops.len() => hooked,
            _ => &routine.code,
        }
    }

    #[inline(always)]
    pub fn index_in(self, code: &Code) -> usize {
        self.0.addr().wrapping_sub(code.ops.as_ptr().addr()) / size_of::<Op>()
    }
}

impl Op {
    #[inline(always)]
    pub const fn tag(&self) -> usize {
        // SAFETY: an enum with `repr(u8)` starts with its tag.
        unsafe { *ptr::from_ref(self).cast::<u8>() as usize }
    }

    /// Some op with this tag, if there is one.
    pub const fn with_tag(tag: u8) -> Option<Self> {
        let mut bytes = [0; size_of::<Self>()];
        bytes[0] = tag;
        // SAFETY: `Halt` is the last variant, and zero is a valid value of every field. This runs
        // while compiling, where an invalid value is an error.
        if tag as usize <= Self::Halt.tag() {
            Some(unsafe { std::mem::transmute::<[u8; 16], Self>(bytes) })
        } else {
            None
        }
    }
}

/// A handler is only reached through the tag of an op that it matches.
#[inline(always)]
pub fn wrong_handler() -> ! {
    // SAFETY: the table of handlers is built from the very patterns that they test.
    unsafe { std::hint::unreachable_unchecked() }
}
