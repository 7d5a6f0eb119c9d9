//! The commands that change or list function files.
//!
//! A file goes into its history before it is replaced, edited or deleted, and if that fails it is
//! left alone.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::PathBuf;

use super::{Done, Session, not_defined};
use crate::engine::{Access, Origin, Place, Sink, Tone};
use crate::ifp::failure::Failure;
use crate::ifp::library::history::History;
use crate::ifp::library::{OnDisk, Target, path};
use crate::ifp::output::{excerpt_of_words, say};
use crate::ifp::syntax::{Definition, Name};
use crate::text;

/// A function's file, which need not exist, and is no other kind of file.
struct FunctionFile {
    path: String,
    /// Where a new file would go. `None` if no file can have the name.
    proper: Option<PathBuf>,
    /// The file and its text. Its name may be in another case.
    existing: Option<(PathBuf, String)>,
    place: Option<Place>,
}

impl FunctionFile {
    fn proper(&self) -> io::Result<&PathBuf> {
        self.proper.as_ref().ok_or_else(|| ErrorKind::InvalidFilename.into())
    }

    fn history(&self) -> io::Result<History> {
        Ok(History::of(self.proper()?))
    }

    /// Puts what exists into the history, and gives the file that may then be changed.
    fn prepare(&self, access: Access) -> io::Result<&PathBuf> {
        access.allow_writing()?;
        match &self.existing {
            Some((file, _)) => self.history()?.keep(file).map(|()| file),
            None if self.proper()?.exists() => {
                Err(io::Error::other("this folder has a file of that name in another case"))
            }
            None => self.proper(),
        }
    }

    fn save(&self, access: Access, text: &str) -> io::Result<()> {
        if self.existing.as_ref().is_some_and(|(_, old)| old == text) {
            return Ok(());
        }
        text::save_text(self.prepare(access)?, text)
    }

    fn cannot(&self, verb: &str, error: &io::Error) -> Failure {
        Failure::cannot(&format!("{verb} {}", path::label(&self.path)), error, self.place.clone())
    }
}

