//! Where blocks start and end, judged from one line, for the editor's indentation.

/// The words and square brackets of a line.
fn marks(line: &str) -> impl Iterator<Item = &str> {
    let words = line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.chain(line.matches(['[', ']']))
}

pub fn opens_block(line: &str) -> bool {
    let change = |mark| match mark {
        "IF" | "WHILE" | "EACH" | "FILTER" | "INSERT" | "[" => 1,
        "END" | "]" => -1,
        _ => 0,
    };
    let depth = isize::from(closes_block(line)) + marks(line).map(change).sum::<isize>();
    depth > 0 || line.split_whitespace().next_back() == Some("AS")
}

pub fn closes_block(line: &str) -> bool {
    line.trim_start().starts_with(']')
        || matches!(marks(line).next(), Some("THEN" | "ELSIF" | "ELSE" | "DO" | "END"))
}
