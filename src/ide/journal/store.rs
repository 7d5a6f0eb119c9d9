//! The folder of a user's journals: whose they are, which to offer, and which to delete.
//!
//! A journal's extension gives its state. Whoever writes, reads or deletes one first locks the
//! `.lock` file beside it, so an open journal that can be locked is one whose editor has died.

use std::cmp::Reverse;
use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use directories::{BaseDirs, ProjectDirs};

use super::writer::Writer;
use super::{Journal, Work, format};

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
const LOCK: &str = "lock";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    /// In use, or left by a crash.
    Open,
    Closed,
    /// Recovered or declined.
    Retired,
}

impl State {
    fn extension(self) -> &'static str {
        match self {
            Self::Open => "journal",
            Self::Closed => "closed",
            Self::Retired => "retired",
        }
    }

    /// Whether to delete a journal of this age, with so many newer ones in the same state.
    fn is_stale(self, age: Duration, newer: usize) -> bool {
        match self {
            // Unrecovered work outlasts a summer however much there is, and a few outlast any time.
            Self::Open => newer >= 5 && age > 180 * DAY,
            Self::Closed => newer > 0 && (newer >= 10 || age > 30 * DAY),
            Self::Retired => newer >= 10 || age > 30 * DAY,
        }
    }
}

/// The sole right to one journal.
#[derive(Debug)]
pub struct Claim {
    lock_path: PathBuf,
    lock: File,
}

impl Claim {
    fn take(journal: &Path) -> Result<Self, TryLockError> {
        let lock_path = journal.with_extension(LOCK);
        let lock = open_private(&lock_path).map_err(TryLockError::Error)?;
        match lock.try_lock() {
            Err(TryLockError::WouldBlock) => Err(TryLockError::WouldBlock),
            // Some network folders have no locks. Offering live work beats keeping none.
            Ok(()) | Err(TryLockError::Error(_)) => Ok(Self { lock_path, lock }),
        }
    }

    pub fn path(&self, state: State) -> PathBuf {
        self.lock_path.with_extension(state.extension())
    }

    /// Lets go, and moves an open journal to `state`. If that fails it is merely offered again.
    pub fn release(self, state: Option<State>) {
        if let Some(state) = state {
            let _ = fs::rename(self.path(State::Open), self.path(state));
        }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        if !self.path(State::Open).exists() {
            let _ = fs::remove_file(&self.lock_path);
        }
        // Closing would not do it while a child process that is just starting shares the file.
        let _ = self.lock.unlock();
    }
}

/// The work of an editor that has ended. While this exists, no other editor is offered it.
#[derive(Debug)]
pub struct Saved {
    pub work: Work,
    pub modified: SystemTime,
    claim: Claim,
}

impl Saved {
    /// It is not offered again. The file stays for a while, in case the user answered in haste.
    pub fn retire(self) {
        self.claim.release(Some(State::Retired));
    }
}

#[derive(Clone, Debug)]
pub struct Store {
    folder: PathBuf,
}

impl Store {
    /// The user's own folder or, without a home that can be written, a private temporary one.
    pub fn for_user() -> io::Result<Self> {
        let own = ProjectDirs::from("", "", "isetl").map(|folders| {
            folders.state_dir().unwrap_or(folders.data_local_dir()).join("journals")
        });
        let home = BaseDirs::new().map(|folders| folders.home_dir().to_owned()).unwrap_or_default();
        let own = own.filter(|own| home.is_dir() || !own.starts_with(&home));
        let usable =
            |folder: PathBuf| platform::make_private_folder(&folder).map(|()| Self::at(folder));
        own.and_then(|own| usable(own).ok())
            .map_or_else(|| usable(platform::temporary_folder()), Ok)
    }

