//! Tests that drive the built commands.

mod cases;
mod check;
mod command_line;
mod docs;
#[cfg(unix)]
mod editor;
mod graphics;
mod ifp;
mod imports;
mod isetl_examples;
mod isetl_session;
mod line_editor;
mod marking;
mod piped;
mod plot;
mod support;
