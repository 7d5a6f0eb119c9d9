//! The one gate between a running program and the files and commands of the machine.

use std::io;
use std::path::{Path, PathBuf};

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
        let path = text::find_file(name)?;
        if self == Self::Safe && !path.canonicalize()?.starts_with(Path::new(".").canonicalize()?) {
            return Err(refusal("reading outside the current folder"));
        }
        Ok(path)
    }

    /// The path that `name` means, and its text with plain line ends.
    pub fn read_text(self, name: &Path) -> io::Result<(PathBuf, String)> {
        let path = self.find(name)?;
        let text = text::read_file(&path)?;
        Ok((path, text))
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
