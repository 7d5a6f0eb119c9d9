//! What the property tests of all parts share: their seed, damaged programs, and a safe way to
//! run one.

use std::path::Path;
use std::time::Duration;
use std::{env, fs};

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::{Outcome, Script};
use crate::engine::{Access, Language};

const SEED: u64 = 1990;

/// For `#![proptest_config(..)]`. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override it.
pub fn config(cases: u32) -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if env::var_os("PROPTEST_RNG_SEED").is_none() {
        config.rng_seed = RngSeed::Fixed(SEED);
    }
    config
}

/// Runs any input with no access to the machine and little memory, pressing Ctrl-C now and then.
///
/// Panics if the session does, or if it outlasts the interrupts, or if it asks for a command.
pub fn survive(language: &'static dyn Language, input: &str) -> Outcome {
    let mut script = Script::new(language, input).memory_limit(16 << 20).settings(|settings| {
        settings.access = Access::Safe;
        settings.memory_fixed = true;
        settings.seed = Some(SEED);
    });
    script.interrupt_every = Some(Duration::from_millis(50));
    script.output_limit = 1 << 20;
    let outcome = script.run();
    assert!(outcome.commands.is_empty() && outcome.edited.is_empty(), "--safe was not kept");
    outcome
}

/// The programs in one folder of `tests/cases`, such as `samples("isis", "isis")`.
pub fn samples(folder: &str, extension: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases").join(folder);
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    paths.iter().map(|path| String::from_utf8_lossy(&fs::read(path).unwrap()).into()).collect()
}

/// One of `samples` after a few edits: pieces dropped, repeated, exchanged or made up.
pub fn mutated(samples: Vec<String>) -> impl Strategy<Value = String> {
    let edit = (0..6, any::<Index>(), any::<Index>(), oddity());
    (select(samples), prop::collection::vec(edit, 1..12)).prop_map(|(sample, edits)| {
        let mut pieces = pieces(&sample);
        for (kind, here, there, oddity) in &edits {
            if pieces.is_empty() {
                break;
            }
            let (here, there) = (here.index(pieces.len()), there.index(pieces.len()));
            match kind {
                0 => drop(pieces.remove(here)),
                1 => pieces.insert(here, pieces[there]),
                2 => pieces.swap(here, there),
                3 => pieces[here] = pieces[there],
                4 => pieces[here] = oddity,
                _ => pieces.insert(here, oddity),
            }
        }
        pieces.concat()
    })
}

/// The language's words, `punctuation` and oddities in any order.
pub fn jumble(
    language: &dyn Language,
    punctuation: &'static [&'static str],
) -> impl Strategy<Value = String> + use<> {
    let piece = prop_oneof![
        3 => select((language.profile().words)()).prop_map(str::to_owned),
        4 => select(punctuation).prop_map(str::to_owned),
        2 => oddity(),
    ];
    prop::collection::vec(piece, 0..60).prop_map(|pieces| pieces.join(" "))
}

/// A number at the edge of some range, or any character.
fn oddity() -> impl Strategy<Value = String> {
    const EDGES: &str = "0 1 -1 2 255 65536 2147483647 -2147483648 4294967296 \
        9223372036854775807 -9223372036854775808 99999999999999999999 0.0 0.5 1.0e308 1.0e-320 x";
    prop_oneof![
        2 => select(EDGES.split(' ').collect::<Vec<_>>()).prop_map(str::to_owned),
        1 => any::<char>().prop_map(String::from),
    ]
}

/// Runs of letters and digits, and every other character alone.
fn pieces(mut text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while let Some(first) = text.chars().next() {
        let word = text.len() - text.trim_start_matches(char::is_alphanumeric).len();
        let (piece, rest) = text.split_at(word.max(first.len_utf8()));
        pieces.push(piece);
        text = rest;
    }
    pieces
}
