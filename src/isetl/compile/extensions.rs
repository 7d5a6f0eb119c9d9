//! Code for the extensions of Newsletter 22: brackets that spread, and pointers.

use super::emitter::{Emitter, Label, enter};
use super::expression::operation;
use super::target::Subscripts;
use crate::isetl::code::{Effect, Op, Reg, Shape, Spread, Step};
use crate::isetl::syntax::ast::{Expr, Kind, Selector, Variable};
use crate::isetl::syntax::{Binary, Bracket};

/// What stands inside all the brackets around an operand, and how many they are.
pub(super) fn unbracketed(operand: &Expr) -> (&Expr, usize) {
    let (mut inner, mut depth) = (operand, 0);
    while let Kind::Display(Bracket::Tuple, items) = &inner.kind
        && let [only] = items.as_slice()
    {
        (inner, depth) = (only, depth + 1);
    }
    (inner, depth)
}

impl Emitter<'_, '_, '_> {
    pub(super) fn any_bracket<'e>(&self, operands: impl IntoIterator<Item = &'e Expr>) -> bool {
        self.extended() && operands.into_iter().any(|operand| unbracketed(operand).1 > 0)
    }

    /// Evaluates what is inside the operand's brackets, and counts them.
    pub(super) fn bracketed(&mut self, operand: &Expr, dst: Reg) -> usize {
        let (inner, depth) = unbracketed(operand);
        self.expression(inner, dst);
        depth
    }

    /// Spreads if a bracket holds a set. If none does, they are tuples for the `ordinary` op.
    pub(super) fn spread_or(&mut self, spread: Spread, ordinary: Op) {
        let (spreads, end) = (self.label(), self.label());
        let index = enter(&mut self.code.effects, Effect::Spread(spread));
        self.emit_to(Op::JumpIfSpreads { effect: index, by: 0 }, spreads);
        self.emit(ordinary);
        self.jump(end);
        self.place_label(spreads);
        self.emit(Op::Effect { index });
        self.place_label(end);
    }

    pub(super) fn spread_operator(&mut self, op: Binary, left: &Expr, right: &Expr, dst: Reg) {
        let first = self.take(2);
        let depths = vec![self.bracketed(left, first), self.bracketed(right, first.plus(1))];
        let spread = Spread { dst, operator: Some(op), first, depths, needs_sets: false };
        self.spread_or(spread, operation(op, dst, first.last(), first.plus(1).last()));
    }

    pub(super) fn spread_call(
        &mut self,
        subject: &Expr,
        arguments: &[Expr],
        dst: Reg,
        needs_sets: bool,
    ) {
        let window = self.temporary(subject).kept();
        self.take(arguments.len());
        let mut depths = vec![0; arguments.len() + 1];
        for (at, argument) in arguments.iter().enumerate().rev() {
            let register = window.plus(at + 1);
            if !needs_sets && unbracketed(argument).1 == 0 {
                self.value_or_pointer(argument, register);
            } else {
                depths[at + 1] = self.bracketed(argument, register) + usize::from(needs_sets);
            }
        }
        let call =
            Op::CallWithPointers { keeps: false, dst, window, count: arguments.len() as u32 };
        self.spread_or(Spread { dst, operator: None, first: window, depths, needs_sets }, call);
    }

    pub(super) fn image(&mut self, subject: &Expr, arguments: &[Expr], dst: Reg) {
        self.spread_call(subject, arguments, dst, true);
    }

    /// Whether the expression may give a pointer, where a pointer would stay one.
    pub(super) fn may_point(&self, expression: &Expr) -> bool {
        match &expression.ungrouped().kind {
            Kind::Variable(variable) => self.may_hold_pointer(*variable),
            Kind::Select(_, selector) => {
                self.extended() && !matches!(**selector, Selector::Slice(..))
            }
            Kind::Pointer { .. } | Kind::If(_) => self.extended(),
            _ => false,
        }
    }

    pub(super) fn value_or_pointer(&mut self, expression: &Expr, dst: Reg) {
        if !self.may_point(expression) {
            return self.expression(expression, dst);
        }
        let expression = expression.ungrouped();
        self.within(expression.span, |emitter| match &expression.kind {
            Kind::Variable(variable) => emitter.load(*variable, dst),
            Kind::Select(subject, selector) => emitter.selection(subject, selector, dst, true),
            Kind::If(conditional) => emitter.branches(conditional, dst, Self::value_or_pointer),
            _ => emitter.pointer_to(expression, dst),
        });
    }

    /// If the variable applied in `window` holds a map or tuple: makes a pointer and jumps to `end`.
    pub(super) fn point_into(
        &mut self,
        variable: Variable,
        window: Reg,
        shape: Shape,
        dst: Reg,
        end: Label,
    ) {
        let (count, step): (_, fn(Reg) -> Step) = match shape {
            Shape::Point(count) => (count, Step::Point),
            Shape::Images(count) => (count, Step::Images),
            Shape::Slice { .. } => return,
        };
        let (points, applies) = (self.label(), self.label());
        self.emit_to(Op::JumpIfCollection { test: window, by: 0 }, points);
        self.jump(applies);
        self.place_label(points);
        let key = window.plus(1);
        self.code.frame_size = self.code.frame_size.max(self.top + 1);
        (0..count).for_each(|at| self.emit(Op::Follow { dst: key.plus(at), src: key.plus(at) }));
        self.join_key(key, count);
        self.name_of(variable, window);
        self.effect(Effect::Point {
            pointer: window,
            step: Some(step(key.last())),
            from_name: true,
        });
        self.emit(Op::Move { dst, src: window.last() });
        self.jump(end);
        self.place_label(applies);
    }

    /// Makes a pointer to a left side.
    pub(super) fn pointer_to(&mut self, target: &Expr, pointer: Reg) {
        self.within(target.span, |emitter| match &target.kind {
            Kind::Variable(variable) => {
                emitter.name_of(*variable, pointer);
                emitter.effect(Effect::Point { pointer, step: None, from_name: true });
            }
            Kind::Named(parts) => {
                let first = emitter.list(parts);
                emitter.effect(Effect::Lookup { dst: pointer, first, count: parts.len() });
            }
            Kind::Pointer { images, parts } => {
                let (key, count) = (emitter.list(parts), parts.len() - 1);
                emitter.emit(Op::Move { dst: pointer, src: key.plus(count).last() });
                let step = (count > 0 || *images).then(|| {
                    emitter.join_key(key, count);
                    if *images { Step::Images(key.last()) } else { Step::Point(key.last()) }
                });
                emitter.effect(Effect::Point { pointer, step, from_name: true });
            }
            Kind::Select(inner, selector) => {
                emitter.pointer_to(inner.ungrouped(), pointer);
                let step = Some(emitter.step(selector, Subscripts::Copied));
                emitter.effect(Effect::Point { pointer, step, from_name: false });
            }
            Kind::If(conditional) => {
                emitter.branches(conditional, pointer, Self::pointer_to);
                emitter.effect(Effect::NeedPointer(pointer));
            }
            _ => {
                emitter.value_or_pointer(target, pointer);
                emitter.effect(Effect::NeedPointer(pointer));
            }
        });
    }
}
