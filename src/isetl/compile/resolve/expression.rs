//! Resolving expressions.

use super::{Checked, Resolver, Returns, invalid};
use crate::isetl::syntax::ast::{Action, Expr, If, Kind, Reducer, Selector, Stmt, Traits};
use crate::limits;

impl Resolver<'_, '_> {
    pub(super) fn expression(&mut self, expression: &mut Expr) -> Checked {
        self.with_traits(expression, |resolver, expression| resolver.kind(expression, false))
    }

    /// Resolves an expression that the extensions let be a pointer, if `may_point`.
    pub(super) fn operand(&mut self, expression: &mut Expr, may_point: bool) -> Checked {
        let may_point = may_point && self.context.extensions;
        self.with_traits(expression, |resolver, expression| resolver.kind(expression, may_point))
    }

    /// Records in the expression the traits of what `resolve` visits.
    pub(super) fn with_traits(
        &mut self,
        expression: &mut Expr,
        resolve: impl FnOnce(&mut Self, &mut Expr) -> Checked,
    ) -> Checked {
        limits::poll()?;
        let outer = std::mem::take(&mut self.traits);
        limits::deep(|| resolve(self, expression))?;
        expression.traits = self.traits;
        self.traits = self.traits | outer;
        Ok(())
    }

    pub(super) fn all<'e>(
        &mut self,
        expressions: impl IntoIterator<Item = &'e mut Expr>,
    ) -> Checked {
        expressions.into_iter().try_for_each(|expression| self.expression(expression))
    }

    fn kind(&mut self, expression: &mut Expr, may_point: bool) -> Checked {
        match &mut expression.kind {
            Kind::Literal(_) | Kind::NewAtom => {}
            Kind::Skip => return invalid("~ not permitted", expression.span),
            Kind::Variable(variable) => self.variable(variable),
            Kind::NameOf(variable) => self.named_variable(variable),
            Kind::Named(parts) => {
                self.expose_scope();
                self.all(parts)?;
            }
            Kind::Group(inner) => self.operand(inner, may_point)?,
            Kind::Unary(_, operand) => self.expression(operand)?,
            Kind::Binary(_, left, right) => self.all([left.as_mut(), right])?,
            Kind::Select(subject, selector) => self.selection(subject, selector, may_point)?,
            Kind::Image(subject, arguments) => {
                self.traits.calls = true;
                self.all(std::iter::once(subject.as_mut()).chain(arguments))?;
            }
            Kind::Reduce(reduction) => {
                if let Reducer::Func(func) = &mut reduction.reducer {
                    self.traits.calls = true;
                    self.expression(func)?;
                }
                self.all(std::iter::once(&mut reduction.source).chain(&mut reduction.initial))?;
            }
            Kind::Range(_, bounds) if bounds.len() > 3 => {
                return invalid("Too many expressions before ..", expression.span);
            }
            Kind::Display(_, parts) | Kind::Range(_, parts) | Kind::Pointer { parts, .. } => {
                self.all(parts)?
            }
            Kind::Former(_, element, iteration) => {
                self.iteration(iteration, |inner| inner.expression(element))?
            }
            Kind::Quantified(_, iteration) => self.iteration(iteration, |_| Ok(()))?,
            Kind::If(conditional) => {
                self.branches(conditional, &|inner, value| inner.operand(value, may_point))?
            }
            Kind::Where(definitions) => self.definitions(definitions)?,
            Kind::Func(func) => self.func(func)?,
            Kind::Calc(statements) => {
                let outer = (std::mem::replace(&mut self.returns, Returns::Calc), self.line);
                self.block(statements)?;
                (self.returns, self.line) = outer;
                self.traits = Traits { calls: true, assigns: true, moves_line: true };
            }
        }
        Ok(())
    }

    fn selection(
        &mut self,
        subject: &mut Expr,
        selector: &mut Selector,
        may_point: bool,
    ) -> Checked {
        self.expression(subject)?;
        if let Kind::Variable(variable) = &mut subject.kind
            && may_point
            && !matches!(selector, Selector::Slice(..))
        {
            self.named_variable(variable);
        }
        match selector {
            Selector::Point(arguments) => {
                self.traits.calls = true;
                arguments.iter_mut().try_for_each(|argument| self.operand(argument, true))
            }
            other => self.subscripts(other),
        }
    }

    pub(super) fn subscripts(&mut self, selector: &mut Selector) -> Checked {
        match selector {
            Selector::Point(arguments) | Selector::Images(arguments) => self.all(arguments),
            Selector::Slice(low, high) => self.all(low.iter_mut().chain(high)),
        }
    }

    /// An `if` expression. Each branch is left as one `Evaluate`.
    pub(super) fn branches(
        &mut self,
        conditional: &mut If,
        value: &dyn Fn(&mut Self, &mut Expr) -> Checked,
    ) -> Checked {
        for (condition, branch) in &mut conditional.arms {
            self.expression(condition)?;
            self.branch(branch, value)?;
        }
        conditional.otherwise.iter_mut().try_for_each(|branch| self.branch(branch, value))
    }

    fn branch(
        &mut self,
        branch: &mut [Stmt],
        value: &dyn Fn(&mut Self, &mut Expr) -> Checked,
    ) -> Checked {
        let [statement] = branch else {
            return invalid("Statement list found where expression expected.", branch[1].span);
        };
        let mut expression = match std::mem::replace(&mut statement.action, Action::Return(None)) {
            Action::Evaluate(expression) => expression,
            Action::If(conditional) => Expr::new(Kind::If(conditional), statement.span),
            _ => return invalid("Statement found where expression expected.", statement.span),
        };
        self.traits.moves_line |= self.line != Some(statement.span.line);
        value(self, &mut expression)?;
        statement.action = Action::Evaluate(expression);
        Ok(())
    }
}
