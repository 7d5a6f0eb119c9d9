//! Text as people have it: finding, decoding and saving files.

use std::io;
use std::path::{Path, PathBuf};

/// The existing file or folder that `name` means.
pub fn find_file(name: &Path) -> io::Result<PathBuf> {
    name.metadata().map(|_| name.to_owned())
}

/// A file's text, with `\n` for every line end.
pub fn read_file(path: &Path) -> io::Result<String> {
    Ok(std::fs::read_to_string(path)?.replace("\r\n", "\n").replace('\r', "\n"))
}
