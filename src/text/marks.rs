//! The lines that the editor itself puts in a transcript.
//!
//! `--check` reads them from saved files, so their words must not change.

/// Stands between a transcript that was recovered or resumed, and what follows it.
pub const SESSION_MARK: &str = "Nothing above has been run in this session.";

const BEFORE: &str = "[... ";
const AFTER: &str = " lines of output folded away ...]";

/// Stands for output that was left out.
pub fn fold_mark(lines: usize) -> String {
    format!("{BEFORE}{lines}{AFTER}")
}

/// How many lines `line` stands for, if it is a mark.
pub fn folded_lines(line: &str) -> Option<usize> {
    line.strip_prefix(BEFORE)?.strip_suffix(AFTER)?.parse().ok()
}
