//! Isis: a small Lisp-like language of lists, closures and timelines.
//!
//! `syntax` reads an expression, `compile` turns it into bytecode, and `vm` runs that, calling the
//! `primitives` with the `runtime`. `session` is the loop round them.

mod arena;
mod compile;
mod console;
mod fault;
mod globals;
mod inspect;
mod objects;
mod ports;
mod primitives;
mod runtime;
mod session;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod vm;

use std::ops::Range;

use crate::engine::{Host, Language, Profile, Settings, documents, prompt_among};
use console::{PROMPT, SCREEN_DATA_PROMPT, SCREEN_REST_PROMPT};

pub struct Isis;

static PROFILE: Profile = Profile {
    name: "Isis",
    command: "isis",
    extensions: &["isis"],
    syntax: include_str!("../../assets/syntaxes/isis.sublime-syntax"),
    words,
    name_characters: syntax::NAME_SIGNS,
    quotes: "\"'",
    line_comment: Some("#"),
    help: documents!("docs/": "Isis" => "isis.md"),
    examples: documents!("assets/examples/isis/":
        "First steps" => "first-steps.isis",
        "Lists and strings" => "lists.isis",
        "Closures and tail calls" => "closures.isis",
        "Timelines" => "timelines.isis",
        "Memory" => "memory.isis",
    ),
};

/// The words that are not variables.
fn keywords() -> impl Iterator<Item = &'static str> {
    compile::form_names().chain(["else", "True", "False", "Null"])
}

fn words() -> Vec<&'static str> {
    let predefined = primitives::predefined(value::Value::Null).map(|(name, _)| name);
    keywords().chain(predefined).chain(["!help"]).collect()
}

impl Language for Isis {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn run(&self, settings: &Settings, host: &mut dyn Host) {
        session::run(settings, host);
    }

    fn runs_scripts(&self) -> bool {
        true
    }

    fn prompt_length(&self, line: &str) -> usize {
        prompt_among(&[PROMPT, SCREEN_REST_PROMPT, SCREEN_DATA_PROMPT], line)
    }

    fn statement_at(&self, text: &str, line: usize) -> Range<usize> {
        syntax::layout::statement_at(text, line)
    }

    fn opens_block(&self, line: &str) -> bool {
        syntax::layout::opens_block(line)
    }
}
