//! Writes a file so that a failure or a power cut leaves the old contents or the new.
//!
//! The new contents go to a temporary file that takes the old one's place. Where that would cut a
//! hard link or change the owner, the file is overwritten instead, with the temporary file beside
//! it until the writing is done.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

const DRAFT_PREFIX: &str = ".saving-";

/// Whether this is the name of a temporary file, which a crash during [`save`] leaves behind.
pub fn is_draft(name: &OsStr) -> bool {
    name.to_string_lossy().starts_with(DRAFT_PREFIX)
}

/// Replaces or creates the file at `path`, keeping its permissions and links.
pub fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = match path.metadata() {
        Ok(old) if old.is_dir() => return Err(ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => return platform::write_to_device(path, bytes),
        Ok(old) if old.permissions().readonly() => {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        Ok(old) => Some(old),
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let path = follow_links(path);
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let Some(old) = old else { return install(draft(folder, bytes, false)?, &path, folder) };

    // Renaming asks only the folder's permission, so the file's own is asked here.
    let mut file = File::options().read(true).write(true).open(&path)?;
    match draft(folder, bytes, true) {
        Ok(draft) if platform::can_stand_in(draft.as_file(), &file, &old) => {
            drop(file);
            draft.as_file().set_permissions(old.permissions())?;
            install(draft, &path, folder)
        }
        Ok(_safety_copy) => overwrite(&mut file, bytes),
        Err(error) if error.kind() == ErrorKind::PermissionDenied => overwrite(&mut file, bytes),
        Err(error) => Err(error),
    }
}

/// Unlike `canonicalize`, this follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    const LONGEST_CHAIN: usize = 40;
    let target = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), target);
    chain.take(LONGEST_CHAIN).last().unwrap_or_default()
}

fn draft(folder: &Path, bytes: &[u8], private: bool) -> io::Result<NamedTempFile> {
    let create = |path: &Path| platform::options(private).write(true).create_new(true).open(path);
    let mut draft = tempfile::Builder::new().prefix(DRAFT_PREFIX).make_in(folder, create)?;
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

fn install(draft: NamedTempFile, path: &Path, folder: &Path) -> io::Result<()> {
    draft.persist(path)?;
    // Not every system can sync a folder, and the file is in place either way.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let mut put = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_all()
    };
    put(bytes).inspect_err(|_| drop(put(&old)))
}

#[cfg(unix)]
mod platform {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};

    use super::*;

    pub fn options(private: bool) -> fs::OpenOptions {
        File::options().mode(if private { 0o600 } else { 0o666 }).clone()
    }

    /// A named pipe that nobody reads must fail, not wait.
    pub fn write_to_device(path: &Path, bytes: &[u8]) -> io::Result<()> {
        let no_waiting = rustix::fs::OFlags::NONBLOCK.bits() as i32;
        let mut device = File::options().write(true).custom_flags(no_waiting).open(path)?;
        rustix::fs::fcntl_setfl(&device, rustix::fs::OFlags::empty())?;
        device.write_all(bytes)
    }

    /// Gives the draft the old file's owner and attributes, if nothing else ties the old file.
    pub fn can_stand_in(draft: &File, file: &File, old: &Metadata) -> bool {
        old.nlink() == 1
            && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
            && copy_attributes(file, draft).is_ok()
    }

    /// Access control lists are among the extended attributes.
    #[cfg(target_os = "linux")]
    fn copy_attributes(from: &File, to: &File) -> io::Result<()> {
        use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fsetxattr};
        const LARGEST: usize = 64 << 10;
        let (mut names, mut value) = (vec![0_u8; LARGEST], vec![0_u8; LARGEST]);
        let listed = flistxattr(from, &mut names[..]).unwrap_or(0);
        for name in names[..listed].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
            let length = fgetxattr(from, name, &mut value[..])?;
            fsetxattr(to, name, &value[..length], XattrFlags::empty())?;
        }
        Ok(())
    }

    #[cfg(not(target_os = "linux"))]
    fn copy_attributes(_: &File, _: &File) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(not(unix))]
mod platform {
    use super::*;

    pub fn options(_private: bool) -> fs::OpenOptions {
        File::options()
    }

    pub fn write_to_device(path: &Path, bytes: &[u8]) -> io::Result<()> {
        File::options().write(true).open(path)?.write_all(bytes)
    }

    /// Links and access lists cannot be examined here, so the file itself is always kept.
    pub fn can_stand_in(_: &File, _: &File, _: &Metadata) -> bool {
        false
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    use super::*;

    #[test]
    fn a_file_is_replaced_whole_and_keeps_its_permissions() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.stl");
        save(&path, b"old").unwrap();
        fs::set_permissions(&path, PermissionsExt::from_mode(0o640)).unwrap();
        let mut reader = File::open(&path).unwrap();
        save(&path, b"new").unwrap();
        assert_eq!(io::read_to_string(&mut reader).unwrap(), "old");
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(path.metadata().unwrap().mode() & 0o777, 0o640);
        assert_eq!(folder.path().read_dir().unwrap().count(), 1);
    }

    #[test]
    fn links_stay_links() {
        let folder = tempfile::tempdir().unwrap();
        let [real, soft, hard] = ["real", "soft", "hard"].map(|name| folder.path().join(name));
        symlink("real", &soft).unwrap();
        save(&soft, b"made through the link").unwrap();
        fs::hard_link(&real, &hard).unwrap();
        save(&soft, b"short").unwrap();
        assert!(soft.is_symlink());
        assert_eq!(fs::read(&hard).unwrap(), b"short");
        assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    }

    #[test]
    fn a_refusal_names_its_cause_and_changes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.stl");
        save(&path, b"old").unwrap();
        fs::set_permissions(&path, PermissionsExt::from_mode(0o444)).unwrap();
        let cause = |path: &Path| crate::text::describe(&save(path, b"new").unwrap_err());
        assert_eq!(cause(&path), "the file is read-only");
        assert_eq!(cause(folder.path()), "it is a folder");
        assert_eq!(cause(&folder.path().join("absent/a.stl")), "no such file or folder");
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }
}
