//! The messages of commands that fail, as data until they are told.

use std::io;

use super::syntax::{KEYWORDS, SyntaxError};
use crate::engine::{Diagnostic, Host, Place, Tone};
use crate::text;

pub struct Failure {
    /// The classic message, without a line end.
    text: String,
    diagnostic: Diagnostic,
}

impl Failure {
    pub fn new(text: String, place: Option<Place>) -> Self {
        Self { diagnostic: Diagnostic { place, summary: text.clone(), hint: None }, text }
    }

    pub fn error(message: &str, place: Option<Place>) -> Self {
        Self::new(format!("Error: {message}"), place)
    }

    /// `action` is what could not be done, such as `save Half`.
    pub fn cannot(action: &str, error: &io::Error, place: Option<Place>) -> Self {
        Self::error(&format!("cannot {action}: {}", text::describe(error)), place)
    }

    /// `lead` is what stands before the colon.
    pub fn syntax(lead: &str, error: SyntaxError) -> Self {
        let SyntaxError { message, place, found } = error;
        let summary = match &found {
            Some(found) => format!("{message}: found {found}"),
            None => format!("{message}: the input ended"),
        };
        let hint = found.as_deref().and_then(|found| {
            keyword_hint(found).or_else(|| {
                let hint = match (message.as_str(), found) {
                    ("extra character on line", "DEF" | "show") => "A ; is missing before this.",
                    ("'ELSE' expected", "END") => "Every IF needs an ELSE.",
                    ("path expected", "0") => "Selectors count from 1. The constant is #0.",
                    ("object expected", _) if found.starts_with(['"', '\'']) => {
                        "A string must be closed on its line."
                    }
                    _ => return None,
                };
                Some(hint.to_owned())
            })
        });
        Self {
            text: format!("{lead}: {message}"),
            diagnostic: Diagnostic { place: Some(place), summary, hint },
        }
    }

    pub fn with_hint(mut self, hint: Option<String>) -> Self {
        self.diagnostic.hint = hint;
        self
    }

    /// Adds whole lines to the classic message.
    pub fn followed_by(mut self, lines: &str) -> Self {
        self.text.extend(lines.lines().flat_map(|line| ["\n", line]));
        self
    }

    pub fn tell(self, host: &mut dyn Host) {
        host.write(Tone::Error, &(self.text + "\n"));
        host.report(self.diagnostic);
    }
}

/// The cure for a keyword that is not in capitals.
pub fn keyword_hint(word: &str) -> Option<String> {
    let keyword =
        KEYWORDS.iter().find(|keyword| **keyword != word && keyword.eq_ignore_ascii_case(word))?;
    Some(format!("Keywords are in capitals: {keyword}."))
}
