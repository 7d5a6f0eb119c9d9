//! Runs ISETL's examples. A line whose comment says what it `gives` must print just that.

use std::fs;
use std::path::Path;

use crate::cases::entries;
use crate::support::Sandbox;

#[test]
fn every_example_runs_and_gives_what_it_says() {
    let examples = entries(&Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/examples/isetl"));
    assert!(!examples.is_empty());
    for example in examples {
        let run = Sandbox::new().run("isetl", &["--batch", example.to_str().unwrap()], "");
        assert_eq!(run.status, Some(0), "{}:\n{}", example.display(), run.output);
        let text = fs::read_to_string(&example).unwrap();
        let promised: Vec<_> =
            text.lines().filter_map(|line| line.split("$ gives ").nth(1)).collect();
        let printed: Vec<_> =
            run.output.lines().filter_map(|line| line.strip_suffix(';')).collect();
        assert_eq!(printed, promised, "{}", example.display());
    }
}
