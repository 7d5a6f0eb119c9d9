//! Open files. A port has one position, in bytes, for its text and its raw reads and writes.
//!
//! Text is read in whatever encoding and line ends the file has, and written as UTF-8.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::text::{self, END_MARK, Encoding};

/// Ports have addresses far above those of memory.
pub const KEYBOARD: u64 = 0xF000_0000_0000_0000;
pub const SCREEN: u64 = KEYBOARD + STRIDE;
const STRIDE: u64 = 0x10;

const BUFFER: usize = 32 << 10;
/// How much of a file is looked at to find its encoding.
const SAMPLE: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Input,
    Output,
    Update,
}

#[derive(Default)]
pub struct Ports {
    open: BTreeMap<u64, Port>,
    opened: u64,
}

impl Ports {
    /// The caller has asked whether the file may be touched.
    pub fn open(&mut self, path: &Path, mode: Mode) -> io::Result<u64> {
        if path.metadata().is_ok_and(|found| !can_be_port(&found, mode)) {
            return Err(ErrorKind::Unsupported.into());
        }
        let is_new = mode == Mode::Output;
        let mut options = File::options();
        options.read(!is_new).write(mode != Mode::Input).create(is_new).truncate(is_new);
        let (file, path) = (options.open(path)?, path.to_owned());
        let (ahead, unwritten) = (Vec::new(), Vec::new());
        let port = Port { file, path, mode, position: 0, ahead, taken: 0, unwritten, form: None };
        self.opened += 1;
        let address = SCREEN + self.opened * STRIDE;
        self.open.insert(address, port);
        Ok(address)
    }

    pub fn get(&mut self, address: u64) -> Option<&mut Port> {
        self.open.get_mut(&address)
    }

    pub fn remove(&mut self, address: u64) -> Option<Port> {
        self.open.remove(&address)
    }

    /// Flushes every port, and gives the failures.
    pub fn flush(&mut self) -> Vec<(PathBuf, io::Error)> {
        let failure = |port: &mut Port| port.flush().err().map(|error| (port.path.clone(), error));
        self.open.values_mut().filter_map(failure).collect()
    }
}

/// A pipe, or a device that is read, could keep the program waiting past Ctrl-C.
#[cfg(unix)]
fn can_be_port(found: &std::fs::Metadata, mode: Mode) -> bool {
    use std::os::unix::fs::FileTypeExt;
    found.is_file() || (mode == Mode::Output && found.file_type().is_char_device())
}

#[cfg(not(unix))]
fn can_be_port(found: &std::fs::Metadata, _: Mode) -> bool {
    found.is_file()
}

/// At most one of `ahead` and `unwritten` has bytes waiting.
pub struct Port {
    file: File,
    path: PathBuf,
    pub mode: Mode,
    position: u64,
    /// Bytes read from the file, of which the first `taken` are before the position.
    ahead: Vec<u8>,
    taken: usize,
    unwritten: Vec<u8>,
    /// The encoding, and the length of its byte-order mark, once text has been asked for.
    form: Option<(Encoding, usize)>,
}

impl Port {
    pub fn position(&self) -> u64 {
        self.position
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        self.flush()?;
        self.position = self.file.seek(SeekFrom::Start(position))?;
        self.ahead.clear();
        self.taken = 0;
        Ok(())
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.file.write_all(&std::mem::take(&mut self.unwritten))
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if !self.ahead.is_empty() {
            self.seek(self.position)?;
        }
        self.position += bytes.len() as u64;
        if self.unwritten.len() + bytes.len() > BUFFER {
            self.flush()?;
            return self.file.write_all(bytes);
        }
        self.unwritten.extend_from_slice(bytes);
        Ok(())
    }

    /// Fills as much of `bytes` as the file has, and gives the count.
    pub fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let mut count = 0;
        for piece in bytes.chunks_mut(BUFFER) {
            let found = self.peek(piece.len())?;
            let length = found.len();
            piece[..length].copy_from_slice(found);
            self.advance(length);
            count += length;
        }
        Ok(count)
    }

    /// The next character, with `\n` for any line end. `None` at the end of the text.
    pub fn read_character(&mut self) -> io::Result<Option<char>> {
        let (encoding, mark) = self.form()?;
        if self.position < mark as u64 {
            self.seek(mark as u64)?;
        }
        let Some((character, length)) = self.peek_character(encoding)? else { return Ok(None) };
        self.advance(length);
        if character == '\r'
            && let Some(('\n', length)) = self.peek_character(encoding)?
        {
            self.advance(length);
        }
        Ok(Some(if character == '\r' { '\n' } else { character }))
    }

    fn form(&mut self) -> io::Result<(Encoding, usize)> {
        if let Some(form) = self.form {
            return Ok(form);
        }
        let (position, mut sample) = (self.position, Vec::new());
        self.seek(0)?;
        (&self.file).take(SAMPLE).read_to_end(&mut sample)?;
        self.seek(position)?;
        let form = Encoding::announced(&sample);
        Ok(*self.form.insert(form.unwrap_or_else(|| (text::decode(&sample).1.encoding, 0))))
    }

    /// The next character and its length in bytes.
    fn peek_character(&mut self, encoding: Encoding) -> io::Result<Option<(char, usize)>> {
        let bytes = self.peek(4)?;
        let Some(&first) = bytes.first() else { return Ok(None) };
        let length = match encoding {
            Encoding::Utf16 { big_endian } => match bytes.get(usize::from(!big_endian)) {
                Some(0xD8..=0xDB) => bytes.len(),
                _ => bytes.len().min(2),
            },
            _ if first.is_ascii() => {
                return Ok((first != END_MARK as u8).then_some((first.into(), 1)));
            }
            Encoding::Utf8 => {
                let valid =
                    bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
                valid.map_or(1, char::len_utf8)
            }
            Encoding::Legacy(_) => {
                let is_whole = |&length: &usize| {
                    !encoding.decode(&bytes[..length]).contains(char::REPLACEMENT_CHARACTER)
                };
                (1..=bytes.len()).find(is_whole).unwrap_or(1)
            }
        };
        let character = encoding.decode(&bytes[..length]).chars().next();
        Ok(character.filter(|&found| found != END_MARK).map(|found| (found, length)))
    }

    /// The next `count` bytes, or as many as there are.
    fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        if self.ahead.len() - self.taken < count {
            self.flush()?;
            self.ahead.drain(..std::mem::take(&mut self.taken));
            (&self.file).take(BUFFER as u64).read_to_end(&mut self.ahead)?;
        }
        Ok(&self.ahead[self.taken..self.ahead.len().min(self.taken + count)])
    }

    fn advance(&mut self, count: usize) {
        self.taken += count;
        self.position += count as u64;
    }
}
