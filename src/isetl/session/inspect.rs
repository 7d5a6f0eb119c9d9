//! Answers a front end's questions about variables. The work is bounded however large they are.

use super::report::current_lines;
use crate::engine::{Inspect, Scope, Tree, Variable, View};
use crate::isetl::builtins;
use crate::isetl::format::{Style, preview};
use crate::isetl::ops::Rules;
use crate::isetl::syntax::{Names, Symbol};
use crate::isetl::value::{Routine, Value, canonical_if_small};
use crate::isetl::vm::Machine;
use crate::isetl::world::World;

const MOST_ROWS: usize = 500;
const MOST_COLUMNS: usize = 50;
const MOST_CALLS: usize = 50;
const MOST_VARIABLES: usize = 2000;
const CELL: usize = 60;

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
            if set.len() > 0 && set.items().iter().take(MOST_ROWS).all(Value::is_pair));
        let preview = match value.routine() {
            Some(routine) => format!("{}{}", value.kind(), self.parameters(routine)),
            None => self.cell(&value),
        };
        let kind = if is_map { "map" } else { value.kind() };
        Variable { name: self.names.text(symbol).to_string(), kind, size: value.size(), preview }
    }

    fn cell(&self, value: &Value) -> String {
        preview(value, self.style, CELL)
    }

    fn table(&self, header: Vec<String>, total: usize, row: impl Fn(usize) -> Vec<String>) -> View {
        let mut rows: Vec<_> = (0..total.min(MOST_ROWS)).map(row).collect();
        rows.extend((total > MOST_ROWS).then(|| vec![format!("... {} more", total - MOST_ROWS)]));
        View::Table { header, rows }
    }

    fn matrix(&self, origin: i64, rows: &[Value]) -> View {
        let widest = rows.iter().take(MOST_ROWS).filter_map(Value::size).max().unwrap_or(0);
        let first = rows[0].as_tuple().map_or(origin, |first| first.origin());
        let index = |origin: i64, at: usize| (i128::from(origin) + at as i128).to_string();
        let columns = 0..widest.min(MOST_COLUMNS);
        let more = (widest > MOST_COLUMNS).then(|| format!("... {} more", widest - MOST_COLUMNS));
        let header = [String::new()]
            .into_iter()
            .chain(columns.clone().map(|at| index(first, at)))
            .chain(more);
        self.table(header.collect(), rows.len(), |at| {
            let cells =
                columns.clone().map(|column| rows[at].element(column).map(|item| self.cell(&item)));
            [index(origin, at)].into_iter().chain(cells.map(Option::unwrap_or_default)).collect()
        })
    }

    fn tree(&self, value: &Value, depth: usize, budget: &mut usize) -> Tree {
        let items = value.items();
        let mut children = Vec::new();
        if depth < 12
            && (depth == 0 || items.iter().take(MOST_ROWS).any(|item| !item.items().is_empty()))
        {
            for item in items.iter() {
                let Some(left) = budget.checked_sub(1) else { break };
                *budget = left;
                children.push(self.tree(item, depth + 1, budget));
            }
            let missing = items.len() - children.len();
            children.extend(
                (missing > 0)
                    .then(|| Tree { label: format!("... {missing} more"), children: Vec::new() }),
            );
        }
        Tree { label: self.cell(value), children }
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
                .map(|line| line.content().trim().chars().take(2 * CELL).collect())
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
        let all =
            |test: fn(&Value) -> bool| !items.is_empty() && items.iter().take(MOST_ROWS).all(test);
        Some(match &value {
            Value::Set(_) if all(Value::is_pair) => {
                let row =
                    |at: usize| items[at].items().iter().map(|part| self.cell(part)).collect();
                self.table(vec!["x".into(), format!("{name}(x)")], items.len(), row)
            }
            Value::Tuple(tuple) if all(Value::is_tuple) => self.matrix(tuple.origin(), &items),
            _ if items.iter().take(MOST_ROWS).any(Value::is_collection) => {
                View::Tree(self.tree(&value, 0, &mut (4 * MOST_ROWS)))
            }
            _ => match value.routine().map(Routine::source).filter(|source| !source.is_empty()) {
                Some(source) => View::Text(source),
                None => View::Text(preview(&value, self.style, 10_000)),
            },
        })
    }
}
