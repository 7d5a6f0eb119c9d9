//! Runs the transcript cases under `tests/cases`. A new case needs no Rust.
//!
//! A case is `NAME.stl`, `NAME.ifp` or `NAME.isis` beside its expected `NAME.out`. It is piped to
//! its command in an empty folder. `NAME.args` replaces the flag `-s`, and the contents of
//! `NAME.files/` are copied into the folder first.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::Sandbox;

const COMMANDS: [(&str, &str); 3] = [("stl", "isetl"), ("ifp", "ifp"), ("isis", "isis")];
/// Its commands are those of a Unix shell.
const UNIX_ONLY: &str = "directive-system.stl";

#[test]
fn isetl() {
    run_folder("isetl");
}

#[test]
fn extensions() {
    run_folder("extensions");
}

#[test]
fn ifp() {
    run_folder("ifp");
}

#[test]
fn isis() {
    run_folder("isis");
}

fn run_folder(name: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(name);
    let mut cases: Vec<_> = entries(&folder).into_iter().filter_map(with_command).collect();
    cases.retain(|(case, _)| cfg!(unix) || !case.ends_with(UNIX_ONLY));
    assert!(!cases.is_empty(), "no cases in {}", folder.display());
    let failures: Vec<_> = cases.iter().filter_map(|(case, command)| run(case, command)).collect();
    assert!(failures.is_empty(), "{} cases differ:\n{}", failures.len(), failures.join("\n"));
}

/// What is in a folder, sorted.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn with_command(path: PathBuf) -> Option<(PathBuf, &'static str)> {
    let extension = path.extension()?;
    let (_, command) = COMMANDS.iter().find(|(known, _)| extension == *known)?;
    Some((path, command))
}

/// What went wrong, if anything did.
fn run(case: &Path, command: &str) -> Option<String> {
    let sandbox = Sandbox::new();
    let files = case.with_extension("files");
    if files.is_dir() {
        copy_contents(&files, sandbox.path());
    }
    let flags = fs::read_to_string(case.with_extension("args")).unwrap_or_else(|_| "-s".into());
    let run =
        sandbox.run(command, &Vec::from_iter(flags.split_whitespace()), fs::read(case).unwrap());
    let expected = fs::read(case.with_extension("out")).unwrap();
    let fault = match run.status {
        None | Some(101) => format!("crashed:\n{}", run.output),
        _ => difference(&String::from_utf8_lossy(&expected), &run.output)?,
    };
    Some(format!("{}: {fault}", case.file_name()?.display()))
}

fn copy_contents(from: &Path, to: &Path) {
    for path in entries(from) {
        let copy = to.join(path.file_name().unwrap());
        if path.is_dir() {
            fs::create_dir(&copy).unwrap();
            copy_contents(&path, &copy);
        } else {
            // Unlike a copy, this can be changed even if the original is read-only.
            fs::write(copy, fs::read(path).unwrap()).unwrap();
        }
    }
}

/// The first line in which two outputs differ, blanks at the ends of lines aside.
pub fn difference(expected: &str, found: &str) -> Option<String> {
    let [mut expected, mut found] =
        [expected, found].map(|text| text.trim_end().split('\n').map(str::trim_end));
    let mut number = 0;
    loop {
        number += 1;
        match (expected.next(), found.next()) {
            (None, None) => return None,
            (wanted, got) if wanted == got => {}
            (wanted, got) => {
                let [wanted, got] = [wanted, got].map(|line| line.unwrap_or("(the end)"));
                return Some(format!("output line {number}\n  wanted: {wanted}\n     got: {got}"));
            }
        }
    }
}
