//! The user's variables, as a front end shows them.

use super::globals::Globals;
use super::value::Value;
use super::value::print::{excerpt, preview};
use crate::engine::{Inspect, Scope, Variable, View};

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
            && let Some((header, rows)) = object.table(View::MOST_ROWS)
        {
            let header = header.iter().map(|&title| title.to_owned()).collect();
            let row = |at: usize| rows[at].iter().map(preview).collect();
            return Some(View::table(header, object.size()?, row));
        }
        let rows = elements(value);
        Some(if let Some(width) = matrix_width(rows) {
            let cell = |row: usize, column: usize| preview(&elements(&rows[row])[column]);
            View::matrix([0, 0], [rows.len(), width], cell)
        } else if rows.iter().take(View::MOST_ROWS).any(has_elements) {
            View::tree(value, elements, preview)
        } else {
            View::Text(self.signature(name).unwrap_or_else(|| excerpt(value, View::LONGEST_TEXT)))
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
        Value::List(list) if list.starts_as_string(View::LONGEST_TEXT) => {
            ("string", Some(list.len()))
        }
        Value::List(list) => ("list", Some(list.len())),
    };
    let preview = match value {
        Value::Closure(closure) => closure.code.usage(name),
        _ => preview(value),
    };
    Variable { name: name.to_owned(), kind, size, preview }
}

/// The elements of a list that is not a string.
fn elements(value: &Value) -> &[Value] {
    value.as_list().filter(|list| !list.starts_as_string(View::MOST_ROWS)).map_or(&[], |list| list)
}

fn has_elements(value: &Value) -> bool {
    !elements(value).is_empty()
}

/// The length of the rows, if those that are shown are flat lists of one length.
fn matrix_width(rows: &[Value]) -> Option<usize> {
    let width = elements(rows.first()?).len();
    let fits = |cells: &[Value]| {
        cells.len() == width && !cells.iter().take(View::MOST_COLUMNS).any(has_elements)
    };
    (width > 0 && rows.iter().take(View::MOST_ROWS).map(elements).all(fits)).then_some(width)
}
