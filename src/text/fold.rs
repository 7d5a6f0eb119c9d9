//! The line that stands in a transcript for output that was left out.
//!
//! The editor writes it and `--check` reads it from saved files, so its words must not change.

const BEFORE: &str = "[... ";
const AFTER: &str = " lines of output folded away ...]";

pub fn fold_mark(lines: usize) -> String {
    format!("{BEFORE}{lines}{AFTER}")
}

/// How many lines `line` stands for, if it is a mark.
pub fn folded_lines(line: &str) -> Option<usize> {
    line.strip_prefix(BEFORE)?.strip_suffix(AFTER)?.parse().ok()
}
