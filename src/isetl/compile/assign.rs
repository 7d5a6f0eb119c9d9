//! Code for assignments and `take`, which change a collection in place wherever they can.

use super::emitter::{Emitter, enter};
use super::target::{Subscripts, Target};
use crate::isetl::code::{Chain, Op, Place, Reg, Spread};
use crate::isetl::syntax::ast::{Expr, Kind, Variable};
use crate::isetl::syntax::{Binary, End, Literal, Unary};
use crate::limits;

/// The left operand of a chain of operators that can work in place, and the rest in order.
fn chain_of(value: &Expr) -> (&Expr, Vec<(Binary, &Expr, &Expr)>) {
    let (mut left, mut links) = (value.ungrouped(), Vec::new());
    while let Kind::Binary(op, inner, right) = &left.kind
        && op.updates()
    {
        links.push((*op, left, right.as_ref()));
        left = inner.ungrouped();
    }
    links.reverse();
    (left, links)
}

fn is_surely_number(expression: &Expr) -> bool {
    use Binary::{Divide, Modulo, Power, Quotient};
    matches!(
        expression.ungrouped().kind,
        Kind::Literal(Literal::Integer(_) | Literal::Float(_))
            | Kind::Unary(Unary::Size | Unary::Minus, _)
            | Kind::Binary(Divide | Quotient | Modulo | Power, ..)
    )
}

/// Whether the expression reads a part of `root`, as `m(k)` and `m(k) ? {}` do.
fn reads(expression: &Expr, root: Variable) -> bool {
    let read = match &expression.ungrouped().kind {
        Kind::Binary(Binary::Otherwise, left, _) => left,
        _ => expression,
    };
    read.root().is_some_and(|variable| variable.is(root))
}

fn reads_target(expression: &Expr, target: &Expr) -> bool {
    target.root().is_some_and(|root| reads(expression, root))
}

/// Whether storing into the target may change `root`.
fn touches(target: &Expr, root: Variable) -> bool {
    match &target.kind {
        Kind::Skip => false,
        Kind::Display(_, parts) => limits::deep(|| parts.iter().any(|part| touches(part, root))),
        _ => target.root().is_none_or(|variable| variable.is(root)),
    }
}

impl Emitter<'_, '_, '_> {
    pub(super) fn assignment(&mut self, target: &Expr, value: &Expr) {
        let in_place = self.may_change_in_place(target, value);
        if let Some(dst) = self.direct_target(target) {
            // One operator on the variable's own register needs no help to work in place.
            let (left, links) = chain_of(value);
            let is_simple = matches!(links[..], [(_, _, right)]
                if !self.any_bracket([right])
                    && (self.stable_register(left, right.traits) == Some(dst) || !reads_target(left, target)));
            if !in_place || is_simple {
                return self.expression(value, dst);
            }
        }
        let prepared = self.target(target, Subscripts::Before(target.traits | value.traits));
        let value = match &prepared {
            Target::Place { place, .. } if in_place => self.chain(place, value),
            Target::Place { .. } => self.operand(value),
            _ => self.temporary(value),
        };
        self.store(prepared, value);
    }

    /// Whether the value may be the target's own collection with something added or removed.
    fn may_change_in_place(&self, target: &Expr, value: &Expr) -> bool {
        let (left, links) = chain_of(value);
        let is_arithmetic = is_surely_number(left)
            || links.iter().any(|(op, _, right)| {
                matches!(op, Binary::Add | Binary::Subtract) && is_surely_number(right)
            });
        let reads_it = match links[..] {
            [] => false,
            [(Binary::Add, _, right)] => reads_target(left, target) || reads_target(right, target),
            _ => reads_target(left, target),
        };
        let spreads = self.any_bracket([left])
            || (links.len() > 1 && self.any_bracket(links.iter().map(|link| link.2)));
        reads_it && !is_arithmetic && !spreads && !self.hooked
    }

    fn chain(&mut self, place: &Place, value: &Expr) -> Reg {
        let (left, links) = chain_of(value);
        let place = enter(&mut self.code.places, place.clone());
        let operators = links.iter().map(|link| link.0).collect();
        let chain = enter(&mut self.code.chains, Chain { place, operators });
        let total = self.temporary(left).kept();
        for (at, &(op, whole, right)) in links.iter().enumerate() {
            let operand = self.take(1);
            self.within(whole.span, |emitter| {
                let commit = Op::Commit { op, total, operand, chain };
                if emitter.any_bracket([right]) {
                    let depths = vec![0, emitter.bracketed(right, operand)];
                    let spread = Spread {
                        dst: total,
                        operator: Some(op),
                        first: total,
                        depths,
                        needs_sets: false,
                    };
                    return emitter.spread_or(spread, commit);
                }
                emitter.expression(right, operand);
                emitter.emit(if at + 1 < links.len() {
                    Op::Stage { op, total, operand, chain }
                } else {
                    commit
                });
            });
        }
        total.last()
    }

    pub(super) fn take_from(&mut self, target: &Expr, end: End, source: &Expr) {
        let names = format!("{} {} {}", self.root_name(target), end.text(), self.root_name(source));
        let names = enter(&mut self.code.texts, names.into());
        let is_apart = source.root().is_some_and(|root| !touches(target, root)) && !self.hooked;
        let direct = self.direct_target(target).filter(|_| is_apart);
        let (taker, giver) =
            (self.target(target, Subscripts::Copied), self.target(source, Subscripts::Copied));
        let (whole, element) = (self.take(1), direct.unwrap_or_else(|| self.take(1)));
        let place = match &giver {
            Target::Place { place, .. } => Some(enter(&mut self.code.places, place.clone())),
            _ => None,
        };
        let register = self.direct_target(source).filter(|_| is_apart);
        match (register, place) {
            (Some(_), _) => {}
            (_, Some(place)) => self.emit(Op::TakeSource { dst: whole, place }),
            _ => self.expression(source, whole),
        }
        let in_place = place.filter(|_| is_apart);
        let source = register.unwrap_or(if in_place.is_some() { whole.last() } else { whole });
        self.emit(Op::Peek { end, dst: element, source, names });
        if direct.is_none() {
            self.store(taker, element.last());
        }
        let place =
            in_place.unwrap_or_else(|| enter(&mut self.code.places, Place::anonymous(whole)));
        self.emit(Op::Remove { end, place });
        if in_place.is_none() {
            self.store(giver, whole.last());
        }
    }
}
