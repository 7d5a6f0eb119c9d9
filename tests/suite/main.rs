//! Tests that drive the built commands.
