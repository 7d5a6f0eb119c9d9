//! Holds the imports between the folders of `src/` to one direction.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const LANGUAGE_MAY_USE: &[&str] = &["engine", "number", "graphics", "text", "limits"];
const FRONT_END_MAY_USE: &[&str] = &["engine", "graphics", "text", "limits"];

/// Each folder and those that it may use, all of which come later.
const LAYERS: &[(&str, &[&str])] = &[
    ("cli", &["ide", "line", "isetl", "ifp", "isis", "engine", "text", "limits"]),
    ("ide", FRONT_END_MAY_USE),
    ("line", FRONT_END_MAY_USE),
    ("isetl", LANGUAGE_MAY_USE),
    ("ifp", LANGUAGE_MAY_USE),
    ("isis", LANGUAGE_MAY_USE),
    ("engine", &["graphics", "text", "limits"]),
    ("graphics", &["text", "limits"]),
    ("number", &["limits"]),
    ("text", &["limits"]),
    ("limits", &[]),
];

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> {
    folder.read_dir().unwrap().map(|entry| entry.unwrap().path())
}

/// Each file's code without comment lines. Tests may use any folder, and are left out.
fn product_code(path: &Path) -> Vec<(PathBuf, String)> {
    if ["tests", "testing"].iter().any(|name| path.file_stem().unwrap() == *name) {
        return Vec::new();
    }
    if path.is_dir() {
        return entries(path).flat_map(|inner| product_code(&inner)).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| !line.ends_with("mod tests {"));
    let code: Vec<_> = lines.filter(|line| !line.trim_start().starts_with("//")).collect();
    vec![(path.to_owned(), code.join("\n"))]
}

/// The first names of the paths that follow `root`, also inside `{}`.
fn names_after(root: &str, code: &str) -> BTreeSet<String> {
    let name = |path: &str| -> String {
        path.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
    };
    let mut names = BTreeSet::new();
    for path in code.split(root).skip(1) {
        names.insert(name(path));
        let mut depth = 0;
        for (at, character) in path.char_indices() {
            depth += i32::from(character == '{') - i32::from(character == '}');
            match (depth, character) {
                (..=0, _) => break,
                (1, '{' | ',') => drop(names.insert(name(&path[at + 1..]))),
                _ => {}
            }
        }
    }
    names.remove("");
    names
}

#[test]
fn paths_are_found_in_every_form() {
    let code = "use crate::{a::{x, y},\n b}; crate::c::f(1, z); use crate::d::{e, f};";
    assert_eq!(Vec::from_iter(names_after("crate::", code)), ["a", "b", "c", "d"]);
}

#[test]
fn every_folder_has_a_layer_and_the_layers_have_no_cycle() {
    let place = |folder: &str| LAYERS.iter().position(|(name, _)| *name == folder);
    for folder in
        entries(&source_folder()).filter(|path| !path.ends_with("bin") && !path.ends_with("lib.rs"))
    {
        assert!(place(folder.file_name().unwrap().to_str().unwrap()).is_some(), "{folder:?}");
    }
    for (folder, allowed) in LAYERS {
        assert!(allowed.iter().all(|used| place(used) > place(folder)), "{folder}");
    }
}

#[test]
fn imports_run_one_way() {
    let mut strays = Vec::new();
    for (folder, allowed) in LAYERS {
        let top = source_folder().join(folder);
        for (path, code) in product_code(&top) {
            let depth = path.strip_prefix(&top).unwrap().iter().count();
            let climb = "super::".repeat(depth + usize::from(!path.ends_with("mod.rs")));
            let used = names_after("crate::", &code).into_iter().chain(names_after(&climb, &code));
            let is_folder = |name: &String| LAYERS.iter().any(|(known, _)| known == name);
            let forbidden =
                used.filter(is_folder).filter(|name| name != folder && !allowed.contains(&&**name));
            strays.extend(forbidden.map(|name| format!("{} uses {name}", path.display())));
        }
    }
    assert_eq!(strays, [""; 0]);
}

#[test]
fn only_the_front_ends_know_of_a_terminal() {
    const TERMINAL: &[&str] =
        &["crossterm", "ratatui", "println!(", "io::stdout", "io::stderr", "io::stdin"];
    for (folder, _) in LAYERS.iter().filter(|(name, _)| !["cli", "ide", "line"].contains(name)) {
        for (path, code) in product_code(&source_folder().join(folder)) {
            let found: Vec<_> = TERMINAL.iter().filter(|word| code.contains(*word)).collect();
            assert!(found.is_empty(), "{} uses {found:?}", path.display());
        }
    }
}

#[test]
fn each_folder_of_isetl_uses_only_those_before_it() {
    const ORDER: &[&str] = &[
        "syntax", "code", "input", "value", "ops", "format", "compile", "world", "builtins", "vm",
        "session",
    ];
    for (at, folder) in ORDER.iter().enumerate() {
        for (path, code) in product_code(&source_folder().join("isetl").join(folder)) {
            let used = names_after("crate::isetl::", &code);
            let later = ORDER[at + 1..].iter().find(|later| used.contains(**later));
            assert_eq!(later, None, "{}", path.display());
        }
    }
}
