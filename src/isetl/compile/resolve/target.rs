//! Resolving what is assigned to: left sides, the patterns of iterators, and `where`.

use super::{Checked, Declaration, Rejection, Resolver, invalid};
use crate::isetl::syntax::ast::{
    Clause, Expr, Iteration, Kind, LocalId, Selector, Variable, Walk, Where,
};
use crate::isetl::syntax::{Bracket, Span};
use crate::limits;

const NO_TARGET: &str = "Only identifiers can be bound";
const MAX_TARGETS: usize = u16::MAX as usize;
const TOO_MANY: &str = "More than 65535 targets in one tuple";

impl Resolver<'_, '_> {
    fn assignable(&self, variable: &Variable, span: Span) -> Checked {
        let symbol = variable.symbol;
        if self.context.locked.contains(&symbol) {
            Err(Rejection::Locked { symbol, span })
        } else {
            Ok(())
        }
    }

    pub(super) fn target(&mut self, target: &mut Expr) -> Checked {
        let extensions = self.context.extensions;
        match &mut target.kind {
            Kind::Skip => Ok(()),
            Kind::Display(_, parts) if parts.len() > MAX_TARGETS => invalid(TOO_MANY, target.span),
            Kind::Display(Bracket::Tuple, parts) if !parts.is_empty() => {
                limits::deep(|| parts.iter_mut().try_for_each(|part| self.target(part)))
            }
            Kind::Group(inner) if extensions => self.operand(inner, true),
            Kind::Group(inner) => limits::deep(|| self.target(inner)),
            _ => self.place(target, false),
        }
    }

    /// A variable and its selectors. If `pointed_to`, it is reached through a pointer.
    fn place(&mut self, target: &mut Expr, pointed_to: bool) -> Checked {
        let extensions = self.context.extensions;
        self.with_traits(target, |resolver, target| match &mut target.kind {
            Kind::Variable(variable) => {
                if pointed_to {
                    resolver.named_variable(variable)
                } else {
                    resolver.variable(variable)
                }
                resolver.assignable(variable, target.span)
            }
            Kind::Select(inner, selector) => {
                resolver.place(inner, pointed_to)?;
                resolver.subscripts(selector)
            }
            Kind::Group(inner) => resolver.place(inner, pointed_to),
            Kind::Named(_) | Kind::Pointer { .. } => resolver.expression(target),
            Kind::If(conditional) if extensions => {
                resolver.branches(conditional, &|inner, branch| match &mut branch.kind {
                    Kind::Group(computed) => inner.operand(computed, true),
                    _ => inner.place(branch, true),
                })
            }
            _ => invalid(NO_TARGET, target.span),
        })
    }

    /// Declares the names of a pattern, and adds them to `bound`.
    fn bind(&mut self, pattern: &mut Expr, bound: &mut Vec<LocalId>) -> Checked {
        match &mut pattern.kind {
            Kind::Skip => Ok(()),
            Kind::Variable(variable) => {
                self.assignable(variable, pattern.span)?;
                let earlier = self.lookup(variable.symbol).filter(|(LocalId(at), how)| {
                    *how == Declaration::Bound && self.locals[*at].depth == self.captures.len()
                });
                if earlier.is_some() {
                    self.context.warnings.push("warning -- id bound twice in same scope");
                }
                let id = earlier.map(|(id, _)| id).filter(|id| bound.contains(id)).unwrap_or_else(
                    || {
                        bound.push(self.declare(variable.symbol, Declaration::Bound));
                        bound[bound.len() - 1]
                    },
                );
                variable.local = Some(id);
                Ok(())
            }
            Kind::Display(_, parts) if parts.len() > MAX_TARGETS => invalid(TOO_MANY, pattern.span),
            Kind::Display(Bracket::Tuple, parts) if !parts.is_empty() => {
                limits::deep(|| parts.iter_mut().try_for_each(|part| self.bind(part, bound)))
            }
            Kind::Select(..) => invalid("Only identifiers may be bounded", pattern.span),
            Kind::Named(_) => invalid("Cannot bind `@(expr)'", pattern.span),
            _ => invalid(NO_TARGET, pattern.span),
        }
    }

    pub(super) fn iteration(
        &mut self,
        iteration: &mut Iteration,
        inside: impl FnOnce(&mut Self) -> Checked,
    ) -> Checked {
        self.scoped(|resolver| {
            for clause in &mut iteration.clauses {
                if clause.walk != Walk::Elements {
                    walk_pairs(clause)?;
                }
                resolver.expression(&mut clause.source)?;
                resolver.bind(&mut clause.pattern, &mut clause.bound)?;
            }
            resolver.all(&mut iteration.condition)?;
            inside(resolver)
        })
    }

    pub(super) fn definitions(
        &mut self,
        Where { value, definitions, bound }: &mut Where,
    ) -> Checked {
        self.scoped(|resolver| {
            for (target, _) in definitions.iter_mut() {
                if !matches!(target.kind, Kind::Select(..)) {
                    resolver.bind(target, bound)?;
                    continue;
                }
                let root = target.root().and_then(|root| resolver.lookup(root.symbol));
                if !root.is_some_and(|(id, _)| bound.contains(&id)) {
                    return invalid("Error -- id modified before bound in where", target.span);
                }
            }
            for (target, value) in definitions {
                resolver.target(target)?;
                resolver.expression(value)?;
            }
            resolver.expression(value)
        })
    }
}

/// Turns `y = f(x)` into a walk of `[x, y]` over `f`.
fn walk_pairs(clause: &mut Clause) -> Checked {
    let span = clause.source.span;
    let refuse = || invalid("Bad RHS for Iterator", span);
    let Kind::Select(map, selector) = clause.source.take_kind() else { return refuse() };
    let (walk, mut keys) = match (&map.kind, *selector) {
        (Kind::Variable(_), Selector::Point(keys)) if !keys.is_empty() => (Walk::Points, keys),
        (Kind::Variable(_), Selector::Images(keys)) => (Walk::Images, keys),
        _ => return refuse(),
    };
    let key = if keys.len() == 1 {
        keys.remove(0)
    } else {
        Expr::new(Kind::Display(Bracket::Tuple, keys), span)
    };
    let image = Expr::new(clause.pattern.take_kind(), clause.pattern.span);
    clause.pattern = Expr::new(Kind::Display(Bracket::Tuple, vec![key, image]), span);
    (clause.walk, clause.source) = (walk, *map);
    Ok(())
}
