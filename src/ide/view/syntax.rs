//! Colours for a line of program text, from syntect and the language's own syntax file.
//!
//! A line costs tens of microseconds, so only visible ones are coloured, each once, and only
//! their start. Nothing is loaded before the first is. Lines are taken alone, except that a
//! comment may go on from the line above.

use std::collections::HashMap;
use std::rc::Rc;

use ratatui::style::Style;
use syntect::highlighting::ScopeSelectors;
use syntect::parsing::{
    ParseState, Scope, ScopeStack, SyntaxDefinition, SyntaxSet, SyntaxSetBuilder,
};

use crate::engine::Profile;
use crate::ide::config::Theme;

/// The bytes of a line that get colour.
pub const COLOURED_BYTES: usize = 1000;
const CACHED_LINES: usize = 2000;

type State = (ParseState, ScopeStack);

#[derive(Default)]
pub struct Colouring {
    /// Each style, from its byte on.
    pub runs: Vec<(usize, Style)>,
    /// The state at the end of the line, if that is inside a comment.
    comment: Option<State>,
}

impl Colouring {
    pub fn continues(&self) -> bool {
        self.comment.is_some()
    }

    pub fn style_at(&self, byte: usize) -> Style {
        self.runs[..self.runs.partition_point(|run| run.0 <= byte)]
            .last()
            .map_or(Style::new(), |run| run.1)
    }
}

struct Grammar {
    set: SyntaxSet,
    selectors: Vec<(ScopeSelectors, Style)>,
    /// By text, and by whether the line starts inside a comment.
    lines: [HashMap<String, Rc<Colouring>>; 2],
}

#[derive(Default)]
pub struct Highlighter(HashMap<&'static str, Option<Grammar>>);

impl Highlighter {
    pub fn colour(
        &mut self,
        profile: &Profile,
        theme: &Theme,
        line: &str,
        above: Option<&Colouring>,
    ) -> Rc<Colouring> {
        if line.is_empty() && above.is_none() || theme.syntax.is_empty() {
            return Rc::default();
        }
        let Some(grammar) =
            self.0.entry(profile.name).or_insert_with(|| Grammar::load(profile, theme))
        else {
            return Rc::default();
        };
        let line = &line[..line.floor_char_boundary(COLOURED_BYTES)];
        let start = above.and_then(|above| above.comment.as_ref());
        if let Some(known) = grammar.lines[usize::from(start.is_some())].get(line) {
            return known.clone();
        }
        let colouring = Rc::new(grammar.parse(line, start).unwrap_or_default());
        let cache = &mut grammar.lines[usize::from(start.is_some())];
        if cache.len() == CACHED_LINES {
            cache.clear();
        }
        cache.insert(line.to_owned(), colouring.clone());
        colouring
    }
}

impl Grammar {
    fn load(profile: &Profile, theme: &Theme) -> Option<Self> {
        let mut builder = SyntaxSetBuilder::new();
        builder.add(SyntaxDefinition::load_from_str(profile.syntax, true, None).ok()?);
        let selectors =
            theme.syntax.iter().filter_map(|(text, style)| Some((text.parse().ok()?, *style)));
        Some(Self {
            set: builder.build(),
            selectors: selectors.collect(),
            lines: Default::default(),
        })
    }

    fn style(&self, scopes: &[Scope]) -> Style {
        let matches = self
            .selectors
            .iter()
            .filter_map(|(selector, style)| Some((selector.does_match(scopes)?, *style)));
        matches.max_by_key(|found| found.0).map_or(Style::new(), |found| found.1)
    }

    fn parse(&self, line: &str, start: Option<&State>) -> Option<Colouring> {
        let fresh = || (ParseState::new(&self.set.syntaxes()[0]), ScopeStack::new());
        let (mut parser, mut scopes) = start.cloned().unwrap_or_else(fresh);
        let mut runs = vec![(0, self.style(scopes.as_slice()))];
        for (byte, change) in parser.parse_line(&format!("{line}\n"), &self.set).ok()? {
            scopes.apply(&change).ok()?;
            runs.push((byte, self.style(scopes.as_slice())));
        }
        runs.push((line.len(), Style::new()));
        runs.retain(|run| run.0 <= line.len());
        let comment = Scope::new("comment").ok()?;
        let open = scopes.as_slice().iter().any(|scope| comment.is_prefix_of(*scope));
        Some(Colouring { runs, comment: open.then_some((parser, scopes)) })
    }
}