impl Session<'_> {
    fn function_file(&mut self, path: String, name: &Name) -> Done<FunctionFile> {
        let entry = self.library.entry(&path)?;
        if entry.is_foreign() {
            return Err(not_a_function_file(path::label(&path), name).into());
        }
        let existing = match &entry.on_disk {
            OnDisk::Text(file, text) => Some((file.clone(), text.to_string())),
            _ => None,
        };
        Ok(FunctionFile { proper: path::file(&path), path, existing, place: name.place.clone() })
    }

    /// The file of what `name` means. A built-in function has none, so a new one would be local.
    fn file_named(&mut self, name: &Name) -> Done<FunctionFile> {
        let path = match self.library.resolve("", &name.text)? {
            Target::User(path) => path,
            Target::Builtin(..) if !name.text.contains('/') => path::join("", &name.text),
            Target::Builtin(_, builtin) => {
                return Err(not_a_function_file(builtin.name, name).into());
            }
        };
        self.function_file(path, name)
    }

    pub(super) fn define(&mut self, definition: Definition) -> Done {
        let path = path::join("", &definition.name.text);
        let typed = definition
            .name
            .place
            .as_ref()
            .is_some_and(|place| matches!(place.origin, Origin::Typed(_)));
        let mut saved = Ok(());
        if typed {
            let file = self.function_file(path.clone(), &definition.name)?;
            if self.access.allow_writing().is_ok() {
                saved =
                    file.save(self.access, &format!("{}\n", definition.text)).map_err(|error| {
                        file.cannot("save", &error)
                            .with_hint(Some("It is defined until you leave.".into()))
                    });
            }
        }
        self.library.define(&path, definition)?;
        Ok(saved?)
    }

    pub(super) fn edit(&mut self, name: &Name) -> Done {
        let file = self.file_named(name)?;
        let definition = self.library.entry(&file.path)?.definition.clone();
        let mut open = || {
            self.access.allow_commands()?;
            let target = file.prepare(self.access)?;
            // A definition that was never saved is the one to edit.
            if let Some(definition) = &definition
                && !file.existing.as_ref().is_some_and(|(_, text)| text.contains(&definition.text))
            {
                text::save_text(target, &format!("{}\n", definition.text))?;
            }
            self.host.edit(target)
        };
        Ok(open().map_err(|error| file.cannot("edit", &error))?)
    }

    pub(super) fn delete(&mut self, name: &Name) -> Done {
        let target = self.library.resolve("", &name.text)?;
        let file = self.file_named(name)?;
        if !self.library.entry(&file.path)?.exists() {
            return Err(not_defined(&target, name).into());
        }
        if file.existing.is_some() {
            file.prepare(self.access)
                .and_then(fs::remove_file)
                .map_err(|error| file.cannot("delete", &error))?;
            self.host.advise(format!("!restore {} brings it back.", name.text));
        }
        self.library.forget(&file.path);
        self.tracing.functions.remove(&file.path);
        Ok(())
    }

    /// The numbers of the earlier versions, of which there is at least one.
    fn versions(&self, file: &FunctionFile) -> Done<(History, Vec<u64>)> {
        let history =
            file.history().ok().filter(|history| self.access.find(history.folder()).is_ok());
        let found = history
            .map(|history| (history.versions(), history))
            .filter(|(versions, _)| !versions.is_empty());
        let message = format!("{} has no earlier version", path::label(&file.path));
        let (versions, history) =
            found.ok_or_else(|| Failure::error(&message, file.place.clone()))?;
        Ok((history, versions))
    }

    pub(super) fn history(&mut self, name: &Name) -> Done {
        let file = self.file_named(name)?;
        let (history, versions) = self.versions(&file)?;
        for version in versions {
            let (_, text) = self
                .access
                .read_text(&history.file(version))
                .map_err(|error| file.cannot("read a version of", &error))?;
            let start = excerpt_of_words(text.split_whitespace());
            self.host.write(Tone::Notice, &format!("{version}: {start}\n"));
        }
        Ok(())
    }

    /// Without a number, the newest version that differs from the present one.
    pub(super) fn restore(&mut self, name: &Name, version: Option<u64>) -> Done {
        let file = self.file_named(name)?;
        let (history, versions) = self.versions(&file)?;
        let read = |version| self.access.read_text(&history.file(version)).map(|(_, text)| text);
        let differs =
            |version| read(version).ok().as_ref() != file.existing.as_ref().map(|(_, text)| text);
        let newest_other = || versions.iter().rev().copied().find(|&version| differs(version));
        let version = version.or_else(newest_other).unwrap_or(versions[0]);
        let restored = read(version).and_then(|text| file.save(self.access, &text));
        restored.map_err(|error| file.cannot(&format!("restore version {version} of"), &error))?;
        self.library.forget(&file.path);
        Ok(())
    }

    pub(super) fn list(&mut self, module: Option<&Name>) -> Done {
        let written = module.map_or("/", |module| &module.text);
        let entries = || -> io::Result<Vec<(String, bool)>> {
            let folder = path::file(&path::join("", written)).ok_or(ErrorKind::NotFound)?;
            let entry = |entry: fs::DirEntry| {
                (entry.file_name().to_string_lossy().into(), entry.path().is_dir())
            };
            self.access.find(&folder)?.read_dir()?.map(|found| found.map(entry)).collect()
        };
        let place = module.and_then(|module| module.place.clone());
        let mut entries = entries()
            .map_err(|error| Failure::cannot(&format!("list {written}"), &error, place))?;
        entries.sort();
        entries.retain(|(name, _)| !name.starts_with('.'));
        Ok(say(self.host, Tone::Result, |sink| {
            entries.iter().try_for_each(|(name, is_folder)| {
                sink.put(name)?;
                sink.put(if *is_folder { "/\n" } else { "\n" })
            })
        })?)
    }
}

fn not_a_function_file(label: &str, name: &Name) -> Failure {
    Failure::error(&format!("{label} is not a function file"), name.place.clone())
}
