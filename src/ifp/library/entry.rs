//! What the disk holds under a function's name, and what that comes to once it is read.

use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::rc::Rc;

use super::path;
use crate::engine::{Access, Origin};
use crate::ifp::failure::Failure;
use crate::ifp::syntax::{Definition, ReadError, SyntaxError};
use crate::limits::{self, Stop};
use crate::text;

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
    pub(super) complaint: Option<Failure>,
    pub(super) checked_in: u64,
}

impl Entry {
    /// Whether something else than a function file has the name.
    pub fn is_foreign(&self) -> bool {
        self.on_disk != OnDisk::Nothing && !self.is_function_file
    }

    pub fn exists(&self) -> bool {
        self.is_function_file || self.definition.is_some()
    }

    /// A file whose name differs in case is this function's only if it says so.
    pub(super) fn belongs_to(&self, name: &str) -> bool {
        match &self.on_disk {
            OnDisk::Text(file, _) => self.definition.is_some() || text::is_spelt_as(file, name),
            _ => true,
        }
    }

    pub(super) fn is_gone(&self) -> bool {
        matches!(&self.on_disk, OnDisk::Text(file, _) if !file.exists())
    }
}

/// Unless `exact`, the name may be in another case, as in a folder that comes from DOS.
pub(super) fn look(access: Access, path: &str, exact: bool) -> Result<OnDisk, Stop> {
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

pub(super) fn read_entry(path: &str, on_disk: OnDisk) -> Result<Entry, Stop> {
    let name = path::split(path).1;
    let mut entry = Entry::default();
    match &on_disk {
        OnDisk::Text(file, text) => {
            let read = or_complaint(path, Definition::of_file(file, text))?;
            entry.is_function_file = !matches!(read, Ok(None));
            match read {
                Ok(Some(definition)) if definition.name.text == name => {
                    entry.definition = Some(Rc::new(definition))
                }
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

pub(super) fn or_complaint<T>(
    path: &str,
    read: Result<T, ReadError>,
) -> Result<Result<T, Failure>, Stop> {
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

pub(super) fn unreadable(path: &str, cause: &str) -> Failure {
    Failure::error(&format!("cannot read {path}: {cause}"), None)
}
