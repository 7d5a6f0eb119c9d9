//! File names as they are typed: listing what fits, and `~` for the home folder.

use std::path::PathBuf;

use crate::engine::{Completion, complete_path};

/// The path that a typed name means.
pub fn expand(typed: &str) -> PathBuf {
    match (typed.strip_prefix("~/").or((typed == "~").then_some("")), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => typed.into(),
    }
}

/// The paths that go on from `typed`.
pub fn starting_with(typed: &str) -> Option<Completion> {
    complete_path(expand(typed).to_str()?)
}
