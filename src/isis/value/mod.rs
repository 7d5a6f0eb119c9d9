//! The values of Isis.
//!
//! Lists and procedures are shared by counting references. Nothing here recurses on a value's
//! depth, so a list nested a million deep can be dropped, compared and printed.

mod compare;
mod convert;
mod cycles;
mod list;
pub mod print;
mod word;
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
use word::Word;
pub use zip::{Leaves, map_leaves};

#[derive(Clone, Default)]
pub enum Value {
    #[default]
    Null,
    Bool(Word<bool>),
    Int(Word<i32>),
    Real(Word<f64>),
    /// A Unicode code, or whatever arithmetic has made of one.
    Char(Word<i32>),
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
    #[inline(always)]
    pub const fn boolean(truth: bool) -> Self {
        Self::Bool(Word::<bool>::new(truth))
    }

    #[inline(always)]
    pub const fn integer(integer: i32) -> Self {
        Self::Int(Word::<i32>::new(integer))
    }

    #[inline(always)]
    pub const fn real(real: f64) -> Self {
        Self::Real(Word::<f64>::new(real))
    }

    pub const fn character(code: i32) -> Self {
        Self::Char(Word::<i32>::new(code))
    }

    pub fn string(text: &str) -> Self {
        text.chars().map(Self::from).collect()
    }

    /// A length or an index.
    pub fn count(count: usize) -> Self {
        Self::integer(count as i32)
    }

    #[inline(always)]
    pub fn is_true(&self) -> bool {
        if let Self::Bool(truth) = self { truth.get() } else { self.counts_as_true() }
    }

    #[inline(never)]
    fn counts_as_true(&self) -> bool {
        match self {
            Self::Null => false,
            Self::Bool(truth) => truth.get(),
            Self::Int(code) | Self::Char(code) => code.get() != 0,
            Self::Real(real) => real.get() != 0.0,
            Self::Address(address) => *address != 0,
            Self::List(list) => !list.is_empty(),
            Self::Primitive(_) | Self::Closure(_) | Self::Object(_) | Self::Cell(_) => true,
        }
    }

    pub fn is_procedure(&self) -> bool {
        matches!(self, Self::Primitive(_) | Self::Closure(_) | Self::Object(_))
    }

    #[inline(always)]
    pub fn as_integer(&self) -> Option<i32> {
        match self {
            Self::Int(integer) => Some(integer.get()),
            _ => None,
        }
    }

    #[inline(always)]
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

    /// A clone that tests for the commonest types, which is faster than a jump on all of them.
    #[inline(always)]
    pub fn share(&self) -> Self {
        #[inline(never)]
        fn rarer(value: &Value) -> Value {
            match value {
                Value::Real(real) => Value::Real(*real),
                Value::Primitive(primitive) => Value::Primitive(primitive),
                Value::Char(code) => Value::Char(*code),
                _ => rarest(value),
            }
        }
        #[inline(never)]
        fn rarest(value: &Value) -> Value {
            value.clone()
        }
        match self {
            Self::Int(integer) => Self::Int(*integer),
            Self::List(list) => Self::List(list.clone()),
            Self::Closure(closure) => Self::Closure(closure.clone()),
            _ => rarer(self),
        }
    }

    /// Assignment that spares a plain old value the call to the destructor.
    #[inline(always)]
    pub fn set(&mut self, value: Self) {
        let old = mem::replace(self, value);
        if old.is_counted() { drop(old) } else { mem::forget(old) }
    }

    /// Gives up the references that these values hold.
    #[inline(always)]
    pub fn release_all(values: &mut [Self]) {
        for value in values {
            if value.is_counted() {
                match value.take() {
                    Self::List(list) => drop(list),
                    Self::Closure(closure) => drop(closure),
                    rarer => drop(rarer),
                }
            }
        }
    }

    /// The list of these values, which are left Null.
    #[inline(never)]
    pub fn gather(values: &mut [Self]) -> Self {
        values.iter_mut().map(Self::take).collect()
    }

    #[inline(always)]
    pub fn take(&mut self) -> Self {
        mem::take(self)
    }
}

impl From<char> for Value {
    fn from(character: char) -> Self {
        Self::character(character as i32)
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
