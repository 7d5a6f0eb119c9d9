//! The texts that are built into the program.

use crate::engine::Document;

pub const HELP: &[Document] = &[
    Document { title: "ISETL", text: include_str!("../../docs/isetl.md") },
    Document { title: "Predefined funcs", text: include_str!("../../docs/isetl-functions.md") },
    Document { title: "The session", text: include_str!("../../docs/isetl-directives.md") },
];

pub const EXAMPLES: &[Document] = &[];

/// What `!include NAME` reads when there is no such file.
pub const LIBRARY: &[Document] =
    &[Document { title: "plot", text: include_str!("../../assets/library/plot.stl") }];
