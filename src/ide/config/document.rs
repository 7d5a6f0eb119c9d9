//! Reads a TOML file forgivingly: a bad line is named, and the rest still counts.

use toml::de::{DeTable, DeValue};

/// With this many lines that are not TOML, the file is something else.
const MOST_FAULTS: usize = 20;

/// One `key = value` line.
pub struct Entry {
    /// The table that it stands in, or nothing.
    pub table: String,
    pub key: String,
    /// A string, a boolean or an integer, as text.
    pub value: String,
}

/// Calls `accept` for each entry, in order. Gives a message for each line that was refused.
pub fn read(
    name: &str,
    text: &str,
    mut accept: impl FnMut(Entry) -> Result<(), String>,
) -> Vec<String> {
    let line_at = |offset: usize| text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
    let mut faults = Vec::new();
    let mut lines: Vec<String> = text.split('\n').map(String::from).collect();
    // The parser's own recovery loses good lines, so each bad one is blanked in place instead.
    let sound = loop {
        let sound = lines.join("\n");
        let Err(error) = DeTable::parse(&sound) else { break sound };
        let reported = line_at(error.span().map_or(0, |span| span.start));
        let Some(line) =
            lines[..=reported].iter().rposition(|line| !line.trim_matches(' ').is_empty())
        else {
            break String::new();
        };
        faults.push((line, error.message().to_owned()));
        lines[line] = " ".repeat(lines[line].len());
        if faults.len() == MOST_FAULTS {
            break String::new();
        }
    };
    let mut found = Vec::new();
    let root = DeTable::parse(&sound).map(|root| root.into_inner()).unwrap_or_default();
    for (key, value) in &root {
        match value.get_ref() {
            DeValue::Table(table) => {
                found.extend(table.iter().map(|entry| (&**key.get_ref(), entry)))
            }
            _ => found.push(("", (key, value))),
        }
    }
    found.sort_by_key(|(_, (key, _))| key.span().start);
    for (table, (key, value)) in found {
        let entry =
            |value| Entry { table: table.to_owned(), key: key.get_ref().to_string(), value };
        let outcome = match value.get_ref() {
            DeValue::String(text) => accept(entry(text.to_string())),
            DeValue::Boolean(flag) => accept(entry(flag.to_string())),
            DeValue::Integer(number) => accept(entry(number.to_string())),
            _ => Err(format!("`{}` needs a value in quotes", key.get_ref())),
        };
        faults.extend(outcome.err().map(|fault| (line_at(key.span().start), fault)));
    }
    faults.sort();
    faults.into_iter().map(|(line, fault)| format!("{name}, line {}: {fault}", line + 1)).collect()
}
