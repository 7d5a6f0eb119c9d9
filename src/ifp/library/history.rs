//! The earlier versions of function files.
//!
//! Version 3 of `stats/Mean` is a plain copy of the file, as `stats/.ifp-history/Mean/3`. Every
//! later release must read this layout; another would take another folder name.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

const FOLDER: &str = ".ifp-history";

/// The versions of one function.
pub struct History {
    folder: PathBuf,
}

impl History {
    /// `file` is where the function is or would be saved.
    pub fn of(file: &Path) -> Self {
        Self { folder: file.with_file_name(FOLDER).join(file.file_name().unwrap_or_default()) }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn file(&self, version: u64) -> PathBuf {
        self.folder.join(version.to_string())
    }

    /// Oldest first.
    pub fn versions(&self) -> Vec<u64> {
        let files = self.folder.read_dir().into_iter().flatten().flatten();
        let mut versions: Vec<_> =
            files.filter_map(|file| file.file_name().to_str()?.parse().ok()).collect();
        versions.sort_unstable();
        versions
    }

    /// Makes `file` the newest version, unless it is that already.
    pub fn keep(&self, file: &Path) -> io::Result<()> {
        let bytes = fs::read(file)?;
        let newest = self.versions().pop().unwrap_or(0);
        let is_newest =
            |copy: PathBuf| copy.is_file() && fs::read(copy).is_ok_and(|kept| kept == bytes);
        if is_newest(self.file(newest)) {
            return Ok(());
        }
        fs::create_dir_all(&self.folder)?;
        // Another session in the same folder may take a number first.
        for version in newest.saturating_add(1)..=u64::MAX {
            match File::create_new(self.file(version)) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                created => return self.fill(created?, version, file, &bytes),
            }
        }
        Err(ErrorKind::AlreadyExists.into())
    }

    /// The copy is as private as the original, and is on the disk before that is replaced.
    fn fill(&self, mut copy: File, version: u64, original: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut write = || {
            copy.set_permissions(original.metadata()?.permissions())?;
            io::Write::write_all(&mut copy, bytes)?;
            copy.sync_all()
        };
        write().inspect_err(|_| drop(fs::remove_file(self.file(version))))
    }
}
