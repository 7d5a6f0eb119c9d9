//! The user's functions: what a name means, and the files that hold the definitions.
//!
//! Each file is looked at once in a command, and parsed again only if its text has changed. A
//! definition that was not saved stands until then.

pub mod history;
pub mod path;

use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::builtins::{self, Builtin};
use super::failure::Failure;
use super::syntax::{Definition, Import, ReadError, SyntaxError};
use crate::engine::{Access, Host, Origin};
use crate::limits::{self, Stop};
use crate::text;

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

/// What stands on the disk under a name.
#[derive(Clone, Default, PartialEq, Eq)]
pub enum OnDisk {
    #[default]
    Nothing,
    Text(PathBuf, Rc<str>),
    /// A folder or a device.
    Other,
    /// With the cause.
    Unreadable(String),
}

#[derive(Default)]
pub struct Entry {
    pub on_disk: OnDisk,
    /// Whether what is on the disk starts with `DEF`, however it goes on.
    pub is_function_file: bool,
    pub definition: Option<Rc<Definition>>,
    /// What is wrong with the file. It is told once, when the function is wanted.
    complaint: Option<Failure>,
    checked_in: u64,
}

impl Entry {
    /// Whether something else than a function file has the name.
    pub fn is_foreign(&self) -> bool {
        self.on_disk != OnDisk::Nothing && !self.is_function_file
    }

    pub fn exists(&self) -> bool {
        self.is_function_file || self.definition.is_some()
    }

    fn is_gone(&self) -> bool {
        matches!(&self.on_disk, OnDisk::Text(file, _) if !file.exists())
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
            // Built-in names are sought in every command, and a DOS spelling takes a search.
            let exact = builtins::named(path::split(path).1).is_some();
            let on_disk = look(self.access, path, exact)?;
            if on_disk != entry.on_disk {
                let fresh = read_entry(path, on_disk)?;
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

/// Unless `exact`, the name may be in another case, as in a folder that comes from DOS.
fn look(access: Access, path: &str, exact: bool) -> Result<OnDisk, Stop> {
    let Some(name) = path::file(path).filter(|name| !exact || name.exists()) else {
        return Ok(OnDisk::Nothing);
    };
    let read = |file: PathBuf| -> io::Result<OnDisk> {
        Ok(if file.is_file() {
            OnDisk::Text(file.clone(), text::read_file(&file)?.into())
        } else {
            OnDisk::Other
        })
    };
    let found = access.find(&name).and_then(read);
    limits::poll()?;
    Ok(match found {
        Ok(on_disk) => on_disk,
        Err(error) if error.kind() == ErrorKind::PermissionDenied || name.exists() => {
            OnDisk::Unreadable(text::describe(&error))
        }
        Err(_) => OnDisk::Nothing,
    })
}

fn read_entry(path: &str, on_disk: OnDisk) -> Result<Entry, Stop> {
    let name = path::split(path).1;
    let mut entry = Entry::default();
    match &on_disk {
        OnDisk::Text(file, text) => {
            let read = or_complaint(path, Definition::of_file(file, text))?;
            let is_ours = matches!(&read, Ok(Some(definition)) if definition.name.text == name);
            // A file whose name differs in case is this function's only if it says so.
            if !is_ours && !is_spelt_as(file, name) {
                return Ok(entry);
            }
            entry.is_function_file = !matches!(read, Ok(None));
            match read {
                Ok(Some(definition)) if is_ours => entry.definition = Some(Rc::new(definition)),
                Ok(Some(Definition { name: other, .. })) => {
                    let message = "Definition name wrong".to_owned();
                    let error = other.place.map(|place| SyntaxError {
                        message,
                        place,
                        found: Some(other.text),
                    });
                    entry.complaint = error.map(|error| input_error(path, error));
                }
                Ok(None) => {}
                Err(complaint) => entry.complaint = Some(complaint),
            }
        }
        OnDisk::Unreadable(cause) => entry.complaint = Some(unreadable(path, cause)),
        OnDisk::Nothing | OnDisk::Other => {}
    }
    Ok(Entry { on_disk, ..entry })
}

fn is_spelt_as(file: &Path, name: &str) -> bool {
    file.file_name().is_some_and(|found| found == name)
}

fn or_complaint<T>(path: &str, read: Result<T, ReadError>) -> Result<Result<T, Failure>, Stop> {
    match read {
        Ok(contents) => Ok(Ok(contents)),
        Err(ReadError::Syntax(error)) => Ok(Err(input_error(path, *error))),
        Err(ReadError::Stopped(stop)) => Err(stop),
    }
}

fn input_error(path: &str, error: SyntaxError) -> Failure {
    let line = match error.place.origin {
        Origin::File { line, .. } => line,
        Origin::Typed(_) => 1,
    };
    Failure::syntax(&format!("Input error in {path} on line {line}"), error)
}

fn unreadable(path: &str, cause: &str) -> Failure {
    Failure::error(&format!("cannot read {path}: {cause}"), None)
}
