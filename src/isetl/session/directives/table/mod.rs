//! `!table`: the Cayley table of an operation with its properties, or the truth table of a func.

mod cayley;

use cayley::Cayley;
use unicode_width::UnicodeWidthStr;

use super::{Arguments, Session};
use crate::isetl::format::preview;
use crate::isetl::syntax::{Token, tokens_of};
use crate::isetl::value::{Fault, Outcome, Value};

const USAGE: &str = "!table needs a set and an operation, or a boolean func";
const LONGEST_CELL: usize = 40;
const MOST_PARAMETERS: usize = 12;

pub fn table(session: &mut Session, arguments: &Arguments) -> Outcome<()> {
    let text = arguments.text.trim_end_matches(';');
    // The set ends at the first blank that leaves an expression on either side.
    for (at, _) in text.match_indices(' ').take(100) {
        let (set, name) = (&text[..at], text[at..].trim());
        let is_operator = matches!(tokens_of(name)[..], [Token::Operator(_)]);
        let operation = if is_operator { format!(":a, b -> a {name} b:") } else { name.to_owned() };
        let parses = |session: &mut Session, text| {
            session.read_expression(text, arguments.origin()).is_some()
        };
        if (is_operator || !parses(session, text))
            && parses(session, set)
            && parses(session, &operation)
        {
            let (set, operation) = (
                session.argument_value(set, arguments)?,
                session.argument_value(&operation, arguments)?,
            );
            let name = if name.contains(' ') { "*" } else { name };
            return Cayley::of(session, &set, operation, name)?.print(session);
        }
    }
    if text.is_empty() {
        return Err(Fault::message(USAGE));
    }
    let func = session.argument_value(text, arguments)?;
    truth_table(session, func, if text.contains(' ') { "value" } else { text })
}

fn cell(session: &Session, value: &Value) -> String {
    preview(value, session.world.style(), LONGEST_CELL)
}

/// Writes rows under a heading, with a rule after the first `left` columns.
fn write_grid(session: &mut Session, rows: &[Vec<String>], left: usize) -> Outcome<()> {
    let widths: Vec<usize> = (0..rows[0].len())
        .map(|at| rows.iter().map(|row| row[at].width()).max().unwrap_or(0))
        .collect();
    let line = |row: &[String], gap: &str, rule: &str| {
        let cells: Vec<String> = row
            .iter()
            .zip(&widths)
            .map(|(cell, width)| gap.repeat(width - cell.width()) + cell)
            .collect();
        format!("{}{gap}{rule}{gap}{}\n", cells[..left].join(gap), cells[left..].join(gap))
    };
    let mut text = line(&rows[0], " ", "|") + &line(&vec![String::new(); widths.len()], "-", "+");
    text.extend(rows[1..].iter().map(|row| line(row, " ", "|")));
    session.world.write(None, &text)
}

fn truth_table(session: &mut Session, func: Value, name: &str) -> Outcome<()> {
    let routine = func.routine().ok_or_else(|| Fault::message(USAGE))?;
    let count = routine.required;
    if count > MOST_PARAMETERS {
        return Err(Fault::message(format!(
            "!table takes a func of at most {MOST_PARAMETERS} parameters"
        )));
    }
    let parameters =
        routine.parameters[..count].iter().map(|&symbol| session.names.text(symbol).to_string());
    let mut rows: Vec<Vec<String>> = vec![parameters.chain([name.to_owned()]).collect()];
    let mut results = Vec::new();
    for row in 0..1 << count {
        let values: Vec<Value> = (0..count).rev().map(|bit| (row >> bit & 1 == 0).into()).collect();
        let result = session.call(func.clone(), &values)?;
        rows.push(values.iter().chain([&result]).map(|value| cell(session, value)).collect());
        results.push(result.as_bool());
    }
    write_grid(session, &rows, count)?;
    let always = |truth| results.iter().all(|&result| result == Some(truth));
    let verdict = [(true, "a tautology\n"), (false, "a contradiction\n")]
        .into_iter()
        .find(|&(truth, _)| always(truth));
    session.world.write(None, verdict.map_or("", |(_, verdict)| verdict))
}
