//! Answers a front end's questions about variables. The work is bounded however large they are.

use super::report::current_lines;
use crate::engine::{Inspect, Scope, Variable, View};
use crate::isetl::builtins;
use crate::isetl::format::{Style, preview};
use crate::isetl::ops::Rules;
use crate::isetl::syntax::{Names, Symbol};
use crate::isetl::value::{Routine, Value, canonical_if_small};
use crate::isetl::vm::Machine;
use crate::isetl::world::World;

const MOST_CALLS: usize = 50;
const MOST_VARIABLES: usize = 2000;

pub(super) struct Inspector<'a> {
    machine: &'a Machine,
    names: &'a Names,
    style: Style,
    rules: Rules,
}

impl<'a> Inspector<'a> {
    pub fn new(machine: &'a Machine, names: &'a Names, world: &World) -> Self {
        Self { machine, names, style: world.style(), rules: world.rules }
    }

    /// The globals that the user has given a value.
    fn globals(&self) -> impl Iterator<Item = (Symbol, Value)> {
        let values = self.names.symbols().map(|symbol| (symbol, self.machine.global(symbol)));
        let is_users = |&(symbol, value): &(Symbol, &Value)| {
            !value.is_om() && !builtins::is_own_name(value, self.names.text(symbol))
        };
        values.filter(is_users).map(|(symbol, value)| (symbol, value.clone()))
    }

    /// Those of the stopped call that no other hides, innermost first.
    fn locals(&self) -> Vec<(Symbol, Value)> {
        let mut locals: Vec<(Symbol, Value)> = Vec::new();
        let top = self.machine.activations().next();
        for variable in top.iter().flat_map(|top| top.variables().rev()).take(MOST_VARIABLES) {
            if locals.iter().all(|&(symbol, _)| symbol != variable.symbol) {
                let value =
                    self.machine.follow(self.machine.value_at(variable.location), self.rules);
                locals.push((variable.symbol, value.unwrap_or_default()));
            }
        }
        locals
    }

    fn find(&self, name: &str) -> Option<Value> {
        let symbol = self.names.find(name)?;
        let local = self.locals().into_iter().find(|&(local, _)| local == symbol);
        Some(local.map_or_else(|| self.machine.global(symbol).clone(), |(_, value)| value))
    }

    fn parameters(&self, routine: &Routine) -> String {
        let list = |symbols: &[Symbol]| {
            symbols.iter().map(|&symbol| &**self.names.text(symbol)).collect::<Vec<_>>().join(", ")
        };
        match routine.parameters.split_at(routine.required) {
            (required, []) => format!("({})", list(required)),
            (required, optional) => {
                format!("({})", format!("{} opt {}", list(required), list(optional)).trim_start())
            }
        }
    }

    fn describe(&self, (symbol, value): (Symbol, Value)) -> Variable {
        let is_map = matches!(&value, Value::Set(set)
            if set.len() > 0 && set.items().iter().take(View::MOST_ROWS).all(Value::is_pair));
        let preview = match value.routine() {
            Some(routine) => format!("{}{}", value.kind(), self.parameters(routine)),
            None => self.cell(&value),
        };
        let kind = if is_map { "map" } else { value.kind() };
        Variable { name: self.names.text(symbol).to_string(), kind, size: value.size(), preview }
    }

    fn cell(&self, value: &Value) -> String {
        preview(value, self.style, View::LONGEST_CELL)
    }

    fn matrix(&self, origin: i64, rows: &[Value]) -> View {
        let widest = rows.iter().take(View::MOST_ROWS).filter_map(Value::size).max().unwrap_or(0);
        let first = rows[0].as_tuple().map_or(origin, |first| first.origin());
        View::matrix([origin, first], [rows.len(), widest], |row, column| {
            rows[row].element(column).map(|item| self.cell(&item)).unwrap_or_default()
        })
    }
}

impl Inspect for Inspector<'_> {
    fn scope(&self) -> Scope {
        let sorted = |variables: &mut dyn Iterator<Item = (Symbol, Value)>| {
            let mut variables: Vec<_> =
                variables.take(MOST_VARIABLES).map(|variable| self.describe(variable)).collect();
            variables.sort_by(|a, b| a.name.cmp(&b.name));
            variables
        };
        let lines =
            current_lines(self.machine, MOST_CALLS).into_iter().filter_map(|(line, _)| line);
        Scope {
            globals: sorted(&mut self.globals()),
            locals: sorted(&mut self.locals().into_iter()),
            calls: lines
                .map(|line| line.content().trim().chars().take(2 * View::LONGEST_CELL).collect())
                .collect(),
        }
    }

    fn names(&self) -> Vec<String> {
        self.globals()
            .chain(self.locals())
            .map(|(symbol, _)| self.names.text(symbol).to_string())
            .collect()
    }

    fn signature(&self, name: &str) -> Option<String> {
        self.find(name)?.routine().map(|routine| format!("{name}{}", self.parameters(routine)))
    }

    fn view(&self, name: &str) -> Option<View> {
        let value = canonical_if_small(&self.find(name)?, 20_000);
        let items = value.items();
        let all = |test: fn(&Value) -> bool| {
            !items.is_empty() && items.iter().take(View::MOST_ROWS).all(test)
        };
        Some(match &value {
            Value::Set(_) if all(Value::is_pair) => {
                let row =
                    |at: usize| items[at].items().iter().map(|part| self.cell(part)).collect();
                View::table(vec!["x".into(), format!("{name}(x)")], items.len(), row)
            }
            Value::Tuple(tuple) if all(Value::is_tuple) => self.matrix(tuple.origin(), &items),
            _ if items.iter().take(View::MOST_ROWS).any(Value::is_collection) => {
                View::tree(&value, Value::held_items, |part| self.cell(part))
            }
            _ => match value.routine().map(Routine::source).filter(|source| !source.is_empty()) {
                Some(source) => View::Text(source),
                None => View::Text(preview(&value, self.style, View::LONGEST_TEXT)),
            },
        })
    }
}
