//! The arguments of a primitive, taken by type.

use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

use crate::isis::fault::Fault;
use crate::isis::value::{List, Value};

pub struct Args<'a>(&'a mut [Value]);

impl<'a> Args<'a> {
    pub fn new(values: &'a mut [Value]) -> Self {
        Self(values)
    }

    #[inline]
    pub fn integer(&self, index: usize) -> Result<i32, Fault> {
        self[index].as_integer().ok_or_else(|| Fault::expected("integer", index))
    }

    /// An integer, with 0 for any that is negative.
    #[inline]
    pub fn count(&self, index: usize) -> Result<usize, Fault> {
        Ok(usize::try_from(self.integer(index)?).unwrap_or(0))
    }

    #[inline]
    pub fn number(&self, index: usize) -> Result<f64, Fault> {
        self[index].as_number().ok_or_else(|| Fault::expected("number", index))
    }

    pub fn address(&self, index: usize) -> Result<u64, Fault> {
        match self[index] {
            Value::Address(address) => Ok(address),
            _ => Err(Fault::expected("address", index)),
        }
    }

    pub fn procedure(&self, index: usize) -> Result<Value, Fault> {
        let procedure = Some(&self[index]).filter(|value| value.is_procedure());
        procedure.cloned().ok_or_else(|| Fault::expected("procedure", index))
    }

    #[inline]
    pub fn list(&self, index: usize) -> Result<&List, Fault> {
        self[index].as_list().ok_or_else(|| Fault::expected("list", index))
    }

    #[inline]
    pub fn list_mut(&mut self, index: usize) -> Result<&mut List, Fault> {
        match &mut self[index] {
            Value::List(list) => Ok(list),
            _ => Err(Fault::expected("list", index)),
        }
    }

    pub fn integers(&self, index: usize) -> Result<Vec<i32>, Fault> {
        let integers: Option<_> = self.list(index)?.iter().map(Value::as_integer).collect();
        integers.ok_or_else(|| Fault::expected("integer list", index))
    }

    /// The empty list counts as a string.
    pub fn text(&self, index: usize) -> Result<String, Fault> {
        self[index]
            .as_list()
            .and_then(List::to_text)
            .ok_or_else(|| Fault::expected("string", index))
    }

    pub fn path(&self, index: usize) -> Result<PathBuf, Fault> {
        self.text(index).map(PathBuf::from)
    }
}

impl Deref for Args<'_> {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        self.0
    }
}

impl DerefMut for Args<'_> {
    fn deref_mut(&mut self) -> &mut [Value] {
        self.0
    }
}
