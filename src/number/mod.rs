//! Integers, rationals and floats, and their text, for all three languages.
//!
//! The arithmetic is num-bigint's. What is added here is that no operation outlasts Ctrl-C or
//! passes the memory limit, and a gcd quick enough for long sums of fractions.

pub mod float;
mod gcd;
pub mod integer;
mod pieces;
mod rational;
#[cfg(test)]
mod tests;

pub use rational::Rational;
