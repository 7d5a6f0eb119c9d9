//! The texts that are built into the program.

use crate::engine::Document;

macro_rules! documents {
    ($folder:literal: $($title:literal => $file:literal,)*) => {
        &[$(Document { title: $title, text: include_str!(concat!("../../", $folder, $file)) }),*]
    };
}

pub const HELP: &[Document] = documents!("docs/":
    "ISETL" => "isetl.md",
    "Predefined funcs" => "isetl-functions.md",
    "The session" => "isetl-directives.md",
    "Graphics" => "graphics.md",
    "Extensions" => "isetl-extensions.md",
);

pub const EXAMPLES: &[Document] = documents!("assets/examples/isetl/":
    "A tour of the editor" => "tour.stl",
    "Logic" => "logic.stl",
    "Sets" => "sets.stl",
    "Relations" => "relations.stl",
    "Induction" => "induction.stl",
    "Groups" => "groups.stl",
    "Number theory" => "number-theory.stl",
    "Limits" => "limits.stl",
    "Riemann sums" => "riemann-sums.stl",
);

/// What `!include NAME` reads when there is no such file.
pub const LIBRARY: &[Document] = documents!("assets/library/": "plot" => "plot.stl",);
