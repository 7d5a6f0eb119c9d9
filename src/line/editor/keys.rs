//! Turns typed characters into actions, through escapes, quoting and bound strings.

use super::bindings::{Action, Binding, Bindings};

/// Strings that type each other's keys can multiply. One key gives at most this many characters.
const LONGEST_EXPANSION: usize = 100_000;
const CONTROL_SEQUENCE: &str = "\x1B[";

pub struct Keys {
    bindings: Bindings,
    table: usize,
    quoting: bool,
    /// The characters that led to the current table.
    sequence: String,
    /// Inside a terminal's control sequence that the tables do not know.
    skipping: bool,
    /// The strings being typed, innermost last: table, key, and what is left, reversed.
    strings: Vec<(usize, char, Vec<char>)>,
    expanded: usize,
}

impl Keys {
    pub fn new(bindings: Bindings) -> Self {
        let (sequence, strings) = Default::default();
        Self { bindings, table: 0, quoting: false, sequence, skipping: false, strings, expanded: 0 }
    }

    /// The next action and its character. `typed` is asked only when no string is being typed.
    pub fn next<E>(
        &mut self,
        mut typed: impl FnMut() -> Result<char, E>,
    ) -> Result<(Action, char), E> {
        loop {
            let key = match self.next_of_string() {
                Some(key) => key,
                None => typed()?,
            };
            if let Some(action) = self.press(key) {
                return Ok((action, key));
            }
        }
    }

    fn next_of_string(&mut self) -> Option<char> {
        while let Some((_, _, rest)) = self.strings.last_mut() {
            self.expanded += 1;
            match rest.pop() {
                Some(key) if self.expanded <= LONGEST_EXPANSION => return Some(key),
                _ => drop(self.strings.pop()),
            }
        }
        self.expanded = 0;
        None
    }

    fn press(&mut self, key: char) -> Option<Action> {
        if std::mem::take(&mut self.quoting) {
            return Some(Action::Literal);
        }
        let table = std::mem::take(&mut self.table);
        if table == 0 && !self.skipping {
            self.sequence.clear();
        }
        let binding = self.bindings.get(table, key).filter(|_| !self.skipping);
        // Ctrl-C must not be lost in a sequence that was begun by accident.
        if binding.is_none() && key == '\x03' {
            self.skipping = false;
            return Some(Action::PassThrough);
        }
        let binding = match binding {
            Some(binding) => binding.clone(),
            None if self.sequence.starts_with(CONTROL_SEQUENCE) => self.skip(key)?,
            None => Binding::Action(if table == 0 { Action::Insert } else { Action::Bell }),
        };
        match binding {
            Binding::Action(action) => return Some(action),
            Binding::Quote => self.quoting = true,
            Binding::Escape(table) => {
                self.table = table;
                self.sequence.push(key);
            }
            // Within its own string a key stands for itself, so that `0(=()^B` does as it looks.
            Binding::Keys(_) if self.strings.iter().any(|s| (s.0, s.1) == (table, key)) => {
                return Some(Action::Insert);
            }
            Binding::Keys(keys) => self.strings.push((table, key, keys.chars().rev().collect())),
        }
        None
    }

    /// Terminals have more keys than four tables can spell. Their other forms of Home and End, and
    /// keys held with Shift or Ctrl, act as the plain key; the rest ring the bell and insert nothing.
    fn skip(&mut self, key: char) -> Option<Binding> {
        self.skipping = ('0'..='?').contains(&key);
        if self.skipping {
            self.sequence.push(key);
            return None;
        }
        let number = self.sequence[CONTROL_SEQUENCE.len()..].split(';').next();
        let plain_key = match (number, key) {
            (Some("1" | "7"), '~') => 'H',
            (Some("4" | "8"), '~') => 'F',
            _ => key,
        };
        Some(self.bindings.get(2, plain_key).cloned().unwrap_or(Binding::Action(Action::Bell)))
    }
}
