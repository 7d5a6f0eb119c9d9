//! Funcs, and the variables that they keep alive.

use std::cell::RefCell;
use std::rc::Rc;

use super::shared::{Item, Shared};
use super::{Key, Points, Selector, Value};
use crate::isetl::code;
use crate::isetl::syntax::Symbol;
use crate::limits::Stop;

pub type Routine = code::Routine<Value>;
pub type Code = code::Code<Value>;

/// A variable that outlives its frame, or that text read later may name.
pub struct Cell(pub RefCell<Value>);

impl Cell {
    #[inline(always)]
    pub fn get(&self) -> Value {
        self.0.borrow().clone()
    }

    #[inline(always)]
    pub fn quick_get(&self) -> Option<Value> {
        self.0.try_borrow().ok()?.quick_clone()
    }

    #[inline(always)]
    pub fn set(&self, value: Value) {
        self.0.replace(value).discard();
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        self.0.take().release();
    }
}

/// One evaluation of a func constant.
#[derive(Clone)]
pub struct Closure(pub(super) Shared<Constant, Rc<Cell>>);

/// What a closure has besides its cells.
#[derive(Clone)]
pub struct Constant {
    pub routine: Rc<Routine>,
    pub number: u64,
    /// Copied from the routine, so that a call waits for one load the fewer.
    pub entry: Entry,
}

#[derive(Clone, Copy)]
pub struct Entry {
    pub ops: *const code::Op,
    pub parameters: usize,
    pub frame_size: usize,
}

impl Item for Rc<Cell> {}

impl Closure {
    pub fn new(routine: Rc<Routine>, number: u64, cells: Vec<Rc<Cell>>) -> Result<Self, Stop> {
        let Code { ops, frame_size, .. } = &routine.code;
        let entry = Entry {
            ops: ops.as_ptr(),
            parameters: routine.parameters.len(),
            frame_size: *frame_size,
        };
        Shared::collect(Constant { routine, number, entry }, cells.into_iter()).map(Self)
    }

    #[inline(always)]
    pub fn cells(&self) -> &[Rc<Cell>] {
        self.0.items()
    }
}

impl std::ops::Deref for Closure {
    type Target = Constant;

    #[inline(always)]
    fn deref(&self) -> &Constant {
        self.0.meta()
    }
}

/// A func changed at some points. A running call holds only the closure, so a func that stores its
/// own results changes them in place.
#[derive(Clone)]
pub struct Patched {
    pub closure: Closure,
    pub points: Points,
}

pub struct Predefined {
    pub name: &'static str,
    /// Its row in the table of predefined funcs.
    pub index: usize,
    pub shortcut: Option<Shortcut>,
}

/// A predefined func whose common case the machine works out by itself.
#[derive(Clone, Copy)]
pub enum Shortcut {
    Abs,
    Even,
    Odd,
    Ord,
    Char,
    Sqrt,
    Max,
    Min,
    Floor,
    Float,
    /// A real function, and the test for where it has no value.
    Real(fn(f64) -> f64, fn(f64) -> bool),
}

/// The name atom of a variable.
#[derive(Clone)]
pub struct Name {
    pub symbol: Symbol,
    pub text: Rc<str>,
    /// `None` for a global.
    pub cell: Option<Rc<Cell>>,
}

impl Name {
    pub(super) fn identity(&self) -> usize {
        // Addresses are even, so they never meet a global's number.
        self.cell.as_ref().map_or(2 * self.symbol.index() + 1, |cell| Rc::as_ptr(cell).addr())
    }
}

/// A place in a variable. The variable itself never holds a pointer.
#[derive(Clone)]
pub struct Pointer {
    pub name: Rc<Name>,
    pub path: Vec<Selector>,
}

impl Patched {
    /// The result that was stored for these arguments.
    #[inline]
    pub fn stored(&self, arguments: &[Value], origin: i64) -> Option<Value> {
        self.points.get(Key::of(arguments, origin)).cloned()
    }
}
