//! The meeting point of languages and front ends.
//!
//! A [`Language`] runs a session and never touches a terminal. A [`Host`] gives it lines and takes
//! its text and drawings, and never looks inside it.

mod access;
mod bounded;
mod completion;
mod diagnostic;
pub mod help;
mod host;
mod inspect;
mod language;
mod lines;
mod sink;
mod spelling;
#[cfg(test)]
pub mod testing;
pub mod thread;
mod view;

pub use access::{Access, shell_command};
pub use bounded::{Bounds, Ending, SESSION_STACK};
pub use completion::{Completion, complete, complete_path};
pub use diagnostic::{Diagnostic, Origin, Place};
pub use host::{Host, Input, Pick, Prompt, Tone, Waiting};
pub use inspect::{Inspect, Scope, Variable};
pub(crate) use language::documents;
pub use language::{Document, Language, Profile, Settings, prompt_among};
pub use lines::{FileLines, Lines, NextLine};
pub use sink::{Pieces, Preview, Sink};
pub use spelling::nearest_name;
pub use view::{Tree, View};
