//! Code for conditions, which jump instead of making a boolean.

use super::emitter::{Emitter, Label};
use super::expression::{range_bounds, small_integer};
use crate::isetl::code::{Op, Reg};
use crate::isetl::syntax::ast::{Expr, Kind};
use crate::isetl::syntax::{Binary, Literal, Quantifier, Unary};

/// The operator whose jump tests this one, and whether the answer is the opposite.
pub(super) fn test_for(op: Binary, right: &Expr) -> Option<(Binary, bool)> {
    use Binary::*;
    match op {
        Equal | Iff => Some((Equal, false)),
        Below | Above => Some((op, false)),
        In | NotIn if range_bounds(right).is_none() => Some((In, op == NotIn)),
        Unequal => Some((Equal, true)),
        AtLeast => Some((Below, true)),
        AtMost => Some((Above, true)),
        _ => None,
    }
}

impl Emitter<'_, '_, '_> {
    /// Jumps to `label` if the condition is `when`.
    pub(super) fn branch(&mut self, condition: &Expr, when: bool, label: Label) {
        self.branch_under(condition, when, label, false);
    }

    /// `negated` if the condition is the operand of a `not`, whose error it then causes.
    fn branch_under(&mut self, condition: &Expr, when: bool, label: Label, negated: bool) {
        let condition = condition.ungrouped();
        self.within(condition.span, |emitter| match &condition.kind {
            Kind::Literal(Literal::Boolean(truth)) if *truth == when => emitter.jump(label),
            Kind::Literal(Literal::Boolean(_)) => {}
            Kind::Unary(Unary::Not, operand) => emitter.branch_under(operand, !when, label, true),
            Kind::Binary(op @ (Binary::And | Binary::Or), left, right) => {
                let (decisive, past) = (*op == Binary::Or, emitter.label());
                emitter.branch(left, decisive, if decisive == when { label } else { past });
                emitter.branch_under(right, when, label, negated);
                emitter.place_label(past);
            }
            Kind::Binary(op, left, right)
                if let Some(jump) = emitter.comparison(*op, left, right, when) =>
            {
                emitter.emit_to(jump, label);
            }
            Kind::Quantified(quantifier @ (Quantifier::Exists | Quantifier::Forall), iteration) => {
                emitter.quantifier(*quantifier, iteration, when, label);
            }
            _ => {
                let test = emitter.operand(condition);
                emitter.emit_to(Op::JumpIf { when, negated, test, by: 0 }, label);
            }
        });
    }

    /// Evaluates the operands and gives the jump, if there is one for this operator.
    fn comparison(&mut self, op: Binary, left: &Expr, right: &Expr, when: bool) -> Option<Op> {
        use Binary::*;
        let on_nan = !when;
        let (base, is_opposite) = test_for(op, right)?;
        let when = when != is_opposite;
        if let (Equal, Kind::Binary(Modulo, a, b), Some(0)) =
            (base, &left.ungrouped().kind, small_integer(right))
            && !self.any_bracket([&**a, b])
        {
            self.span = left.span;
            return Some(Op::JumpDivisible {
                when,
                a: self.operand_before(a, b.traits),
                b: self.operand(b),
                by: 0,
            });
        }
        let (a, by) = (self.operand_before(left, right.traits), 0);
        Some(match (base, small_integer(right)) {
            (Equal, Some(k)) => Op::JumpEqualInt { when, a, k, by },
            (Below, Some(k)) => Op::JumpLessInt { when, on_nan, a, k, by },
            (Above, Some(k)) => Op::JumpGreaterInt { when, on_nan, a, k, by },
            (Equal, _) if matches!(right.kind, Kind::Literal(Literal::Om)) => {
                Op::JumpIfOm { when, test: a, by }
            }
            (Equal, _)
                if let Kind::Display(bracket, ref items) = right.kind
                    && items.is_empty() =>
            {
                Op::JumpIfEmpty { when, bracket, test: a, by }
            }
            (Equal, _) => Op::JumpEqual { when, a, b: self.operand(right), by },
            (Below, _) => Op::JumpLess { when, on_nan, a, b: self.operand(right), by },
            (Above, _) => Op::JumpLess { when, on_nan, a: self.operand(right), b: a, by },
            _ => Op::JumpIn { when, a, b: self.operand(right), by },
        })
    }

    /// The value of a condition that is sure to be a boolean.
    pub(super) fn truth(&mut self, condition: &Expr, dst: Reg) {
        let (holds, end) = (self.label(), self.label());
        self.branch(condition, true, holds);
        self.emit(Op::Bool { value: false, dst });
        self.jump(end);
        self.place_label(holds);
        self.emit(Op::Bool { value: true, dst });
        self.place_label(end);
    }
}
