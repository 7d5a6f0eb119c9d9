//! Code for what is assigned to: its subscripts are evaluated first, and it is stored into afterwards.

use std::rc::Rc;

use super::emitter::{Emitter, enter};
use crate::isetl::code::{Effect, Location, Op, Place, Reg, Step};
use crate::isetl::syntax::Bracket;
use crate::isetl::syntax::ast::{Expr, Kind, Selector, Traits, Variable};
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

impl Emitter<'_, '_, '_> {
    /// The register that a target is, if a value can simply be written there.
    pub(super) fn direct_target(&self, target: &Expr) -> Option<Reg> {
        match target.kind {
            Kind::Variable(variable) if !self.hooked => self.register_of(variable),
            _ => None,
        }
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

    pub(super) fn root_name(&self, target: &Expr) -> String {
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
}
