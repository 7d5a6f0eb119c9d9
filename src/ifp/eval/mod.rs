//! Applies a function to an object.
//!
//! A function is first linked: its names are resolved and common pairs of steps are fused. The
//! linked tree is then run in one of two ways, which the tests hold to the same answers. The
//! `direct` way recurses on the native stack and is the faster, so it is used while that stack is
//! shallow. The `machine` keeps its frames on the heap, and serves deep recursion and tracing.

mod direct;
mod link;
mod machine;
mod report;

use std::cell::Cell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::library::Library;
use super::syntax::Function;
use super::value::{Spare, Value};
use crate::engine::Host;
use crate::limits::{self, Signal, Stop};
use link::{Callee, Node};
use report::Unwound;

/// An application gives no value: it has reported bottom, or else the reason is in [`STOP`].
///
/// The reason is kept apart so that a result still fits two registers.
struct Halt;

thread_local! {
    static STOP: Cell<Option<Stop>> = const { Cell::new(None) };
}

impl From<Stop> for Halt {
    #[cold]
    fn from(stop: Stop) -> Self {
        STOP.set(Some(stop));
        Self
    }
}

type Run<T = Value> = Result<T, Halt>;

/// The settings of `trace` and `depth`.
pub struct Tracing {
    /// Whole paths.
    pub functions: HashSet<String>,
    pub depth: usize,
}

impl Default for Tracing {
    fn default() -> Self {
        Self { functions: HashSet::new(), depth: 2 }
    }
}

/// Lives for one command, during which no name changes its meaning.
pub struct Evaluator<'a> {
    host: &'a mut dyn Host,
    library: &'a mut Library,
    tracing: &'a Tracing,
    signal: Signal,
    callees: Vec<Callee>,
    callee_numbers: HashMap<String, usize>,
    /// Representations that were applied, by address. Holding them keeps the addresses taken.
    applied: HashMap<usize, (Value, Rc<Node>)>,
    /// The values of all variables in force, the latest last.
    variables: Vec<Value>,
    /// How many more levels of the tree may go on the native stack.
    native_room: usize,
    /// A direct call holds its argument until it returns, so none starts above this much memory.
    native_memory: usize,
    spare: Spare,
    unwound: Unwound,
}

impl<'a> Evaluator<'a> {
    pub fn new(host: &'a mut dyn Host, library: &'a mut Library, tracing: &'a Tracing) -> Self {
        Self {
            host,
            library,
            tracing,
            signal: limits::signal(),
            callees: Vec::new(),
            callee_numbers: HashMap::new(),
            applied: HashMap::new(),
            variables: Vec::new(),
            native_room: 200,
            native_memory: limits::memory_used() + (limits::memory_limit() / 16).min(32 << 20),
            spare: Spare::default(),
            unwound: Unwound::default(),
        }
    }

    /// Applies a function of the root. `None` is bottom, which has then been reported.
    pub fn apply(
        &mut self,
        function: &Rc<Function>,
        argument: Value,
    ) -> Result<Option<Value>, Stop> {
        let node = self.link(function, &Rc::from(""))?;
        let result = match self.is_tracing() {
            true => self.run_on_heap(node, argument),
            false => limits::deep(|| self.enter(&node, &argument)),
        };
        STOP.take().map_or(Ok(result.ok()), Err)
    }

    fn is_tracing(&self) -> bool {
        !self.tracing.functions.is_empty()
    }

    #[inline(always)]
    fn poll(&self) -> Result<(), Stop> {
        if self.signal.is_raised() { limits::poll() } else { Ok(()) }
    }
}
