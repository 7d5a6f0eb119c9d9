//! Tests that drive the built commands.

mod cases;
mod check;
mod docs;
mod ifp;
mod imports;
mod line_editor;
mod piped;
mod support;
