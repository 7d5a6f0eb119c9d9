//! A text file that is being edited: it is written back in the form in which it was found.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::encoding::{Encoding, Format, decode};
use super::read::read_bytes;
use super::save;

const LARGEST_EDITABLE: usize = 64 << 20;

#[derive(Clone, Debug)]
pub struct TextFile {
    path: PathBuf,
    format: Format,
    /// The CRC-32 of the bytes last read or written. Times and sizes miss quick changes.
    pub fingerprint: Option<u32>,
}

impl TextFile {
    /// A file that has not been read, and need not exist.
    pub fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), format: Format::default(), fingerprint: None }
    }

    /// The file and its text, with `\n` line ends.
    pub fn open(path: &Path) -> io::Result<(Self, String)> {
        let bytes = read_ordinary_file(path)?;
        let (text, format) = decode(&bytes);
        Ok((
            Self { path: path.to_owned(), format, fingerprint: Some(crc32fast::hash(&bytes)) },
            text,
        ))
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The name of the code page that the file was taken to be in, if it is not Unicode.
    pub fn guessed_encoding(&self) -> Option<&'static str> {
        match self.format.encoding {
            Encoding::Legacy(page) => Some(page.name()),
            Encoding::Utf8 | Encoding::Utf16 { .. } => None,
        }
    }

    /// Whether saving would destroy contents that this value has not seen.
    pub fn changed_on_disk(&self) -> bool {
        match read_ordinary_file(&self.path) {
            Ok(bytes) => self.fingerprint != Some(crc32fast::hash(&bytes)),
            Err(_) => self.path.is_file(),
        }
    }

    fn save(&mut self, text: &str) -> io::Result<()> {
        self.save_as(&self.path.clone(), text)
    }

    /// Fails with [`ErrorKind::InvalidData`] if the file's code page lacks a character of `text`.
    /// After any failure this is still the old file.
    pub fn save_as(&mut self, path: &Path, text: &str) -> io::Result<()> {
        let bytes = self.format.encode(text)?;
        save(path, &bytes)?;
        self.path = path.to_owned();
        self.fingerprint = Some(crc32fast::hash(&bytes));
        Ok(())
    }

    /// Later saves are in UTF-8, which has every character.
    pub fn use_utf8(&mut self) {
        self.format.encoding = Encoding::Utf8;
    }
}

/// Replaces or creates a text file. An old one keeps its form, if that can hold the text.
pub fn save_text(path: &Path, text: &str) -> io::Result<()> {
    let file = TextFile::open(path).map_or_else(|_| TextFile::new(path), |(file, _)| file);
    save_in_any_encoding(file, text)
}

/// Adds `text` to a text file, on a fresh line, as safely as [`save_text`] replaces one.
pub fn append(path: &Path, text: &str) -> io::Result<()> {
    if !path.is_file() {
        return save_text(path, text);
    }
    let (file, mut whole) = TextFile::open(path)?;
    if !whole.is_empty() && !whole.ends_with('\n') {
        whole.push('\n');
    }
    save_in_any_encoding(file, &(whole + text))
}

fn save_in_any_encoding(mut file: TextFile, text: &str) -> io::Result<()> {
    if file.format.encode(text).is_err() {
        file.use_utf8();
    }
    file.save(text)
}

fn read_ordinary_file(path: &Path) -> io::Result<Vec<u8>> {
    let kind = path.metadata()?.file_type();
    if !kind.is_file() && !kind.is_dir() {
        return Err(io::Error::new(ErrorKind::InvalidInput, "it is a device or a pipe"));
    }
    read_bytes(path, LARGEST_EDITABLE)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn dos_file() -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("old.stl");
        fs::write(&path, b"$ caf\x82\r\n1;\x1A").unwrap();
        (folder, path)
    }

    #[test]
    fn saving_and_appending_keep_the_form_of_the_file() {
        let (_folder, path) = dos_file();
        let (mut file, text) = TextFile::open(&path).unwrap();
        file.save(&text.replace('1', "2")).unwrap();
        append(&path, "$ über\n").unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"$ caf\x82\r\n2;\r\n$ \x81ber\r\n\x1A");
    }

    #[test]
    fn text_beyond_the_code_page_is_saved_only_as_utf8() {
        let (_folder, path) = dos_file();
        let (mut file, _) = TextFile::open(&path).unwrap();
        assert_eq!(file.save("∈\n").unwrap_err().kind(), ErrorKind::InvalidData);
        assert!(!file.changed_on_disk());
        file.use_utf8();
        file.save("∈\n").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "∈\r\n\x1A");
    }

    #[test]
    fn only_contents_that_would_be_lost_count_as_a_change() {
        let (_folder, path) = dos_file();
        let (mut file, _) = TextFile::open(&path).unwrap();
        assert!(TextFile::new(&path).changed_on_disk());
        file.save("3;").unwrap();
        assert!(!file.changed_on_disk());
        fs::write(&path, "4;\x1A").unwrap();
        assert!(file.changed_on_disk());
        fs::remove_file(&path).unwrap();
        assert!(!file.changed_on_disk());
    }
}
