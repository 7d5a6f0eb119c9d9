//! Finds a file by its DOS name: in any case, and with backslashes.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// The existing file or folder that `name` means: the exact one, or else the only one that fits.
pub fn find_file(name: &Path) -> io::Result<PathBuf> {
    let Err(missing) = name.metadata() else { return Ok(name.to_owned()) };
    let Some(loose) = name.to_str().filter(|_| missing.kind() == ErrorKind::NotFound) else {
        return Err(missing);
    };
    let mut fits = vec![PathBuf::from(if loose.starts_with(['/', '\\']) { "/" } else { "" })];
    for part in loose.split(['/', '\\']).filter(|part| !part.is_empty()) {
        // Links and `..` could multiply the candidates without end.
        const MOST: usize = 64;
        fits = fits.iter().flat_map(|folder| entries_like(folder, part)).take(MOST).collect();
    }
    fits.retain(|path| path.exists());
    fits.sort();
    match fits.as_slice() {
        [] => Err(missing),
        [only] => Ok(only.clone()),
        [one, other, ..] => {
            let cause = format!("both {} and {} fit the name", one.display(), other.display());
            Err(io::Error::new(ErrorKind::InvalidInput, cause))
        }
    }
}

/// Where case is ignored, any spelling opens a file, and only its folder's list has the true one.
pub fn is_spelt_as(file: &Path, name: &str) -> bool {
    let has_name = |path: &Path| path.file_name().is_some_and(|found| found == name);
    let is_listed = |folder| entries_like(folder, name).iter().any(|entry| has_name(entry));
    has_name(file) && file.parent().is_some_and(is_listed)
}

fn entries_like(folder: &Path, name: &str) -> Vec<PathBuf> {
    match Path::new(".").join(folder).read_dir() {
        Ok(entries) if name != "." && name != ".." => {
            let wanted = name.to_lowercase();
            let names = entries.flatten().map(|entry| entry.file_name());
            let fitting = names.filter(|name| name.to_string_lossy().to_lowercase() == wanted);
            fitting.map(|name| folder.join(name)).collect()
        }
        // A folder may be passable without being listable.
        _ => vec![folder.join(name)],
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_dos_name_is_found_when_just_one_file_fits() {
        let folder = tempfile::tempdir().unwrap();
        let at = |name: &str| folder.path().join(name);
        for name in ["lib/plot.stl", "LIB/other.stl", "lib/twin.stl", "lib/Twin.stl"] {
            std::fs::create_dir_all(at(name).parent().unwrap()).unwrap();
            std::fs::write(at(name), "").unwrap();
        }
        assert_eq!(find_file(&at(r"LIB\PLOT.STL")).unwrap(), at("lib/plot.stl"));
        assert_eq!(find_file(&at(r".\lib\plot.stl")).unwrap(), at("lib/plot.stl"));
        assert_eq!(find_file(&at("lib/Twin.stl")).unwrap(), at("lib/Twin.stl"));
        assert!(find_file(&at("lib/TWIN.STL")).unwrap_err().to_string().contains("both"));
        assert_eq!(find_file(&at("lib/absent")).unwrap_err().kind(), ErrorKind::NotFound);
        assert_eq!(find_file(Path::new("")).unwrap_err().kind(), ErrorKind::NotFound);
    }
}
