//! The user's variables, as a front end shows them.

use super::globals::Globals;
use super::value::Value;
use super::value::print::{excerpt, preview};
use crate::engine::{Inspect, Scope, Tree, Variable, View};

const MOST_ROWS: usize = 500;
const MOST_COLUMNS: usize = 50;
const MOST_NODES: usize = 2000;
const DEEPEST_NODE: usize = 20;
const LONGEST_TEXT: usize = 20_000;

impl Inspect for Globals {
    fn scope(&self) -> Scope {
        let globals = self.users().into_iter().map(|(name, value)| variable(name, value)).collect();
        Scope { globals, ..Scope::default() }
    }

    fn names(&self) -> Vec<String> {
        self.users().into_iter().map(|(name, _)| name.to_owned()).collect()
    }

    fn signature(&self, name: &str) -> Option<String> {
        match self.find(name)? {
            Value::Closure(closure) => Some(closure.code.usage(name)),
            _ => None,
        }
    }

    fn view(&self, name: &str) -> Option<View> {
        let value = self.find(name)?;
        if let Value::Object(object) = value
            && let Some((header, rows)) = object.table(MOST_ROWS)
        {
            let header = header.iter().map(|&title| title.to_owned()).collect();
            let rows = rows.iter().map(|row| row.iter().map(preview).collect()).collect();
            return Some(table(header, rows, object.size().unwrap_or(0)));
        }
        Some(match elements(value) {
            Some(rows) if rows.iter().take(MOST_ROWS).any(|row| elements(row).is_some()) => {
                matrix(rows).unwrap_or_else(|| View::Tree(tree(value, 0, &mut { MOST_NODES })))
            }
            _ => View::Text(self.signature(name).unwrap_or_else(|| excerpt(value, LONGEST_TEXT))),
        })
    }
}

fn variable(name: &str, value: &Value) -> Variable {
    let (kind, size) = match value {
        Value::Null | Value::Cell(_) => ("null", None),
        Value::Bool(_) => ("boolean", None),
        Value::Int(_) => ("integer", None),
        Value::Real(_) => ("real", None),
        Value::Char(_) => ("character", None),
        Value::Address(_) => ("address", None),
        Value::Primitive(_) | Value::Closure(_) => ("procedure", None),
        Value::Object(object) => (object.kind(), object.size()),
        Value::List(list) if list.starts_as_string(LONGEST_TEXT) => ("string", Some(list.len())),
        Value::List(list) => ("list", Some(list.len())),
    };
    let preview = match value {
        Value::Closure(closure) => closure.code.usage(name),
        _ => preview(value),
    };
    Variable { name: name.to_owned(), kind, size, preview }
}

/// The elements of a list that is neither empty nor a string.
fn elements(value: &Value) -> Option<&[Value]> {
    let list = value.as_list().filter(|list| !list.is_empty() && !list.starts_as_string(MOST_ROWS));
    list.map(|list| &**list)
}

/// A table, if the rows are flat lists of one length.
fn matrix(rows: &[Value]) -> Option<View> {
    let width = elements(rows.first()?)?.len();
    let shown = width.min(MOST_COLUMNS);
    let more = || (shown < width).then(|| "...".to_owned());
    let line = |(index, row): (usize, &Value)| {
        let cells = &elements(row).filter(|cells| cells.len() == width)?[..shown];
        let texts = [index.to_string()].into_iter().chain(cells.iter().map(preview)).chain(more());
        cells.iter().all(|cell| elements(cell).is_none()).then(|| texts.collect())
    };
    let lines = rows.iter().take(MOST_ROWS).enumerate().map(line).collect::<Option<_>>()?;
    let header = [String::new()].into_iter().chain((0..shown).map(|column| column.to_string()));
    Some(table(header.chain(more()).collect(), lines, rows.len()))
}

fn table(header: Vec<String>, mut rows: Vec<Vec<String>>, total: usize) -> View {
    if total > rows.len() {
        rows.push(vec![format!("{} more", total - rows.len())]);
    }
    rows.iter_mut().for_each(|row| row.resize(header.len(), String::new()));
    View::Table { header, rows }
}

fn tree(value: &Value, depth: usize, budget: &mut usize) -> Tree {
    let mut children = Vec::new();
    let elements = elements(value).unwrap_or_default();
    for element in elements {
        if *budget == 0 || depth == DEEPEST_NODE {
            let label = format!("{} more", elements.len() - children.len());
            children.push(Tree { label, children: Vec::new() });
            break;
        }
        *budget -= 1;
        children.push(tree(element, depth + 1, budget));
    }
    Tree { label: preview(value), children }
}
