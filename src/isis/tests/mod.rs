//! Tests of whole sessions. The transcript cases and the manual's examples are run by the suite.

mod bounds;
mod evaluation;
mod files;
mod front_end;
mod primer;
mod properties;
mod reading;

use super::Isis;
use crate::engine::testing::{self, Script};

fn script(input: &str) -> Script {
    Script::new(&Isis, input)
}

fn output(input: &str) -> String {
    testing::run(&Isis, input).output
}

/// `expected` has a `;` for each line end but the last.
#[track_caller]
fn check(input: &str, expected: &str) {
    assert_eq!(output(input).trim_end().replace('\n', ";"), expected, "from {input:.300}");
}

/// The same, after `setup` has run without showing its values.
#[track_caller]
fn check_after(setup: &str, input: &str, expected: &str) {
    check(&format!("(quiet True) {setup} (quiet False)\n{input}"), &format!("False;{expected}"));
}
