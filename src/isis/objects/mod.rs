//! Timelines, structures and timers: procedures with a state, which answer to their arguments.

mod structure;
mod timeline;
mod timer;

use std::cell::RefCell;

use super::primitives::{Answer, Args};
use super::value::{Value, Values};
pub use structure::Structure;
pub use timeline::{INTERPOLATIONS, Timeline};
pub use timer::{Moment, Timer};

pub enum Object {
    Structure(RefCell<Structure>),
    Timeline(RefCell<Timeline>),
    Timer(Timer),
}

impl Object {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Structure(_) => "structure",
            Self::Timeline(_) => "timeline",
            Self::Timer(_) => "timer",
        }
    }

    pub fn call(&self, args: &mut Args) -> Answer {
        match self {
            Self::Structure(structure) => structure.borrow_mut().call(args),
            Self::Timeline(timeline) => timeline.borrow_mut().call(args),
            Self::Timer(timer) => timer.call(args),
        }
    }

    /// The number of keys or points.
    pub fn size(&self) -> Option<usize> {
        match self {
            Self::Structure(structure) => Some(structure.borrow().size()),
            Self::Timeline(timeline) => Some(timeline.borrow().points().len()),
            Self::Timer(_) => None,
        }
    }

    /// The titles of the columns, and the first rows, of the contents.
    pub fn table(&self, most: usize) -> Option<(&'static [&'static str], Vec<Vec<Value>>)> {
        match self {
            Self::Structure(structure) => {
                Some((&["key", "value"], structure.borrow().pairs().take(most).collect()))
            }
            Self::Timeline(timeline) => {
                let timeline = timeline.borrow();
                let rows = timeline.points().iter().take(most).map(|point| point.to_vec());
                Some((&["position", "value", "interp", "after"], rows.collect()))
            }
            Self::Timer(_) => None,
        }
    }

    /// Visits each value that the object holds a reference to.
    pub fn visit_contents(&self, visit: &mut dyn FnMut(&Value)) {
        match self {
            Self::Structure(structure) => structure.borrow().contents().for_each(visit),
            Self::Timeline(timeline) => {
                for point in timeline.borrow().points() {
                    visit(&Value::List(point.clone()));
                }
            }
            Self::Timer(_) => {}
        }
    }

    /// Leaves the object empty.
    pub fn take_contents(&self) -> Values {
        match self {
            Self::Structure(structure) => structure.borrow_mut().take_contents(),
            Self::Timeline(timeline) => timeline.borrow_mut().take_contents(),
            Self::Timer(_) => Values::default(),
        }
    }
}
