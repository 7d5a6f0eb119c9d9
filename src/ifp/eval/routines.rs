//! The code of the functions that a command calls.
//!
//! A body is compiled when it is first applied, so a file that is never needed is never complained
//! about. It is compiled once for each way in which its argument arrives.

use std::rc::Rc;

use hashbrown::HashMap;

use super::Evaluator;
use super::code::Code;
use crate::ifp::builtins::{Fault, NOT_A_SEQUENCE, Outcome};
use crate::ifp::library::{Target, path};
use crate::ifp::representation;
use crate::ifp::value::Value;

pub const UNDEFINED: &str = "no source definition";

/// A user's function, for an argument that is whole or else is spread over so many registers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Routine {
    pub path: String,
    pub width: Option<usize>,
}

#[derive(Default)]
pub struct Routines {
    named: Vec<(Routine, Option<Rc<Code>>)>,
    numbers: HashMap<Routine, usize>,
    /// Representations that were applied, by address. Holding them keeps the addresses taken.
    applied: HashMap<usize, (Value, Rc<Code>)>,
}

impl Routines {
    pub fn number(&mut self, routine: Routine) -> usize {
        *self.numbers.entry(routine).or_insert_with_key(|routine| {
            self.named.push((routine.clone(), None));
            self.named.len() - 1
        })
    }
}

impl Evaluator<'_> {
    #[inline(always)]
    pub(super) fn routine(&mut self, number: usize) -> Result<Rc<Code>, Fault> {
        match &self.routines.named[number].1 {
            Some(code) => Ok(code.clone()),
            None => self.compile_routine(number),
        }
    }

    #[cold]
    fn compile_routine(&mut self, number: usize) -> Result<Rc<Code>, Fault> {
        let Routine { path, width } = self.routines.named[number].0.clone();
        let definition = self.library.definition(&path)?;
        self.library.tell_complaints(self.host);
        let mut code =
            self.compile(&definition.ok_or(UNDEFINED)?.body, path::split(&path).0, width)?;
        code.path = Some(path);
        Ok(self.routines.named[number].1.insert(Rc::new(code)).clone())
    }

    /// For `apply`.
    #[inline(never)]
    pub(super) fn represented(&mut self, representation: &Value) -> Result<Rc<Code>, Fault> {
        const REMEMBERED: usize = 256;
        const INVALID: &str = "invalid function";
        let Value::Sequence(sequence) = representation else { return Err(INVALID.into()) };
        if let Some((_, code)) = self.routines.applied.get(&sequence.address()) {
            return Ok(code.clone());
        }
        let function = representation::to_function(representation)?.ok_or(INVALID)?;
        let code = Rc::new(self.compile(&function, "", None)?);
        if self.routines.applied.len() == REMEMBERED {
            self.routines.applied.clear();
        }
        self.routines.applied.insert(sequence.address(), (representation.clone(), code.clone()));
        Ok(code)
    }

    /// For `def`: the representation of the body of the function that `path` leads to, or `f`.
    #[inline(never)]
    pub(super) fn definition_of(&mut self, path: &Value) -> Outcome {
        let name = representation::to_name(path.items().ok_or(NOT_A_SEQUENCE)?);
        let target = name.map(|name| self.library.resolve("", &name)).transpose()?;
        let mut body = Value::False;
        if let Some(Target::User(path)) = target
            && let Some(definition) = self.library.definition(&path)?
        {
            let module = path::split(&path).0;
            body = representation::of_function(&definition.body, module, self.library)?;
        }
        self.library.tell_complaints(self.host);
        Ok(body)
    }
}
