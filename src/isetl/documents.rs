//! The texts that are built into the program.

use crate::engine::{Document, documents};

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

#[cfg(test)]
mod tests {
    use crate::engine::{Language, help};
    use crate::isetl::Isetl;

    #[test]
    fn every_word_and_operator_has_a_topic() {
        let profile = Isetl.profile();
        let operators = "+ - * / ** # = /= < <= > >= ? % @ . .. := -> ~ | $".split(' ');
        let extensions = ["calc", "name", "elementof", "setof"];
        let words = (profile.words)().into_iter().chain(operators).chain(extensions);
        let usages: Vec<_> = help::topics(profile).into_iter().flat_map(|t| t.usages).collect();
        let shown = |word: &str| usages.iter().any(|usage| usage.contains(word));
        let explained = |word: &&str| shown(word) && help::lookup(profile, word).is_some();
        assert_eq!(words.filter(|word| !explained(word)).collect::<Vec<_>>(), [""; 0]);
    }
}
