//! The ISETL language.
//!
//! Its folders, each of which uses only those before it: `syntax`, `code`, `input`, `value`, `ops`,
//! `format`, `compile`, `world`, `builtins`, `vm`, `session`.

mod builtins;
mod code;
mod compile;
mod documents;
mod format;
mod input;
mod ops;
mod session;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod vm;
mod world;

use std::ops::Range;

use crate::engine::{Host, Language, Profile, Settings};

pub struct Isetl;

static PROFILE: Profile = Profile {
    name: "ISETL",
    command: "isetl",
    extensions: &["stl", "isetl", "setl", "t"],
    syntax: include_str!("../../assets/syntaxes/isetl.sublime-syntax"),
    words,
    name_characters: "_'^",
    quotes: "\"'",
    line_comment: Some("$"),
    help: documents::HELP,
    examples: documents::EXAMPLES,
};

fn words() -> Vec<&'static str> {
    let keywords = syntax::KEYWORDS.iter().map(|(word, _)| *word);
    let funcs = builtins::ALL.iter().map(|(builtin, _)| builtin.name);
    keywords.chain(funcs).chain(session::directive_names()).collect()
}

impl Language for Isetl {
    fn profile(&self) -> &'static Profile {
        &PROFILE
    }

    fn run(&self, settings: &Settings, host: &mut dyn Host) {
        session::run(&PROFILE, settings, host);
    }

    fn prompt_length(&self, line: &str) -> usize {
        const WIDTH: usize = 8;
        // Only its padding tells the debugger's prompt from a directive.
        if line.starts_with("!       ") || line.starts_with("!!      ") {
            return WIDTH;
        }
        let marks = line.bytes().take_while(|byte| matches!(byte, b'>' | b'?')).count();
        let blanks = line.bytes().take(WIDTH).skip(marks).take_while(|&byte| byte == b' ').count();
        if marks == 0 { 0 } else { marks + blanks }
    }

    fn statement_at(&self, text: &str, line: usize) -> Range<usize> {
        syntax::statement_at(text, line)
    }

    fn opens_block(&self, line: &str) -> bool {
        syntax::opens_block(line)
    }

    fn closes_block(&self, line: &str) -> bool {
        syntax::closes_block(line)
    }

    fn same_answer(&self, saved: &str, fresh: &str) -> bool {
        format::same_answer(saved, fresh)
    }
}
