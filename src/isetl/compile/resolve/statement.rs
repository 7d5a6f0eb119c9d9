//! Resolving statements.

use super::{Checked, Resolver, Returns, invalid};
use crate::isetl::syntax::Binary;
use crate::isetl::syntax::ast::{Action, Kind, Stmt};
use crate::limits;

impl Resolver<'_, '_> {
    pub(super) fn block(&mut self, statements: &mut [Stmt]) -> Checked {
        let outer = (self.line, self.traits);
        statements.iter_mut().try_for_each(|statement| self.statement(statement))?;
        (self.line, self.traits) = outer;
        Ok(())
    }

    pub(super) fn statement(&mut self, statement: &mut Stmt) -> Checked {
        self.line = Some(statement.span.line);
        self.traits = Default::default();
        limits::deep(|| self.action(statement))?;
        statement.traits = self.traits;
        Ok(())
    }

    fn action(&mut self, statement: &mut Stmt) -> Checked {
        match &mut statement.action {
            Action::Evaluate(expression) => {
                self.context.drops_comparison |=
                    matches!(expression.kind, Kind::Binary(Binary::Equal, ..));
                self.expression(expression)
            }
            Action::Assign(target, value) => {
                self.target(target)?;
                self.expression(value)
            }
            Action::If(conditional) => {
                for (condition, block) in &mut conditional.arms {
                    self.expression(condition)?;
                    self.block(block)?;
                }
                conditional.otherwise.iter_mut().try_for_each(|block| self.block(block))
            }
            Action::For(iteration, body) => self.iteration(iteration, |inner| inner.block(body)),
            Action::While(condition, body) => {
                self.expression(condition)?;
                self.block(body)
            }
            Action::Return(value) => match (self.returns, value) {
                (Returns::Nothing, _) => invalid("`return' not in func or proc", statement.span),
                (Returns::Proc, Some(_)) => {
                    invalid("`return expr' not permitted in proc", statement.span)
                }
                (returns, Some(value)) => self.operand(value, returns == Returns::Func),
                (_, None) => Ok(()),
            },
            Action::Take(target, _, source) => {
                self.target(target)?;
                self.target(source)
            }
            Action::Read { raw, targets, file } => {
                if !*raw {
                    self.expose_scope();
                    self.traits.moves_line = true;
                }
                for (target, format) in targets {
                    self.target(target)?;
                    self.all(format)?;
                }
                self.all(file)
            }
            Action::Write { items, file, .. } => {
                let parts =
                    items.iter_mut().flat_map(|(item, format)| std::iter::once(item).chain(format));
                self.all(parts.chain(file))
            }
        }
    }
}
