//! The values of Isis.
//!
//! Lists and procedures are shared by counting references. Nothing here recurses on a value's
//! depth, so a list nested a million deep can be dropped, compared and printed.

mod compare;
mod convert;
mod cycles;
mod list;
pub mod print;
mod zip;

use std::cell::RefCell;
use std::mem;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use super::objects::Object;
use super::primitives::Primitive;
use super::vm::Code;
pub use convert::character;
pub use cycles::Collector;
pub use list::List;
pub use zip::{Leaves, map_leaves};

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    Int(i32),
    Real(f64),
    /// A Unicode code, or whatever arithmetic has made of one.
    Char(i32),
    Address(u64),
    Primitive(&'static Primitive),
    List(List),
    Closure(Rc<Closure>),
    /// A timeline, structure or timer. To a program it is a procedure.
    Object(Rc<Object>),
    /// A variable that closures share and change. Programs only ever see what it holds.
    Cell(Rc<RefCell<Value>>),
}

pub struct Closure {
    pub code: Rc<Code>,
    pub captures: Values,
}

impl Value {
    pub fn string(text: &str) -> Self {
        text.chars().map(Self::from).collect()
    }

    /// A length or an index.
    pub fn count(count: usize) -> Self {
        Self::Int(count as i32)
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        match self {
            Self::Null => false,
            Self::Bool(truth) => *truth,
            Self::Int(code) | Self::Char(code) => *code != 0,
            Self::Real(real) => *real != 0.0,
            Self::Address(address) => *address != 0,
            Self::List(list) => !list.is_empty(),
            Self::Primitive(_) | Self::Closure(_) | Self::Object(_) | Self::Cell(_) => true,
        }
    }

    pub fn is_procedure(&self) -> bool {
        matches!(self, Self::Primitive(_) | Self::Closure(_) | Self::Object(_))
    }

    pub fn as_list(&self) -> Option<&List> {
        match self {
            Self::List(list) => Some(list),
            _ => None,
        }
    }

    /// Tells apart lists and procedures, for as long as they live.
    pub fn identity(&self) -> Option<usize> {
        match self {
            Self::Primitive(primitive) => Some(std::ptr::from_ref(*primitive).addr()),
            Self::List(list) => Some(list.identity()),
            Self::Closure(closure) => Some(Rc::as_ptr(closure).addr()),
            Self::Object(object) => Some(Rc::as_ptr(object).addr()),
            Self::Cell(cell) => Some(Rc::as_ptr(cell).addr()),
            _ => None,
        }
    }

    #[inline(always)]
    fn is_counted(&self) -> bool {
        matches!(self, Self::List(_) | Self::Closure(_) | Self::Object(_) | Self::Cell(_))
    }

    /// Assignment that spares a plain old value the call to the destructor.
    #[inline(always)]
    pub fn set(&mut self, value: Self) {
        if self.is_counted() {
            *self = value;
        } else {
            mem::forget(mem::replace(self, value));
        }
    }

    /// Gives up the reference that this value holds, if it holds one.
    #[inline(always)]
    pub fn release(&mut self) {
        if self.is_counted() {
            *self = Self::Null;
        }
    }

    #[inline(always)]
    pub fn take(&mut self) -> Self {
        mem::take(self)
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        Self::Char(character as i32)
    }
}

impl From<Vec<Value>> for Value {
    fn from(values: Vec<Value>) -> Self {
        Self::List(values.into())
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

/// Values held by another value. Dropping them takes no native stack, however deep they are.
#[derive(Default)]
pub struct Values(pub Vec<Value>);

impl Values {
    fn absorb(&mut self, mut other: Self) {
        if other.len() > self.len() {
            mem::swap(self, &mut other);
        }
        self.append(&mut other);
    }
}

impl Drop for Values {
    fn drop(&mut self) {
        while let Some(value) = self.pop() {
            let orphans = match value {
                Value::List(list) => list.into_contents(),
                Value::Closure(closure) => Rc::into_inner(closure).map(|last| last.captures),
                Value::Object(object) => Rc::into_inner(object).map(|last| last.take_contents()),
                Value::Cell(cell) => {
                    self.extend(Rc::into_inner(cell).map(RefCell::into_inner));
                    continue;
                }
                plain => {
                    mem::forget(plain);
                    continue;
                }
            };
            if let Some(orphans) = orphans {
                self.absorb(orphans);
            }
        }
    }
}

impl Deref for Values {
    type Target = Vec<Value>;

    fn deref(&self) -> &Vec<Value> {
        &self.0
    }
}

impl DerefMut for Values {
    fn deref_mut(&mut self) -> &mut Vec<Value> {
        &mut self.0
    }
}
