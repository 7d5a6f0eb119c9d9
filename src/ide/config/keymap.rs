//! Which key runs which command.

use super::document::{self, Entry};
use crate::ide::key::Key;

pub const BUILT_IN: [(&str, &str); 2] = [
    ("dos", include_str!("../../../keymaps/dos.toml")),
    ("modern", include_str!("../../../keymaps/modern.toml")),
];

/// In place of a command's name, this frees the key.
const UNBOUND: &str = "none";

#[derive(Debug)]
pub struct Keymap {
    commands: Vec<&'static str>,
    /// The latest layer first, each in the order of its file.
    bindings: Vec<(Key, &'static str)>,
    /// How many of the bindings come from the layer that is being read.
    fresh: usize,
}

impl Keymap {
    /// No keys, for the commands of these names.
    pub fn new(commands: Vec<&'static str>) -> Self {
        Self { commands, bindings: Vec::new(), fresh: 0 }
    }

    /// Lays a keymap file over the keys so far. Gives a message for each bad line.
    pub fn lay(&mut self, name: &str, text: &str) -> Vec<String> {
        let faults = document::read(name, text, |entry| self.bind(&entry));
        self.fresh = 0;
        faults
    }

    pub fn bind(&mut self, entry: &Entry) -> Result<(), String> {
        if entry.table != "keys" {
            return Err(format!("`{}` must stand under [keys]", entry.key));
        }
        let key: Key = entry.key.parse()?;
        let command = self.commands.iter().chain([&UNBOUND]).find(|name| **name == entry.value);
        let command = *command.ok_or_else(|| format!("`{}` is not a command", entry.value))?;
        if self.bindings[..self.fresh].iter().any(|binding| binding.0 == key) {
            return Err(format!("{key} is bound twice"));
        }
        self.bindings.retain(|binding| binding.0 != key);
        self.bindings.insert(self.fresh, (key, command));
        self.fresh += 1;
        Ok(())
    }

    /// A key with Shift that is not bound acts as the key without.
    pub fn command(&self, key: Key) -> Option<&'static str> {
        let bound = |key| self.bindings.iter().find(|binding| binding.0 == key);
        let binding = bound(key).or_else(|| bound(Key { shift: false, ..key }))?;
        (binding.1 != UNBOUND).then_some(binding.1)
    }

    pub fn keys(&self, command: &str) -> impl Iterator<Item = Key> {
        self.bindings.iter().filter(move |binding| binding.1 == command).map(|binding| binding.0)
    }

    /// The keys of a command, as in `Ctrl-P, F10`.
    pub fn describe(&self, command: &str) -> String {
        self.keys(command).map(|key| key.to_string()).collect::<Vec<_>>().join(", ")
    }

    /// What to call the way to a command in a message: its first key, or else its name.
    pub fn way_to(&self, command: &str) -> String {
        self.keys(command).next().map_or(format!("`{command}'"), |key| key.to_string())
    }
}
