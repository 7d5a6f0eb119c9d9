//! Code for assignments and `take`: targets are evaluated first, and stored into afterwards.

use std::rc::Rc;

use super::emitter::{Emitter, enter};
use crate::isetl::code::{Chain, Effect, Location, Op, Place, Reg, Spread, Step};
use crate::isetl::syntax::ast::{Expr, Kind, Selector, Traits, Variable};
use crate::isetl::syntax::{Binary, Bracket, End, Literal, Unary};
use crate::limits;

pub(super) enum Target {
    Skip,
    Place {
        place: Place,
        may_hold_pointer: bool,
    },
    /// With its text, for the message when the value is no tuple.
    Tuple(Vec<Target>, Rc<str>),
}

/// Whether a variable may serve as a subscript without being copied.
#[derive(Clone, Copy)]
pub(super) enum Subscripts {
    Copied,
    /// Only code with these traits runs before the store.
    Before(Traits),
}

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

/// Whether storing into the target may change `root`.
fn touches(target: &Expr, root: Variable) -> bool {
    match &target.kind {
        Kind::Skip => false,
        Kind::Display(_, parts) => limits::deep(|| parts.iter().any(|part| touches(part, root))),
        _ => target.root().is_none_or(|variable| variable.is(root)),
    }
}

impl Emitter<'_, '_, '_> {
    /// The register that a target is, if a value can simply be written there.
    pub(super) fn direct_target(&self, target: &Expr) -> Option<Reg> {
        match target.kind {
            Kind::Variable(variable) if !self.hooked => self.register_of(variable),
            _ => None,
        }
    }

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

    /// Evaluates a target's subscripts.
    pub(super) fn target(&mut self, target: &Expr, subscripts: Subscripts) -> Target {
        match &target.kind {
            Kind::Skip => Target::Skip,
            Kind::Group(inner) if !self.extended() => {
                limits::deep(|| self.target(inner, subscripts))
            }
            Kind::Display(Bracket::Tuple, parts) => {
                let mut targets: Vec<Target> = parts
                    .iter()
                    .rev()
                    .map(|part| limits::deep(|| self.target(part, Subscripts::Copied)))
                    .collect();
                targets.reverse();
                Target::Tuple(targets, self.pattern_text(target, 8).into())
            }
            _ => {
                let (root, selectors) = match target.kind {
                    Kind::Group(_) => (target, Vec::new()),
                    _ => target.selection(),
                };
                let root = if selectors.is_empty() { root } else { root.ungrouped() };
                let (mut place, may_hold_pointer) = if let Kind::Variable(variable) = root.kind {
                    (self.place_of(variable), self.may_hold_pointer(variable))
                } else {
                    let pointer = self.take(1);
                    self.pointer_to(root, pointer);
                    (Place::anonymous(pointer.last()), true)
                };
                place.path =
                    selectors.into_iter().map(|selector| self.step(selector, subscripts)).collect();
                Target::Place { place, may_hold_pointer }
            }
        }
    }

    fn place_of(&self, variable: Variable) -> Place {
        let name = self.unit.context.names.text(variable.symbol).clone();
        Place {
            root: self.location(variable),
            path: Vec::new(),
            symbol: Some(variable.symbol),
            name,
        }
    }

    fn root_name(&self, target: &Expr) -> String {
        let name = target.root().map(|root| self.unit.context.names.text(root.symbol));
        name.map_or("Anonymous", |name| name).to_owned()
    }

    fn pattern_text(&self, pattern: &Expr, depth: usize) -> String {
        match &pattern.kind {
            Kind::Skip => "OM".into(),
            Kind::Display(_, parts) if depth > 0 => {
                let parts: Vec<_> =
                    parts.iter().map(|part| self.pattern_text(part, depth - 1)).collect();
                format!("[{}]", parts.join(", "))
            }
            _ => self.root_name(pattern),
        }
    }

    pub(super) fn step(&mut self, selector: &Selector, subscripts: Subscripts) -> Step {
        let subscript = |emitter: &mut Self, subscript: &Expr| match subscripts {
            Subscripts::Before(later) => emitter.operand_before(subscript, later),
            Subscripts::Copied => emitter.temporary(subscript),
        };
        let key = |emitter: &mut Self, arguments: &[Expr]| {
            if let [one] = arguments {
                return subscript(emitter, one);
            }
            let first =
                if arguments.is_empty() { emitter.take(1) } else { emitter.list(arguments) };
            emitter.join_key(first, arguments.len());
            first.last()
        };
        match selector {
            Selector::Point(arguments) => Step::Point(key(self, arguments)),
            Selector::Images(arguments) => Step::Images(key(self, arguments)),
            Selector::Slice(low, high) => Step::Slice(
                low.as_ref().map(|low| subscript(self, low)),
                high.as_ref().map(|high| subscript(self, high)),
            ),
        }
    }

    /// Makes several subscripts, or none, one tuple.
    pub(super) fn join_key(&mut self, first: Reg, count: usize) {
        match count {
            1 => {}
            2 => self.emit(Op::Pair { dst: first, first }),
            _ => self.emit(Op::Tuple { dst: first, first, count: count as u32 }),
        }
    }

    pub(super) fn announce_variable(&mut self, variable: Variable, value: Reg) {
        self.announce(&self.place_of(variable), value);
    }

    fn announce(&mut self, place: &Place, value: Reg) {
        if self.hooked {
            let place = enter(&mut self.code.places, place.clone());
            self.effect(Effect::Assigning { place, value });
        }
    }

    pub(super) fn store(&mut self, target: Target, value: Reg) {
        match target {
            Target::Skip => self.clear(value.kept(), usize::from(value.is_last())),
            Target::Tuple(parts, text) => {
                self.within(self.span, |emitter| emitter.unpack(parts, text, value))
            }
            Target::Place { place, may_hold_pointer } => {
                self.announce(&place, value);
                let op = match (place.root, &place.path[..]) {
                    _ if may_hold_pointer => None,
                    (Location::Register(dst), []) => Some(Op::Move { dst, src: value }),
                    (Location::Global(symbol), []) => {
                        Some(Op::SetGlobal { global: Reg::global(symbol), src: value })
                    }
                    (Location::Cell(cell), []) => Some(Op::SetCell { cell, src: value }),
                    (Location::Capture(index), []) => Some(Op::SetCapture { index, src: value }),
                    (Location::Register(target), &[Step::Point(key)]) => {
                        Some(Op::SetPoint { target, key, value })
                    }
                    (Location::Global(symbol), &[Step::Point(key)]) => {
                        Some(Op::SetGlobalPoint { global: Reg::global(symbol), key, value })
                    }
                    _ => None,
                };
                let op = op.unwrap_or_else(|| Op::Store {
                    place: enter(&mut self.code.places, place),
                    value,
                });
                self.emit(op);
            }
        }
    }

    fn unpack(&mut self, parts: Vec<Target>, text: Rc<str>, src: Reg) {
        let (count, pattern) = (parts.len() as u16, enter(&mut self.code.texts, text));
        if let Some(first) = self.consecutive_registers(&parts) {
            return self.emit(Op::Unpack { count, first, src, pattern });
        }
        let first = self.take(parts.len());
        self.emit(Op::Unpack { count, first, src, pattern });
        parts
            .into_iter()
            .enumerate()
            .for_each(|(at, part)| self.store(part, first.plus(at).last()));
    }

    /// The first register, if the targets are plain variables in a row.
    fn consecutive_registers(&self, parts: &[Target]) -> Option<Reg> {
        let register = |part: &Target| match part {
            Target::Place {
                place: Place { root: Location::Register(register), path, .. },
                may_hold_pointer: false,
            } if path.is_empty() && !self.hooked => Some(*register),
            _ => None,
        };
        let first = register(parts.first()?)?;
        parts
            .iter()
            .enumerate()
            .all(|(at, part)| register(part) == Some(first.plus(at)))
            .then_some(first)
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

fn reads_target(expression: &Expr, target: &Expr) -> bool {
    target.root().is_some_and(|root| reads(expression, root))
}
