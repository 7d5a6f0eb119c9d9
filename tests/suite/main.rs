//! Tests that drive the built commands.

mod ifp;
mod imports;
mod support;
