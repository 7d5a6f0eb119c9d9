//! Whole sessions of ISETL, through the interface that a front end uses.

mod corrections;
mod directives;
mod extensions;
mod guidance;
mod limits;
mod models;
mod robustness;
mod shortcuts;

use super::Isetl;
use crate::engine::testing;

/// The programs of the recorded cases.
fn cases() -> Vec<String> {
    ["isetl", "extensions"].map(|folder| testing::fuzz::samples(folder, "stl")).concat()
}

fn output(input: &str) -> String {
    testing::run(&Isetl, input).output
}

/// The output with each run of white space as one blank, and with sets in order.
fn answers(input: &str) -> String {
    squeezed(&output(&format!("!setrandom off\n{input}")))
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_holds(text: &str, part: &str) {
    assert!(text.contains(part), "`{part}` is not in:\n{text:.3000}");
}

/// One test for each `name: input => answers`.
macro_rules! sessions {
    ($($name:ident: $input:expr => $answers:expr,)*) => {$(
        #[test]
        fn $name() {
            assert_eq!(super::answers(&$input), $answers);
        }
    )*};
}
use sessions;
