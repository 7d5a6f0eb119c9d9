//! Paths of functions and modules.
//!
//! A whole path is text such as `/geometry/Square`. The root module's is empty.

use std::path::{Component, Path, PathBuf};

/// The whole path for `path` as it is written in `module`. It never leads above the root.
pub fn join(module: &str, path: &str) -> String {
    let mut whole = if path.starts_with('/') { String::new() } else { module.to_owned() };
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => whole.truncate(split(&whole).0.len()),
            _ => whole.extend(["/", part]),
        }
    }
    whole
}

/// The module and the name.
pub fn split(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

/// As messages show it: bare in the root, and whole elsewhere.
pub fn label(path: &str) -> &str {
    match split(path) {
        ("", name) if !name.is_empty() => name,
        _ => path,
    }
}

/// The file or folder, from the current one. `None` if a part would be more than a plain name
/// there, as `C:` or `..\x` is on Windows.
pub fn file(path: &str) -> Option<PathBuf> {
    let plain = |part: &str| {
        !part.contains('\\') && Path::new(part).components().eq([Component::Normal(part.as_ref())])
    };
    let parts = path.split('/').skip(1);
    parts.clone().all(plain).then(|| if path.is_empty() { ".".into() } else { parts.collect() })
}
