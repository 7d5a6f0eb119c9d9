//! IFP, the Illinois dialect of Backus's FP.
//!
//! `syntax` reads commands and `session` carries them out. `library` says what names mean, and
//! `eval` applies functions to the objects of `value`.

mod builtins;
mod eval;
mod failure;
mod function_text;
mod library;
mod representation;
mod session;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

use std::cell::Cell;
use std::ops::Range;

use crate::engine::{Document, Host, Language, Origin, Profile, Settings, Waiting};
use session::Session;
use syntax::{COMMANDS, Cursor, KEYWORDS, Scanner};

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
    help: &[Document { title: "IFP", text: include_str!("../../docs/ifp.md") }],
    examples: &[
        Document {
            title: "A first look",
            text: include_str!("../../assets/examples/ifp/tour.ifp"),
        },
        Document {
            title: "Number theory",
            text: include_str!("../../assets/examples/ifp/numbers.ifp"),
        },
        Document {
            title: "Matrices",
            text: include_str!("../../assets/examples/ifp/matrices.ifp"),
        },
        Document {
            title: "Sorting and words",
            text: include_str!("../../assets/examples/ifp/words.ifp"),
        },
        Document {
            title: "Functions as objects",
            text: include_str!("../../assets/examples/ifp/calculus.ifp"),
        },
    ],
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
        // An editor may have trimmed the blank from a prompt that stands alone.
        let length = |prompt: &str| {
            (line.starts_with(prompt) || line == prompt.trim_end())
                .then(|| prompt.len().min(line.len()))
        };
        length(PROMPT).or(length(CONTINUATION_PROMPT)).unwrap_or(0)
    }

    fn statement_at(&self, text: &str, line: usize) -> Range<usize> {
        let mut lines = text.lines();
        let (mut read, mut start, ended) = (0, 0, Cell::new(false));
        // The scanner asks for a new input exactly between two of them.
        let mut source = |waiting| {
            let between = waiting == Waiting::Input;
            let Some(next) = lines.next().filter(|_| !between || read <= line) else {
                ended.set(true);
                return None;
            };
            if between {
                start = read;
            }
            read += 1;
            Some((next.to_owned(), Origin::Typed(0)))
        };
        let mut cursor = Cursor::default();
        while !ended.get() {
            let mut scanner = Scanner::new(&mut cursor, &mut source);
            if scanner.next_command(&mut None).is_err() {
                cursor.drop_line();
            }
        }
        if line < read { start..read } else { line..line + 1 }
    }

    fn opens_block(&self, line: &str) -> bool {
        syntax::layout::opens_block(line)
    }

    fn closes_block(&self, line: &str) -> bool {
        syntax::layout::closes_block(line)
    }
}
