//! Reads the arguments of the command.
//!
//! One-letter flags keep their old rules: they come before the files, and only their first letter
//! counts. Long flags may stand anywhere, except among the arguments of a script.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use lexopt::{Arg, Parser};

use super::check;
use super::flags::{Effect, FLAGS, Flag};
use super::usage::Page;
use crate::engine::{Access, Bounds, Settings};
use crate::limits::{default_memory_limit, memory_ceiling};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Session,
    Batch,
    Check,
}

#[derive(Debug, Default)]
pub struct Options {
    pub mode: Mode,
    /// To be printed in place of any run.
    pub page: Option<Page>,
    /// Only what flags have set. [`Options::session`] completes it.
    pub settings: Settings,
    pub direct: bool,
    /// `Some` from `--edit` on.
    pub windows: Option<Vec<PathBuf>>,
    pub resume: bool,
    pub json: bool,
    pub access: Option<Access>,
    pub time_limit: Option<Duration>,
    pub memory_limit: Option<usize>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Misuse {
    UnknownFlag(String),
    Other(String),
}

impl From<lexopt::Error> for Misuse {
    fn from(error: lexopt::Error) -> Self {
        Self::Other(error.to_string())
    }
}

impl Options {
    pub fn parse(
        arguments: impl IntoIterator<Item = impl Into<OsString>>,
        runs_scripts: bool,
    ) -> Result<Self, Misuse> {
        let mut options = Self::default();
        let mut parser = Parser::from_args(arguments);
        while let Some(word) = parser.raw_args()?.peek().map(OsString::from) {
            let text = word.to_string_lossy().into_owned();
            let after_file = !options.settings.files.is_empty();
            if text == "--" && !(runs_scripts && options.names_script()) {
                parser.raw_args()?.skip(1).for_each(|file| options.add_file(file));
            } else if !text.starts_with('-')
                || after_file && !text.starts_with("--")
                || runs_scripts && options.names_script()
            {
                parser.raw_args()?.next();
                options.add_file(word);
            } else {
                let name = match parser.next()? {
                    Some(Arg::Short(letter)) => format!("-{letter}"),
                    Some(Arg::Long(name)) => format!("--{name}"),
                    Some(Arg::Value(_)) | None => String::new(),
                };
                let flag = FLAGS.iter().find(|flag| flag.name == name);
                options.apply(flag.ok_or(Misuse::UnknownFlag(text))?, &mut parser)?;
            }
        }
        options.find_conflict().map_or(Ok(options), |conflict| Err(Misuse::Other(conflict.into())))
    }

    /// How the session is to run, with the defaults of the mode for what no flag has set.
    pub fn session(&self) -> (Settings, Bounds) {
        let (checking, batch) = (self.mode == Mode::Check, self.mode == Mode::Batch);
        let access = self.access.unwrap_or(if checking { Access::Safe } else { Access::Full });
        let memory = self.memory_limit.or(checking.then_some(check::MEMORY_LIMIT));
        let settings = Settings {
            access,
            batch,
            silent: self.settings.silent || batch,
            memory_fixed: memory.is_some() || access == Access::Safe,
            ..self.settings.clone()
        };
        let memory = memory.map_or_else(default_memory_limit, |limit| limit.min(memory_ceiling()));
        (
            settings,
            Bounds { memory, time: self.time_limit.or(checking.then_some(check::TIME_LIMIT)) },
        )
    }

    /// Whether, for a language that runs scripts, the first file is one.
    pub fn names_script(&self) -> bool {
        self.mode == Mode::Session && !self.settings.files.is_empty()
    }

    pub fn needs_screen(&self) -> bool {
        self.resume || self.windows.is_some()
    }

    pub fn rules_out_screen(&self) -> bool {
        self.mode != Mode::Session
            || self.direct
            || self.settings.silent
            || self.time_limit.is_some()
    }

    fn add_file(&mut self, file: OsString) {
        self.windows.as_mut().unwrap_or(&mut self.settings.files).push(file.into());
    }

