//! Which words a usage such as `max(a, b)`, `a div b` or `(head list)` is indexed under.

use crate::engine::Profile;

pub struct Vocabulary {
    known: Vec<&'static str>,
    name_characters: &'static str,
}

impl Vocabulary {
    pub fn of(profile: &Profile) -> Self {
        Self { known: (profile.words)(), name_characters: profile.name_characters }
    }

    /// The word that the usage shows off: what it calls, else its first known word or operator.
    pub fn subject<'a>(&self, usage: &'a str) -> Option<&'a str> {
        let tokens = self.tokens(usage);
        let first = *tokens.first()?;
        let is_call = usage.strip_prefix(first).is_some_and(|rest| rest.starts_with('('));
        if first.starts_with('!') || (is_call && first.len() > 1) {
            return Some(first);
        }
        let known = tokens.iter().find(|token| self.known.contains(token));
        let operator = || tokens.iter().find(|token| !self.is_name(token));
        Some(known.or_else(operator).map_or(first, |token| token))
    }

    /// How well the usage explains `word`, if at all. Less is better.
    pub fn rank(&self, usage: &str, word: &str) -> Option<(bool, usize)> {
        let tokens = self.tokens(usage);
        if !tokens.contains(&word) {
            return None;
        }
        let in_passing = self.subject(usage) != Some(word);
        let is_parameter = in_passing && self.is_name(word) && !self.known.contains(&word);
        (!is_parameter).then_some((in_passing, tokens.len()))
    }

    fn in_name(&self, character: char) -> bool {
        character.is_alphanumeric() || self.name_characters.contains(character)
    }

    fn is_name(&self, token: &str) -> bool {
        token.starts_with(|character| self.in_name(character))
    }

    /// Names, directives and operators, without brackets and separators.
    fn tokens<'a>(&self, usage: &'a str) -> Vec<&'a str> {
        let mut tokens = Vec::new();
        for mut rest in usage.split(|c: char| c.is_whitespace() || "()[]{},;\"".contains(c)) {
            while !rest.is_empty() {
                let directive = rest.strip_prefix('!').filter(|name| self.is_name(name));
                let body = directive.unwrap_or(rest);
                let is_name = self.is_name(body);
                let after = body.trim_start_matches(|c| self.in_name(c) == is_name);
                tokens.push(&rest[..rest.len() - after.len()]);
                rest = after;
            }
        }
        tokens.retain(|token| *token != "...");
        tokens
    }
}
