//! The quick ways of the commonest ops. All are inlined into their handlers, and call nothing
//! but the real functions.

pub mod arithmetic;
pub mod calls;
pub mod compare;
pub mod data;
pub mod indexing;
pub mod loops;
