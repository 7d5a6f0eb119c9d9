//! IFP, the Illinois dialect of Backus's FP.
//!
//! `syntax` reads commands and `session` carries them out. `library` says what names mean, and
//! `eval` applies functions to the objects of `value`.

mod builtins;
mod eval;
mod failure;
mod function_text;
mod library;
mod output;
mod representation;
mod session;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

use std::ops::Range;

use crate::engine::{Host, Language, Profile, Settings, documents, prompt_among};
use session::Session;
use syntax::{COMMANDS, KEYWORDS};

const PROMPT: &str = "ifp> ";
const CONTINUATION_PROMPT: &str = "...> ";

static PROFILE: Profile = Profile {
    name: "IFP",
    command: "ifp",
    extensions: &["ifp"],
    syntax: include_str!("../../assets/syntaxes/ifp.sublime-syntax"),
    words,
    name_characters: "_",
    quotes: "\"'",
    line_comment: None,
    help: documents!("docs/": "IFP" => "ifp.md"),
    examples: documents!("assets/examples/ifp/":
        "A first look" => "tour.ifp",
        "Number theory" => "numbers.ifp",
        "Matrices" => "matrices.ifp",
        "Sorting and words" => "words.ifp",
        "Functions as objects" => "calculus.ifp",
    ),
};

fn words() -> Vec<&'static str> {
    let functions = builtins::all().map(|(_, builtin)| builtin.name);
    [KEYWORDS, COMMANDS, &["FROM", "IMPORT"]].concat().into_iter().chain(functions).collect()
}

pub struct Ifp;

impl Language for Ifp {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn run(&self, settings: &Settings, host: &mut dyn Host) {
        Session::new(settings, host).run();
    }

    fn prompt_length(&self, line: &str) -> usize {
        prompt_among(&[PROMPT, CONTINUATION_PROMPT], line)
    }

    fn statement_at(&self, text: &str, line: usize) -> Range<usize> {
        syntax::layout::statement_at(text, line)
    }

    fn opens_block(&self, line: &str) -> bool {
        syntax::layout::opens_block(line)
    }

    fn closes_block(&self, line: &str) -> bool {
        syntax::layout::closes_block(line)
    }
}
