//! Frees values that refer to one another in a ring, which counting references never would.
//!
//! Only cells and objects can change, so every ring passes through one, and all are registered
//! here. A collection counts the references that registered values, and all they reach, hold to
//! each other. A value with more references than that is held from outside, and keeps alive
//! whatever it reaches. The rest are emptied. No list of roots is needed.

use std::cell::RefCell;
use std::rc::{Rc, Weak};

use hashbrown::HashMap;

use super::{Value, Values};
use crate::isis::objects::Object;
use crate::limits::{self, Stop};

/// The least growth of memory that is worth a collection.
const LEAST_GROWTH: usize = 256 << 10;

enum Registered {
    Cell(Weak<RefCell<Value>>),
    Object(Weak<Object>),
}

impl Registered {
    fn upgrade(&self) -> Option<Value> {
        match self {
            Self::Cell(cell) => cell.upgrade().map(Value::Cell),
            Self::Object(object) => object.upgrade().map(Value::Object),
        }
    }
}

#[derive(Default)]
pub struct Collector {
    registered: Vec<Registered>,
    /// The least memory in use since the last collection.
    baseline: usize,
}

impl Collector {
    pub fn new_cell(&mut self, value: Value) -> Result<Value, Stop> {
        let cell = Rc::new(RefCell::new(value));
        self.register(Registered::Cell(Rc::downgrade(&cell)))?;
        Ok(Value::Cell(cell))
    }

    pub fn new_object(&mut self, object: Object) -> Result<Value, Stop> {
        let object = Rc::new(object);
        self.register(Registered::Object(Rc::downgrade(&object)))?;
        Ok(Value::Object(object))
    }

    /// Collects when memory has doubled, or is halfway to the limit, so that the cost is spread.
    fn register(&mut self, entry: Registered) -> Result<(), Stop> {
        self.registered.push(entry);
        let used = limits::memory_used();
        self.baseline = self.baseline.min(used);
        let room = limits::memory_limit().saturating_sub(self.baseline);
        if used - self.baseline > self.baseline.min(room / 2).max(LEAST_GROWTH) {
            self.collect()?;
        }
        Ok(())
    }

    pub fn collect(&mut self) -> Result<(), Stop> {
        let outcome = self.empty_unreachable();
        self.registered.retain(|entry| entry.upgrade().is_some());
        self.registered.shrink_to(2 * self.registered.len());
        self.baseline = limits::memory_used();
        // Having no room for the collector's own tables is no failure of the program.
        outcome.or_else(|stop| if stop == Stop::OutOfMemory { Ok(()) } else { Err(stop) })
    }

    fn empty_unreachable(&self) -> Result<(), Stop> {
        let mut graph = Graph::default();
        for value in self.registered.iter().filter_map(Registered::upgrade) {
            limits::poll()?;
            graph.node(&value);
        }
        graph.count_inner_references()?;
        graph.mark_reachable()?;
        graph.nodes.iter().filter(|node| !node.reachable).for_each(|node| empty(&node.value));
        Ok(())
    }
}

impl Drop for Collector {
    fn drop(&mut self) {
        self.registered.iter().filter_map(Registered::upgrade).for_each(|value| empty(&value));
    }
}

struct Node {
    value: Value,
    /// References from other nodes, and the one in `value`.
    inner_references: usize,
    reachable: bool,
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Node>,
    by_identity: HashMap<usize, usize>,
}

impl Graph {
    /// The index of the node for a value that is counted.
    fn node(&mut self, value: &Value) -> Option<usize> {
        let identity = value.identity().filter(|_| value.is_counted())?;
        Some(*self.by_identity.entry(identity).or_insert_with(|| {
            self.nodes.push(Node { value: value.clone(), inner_references: 1, reachable: false });
            self.nodes.len() - 1
        }))
    }

    fn count_inner_references(&mut self) -> Result<(), Stop> {
        let mut next = 0;
        while let Some(value) = self.nodes.get(next).map(|node| node.value.clone()) {
            limits::poll()?;
            visit_contents(&value, &mut |held| {
                if let Some(index) = self.node(held) {
                    self.nodes[index].inner_references += 1;
                }
            });
            next += 1;
        }
        Ok(())
    }

    fn mark_reachable(&mut self) -> Result<(), Stop> {
        let held_outside = |node: &Node| references(&node.value) > node.inner_references;
        let mut pending: Vec<usize> =
            (0..self.nodes.len()).filter(|&index| held_outside(&self.nodes[index])).collect();
        while let Some(index) = pending.pop() {
            limits::poll()?;
            if !std::mem::replace(&mut self.nodes[index].reachable, true) {
                let value = self.nodes[index].value.clone();
                visit_contents(&value, &mut |held| pending.extend(self.node(held)));
            }
        }
        Ok(())
    }
}

fn references(value: &Value) -> usize {
    match value {
        Value::List(list) => list.references(),
        Value::Closure(closure) => Rc::strong_count(closure),
        Value::Object(object) => Rc::strong_count(object),
        Value::Cell(cell) => Rc::strong_count(cell),
        _ => 0,
    }
}

fn visit_contents(value: &Value, visit: &mut dyn FnMut(&Value)) {
    match value {
        Value::List(list) => list.visit_contents(visit),
        Value::Closure(closure) => closure.captures.iter().for_each(visit),
        Value::Object(object) => object.visit_contents(visit),
        Value::Cell(cell) => visit(&cell.borrow()),
        _ => {}
    }
}

fn empty(value: &Value) {
    match value {
        Value::Cell(cell) => drop(cell.take()),
        Value::Object(object) => drop::<Values>(object.take_contents()),
        _ => {}
    }
}