    pub fn at(folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into() }
    }

    /// Begins this process's journal with `work`, and prunes old ones in the background.
    pub fn start(&self, work: Work) -> io::Result<Journal> {
        platform::make_private_folder(&self.folder)?;
        let seconds = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
        let claim =
            Claim::take(&self.folder.join(format!("{seconds}-{:016x}", fastrand::u64(..))))?;
        let ((messages, inbox), (teller, verdicts)) = (mpsc::channel(), mpsc::channel());
        let (windows, store) = (work.windows.clone(), self.clone());
        let writer = Writer::create(claim, work, teller)?;
        let writer = std::thread::Builder::new().name("journal".into()).spawn(move || {
            store.prune();
            // The new file's name must outlast a power cut too. Not every system can see to that.
            let _ = File::open(&store.folder).and_then(|folder| folder.sync_all());
            writer.run(&inbox);
        })?;
        Ok(Journal { messages, verdicts, writer: Some(writer), windows })
    }

    /// The work of editors that did not exit normally, newest first.
    pub fn crashed(&self) -> Vec<Saved> {
        self.list(&[State::Open]).iter().filter_map(|(path, time)| load(path, *time)).collect()
    }

    /// The last work with a transcript, whichever way its editor ended.
    pub fn latest(&self) -> Option<Saved> {
        let journals = self.list(&[State::Open, State::Closed]);
        let mut saved = journals.iter().filter_map(|(path, time)| load(path, *time));
        saved.find(|saved| !saved.work.transcript.is_empty())
    }

    fn files(&self) -> impl Iterator<Item = (PathBuf, SystemTime)> {
        self.folder.read_dir().into_iter().flatten().flatten().filter_map(|entry| {
            let metadata = entry.metadata().ok().filter(fs::Metadata::is_file)?;
            Some((entry.path(), metadata.modified().ok()?))
        })
    }

    /// Newest first.
    fn list(&self, states: &[State]) -> Vec<(PathBuf, SystemTime)> {
        let is_wanted =
            |path: &Path| states.iter().any(|state| has_extension(path, state.extension()));
        let mut journals: Vec<_> = self.files().filter(|(path, _)| is_wanted(path)).collect();
        journals.sort_by_key(|&(_, modified)| Reverse(modified));
        journals
    }

    /// What cannot be deleted now is tried again at the next start.
    fn prune(&self) {
        let age = |modified: SystemTime| modified.elapsed().unwrap_or_default();
        for state in [State::Open, State::Closed, State::Retired] {
            let journals = self.list(&[state]).into_iter().filter(|(path, _)| !is_foreign(path));
            for (newer, (path, modified)) in journals.enumerate() {
                if state.is_stale(age(modified), newer)
                    && let Ok(_claim) = Claim::take(&path)
                {
                    let _ = fs::remove_file(path);
                }
            }
        }
        for (path, _) in self.files().filter(|&(_, modified)| age(modified) > DAY) {
            if path.file_name().is_some_and(crate::text::is_draft) {
                let _ = fs::remove_file(path);
            }
        }
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own == extension)
}

fn is_foreign(path: &Path) -> bool {
    let mut start = Vec::new();
    let read = |file: File| file.take(format::HEADER.len() as u64).read_to_end(&mut start);
    File::open(path).and_then(read).is_err() || format::is_foreign(&start)
}

fn load(path: &Path, modified: SystemTime) -> Option<Saved> {
    let claim = Claim::take(path).ok()?;
    let work = format::replay(&fs::read(path).ok()?)?;
    (!work.transcript.is_empty() || !work.windows.is_empty()).then_some(Saved {
        work,
        modified,
        claim,
    })
}

/// Opens a file for appending. If it is new, only its owner can read it.
pub fn open_private(path: &Path) -> io::Result<File> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.read(true).append(true).create(true).open(path)
}

#[cfg(unix)]
mod platform {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};

    use rustix::process::geteuid;

    use super::*;

    pub fn temporary_folder() -> PathBuf {
        std::env::temp_dir().join(format!("isetl-journals-{}", geteuid().as_raw()))
    }

    /// Anyone may have made a name in the temporary folder, so the owner is checked.
    pub fn make_private_folder(folder: &Path) -> io::Result<()> {
        fs::DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
        if folder.symlink_metadata()?.uid() != geteuid().as_raw() {
            return Err(io::Error::other(format!("{} belongs to someone else", folder.display())));
        }
        if folder.metadata()?.mode() & 0o077 != 0 {
            fs::set_permissions(folder, PermissionsExt::from_mode(0o700))?;
        }
        Ok(rustix::fs::access(folder, rustix::fs::Access::WRITE_OK)?)
    }
}

/// A user's profile and temporary folder are private already.
#[cfg(not(unix))]
mod platform {
    use super::*;

    pub fn temporary_folder() -> PathBuf {
        std::env::temp_dir().join("isetl-journals")
    }

    pub fn make_private_folder(folder: &Path) -> io::Result<()> {
        fs::create_dir_all(folder)
    }
}
