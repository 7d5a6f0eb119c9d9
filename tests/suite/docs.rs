//! Replays the transcripts in the README and the manual, each in a fresh session.
//!
//! A transcript is a fenced block tagged with a command. Its lines that start with a prompt are
//! piped to the command, and the others are what must come back.

use std::fs;
use std::path::Path;

use crate::cases::{difference, entries};
use crate::support::Sandbox;

#[test]
fn isetl() {
    replay_all("isetl", &[">       ", ">>      ", "?       ", "!       ", "?>"]);
}

#[test]
fn ifp() {
    replay_all("ifp", &["ifp> ", "...> "]);
}

#[test]
fn isis() {
    replay_all("isis", &["-> ", ".. ", "?> "]);
}

fn replay_all(command: &str, prompts: &[&str]) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pages = entries(&root.join("docs"));
    pages.push(root.join("README.md"));
    pages.retain(|page| page.is_file() && page.extension().is_some_and(|found| found == "md"));
    let (mut count, mut failures) = (0, Vec::new());
    for page in pages {
        for (line, transcript) in transcripts(&fs::read_to_string(&page).unwrap(), command) {
            count += 1;
            let place = format!("{}:{line}", page.file_name().unwrap().display());
            failures
                .extend(replay(command, prompts, &transcript).map(|why| format!("{place}: {why}")));
        }
    }
    assert!(count > 0, "no transcript is tagged {command}");
    assert!(failures.is_empty(), "{} transcripts differ:\n{}", failures.len(), failures.join("\n"));
}

/// The line number and the lines of each block that is tagged with `command`.
fn transcripts<'a>(page: &'a str, command: &str) -> Vec<(usize, Vec<&'a str>)> {
    let mut lines = page.lines().zip(1..);
    let mut found = Vec::new();
    while let Some((_, number)) = lines.find(|(line, _)| line.strip_prefix("```") == Some(command))
    {
        let block = lines.by_ref().map(|(line, _)| line).take_while(|line| *line != "```");
        found.push((number, block.collect()));
    }
    found
}

fn replay(command: &str, prompts: &[&str], transcript: &[&str]) -> Option<String> {
    let (mut input, mut expected) = (String::new(), String::new());
    for line in transcript {
        let bare = |prompt: &str| (*line == prompt.trim_end()).then_some("");
        match prompts.iter().find_map(|prompt| line.strip_prefix(prompt).or(bare(prompt))) {
            Some(typed) => input.extend([typed, "\n"]),
            None => expected.extend([line, "\n"]),
        }
    }
    difference(&expected, &Sandbox::new().run(command, &["-s"], input).output)
}
