//! What a front end may know about a language.

use std::ops::Range;
use std::path::PathBuf;

use super::{Access, Host};

/// A text that is built into the program.
#[derive(Clone, Copy, Debug)]
pub struct Document {
    pub title: &'static str,
    pub text: &'static str,
}

/// The files of one folder of the project, as [`Document`]s.
macro_rules! documents {
    ($folder:literal: $($title:literal => $file:literal),* $(,)?) => {
        &[$($crate::engine::Document {
            title: $title,
            text: include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $folder, $file)),
        }),*]
    };
}
pub(crate) use documents;

/// The fixed facts about a language.
#[derive(Debug)]
pub struct Profile {
    /// As people write it: `ISETL`.
    pub name: &'static str,
    /// The command, which also tags the language's examples in the help pages.
    pub command: &'static str,
    /// File extensions, in lower case, the usual one first.
    pub extensions: &'static [&'static str],
    /// A `.sublime-syntax` definition.
    pub syntax: &'static str,
    /// Keywords, predefined names and directives (with their `!`), for completion.
    pub words: fn() -> Vec<&'static str>,
    /// Characters besides letters and digits that may stand in a name.
    pub name_characters: &'static str,
    /// Characters that open and close a string.
    pub quotes: &'static str,
    /// What starts a comment that runs to the end of the line.
    pub line_comment: Option<&'static str>,
    /// The pages under `docs/` from which the help is drawn.
    pub help: &'static [Document],
    pub examples: &'static [Document],
}

/// How one session is to run.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// `-s`: no banner and no prompts.
    pub silent: bool,
    /// `-e`: the `!edit` directive exists.
    pub edit_directive: bool,
    /// `-x`: the extensions start on.
    pub extensions: bool,
    /// The host is the full-screen editor, which answers [`super::Waiting::Reset`] by itself.
    pub screen: bool,
    /// No keyboard follows the files, so an input that they leave unfinished is a failure.
    pub batch: bool,
    /// Leaves out the init file, so that the session does not depend on who runs it.
    pub fresh: bool,
    /// The memory limit was set by a flag, and a program may not raise it.
    pub memory_fixed: bool,
    /// Read before the keyboard.
    pub files: Vec<PathBuf>,
    /// Makes random numbers repeatable.
    pub seed: Option<u64>,
    pub access: Access,
}

pub trait Language: Sync {
    fn profile(&self) -> &'static Profile;

    /// Runs a session until the user quits, the input ends or it is shut down.
    ///
    /// The caller has put the thread under its limits, with [`crate::limits::attach`].
    fn run(&self, settings: &Settings, host: &mut dyn Host);

    /// Whether `COMMAND FILE ARG...` runs FILE as a script and ends. The ARGs are not flags.
    fn runs_scripts(&self) -> bool {
        false
    }

    /// The length in bytes of the prompt, padding included, that starts a transcript line; or 0.
    fn prompt_length(&self, line: &str) -> usize;

    /// The lines of `text`, from 0, that make up the whole input around line `line`.
    fn statement_at(&self, text: &str, line: usize) -> Range<usize>;

    /// Whether the line after `line` is to be indented further.
    fn opens_block(&self, line: &str) -> bool;

    /// Whether `line` is to be indented as the line that opened its block.
    fn closes_block(&self, _line: &str) -> bool {
        false
    }

    /// Whether this line of output says that Ctrl-C was pressed.
    fn tells_of_interrupt(&self, line: &str) -> bool {
        matches!(line.trim_end().trim_matches(['*', ' ', '.']), "INTERRUPT" | "Interrupted")
    }

    /// Whether two outputs for one input say the same. Neither text is run.
    fn same_answer(&self, saved: &str, fresh: &str) -> bool {
        saved.split_whitespace().eq(fresh.split_whitespace())
    }
}

/// [`Language::prompt_length`] for fixed prompts. One that stands alone may have lost its blank.
pub fn prompt_among(prompts: &[&str], line: &str) -> usize {
    let starts = |prompt: &&&str| line.starts_with(**prompt) || line == prompt.trim_end();
    prompts.iter().find(starts).map_or(0, |prompt| prompt.len().min(line.len()))
}
