//! Tests that drive the built commands.

mod support;
