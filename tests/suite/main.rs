//! Tests that drive the built commands.

mod imports;
mod support;
