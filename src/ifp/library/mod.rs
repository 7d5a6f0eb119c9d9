//! The user's functions: what a name means, and the files that hold the definitions.
//!
//! Each file is looked at once in a command, and parsed again only if its text has changed. A
//! definition that was not saved stands until then.

mod entry;
pub mod history;
pub mod path;

use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use super::builtins::{self, Builtin};
use super::failure::Failure;
use super::syntax::{Definition, Import};
use crate::engine::{Access, Host};
use crate::limits::Stop;
pub use entry::{Entry, OnDisk};
use entry::{look, or_complaint, read_entry, unreadable};

/// What a name means.
pub enum Target {
    /// With its module.
    Builtin(&'static str, &'static Builtin),
    /// The whole path of a function that may or may not be defined.
    User(String),
}

impl Target {
    fn at(path: String) -> Self {
        let (module, name) = path::split(&path);
        match builtins::named(name) {
            Some((home, builtin)) if home == module => Self::Builtin(home, builtin),
            _ => Self::User(path),
        }
    }

    pub fn path(&self) -> String {
        match self {
            Self::Builtin(module, builtin) => format!("{module}/{}", builtin.name),
            Self::User(path) => path.clone(),
        }
    }

    pub fn label(&self) -> &str {
        match self {
            Self::Builtin(_, builtin) => builtin.name,
            Self::User(path) => path::label(path),
        }
    }
}

#[derive(Default)]
struct Imports {
    on_disk: OnDisk,
    list: Vec<Import>,
    checked_in: u64,
}

pub struct Library {
    access: Access,
    /// The number of the current command.
    command: u64,
    entries: HashMap<String, Entry>,
    imports: HashMap<String, Imports>,
    complaints: Vec<Failure>,
}

impl Library {
    pub fn new(access: Access) -> Self {
        Self {
            access,
            command: 1,
            entries: HashMap::new(),
            imports: HashMap::new(),
            complaints: Vec::new(),
        }
    }

    /// From now on every file is looked at afresh.
    pub fn next_command(&mut self) {
        const KEPT: usize = 1 << 10;
        self.command += 1;
        // A program can make up any number of names. Sweeping only full tables keeps this cheap.
        if self.entries.len() > KEPT.max(self.entries.capacity() / 8 * 7) {
            self.entries.retain(|_, entry| entry.exists());
        }
    }

    /// Tells what has been found wrong with files since the last call.
    pub fn tell_complaints(&mut self, host: &mut dyn Host) {
        self.complaints.drain(..).for_each(|complaint| complaint.tell(host));
    }

    /// What `name` means in a function of `module`.
    pub fn resolve(&mut self, module: &str, name: &str) -> Result<Target, Stop> {
        let local = path::join(module, name);
        if name.contains('/') {
            return Ok(Target::at(local));
        }
        if self.entry(&local)?.exists() {
            return Ok(Target::User(local));
        }
        if let Some(import) = self.imports(module)?.iter().find(|import| import.name == name) {
            return Ok(Target::at(path::join(&path::join(module, &import.module), name)));
        }
        Ok(builtins::named(name)
            .map_or(Target::User(local), |(home, builtin)| Target::Builtin(home, builtin)))
    }

    /// The definition at `path`. A bad file leaves a complaint.
    pub fn definition(&mut self, path: &str) -> Result<Option<Rc<Definition>>, Stop> {
        let entry = self.entry(path)?;
        let (definition, complaint) = (entry.definition.clone(), entry.complaint.take());
        self.complaints.extend(complaint);
        Ok(definition)
    }

    /// Makes `definition` stand for as long as the file stays as it is now.
    pub fn define(&mut self, path: &str, definition: Definition) -> Result<(), Stop> {
        self.next_command();
        let entry = self.entry(path)?;
        (entry.definition, entry.complaint) = (Some(Rc::new(definition)), None);
        Ok(())
    }

    pub fn forget(&mut self, path: &str) {
        self.entries.remove(path);
    }

    pub fn entry(&mut self, path: &str) -> Result<&mut Entry, Stop> {
        let entry = self.entries.entry(path.to_owned()).or_default();
        if entry.checked_in != self.command {
            let name = path::split(path).1;
            // Built-in names are sought in every command, and a DOS spelling takes a search.
            let exact = builtins::named(name).is_some();
            let on_disk = look(self.access, path, exact)?;
            if on_disk != entry.on_disk {
                let found = read_entry(path, on_disk)?;
                let fresh = if found.belongs_to(name) { found } else { Entry::default() };
                if fresh.on_disk != entry.on_disk {
                    *entry = fresh;
                }
            }
            entry.checked_in = self.command;
        }
        Ok(entry)
    }

    fn imports(&mut self, module: &str) -> Result<&[Import], Stop> {
        let imports = self.imports.entry(module.to_owned()).or_default();
        if imports.checked_in != self.command {
            let path = format!("{module}/%IMPORT");
            let on_disk = look(self.access, &path, true)?;
            if on_disk != imports.on_disk {
                let list = match &on_disk {
                    OnDisk::Text(file, text) => or_complaint(&path, Import::of_file(file, text))?,
                    OnDisk::Unreadable(cause) => Err(unreadable(&path, cause)),
                    OnDisk::Nothing | OnDisk::Other => Ok(Vec::new()),
                };
                imports.list =
                    list.map_err(|complaint| self.complaints.push(complaint)).unwrap_or_default();
                imports.on_disk = on_disk;
            }
            imports.checked_in = self.command;
        }
        Ok(&imports.list)
    }

    /// The root's functions with their definitions, sorted. Of a vast folder only a part is seen.
    pub fn root_functions(&self) -> Vec<(String, Rc<Definition>)> {
        const MOST_FILES: usize = 1000;
        let files = Path::new(".").read_dir().into_iter().flatten().flatten().take(MOST_FILES);
        let known = self
            .entries
            .keys()
            .map(|path| path::split(path))
            .filter(|(module, _)| module.is_empty());
        let mut names: Vec<_> =
            files.filter_map(|file| file.file_name().into_string().ok()).collect();
        names.extend(known.map(|(_, name)| name.to_owned()));
        names.sort();
        names.dedup();
        names
            .into_iter()
            .filter_map(|name| self.peek(&name).map(|definition| (name, definition)))
            .collect()
    }

    /// The definition of a function of the root, quickly, without complaining or changing anything.
    pub fn peek(&self, name: &str) -> Option<Rc<Definition>> {
        const LARGEST: u64 = 64 << 10;
        let path = path::join("", name);
        let known = self.entries.get(&path);
        let small = path::file(&path)
            .and_then(|file| file.metadata().ok())
            .is_some_and(|file| file.len() <= LARGEST);
        match (known, small.then(|| look(self.access, &path, true).ok()).flatten()) {
            (Some(entry), Some(on_disk)) if entry.on_disk == on_disk => entry.definition.clone(),
            (_, Some(on_disk)) => read_entry(&path, on_disk).ok()?.definition,
            (_, None) => known.filter(|entry| !entry.is_gone())?.definition.clone(),
        }
    }
}
