//! The full-screen editor.

mod journal;
