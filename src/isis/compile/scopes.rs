//! Which variable a name means at each point of an expression, and what each function captures.

use std::rc::Rc;

use hashbrown::HashMap;

use super::tree::{Binding, Variable, VariableId, VariableSet};

#[derive(Default)]
struct FunctionScope {
    captures: Vec<Binding>,
    capture_indices: HashMap<VariableId, u32>,
    declared: u32,
    reads: VariableSet,
}

#[derive(Default)]
pub struct Scopes {
    pub variables: Vec<Variable>,
    /// For each name, the variables in scope that have it, the nearest last.
    visible: HashMap<Rc<str>, Vec<VariableId>>,
    /// The functions round the current one, the outermost first.
    outer: Vec<FunctionScope>,
    current: FunctionScope,
}

impl Scopes {
    pub fn enter_function(&mut self) {
        self.outer.push(std::mem::take(&mut self.current));
    }

    /// Gives the function's captures.
    pub fn leave_function(&mut self) -> Vec<Binding> {
        std::mem::replace(&mut self.current, self.outer.pop().unwrap_or_default()).captures
    }

    pub fn declare(&mut self, name: &Rc<str>) -> VariableId {
        let id = self.variables.len();
        self.variables.push(Variable {
            name: name.clone(),
            level: self.outer.len(),
            bit: VariableSet::checked_shl(1, self.current.declared).unwrap_or(0),
            is_captured: false,
            is_assigned: false,
        });
        self.current.declared += 1;
        self.visible.entry(name.clone()).or_default().push(id);
        id
    }

    pub fn forget(&mut self, variables: &[VariableId]) {
        for &id in variables {
            self.visible.get_mut(&self.variables[id].name).and_then(Vec::pop);
        }
    }

    /// The nearest variable of that name. `None` means a global.
    pub fn find(&self, name: &str) -> Option<VariableId> {
        self.visible.get(name)?.last().copied()
    }

    /// Notes a use of the variable, which every function between it and here must capture.
    pub fn bind(&mut self, id: VariableId) -> Binding {
        let variable = &mut self.variables[id];
        let mut binding = Binding::Local(id);
        let mut functions = self.outer[variable.level..].iter_mut().chain([&mut self.current]);
        if let Some(owner) = functions.next() {
            owner.reads |= variable.bit;
        }
        for inner in functions {
            variable.is_captured = true;
            let index = inner.capture_indices.entry(id).or_insert_with(|| {
                inner.captures.push(binding);
                inner.captures.len() as u32 - 1
            });
            binding = Binding::Captured(id, *index);
        }
        binding
    }

    /// The current function's variables that were used since this was last reset.
    pub fn reads(&mut self) -> &mut VariableSet {
        &mut self.current.reads
    }
}
