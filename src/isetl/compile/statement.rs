//! Code for statements.
//!
//! An error shows the line of the statement begun last, which for most ops is known here. A loop's
//! later tests follow whichever statement ended the pass, so those statements are `tracked`: they
//! note their line as they run.

use super::emitter::{Emitter, Exit};
use super::expression::small_integer;
use super::target::Subscripts;
use crate::isetl::code::{CurrentLine, Effect, Op, Reg};
use crate::isetl::syntax::ast::{Action, Expr, Formatted, If, Iteration, Kind, Stmt, Walk};

fn holds_statements(statement: &Stmt) -> bool {
    matches!(statement.action, Action::If(_) | Action::For(..) | Action::While(..))
}

/// Whether going on to the next pass can end in an error.
fn may_fail_later(iteration: &Iteration) -> bool {
    let is_plain = matches!(&iteration.clauses[..], [only]
        if only.walk == Walk::Elements && !matches!(only.pattern.kind, Kind::Display(..)));
    !is_plain || iteration.condition.is_some()
}

impl Emitter<'_, '_, '_> {
    pub(super) fn block(&mut self, statements: &[Stmt], tracked: bool) {
        for (at, statement) in statements.iter().enumerate() {
            self.statement(statement, tracked && at + 1 == statements.len());
        }
    }

    pub(super) fn statement(&mut self, statement: &Stmt, tracked: bool) {
        self.within(statement.span, |emitter| {
            let tracks_loop =
                matches!(&statement.action, Action::For(iteration, _) if may_fail_later(iteration));
            let tracked = tracked || tracks_loop;
            emitter.set_line(statement.span.line, tracked || statement.traits.moves_line);
            emitter.action(&statement.action, tracked);
        });
    }

    fn action(&mut self, action: &Action, tracked: bool) {
        match action {
            Action::Evaluate(expression) => {
                let value = self.temporary(expression);
                self.clear(value.kept(), 1);
            }
            Action::Assign(target, value) => self.assignment(target, value),
            Action::If(conditional) => self.conditional(conditional, tracked),
            Action::For(iteration, body) => {
                let (top, line) = (self.top, self.line);
                let body = |emitter: &mut Self| {
                    emitter.block(body, tracked);
                    emitter.line = line;
                };
                self.iterate(iteration, |_, _| {}, body);
                self.clear_from(top);
            }
            Action::While(condition, body) => self.while_loop(condition, body, tracked),
            Action::Return(value) => self.leave(value.as_ref()),
            Action::Take(target, end, source) => self.take_from(target, *end, source),
            Action::Read { raw, targets, file } => self.input(*raw, targets, file.as_ref()),
            &Action::Write { formatted, line_end, ref items, ref file } => {
                let width = if formatted { 2 } else { 1 };
                let first = self.take(width * items.len());
                for (at, (item, format)) in items.iter().enumerate().rev() {
                    if formatted {
                        self.value_or_om(format.as_ref(), first.plus(width * at + 1));
                    }
                    self.expression(item, first.plus(width * at));
                }
                let file = file.as_ref().map(|file| self.temporary(file));
                self.effect(Effect::Write {
                    formatted,
                    line_end,
                    first,
                    count: width * items.len(),
                    file,
                });
            }
        }
    }

    fn value_or_om(&mut self, value: Option<&Expr>, dst: Reg) {
        match value {
            Some(value) => self.expression(value, dst),
            None => self.clear(dst, 1),
        }
    }

    fn conditional(&mut self, If { arms, otherwise }: &If, tracked: bool) {
        let (line, end) = (self.line, self.label());
        for (at, (condition, block)) in arms.iter().enumerate() {
            let next = self.label();
            self.line = line;
            self.branch(condition, false, next);
            self.block(block, tracked);
            if at + 1 < arms.len() || otherwise.is_some() {
                self.jump(end);
            }
            self.place_label(next);
        }
        otherwise.iter().for_each(|block| self.block(block, tracked));
        self.place_label(end);
    }

    /// The test is written twice, so that a pass costs one jump.
    fn while_loop(&mut self, condition: &Expr, body: &[Stmt], tracked: bool) {
        let (start, end) = (self.label(), self.label());
        let tracked =
            tracked || condition.traits.moves_line || body.last().is_some_and(holds_statements);
        self.branch(condition, false, end);
        self.place_label(start);
        self.block(body, tracked);
        if tracked && self.line != CurrentLine::Inherited {
            self.line = CurrentLine::Tracked;
        }
        self.branch(condition, true, start);
        self.place_label(end);
    }

    /// `return`.
    pub(super) fn leave(&mut self, value: Option<&Expr>) {
        if let Exit::Calc { dst, top, end } = self.exit {
            self.value_or_om(value, dst);
            self.clear_from(top);
            return self.jump(end);
        }
        let live = self.top as u32;
        let src = match (value, self.exit) {
            (Some(value), _) if self.may_point(value) => {
                let register = self.take(1);
                self.value_or_pointer(value, register);
                self.emit(Op::Settle { value: register });
                register
            }
            (Some(value), _) if let Some(value) = small_integer(value) => {
                return self.emit(Op::ReturnInt { value, live });
            }
            (Some(value), _) => self.operand(value),
            (None, exit) => {
                let dst = self.take(1);
                self.emit(if matches!(exit, Exit::Proc) {
                    Op::Silent { dst }
                } else {
                    Op::Clear { first: dst, count: 1 }
                });
                dst
            }
        };
        // A global outlives the frame. All else is moved out of it.
        self.emit(Op::Return { src: if src.index() >= 0 { src.last() } else { src }, live });
    }

    fn input(&mut self, raw: bool, items: &[Formatted], file: Option<&Expr>) {
        let top = self.top;
        let prepare = |(target, format): &Formatted| {
            let register = self.take(1);
            self.value_or_om(format.as_ref(), register);
            (self.target(target, Subscripts::Copied), register)
        };
        let targets: Vec<_> = items.iter().rev().map(prepare).collect();
        let file = file.map(|file| self.temporary(file).kept());
        let dst = self.take(1);
        for (still_to_come, (target, format)) in targets.into_iter().enumerate().rev() {
            let is_last = still_to_come == 0;
            self.effect(if raw {
                Effect::ReadRaw { dst, file, format, is_last }
            } else {
                Effect::Read { dst, file }
            });
            self.store(target, dst.last());
        }
        self.clear_from(top);
    }
}
