//! What a check found, as text for a teacher or as JSON for a script.

use std::path::Path;

use serde_json::{Value, json};

/// Raised only if a field changes its meaning or goes.
const JSON_VERSION: u32 = 1;
const LONGEST_TEXT: usize = 16 << 10;
const MOST_LINES_SHOWN: usize = 12;

/// Lines count from 1.
pub enum Finding {
    /// An input is about to run.
    Input {
        line: usize,
    },
    Difference(Difference),
    Unchecked {
        line: usize,
        reason: &'static str,
    },
}

pub struct Difference {
    line: usize,
    input: String,
    saved: String,
    fresh: String,
}

impl Difference {
    pub fn new(line: usize, input: &str, saved: &str, fresh: &str) -> Self {
        let [input, saved, fresh] = [input, saved, fresh].map(|text| {
            let text = text.trim_end().trim_start_matches('\n');
            let (kept, cut) = text.split_at(text.floor_char_boundary(LONGEST_TEXT));
            if cut.is_empty() { kept.to_owned() } else { format!("{kept}...") }
        });
        Self { line, input, saved, fresh }
    }
}

#[derive(Default)]
pub struct Report {
    file: String,
    pub inputs: usize,
    /// Where the latest input starts.
    pub last_line: usize,
    /// The lines above the part of the transcript that findings now count from.
    pub lines_before: usize,
    differences: Vec<Difference>,
    unchecked: Vec<(usize, &'static str)>,
    /// Why the transcript was not replayed to its end.
    pub error: Option<String>,
}

impl Report {
    pub fn new(file: &Path) -> Self {
        Self { file: file.display().to_string(), ..Self::default() }
    }

    pub fn add(&mut self, finding: Finding) {
        let before = self.lines_before;
        match finding {
            Finding::Input { line } => {
                (self.inputs, self.last_line) = (self.inputs + 1, before + line)
            }
            Finding::Difference(found) => {
                self.differences.push(Difference { line: before + found.line, ..found });
            }
            Finding::Unchecked { line, reason } => self.unchecked.push((before + line, reason)),
        }
    }

    pub fn passed(&self) -> bool {
        self.differences.is_empty() && self.error.is_none()
    }

    pub fn to_text(&self) -> String {
        let Self { file, inputs, .. } = self;
        let mut text = String::new();
        for Difference { line, input, saved, fresh } in &self.differences {
            // Of long answers, the part where they begin to differ is the one to show.
            let alike = saved.lines().zip(fresh.lines()).take_while(|(a, b)| a == b).count();
            let skipped = if alike < MOST_LINES_SHOWN / 2 { 0 } else { alike - 1 };
            text += &format!("{file}:{line}: the answer differs\n");
            text += &labelled("input", input, 0);
            text += &labelled("saved", saved, skipped);
            text += &labelled("fresh", fresh, skipped);
        }
        for (line, reason) in &self.unchecked {
            text += &format!("{file}:{line}: not checked in full: {reason}\n");
        }
        let inputs = format!("{inputs} input{}", if *inputs == 1 { "" } else { "s" });
        let verdict = match (&self.error, self.differences.len()) {
            (Some(error), _) => format!("FAILED, {error}"),
            (None, 0) => format!("ok, {inputs}"),
            (None, 1) => format!("FAILED, 1 answer differs in {inputs}"),
            (None, count) => format!("FAILED, {count} answers differ in {inputs}"),
        };
        format!("{text}{file}: {verdict}\n")
    }

    fn to_json(&self) -> Value {
        let differences = self.differences.iter().map(|Difference { line, input, saved, fresh }| {
            json!({ "line": line, "input": input, "saved": saved, "fresh": fresh })
        });
        let unchecked =
            self.unchecked.iter().map(|(line, reason)| json!({ "line": line, "reason": reason }));
        json!({
            "file": self.file,
            "ok": self.passed(),
            "inputs": self.inputs,
            "differences": Value::from_iter(differences),
            "unchecked": Value::from_iter(unchecked),
            "error": self.error,
        })
    }
}

pub fn to_json(reports: &[Report]) -> String {
    let whole = json!({
        "version": JSON_VERSION,
        "ok": reports.iter().all(Report::passed),
        "transcripts": Value::from_iter(reports.iter().map(Report::to_json)),
    });
    // JSON leaves these controls bare, and a terminal would obey them.
    let escape = |c: char| match c {
        '\x7F'..='\u{9F}' => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("{whole:#}\n").chars().map(escape).collect()
}

fn labelled(label: &str, text: &str, skipped: usize) -> String {
    let mut rest = text.lines().skip(skipped);
    let mut shown = Vec::from_iter((skipped > 0).then_some("..."));
    shown.extend(rest.by_ref().take(MOST_LINES_SHOWN));
    shown.extend(rest.next().map(|_| "..."));
    let shown = if shown.is_empty() { "(nothing)".to_owned() } else { shown.join("\n         ") };
    format!("  {label}: {shown}\n")
}
