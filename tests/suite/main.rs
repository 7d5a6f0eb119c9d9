//! Tests that drive the built commands.

mod cases;
mod docs;
mod ifp;
mod imports;
mod support;
