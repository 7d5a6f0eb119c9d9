//! The four tables that give each character its meaning, and the `ile.ini` files that fill them.

use std::collections::HashMap;
use std::fmt;
use std::iter::Peekable;
use std::str::Chars;

const DEFAULTS: &str = include_str!("../../../keymaps/ile.ini");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Bell,
    Insert,
    /// Inserts even a tab as it is.
    Literal,
    DeleteBefore,
    DeleteUnder,
    StartOfLine,
    EndOfLine,
    Backward,
    Forward,
    Send,
    EraseLine,
    EraseToEnd,
    Retype,
    Older,
    Newer,
    Complete,
    PassThrough,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    Action(Action),
    /// The next character is inserted, whatever it is.
    Quote,
    /// The next character is looked up in this table.
    Escape(usize),
    /// These characters count as typed.
    Keys(String),
}

const NAMES: &[(&str, Binding)] = &[
    ("add_to_history", Binding::Action(Action::Send)),
    ("backward_char", Binding::Action(Action::Backward)),
    ("backward_history", Binding::Action(Action::Older)),
    ("bell", Binding::Action(Action::Bell)),
    ("complete", Binding::Action(Action::Complete)),
    ("delete_char", Binding::Action(Action::DeleteBefore)),
    ("delete_char_under", Binding::Action(Action::DeleteUnder)),
    ("end_of_line", Binding::Action(Action::EndOfLine)),
    ("erase_line", Binding::Action(Action::EraseLine)),
    ("erase_to_end_of_line", Binding::Action(Action::EraseToEnd)),
    ("escape_1", Binding::Escape(1)),
    ("escape_2", Binding::Escape(2)),
    ("escape_3", Binding::Escape(3)),
    ("forward_char", Binding::Action(Action::Forward)),
    ("forward_history", Binding::Action(Action::Newer)),
    ("insert", Binding::Action(Action::Insert)),
    ("pass_thru", Binding::Action(Action::PassThrough)),
    ("quote", Binding::Quote),
    ("retype_line", Binding::Action(Action::Retype)),
    ("start_of_line", Binding::Action(Action::StartOfLine)),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fault {
    NoTable,
    NoEqualsSign,
}

#[derive(Debug, PartialEq, Eq)]
pub struct BadLine {
    fault: Fault,
    number: usize,
}

impl fmt::Display for BadLine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let fault = match self.fault {
            Fault::NoTable => "error in initialization file",
            Fault::NoEqualsSign => "'=' missing",
        };
        write!(f, "ile: {fault} on line {}", self.number)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bindings([HashMap<char, Binding>; 4]);

impl Bindings {
    /// The defaults, overridden by the good lines of `file`.
    pub fn load(file: &str) -> (Self, Vec<BadLine>) {
        let mut bindings = Self::default();
        let mut bad_lines = bindings.add(DEFAULTS);
        bad_lines.extend(bindings.add(file));
        (bindings, bad_lines)
    }

    pub fn get(&self, table: usize, key: char) -> Option<&Binding> {
        self.0[table].get(&key)
    }

    fn add(&mut self, file: &str) -> Vec<BadLine> {
        let mut bad_lines = Vec::new();
        for (line, number) in file.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()) {
            match parse_line(line) {
                Ok((table, key, binding)) => drop(self.0[table].insert(key, binding)),
                Err(fault) => bad_lines.push(BadLine { fault, number }),
            }
        }
        bad_lines
    }
}

fn parse_line(line: &str) -> Result<(usize, char, Binding), Fault> {
    let mut rest = line.chars().peekable();
    let table = rest.next().and_then(|digit| digit.to_digit(4)).ok_or(Fault::NoTable)?;
    let key =
        next_key(&mut rest).filter(|_| rest.next() == Some('=')).ok_or(Fault::NoEqualsSign)?;
    let binding = match NAMES.iter().find(|(name, _)| name.chars().eq(rest.clone())) {
        Some((_, binding)) => binding.clone(),
        None => Binding::Keys(std::iter::from_fn(|| next_key(&mut rest)).collect()),
    };
    Ok((table as usize, key, binding))
}

