//! Tests that drive the built commands.

mod cases;
mod check;
mod docs;
mod graphics;
mod ifp;
mod imports;
mod isetl_examples;
mod line_editor;
mod piped;
mod plot;
mod support;
