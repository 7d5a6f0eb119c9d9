//! Finds the last use of each variable, so that a list can be handed on unshared and edited in place.
//!
//! The walk runs against the order of evaluation, carrying the variables whose values are still to
//! be read.

use super::tree::{Binding, Expr, Function, Kind, Variable, VariableSet};
use crate::limits;

pub fn mark_last_uses(function: &mut Function, variables: &[Variable]) {
    Liveness { variables }.before(&mut function.body, 0);
}

struct Liveness<'a> {
    variables: &'a [Variable],
}

impl Liveness<'_> {
    fn bit(&self, binding: Binding) -> VariableSet {
        match binding {
            Binding::Local(variable) => self.variables[variable].bit,
            Binding::Global(_) | Binding::Captured(..) => 0,
        }
    }

    fn before_all(&self, exprs: &mut [Expr], after: VariableSet) -> VariableSet {
        exprs.iter_mut().rfold(after, |live, expr| self.before(expr, live))
    }

    /// The variables that are live before `expr`, given those that are live after it.
    fn before(&self, expr: &mut Expr, after: VariableSet) -> VariableSet {
        limits::deep(|| match &mut expr.kind {
            Kind::Constant(_) | Kind::IsBound(_) => after,
            Kind::Get { binding, is_last_use } => {
                *is_last_use = self.bit(*binding) & !after != 0;
                after | self.bit(*binding)
            }
            Kind::Set(binding, value) => self.before(value, after & !self.bit(*binding)),
            Kind::List(parts) | Kind::Call(parts) => self.before_all(parts, after),
            Kind::Operate(_, operands) => {
                // An operator reads a variable where it lies, after the right side is worked out.
                let pending = match operands[0].kind {
                    Kind::Get { binding, .. } => self.bit(binding),
                    _ => 0,
                };
                self.before_all(operands, after | pending)
            }
            Kind::Choice { subject, clauses, otherwise } => {
                let mut live = self.before(otherwise, after);
                for [test, value] in clauses.iter_mut().rev() {
                    live = self.before(test, live | self.before(value, after));
                }
                subject.as_mut().map_or(live, |subject| self.before(subject, live))
            }
            Kind::While { test, body, reads } => {
                let in_body = self.before(body, after | *reads);
                self.before(test, after | in_body)
            }
            Kind::Logic { parts, .. } => {
                parts.iter_mut().rfold(after, |live, part| self.before(part, live | after))
            }
            Kind::Begin { steps, last } => self.before_all(steps, self.before(last, after)),
            Kind::Local(variables, body) => {
                let own = variables.iter().fold(0, |set, &id| set | self.variables[id].bit);
                self.before(body, after & !own) & !own
            }
            Kind::Proc(function) => {
                self.before(&mut function.body, 0);
                function.captures.iter().fold(after, |live, &binding| live | self.bit(binding))
            }
        })
    }
}