    fn apply(&mut self, flag: &Flag, parser: &mut Parser) -> Result<(), Misuse> {
        match flag.effect {
            Effect::Switch(set) => set(self),
            Effect::Mode(mode) if self.mode == Mode::Session || self.mode == mode => {
                self.mode = mode
            }
            Effect::Mode(_) => {
                return Err(Misuse::Other("choose one of --batch and --check".into()));
            }
            Effect::Value { wanted, set, .. } => {
                let needs = format!("{} needs {wanted}", flag.name);
                let value = parser.value().map_err(|_| Misuse::Other(needs.clone()))?;
                let value = value.to_string_lossy();
                set(self, &value)
                    .ok_or_else(|| Misuse::Other(format!("{needs}, not '{value}'")))?;
            }
        }
        if !flag.name.starts_with("--") {
            parser.optional_value();
        }
        Ok(())
    }

    fn find_conflict(&self) -> Option<&'static str> {
        match self.mode {
            _ if self.page.is_some() => None,
            _ if self.needs_screen() && self.rules_out_screen() => Some(
                "--edit and --resume need the full screen, which -d, -e, -s, --batch, --check \
                 and --time-limit turn off",
            ),
            Mode::Session | Mode::Batch if self.json => Some("--json goes with --check"),
            Mode::Batch if self.settings.files.is_empty() => Some("--batch needs a file to run"),
            Mode::Check if self.settings.files.is_empty() => Some("--check needs a transcript"),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Options, Misuse> {
        Options::parse(line.split(' '), false)
    }

    fn names(files: &[PathBuf]) -> String {
        Vec::from_iter(files.iter().map(|file| file.to_string_lossy())).join(" ")
    }

    #[test]
    fn only_the_first_letter_of_an_old_flag_counts() {
        let options = parse("-direct -v -sx").unwrap();
        assert!(options.direct && options.settings.silent && !options.settings.extensions);
        for flag in ["-k", "-ks=1", "-S", "-", "--silent"] {
            assert_eq!(parse(flag).unwrap_err(), Misuse::UnknownFlag(flag.into()));
        }
    }

    #[test]
    fn after_a_file_only_long_flags_are_flags() {
        let options = parse("--check a -s --seed=7 --json -- --b").unwrap();
        assert_eq!(names(&options.settings.files), "a -s --b");
        assert_eq!((options.settings.seed, options.json), (Some(7), true));
    }

    #[test]
    fn a_script_gets_all_that_follows_it() {
        let options = Options::parse("--safe a --help -- -s".split(' '), true).unwrap();
        assert_eq!(names(&options.settings.files), "a --help -- -s");
        let batch = Options::parse("--batch a --safe".split(' '), true).unwrap();
        assert_eq!(batch.access, Some(Access::Safe));
    }

    #[test]
    fn files_after_edit_are_windows() {
        let options = parse("a --edit b c").unwrap();
        assert_eq!(
            [names(&options.settings.files), names(&options.windows.unwrap())],
            ["a", "b c"]
        );
    }

    #[test]
    fn a_check_is_safe_and_bounded_by_default() {
        let (settings, bounds) = parse("--check a").unwrap().session();
        assert_eq!((settings.access, settings.memory_fixed), (Access::Safe, true));
        assert!(bounds.time == Some(check::TIME_LIMIT) && bounds.memory <= check::MEMORY_LIMIT);
    }

    #[test]
    fn safe_wins_over_trust() {
        for line in ["--check a --safe --trust", "--check a --trust --safe"] {
            assert_eq!(parse(line).unwrap().access, Some(Access::Safe));
        }
    }

    #[test]
    fn misuse_is_explained() {
        let misuses = [
            ("--seed x", "--seed needs a whole number from 0 up, not 'x'"),
            ("--time-limit", "--time-limit needs a time"),
            ("--batch", "--batch needs a file"),
            ("--batch --check a", "choose one"),
            ("--json a", "--json goes with --check"),
            ("--safe=no", "--safe"),
            ("-s --resume", "need the full screen"),
        ];
        for (line, words) in misuses {
            assert!(
                matches!(parse(line), Err(Misuse::Other(text)) if text.contains(words)),
                "{line}"
            );
        }
    }
}
