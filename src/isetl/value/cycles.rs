//! Frees funcs that capture themselves, which counting alone never would.
//!
//! Values are immutable once shared, so every cycle passes through a [`Cell`]. The collector counts
//! the references among all that the cells reach. What has more owners than that is held from
//! outside; a cell that nothing so held reaches is emptied, and counting frees the rest.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use hashbrown::HashMap;

use super::{Cell, Value};
use crate::limits;

const FEWEST_CELLS: usize = 2048;
const FEWEST_BYTES: usize = 4 << 20;

#[derive(Default)]
pub struct Collector {
    cells: Vec<Weak<Cell>>,
    /// The next collection comes at this many cells, or this many bytes in use.
    due_cells: usize,
    due_bytes: usize,
    pub collections: usize,
}

struct Node {
    value: Value,
    /// References from the nodes, and the one in `value`.
    known_owners: usize,
    held: bool,
}

/// The address and the number of owners of a value that can lead to a cell.
fn identify(value: &Value) -> Option<(usize, usize)> {
    fn counted<T>(rc: &Rc<T>) -> Option<(usize, usize)> {
        Some((Rc::as_ptr(rc).addr(), Rc::strong_count(rc)))
    }
    match value {
        Value::Tuple(_) | Value::Set(_) => value.storage(),
        Value::Func(closure) => Some((closure.0.address(), closure.0.owners())),
        Value::Patched(patched) => counted(patched),
        Value::Name(name) => counted(name),
        Value::Pointer(pointer) => counted(pointer),
        Value::Cell(cell) => counted(cell),
        _ => None,
    }
}

fn visit_parts(value: &Value, mut visit: impl FnMut(&Value)) {
    match value {
        Value::Tuple(tuple) => tuple.items().iter().for_each(visit),
        Value::Set(set) => set.items().iter().for_each(visit),
        Value::Func(closure) => {
            closure.cells().iter().for_each(|cell| visit(&Value::Cell(cell.clone())))
        }
        Value::Patched(patched) => {
            visit(&Value::Func(patched.closure.clone()));
            patched.points.values().for_each(visit);
        }
        Value::Name(name) => name.cell.iter().for_each(|cell| visit(&Value::Cell(cell.clone()))),
        Value::Pointer(pointer) => visit(&Value::Name(pointer.name.clone())),
        Value::Cell(cell) => visit(&cell.0.borrow()),
        _ => {}
    }
}

/// Whether a value is worth a node: a collection of numbers, for one, is in no cycle.
fn may_lead_on(value: &Value) -> bool {
    match value {
        Value::Tuple(tuple) if tuple.len() <= 4 => !tuple.items().iter().all(Value::is_plain),
        other => identify(other).is_some(),
    }
}

impl Collector {
    pub fn new_cell(&mut self, value: Value) -> Rc<Cell> {
        if self.cells.len() >= self.due_cells || limits::memory_used() >= self.due_bytes {
            self.collect();
        }
        let cell = Rc::new(Cell(RefCell::new(value)));
        self.cells.push(Rc::downgrade(&cell));
        cell
    }

    pub fn collect(&mut self) {
        self.cells.retain(|cell| cell.strong_count() > 0);
        let (mut nodes, positions, work) = self.survey();
        let is_held = |node: &Node| {
            identify(&node.value).is_some_and(|(_, owners)| owners > node.known_owners)
        };
        let mut pending: Vec<usize> = (0..nodes.len()).filter(|&at| is_held(&nodes[at])).collect();
        while let Some(at) = pending.pop() {
            if !std::mem::replace(&mut nodes[at].held, true) {
                visit_parts(&nodes[at].value, |part| {
                    pending.extend(identify(part).and_then(|(address, _)| positions.get(&address)));
                });
            }
        }
        let held = nodes.iter().filter(|node| node.held).count();
        let work = work * held / nodes.len().max(1);
        for node in nodes {
            if let (Value::Cell(cell), false) = (&node.value, node.held) {
                cell.set(Value::Om);
            }
        }
        self.cells.retain(|cell| cell.strong_count() > 0);
        self.collections += 1;
        // Waiting in proportion to the work keeps the cost of each new cell constant.
        self.due_cells = 2 * self.cells.len() + (work / 2).max(FEWEST_CELLS);
        let used = limits::memory_used();
        let room = limits::memory_limit().saturating_sub(used);
        self.due_bytes =
            used + used.min(room / 2).max(FEWEST_BYTES.min(limits::memory_limit() / 8));
    }

    /// All that the cells reach, where each address is among them, and how many parts were seen.
    fn survey(&self) -> (Vec<Node>, HashMap<usize, usize>, usize) {
        let mut nodes: Vec<Node> = Vec::new();
        let mut positions = HashMap::new();
        let mut meet = |nodes: &mut Vec<Node>, value: &Value, references| {
            if let Some((address, _)) = identify(value) {
                let at = *positions.entry(address).or_insert_with(|| {
                    nodes.push(Node { value: value.clone(), known_owners: 1, held: false });
                    nodes.len() - 1
                });
                nodes[at].known_owners += references;
            }
        };
        for cell in self.cells.iter().filter_map(Weak::upgrade) {
            meet(&mut nodes, &Value::Cell(cell), 0);
        }
        let (mut next, mut work) = (0, 0);
        while let Some(value) = nodes.get(next).map(|node| node.value.clone()) {
            visit_parts(&value, |part| {
                work += 1;
                if may_lead_on(part) {
                    meet(&mut nodes, part, 1);
                }
            });
            next += 1;
        }
        (nodes, positions, work)
    }
}
