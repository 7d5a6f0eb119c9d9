//! The one gate between a running program and the files and commands of the machine.

use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::text;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    #[default]
    Full,
    /// `--safe`: no commands, no writing, and no reading outside the current folder.
    Safe,
}

impl Access {
    /// The file or folder that `name` means, if it exists and may be read.
    pub fn find(self, name: &Path) -> io::Result<PathBuf> {
        let found = text::find_file(name);
        if self == Self::Full {
            return found;
        }
        let here = Path::new(".").canonicalize()?;
        // A missing name is judged by its nearest folder, so that what exists outside stays unknown.
        let spelt = PathBuf::from(name.to_string_lossy().replace('\\', "/"));
        let path = here.join(found.as_ref().unwrap_or(&spelt));
        let real = path.ancestors().find_map(|path| path.canonicalize().ok());
        match real.filter(|real| real.starts_with(&here)) {
            Some(real) if real.is_file() || real.is_dir() => found,
            Some(_) => Err(refusal("reading devices and pipes")),
            None => Err(refusal("reading outside the current folder")),
        }
    }

    /// The path that `name` means, and its text with plain line ends.
    pub fn read_text(self, name: &Path) -> io::Result<(PathBuf, String)> {
        let path = self.find(name)?;
        let text = text::read_file(&path)?;
        Ok((path, text))
    }

    /// The access with which to read a file named on the command line.
    ///
    /// The user chose it, so it may lie anywhere. Where a link leads, someone else may have chosen.
    pub fn for_start_file(self, name: &Path) -> Self {
        if name.symlink_metadata().is_ok_and(|entry| entry.is_file()) { Self::Full } else { self }
    }

    /// To be asked before anything is created, changed or deleted.
    pub fn allow_writing(self) -> io::Result<()> {
        self.allow("writing files")
    }

    /// To be asked before [`super::Host::shell`] and [`super::Host::edit`].
    pub fn allow_commands(self) -> io::Result<()> {
        self.allow("running commands")
    }

    fn allow(self, action: &str) -> io::Result<()> {
        match self {
            Self::Full => Ok(()),
            Self::Safe => Err(refusal(action)),
        }
    }
}

fn refusal(action: &str) -> io::Error {
    io::Error::new(io::ErrorKind::PermissionDenied, format!("--safe forbids {action}"))
}

/// The system's shell, set to run `line`.
#[cfg(not(windows))]
pub fn shell_command(line: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.args(["-c", "--", line]);
    shell
}

/// The system's shell, set to run `line`.
#[cfg(windows)]
pub fn shell_command(line: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut shell = Command::new("cmd");
    shell.arg("/C").raw_arg(line);
    shell
}
