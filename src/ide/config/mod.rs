//! The user's choices: `config.toml`, and the keymap and theme that it names.
//!
//! Nothing here fails. A bad line is reported with its file, and its default stays.

mod document;
mod keymap;
#[cfg(test)]
mod tests;
mod theme;

use std::io::ErrorKind;
use std::path::Path;

use document::Entry;
pub use keymap::Keymap;
pub use theme::Theme;

use crate::text;

/// What the terminal is known to do.
#[derive(Clone, Copy, Debug)]
pub struct Abilities {
    pub colour: bool,
    /// 256 colours, and not just 16.
    pub mid_tones: bool,
    pub unicode: bool,
    pub braille: bool,
}

#[derive(Debug)]
pub struct Config {
    pub keymap: Keymap,
    pub theme: Theme,
    pub abilities: Abilities,
    pub mouse: bool,
    /// The shell command that Print region pipes to.
    pub print: String,
    /// One message for each bad line or file.
    pub faults: Vec<String>,
}

/// The name and text of a file that the user has.
type Source = (String, String);

impl Config {
    /// Reads the files in `folder`, for keys to the commands of these names.
    pub fn load(folder: Option<&Path>, abilities: Abilities, commands: Vec<&'static str>) -> Self {
        let mut config = Self {
            keymap: Keymap::new(commands),
            theme: Theme::default(),
            abilities,
            mouse: true,
            print: "lp".to_owned(),
            faults: Vec::new(),
        };
        let (name, text) = config.users(folder, "config.toml").unwrap_or_default();
        // The keys of config.toml go on top of the keymap that it names, hence two readings.
        let (mut keymap, mut theme) = (String::from("dos"), String::from("default"));
        document::read(&name, &text, |entry| {
            match (entry.table.as_str(), entry.key.as_str()) {
                ("", "keymap") => keymap = entry.value,
                ("", "theme") => theme = entry.value,
                _ => {}
            }
            Ok(())
        });
        let keymap_found = config.choose_keymap(folder, &keymap);
        let theme_found = config.choose_theme(folder, &theme);
        let faults = document::read(&name, &text, |entry| match (&*entry.table, &*entry.key) {
            ("", "keymap") if !keymap_found => Err(format!("there is no keymap `{keymap}`")),
            ("", "theme") if !theme_found => Err(format!("there is no theme `{theme}`")),
            ("", "keymap" | "theme") => Ok(()),
            ("", _) => config.set(entry),
            _ => config.keymap.bind(&entry),
        });
        config.faults.extend(faults);
        config
    }

    fn users(&mut self, folder: Option<&Path>, file: &str) -> Option<Source> {
        let path = folder?.join(file);
        match text::TextFile::open(&path) {
            Ok((_, text)) => return Some((path.display().to_string(), text)),
            Err(error)
                if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
            Err(error) => {
                self.faults.push(format!("{}: {}", path.display(), text::describe(&error)))
            }
        }
        None
    }

    /// The built-in file of this name, then the user's.
    fn layers(
        &mut self,
        folder: Option<&Path>,
        kind: &str,
        built_in: &[(&str, &str)],
        name: &str,
    ) -> Vec<Source> {
        let own = built_in
            .iter()
            .find(|file| file.0 == name)
            .map(|file| (name.to_owned(), file.1.to_owned()));
        own.into_iter().chain(self.users(folder, &format!("{kind}/{name}.toml"))).collect()
    }

    /// Every keymap lies over `dos`, so that no slip leaves the editor without keys.
    fn choose_keymap(&mut self, folder: Option<&Path>, name: &str) -> bool {
        let layers = self.layers(folder, "keymaps", &keymap::BUILT_IN, name);
        let (base, keys) = keymap::BUILT_IN[0];
        if name != base {
            self.keymap.lay(base, keys);
        }
        for (name, text) in &layers {
            self.faults.extend(self.keymap.lay(name, text));
        }
        !layers.is_empty()
    }

    fn choose_theme(&mut self, folder: Option<&Path>, name: &str) -> bool {
        let mut built_in = theme::BUILT_IN;
        if !self.abilities.mid_tones {
            let [default, basic, ..] = &mut built_in;
            default.1 = basic.1;
        }
        let layers = self.layers(folder, "themes", &built_in, name);
        let base = if self.abilities.colour { "default" } else { "plain" };
        if !self.abilities.colour || built_in.iter().all(|file| file.0 != name) {
            for (name, text) in self.layers(None, "themes", &built_in, base) {
                self.theme.lay(&name, &text);
            }
        }
        for (name, text) in layers.iter().filter(|_| self.abilities.colour) {
            self.faults.extend(self.theme.lay(name, text));
        }
        !layers.is_empty()
    }

    fn set(&mut self, entry: Entry) -> Result<(), String> {
        let choose = |flag: &mut bool, yes: &str, no: &str| {
            match entry.value.as_str() {
                "auto" => {}
                value if value == yes || value == no => *flag = value == yes,
                value => {
                    return Err(format!("`{}` is {yes}, {no} or auto, not `{value}`", entry.key));
                }
            }
            Ok(())
        };
        match entry.key.as_str() {
            "graphics" => choose(&mut self.abilities.braille, "braille", "half-blocks"),
            "characters" => choose(&mut self.abilities.unicode, "unicode", "ascii"),
            "mouse" => choose(&mut self.mouse, "true", "false"),
            "print" => {
                self.print = entry.value;
                Ok(())
            }
            other => Err(format!("`{other}` is not a setting")),
        }
    }
}
