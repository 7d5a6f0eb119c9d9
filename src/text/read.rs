//! Reads a whole file within the limits, even if it is endless or never answers.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::encoding::{END_MARK, decode};
use crate::limits::{self, Stop};

const LARGEST_FILE: usize = 1 << 30;
/// The bytes, the text, and the text with plain line ends exist side by side for a moment.
const COPIES: usize = 3;

/// A file's text up to any Ctrl-Z, with `\n` for every line end.
///
/// A file too large for the memory limit gives [`ErrorKind::OutOfMemory`]. Ctrl-C gives
/// [`ErrorKind::Interrupted`], and stays raised for the caller's next poll.
pub fn read_file(path: &Path) -> io::Result<String> {
    let (mut text, _) = decode(&read_bytes(path, LARGEST_FILE)?);
    text.truncate(text.find(END_MARK).unwrap_or(text.len()));
    Ok(text)
}

pub fn read_bytes(path: &Path, largest: usize) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    let admit = |size: usize| {
        if size > largest {
            let cause = format!("it is larger than {} MiB", largest >> 20);
            return Err(io::Error::new(ErrorKind::FileTooLarge, cause));
        }
        limits::reserve(size.saturating_mul(COPIES)).map_err(stopped)
    };
    let expected = metadata.len().try_into().unwrap_or(usize::MAX);
    admit(expected)?;

    let mut file = open(path)?;
    let mut bytes = Vec::with_capacity(expected);
    let mut piece = [0; 16 << 10];
    loop {
        limits::poll().map_err(stopped)?;
        if !metadata.is_file() && !wait_briefly(&file) {
            continue;
        }
        match file.read(&mut piece) {
            Ok(0) => return Ok(bytes),
            Ok(count) => bytes.extend_from_slice(&piece[..count]),
            Err(error)
                if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::WouldBlock) => {}
            Err(error) => return Err(error),
        }
        if bytes.len() > expected {
            admit(bytes.len())?;
        }
    }
}

fn stopped(stop: Stop) -> io::Error {
    if stop == Stop::Interrupted {
        limits::signal().interrupt();
    }
    match stop {
        Stop::OutOfMemory => ErrorKind::OutOfMemory.into(),
        Stop::Interrupted | Stop::Shutdown => ErrorKind::Interrupted.into(),
    }
}

/// Opening a named pipe would otherwise wait for a writer, deaf to Ctrl-C.
#[cfg(unix)]
fn open(path: &Path) -> io::Result<File> {
    use std::os::unix::fs::OpenOptionsExt;
    File::options().read(true).custom_flags(rustix::fs::OFlags::NONBLOCK.bits() as i32).open(path)
}

#[cfg(not(unix))]
fn open(path: &Path) -> io::Result<File> {
    File::open(path)
}

/// Whether a pipe or device has something to say.
#[cfg(unix)]
fn wait_briefly(file: &File) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let moment = Timespec { tv_sec: 0, tv_nsec: 20_000_000 };
    poll(&mut [PollFd::new(file, PollFlags::IN)], Some(&moment)).is_ok_and(|ready| ready > 0)
}

#[cfg(not(unix))]
fn wait_briefly(_: &File) -> bool {
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ctrl_z_ends_the_text_and_a_folder_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("old.stl");
        std::fs::write(&path, b"1;\r\n\x1Aleftovers of the disk sector").unwrap();
        assert_eq!(read_file(&path).unwrap(), "1;\n");
        assert_eq!(read_file(folder.path()).unwrap_err().kind(), ErrorKind::IsADirectory);
    }

    #[cfg(unix)]
    #[test]
    fn an_endless_device_meets_the_memory_limit() {
        limits::attach(limits::Signal::new(), 4 << 20);
        assert_eq!(read_file(Path::new("/dev/zero")).unwrap_err().kind(), ErrorKind::OutOfMemory);
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_silent_pipe_can_be_interrupted() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("pipe");
        rustix::fs::mkfifoat(rustix::fs::CWD, &path, rustix::fs::Mode::RWXU).unwrap();
        let signal = limits::Signal::new();
        limits::attach(signal, usize::MAX);
        signal.interrupt();
        assert_eq!(read_file(&path).unwrap_err().kind(), ErrorKind::Interrupted);
        assert_eq!(limits::poll(), Err(Stop::Interrupted));
    }
}