/// One character, written as itself, as `^X`, as `\` and octal digits, or as `\` and itself.
fn next_key(rest: &mut Peekable<Chars>) -> Option<char> {
    Some(match rest.next()? {
        '^' => match rest.next_if(char::is_ascii) {
            Some('?') => '\x7F',
            Some(letter) => char::from(letter as u8 & 0x1F),
            None => '^',
        },
        '\\' => {
            let digits = std::iter::from_fn(|| rest.next_if(|c| c.is_digit(8))?.to_digit(8));
            let code = digits.take(3).reduce(|code, digit| code * 8 + digit);
            code.and_then(char::from_u32).or_else(|| rest.next()).unwrap_or('\\')
        }
        plain => plain,
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::engine::testing::fuzz;

    #[test]
    fn the_defaults_name_actions_only_and_bind_no_key_twice() {
        let (bindings, bad_lines) = Bindings::load("");
        let all: Vec<_> = bindings.0.iter().flat_map(HashMap::values).collect();
        assert_eq!(bad_lines, []);
        assert_eq!(all.len(), DEFAULTS.split_whitespace().count());
        assert!(!all.iter().any(|binding| matches!(binding, Binding::Keys(_))));
    }

    #[test]
    fn every_way_to_write_a_key_works_on_both_sides() {
        let keys = |text: &str| Binding::Keys(text.to_owned());
        assert_eq!(parse_line("0^G=ring^Ma^m"), Ok((0, '\x07', keys("ring\ra\r"))));
        assert_eq!(parse_line(r"1\^=\^\\\1011"), Ok((1, '^', keys(r"^\A1"))));
        assert_eq!(parse_line(r"3\177=quote"), Ok((3, '\x7F', Binding::Quote)));
        assert_eq!(parse_line("2==quote "), Ok((2, '=', keys("quote "))));
        assert_eq!(parse_line("0 =pass_thru"), Ok((0, ' ', Binding::Action(Action::PassThrough))));
    }

    #[test]
    fn a_bad_line_is_named_and_the_rest_still_count() {
        let (bindings, bad_lines) = Bindings::load("4a=bell\n\n0ab=bell\n0^A=quote\n0");
        let messages: Vec<_> = bad_lines.iter().map(BadLine::to_string).collect();
        let expected = [
            "ile: error in initialization file on line 1",
            "ile: '=' missing on line 3",
            "ile: '=' missing on line 5",
        ];
        assert_eq!(messages, expected);
        assert_eq!(bindings.get(0, '\x01'), Some(&Binding::Quote));
    }

    proptest! {
        #![proptest_config(fuzz::config(256))]

        #[test]
        fn a_damaged_file_binds_what_its_good_lines_bind(
            file in prop_oneof![fuzz::mutated(vec![DEFAULTS.to_owned()]), r"[0-4^\\=a7é \n]{0,60}"],
        ) {
            let (bindings, bad_lines) = Bindings::load(&file);
            let is_good = |&(_, number): &(&str, usize)| bad_lines.iter().all(|bad| bad.number != number);
            let good: String = file.split_inclusive('\n').zip(1..).filter(is_good).map(|(line, _)| line).collect();
            prop_assert_eq!(Bindings::load(&good), (bindings, Vec::new()));
        }

        #[test]
        fn any_string_written_in_octal_reads_back(key: u8, keys: Vec<u8>) {
            let octal: String = keys.iter().map(|byte| format!("\\{byte:03o}")).collect();
            let binding = Binding::Keys(keys.into_iter().map(char::from).collect());
            prop_assert_eq!(parse_line(&format!("2\\{key:o}={octal}")), Ok((2, key.into(), binding)));
        }
    }
}
