//! The editor's own key type, and its text form, shared by keymaps, Help and the tests.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Code {
    Char(char),
    Function(u8),
    Return,
    Tab,
    Escape,
    Backspace,
    Delete,
    Insert,
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
}

/// A code's name as shown, and a short name that is also read.
const NAMES: [(Code, &str, &str); 15] = [
    (Code::Return, "Return", "ret"),
    (Code::Tab, "Tab", "tab"),
    (Code::Escape, "ESC", "escape"),
    (Code::Backspace, "Backspace", "bs"),
    (Code::Delete, "Delete", "del"),
    (Code::Insert, "Insert", "ins"),
    (Code::Up, "Up", "up"),
    (Code::Down, "Down", "down"),
    (Code::Left, "Left", "left"),
    (Code::Right, "Right", "right"),
    (Code::Home, "Home", "home"),
    (Code::End, "End", "end"),
    (Code::PageUp, "PgUp", "pageup"),
    (Code::PageDown, "PgDn", "pagedown"),
    (Code::Char(' '), "Space", "space"),
];

/// There is no Alt: a terminal sends it as ESC and then the key, and so it acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Key {
    pub code: Code,
    pub ctrl: bool,
    /// Never set with a character, which has its own case.
    pub shift: bool,
}

impl Key {
    pub const fn plain(code: Code) -> Self {
        Self { code, ctrl: false, shift: false }
    }

    pub const fn ctrl(character: char) -> Self {
        Self { code: Code::Char(character), ctrl: true, shift: false }
    }

    /// The character that this key types.
    pub fn character(self) -> Option<char> {
        match self.code {
            Code::Char(character) if !self.ctrl => Some(character),
            _ => None,
        }
    }

    /// Return, or the Ctrl-J that some terminals and pastes send for it.
    pub fn is_return(self) -> bool {
        self.code == Code::Return || self == Self::ctrl('j')
    }
}

impl FromStr for Key {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.to_ascii_lowercase();
        let (mut name, mut ctrl, mut shift) = (lower.as_str(), false, false);
        while let Some((modifier, rest)) = name.split_once('-') {
            match modifier {
                "ctrl" | "c" => ctrl = true,
                "shift" | "s" => shift = true,
                _ => break,
            }
            name = rest;
        }
        let named = NAMES.iter().find(|row| row.1.eq_ignore_ascii_case(name) || row.2 == name);
        let number = name.strip_prefix('f').and_then(|digits| digits.parse().ok());
        let code = match (named, number, name.parse()) {
            (Some(row), ..) => row.0,
            (_, Some(number @ 1..=12), _) => Code::Function(number),
            (.., Ok(character)) => Code::Char(character),
            _ => return Err(format!("`{text}` is not a key")),
        };
        if matches!(code, Code::Char(_)) && (shift || !ctrl) {
            return Err(format!("`{text}` cannot be bound: a character needs Ctrl, and no Shift"));
        }
        Ok(Self { code, ctrl, shift })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(if self.ctrl { "Ctrl-" } else { "" })?;
        out.write_str(if self.shift { "Shift-" } else { "" })?;
        match (NAMES.iter().find(|row| row.0 == self.code), self.code) {
            (None, Code::Char(character)) => write!(out, "{}", character.to_ascii_uppercase()),
            (None, Code::Function(number)) => write!(out, "F{number}"),
            (row, _) => out.write_str(row.map_or("", |row| row.1)),
        }
    }
}
