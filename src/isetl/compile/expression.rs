//! Code for expressions. The destination is written last, so it may be a variable that they read.

use super::condition::test_for;
use super::emitter::{Emitter, Exit, enter};
use crate::isetl::code::{CurrentLine, Effect, Op, RangeUse, Reg};
use crate::isetl::syntax::ast::{Action, Expr, If, Kind, Stmt, Traits, Variable, Where};
use crate::isetl::syntax::{Binary, Bracket, Literal, Quantifier, Unary};
use crate::isetl::value::{Set, Value};
use crate::limits::Stop;
use crate::number::integer;

/// A literal that fits in an op.
pub(super) fn small_integer(expression: &Expr) -> Option<i32> {
    match expression.ungrouped().kind {
        Kind::Literal(Literal::Integer(n)) => n.try_into().ok(),
        _ => None,
    }
}

/// The bounds of a range whose elements are sure to differ, or may repeat as in a tuple.
pub(super) fn range_bounds(expression: &Expr) -> Option<&[Expr]> {
    match &expression.ungrouped().kind {
        Kind::Range(bracket, bounds) if *bracket == Bracket::Tuple || bounds.len() == 2 => {
            Some(bounds)
        }
        _ => None,
    }
}

/// The set, if there are items and all are written as words, booleans or strings.
fn constant_set(items: &[Expr]) -> Option<Result<Value, Stop>> {
    let constant = |item: &Expr| match item.kind {
        Kind::Literal(Literal::Integer(n)) => Some(Value::Int(n)),
        Kind::Literal(Literal::Boolean(truth)) => Some(truth.into()),
        Kind::Literal(Literal::String(ref text)) => Value::string(text).ok(),
        _ => None,
    };
    let values: Vec<Value> = items.iter().map(constant).collect::<Option<_>>()?;
    (!values.is_empty()).then(|| Set::collect(values.into_iter()))
}

impl Emitter<'_, '_, '_> {
    pub(super) fn expression(&mut self, expression: &Expr, dst: Reg) {
        self.within(expression.span, |emitter| emitter.value(expression, dst));
    }

    /// Evaluates into a new register, for the one op that will read it.
    pub(super) fn temporary(&mut self, expression: &Expr) -> Reg {
        let register = self.take(1);
        self.expression(expression, register);
        register.last()
    }

    /// A register with the value, for an op that follows at once.
    pub(super) fn operand(&mut self, expression: &Expr) -> Reg {
        self.operand_before(expression, Traits::default())
    }

    /// The same, but code with the traits `later` runs before the op.
    pub(super) fn operand_before(&mut self, expression: &Expr, later: Traits) -> Reg {
        self.stable_register(expression, later).unwrap_or_else(|| self.temporary(expression))
    }

    pub(super) fn stable_register(&self, expression: &Expr, later: Traits) -> Option<Reg> {
        let Kind::Variable(variable) = expression.ungrouped().kind else { return None };
        let may_change = later.assigns || (later.calls && variable.local.is_none());
        self.register_of(variable).filter(|_| !may_change)
    }

    /// Evaluates a comma list, from right to left, into new registers.
    pub(super) fn list(&mut self, items: &[Expr]) -> Reg {
        let first = self.take(items.len());
        items.iter().enumerate().rev().for_each(|(at, item)| self.expression(item, first.plus(at)));
        first
    }

    /// Evaluates from left to right.
    pub(super) fn bounds(&mut self, bounds: &[Expr], first: Reg) {
        bounds.iter().enumerate().for_each(|(at, bound)| self.expression(bound, first.plus(at)));
    }

    pub(super) fn read(&mut self, variable: Variable, dst: Reg) {
        if !self.may_hold_pointer(variable) {
            return self.load(variable, dst);
        }
        self.within(self.span, |emitter| {
            let held = emitter.take(1);
            emitter.load(variable, held);
            emitter.emit(Op::Follow { dst, src: held.last() });
        });
    }

    fn value(&mut self, expression: &Expr, dst: Reg) {
        match &expression.kind {
            Kind::Literal(literal) => self.literal(literal, dst),
            Kind::NewAtom => self.emit(Op::NewAtom { dst }),
            Kind::Skip => self.clear(dst, 1),
            Kind::Variable(variable) => self.read(*variable, dst),
            Kind::Group(inner) => self.expression(inner, dst),
            Kind::Unary(op, operand) => self.unary(*op, operand, dst),
            Kind::Binary(op, _, right) if test_for(*op, right).is_some() => {
                self.truth(expression, dst)
            }
            Kind::Binary(op, left, right) => self.binary(*op, left, right, dst),
            Kind::Select(subject, selector) => self.selection(subject, selector, dst, false),
            Kind::Reduce(reduction) => self.reduction(reduction, dst),
            Kind::Display(Bracket::Set, items) if let Some(set) = constant_set(items) => {
                self.constant(set, dst)
            }
            Kind::Display(bracket, items) => {
                let (first, count) = (self.list(items), items.len() as u32);
                self.emit(match bracket {
                    Bracket::Tuple if count == 2 => Op::Pair { dst, first },
                    Bracket::Tuple => Op::Tuple { dst, first, count },
                    Bracket::Set => Op::Set { dst, first, count },
                });
            }
            Kind::Range(bracket, bounds) => self.range(RangeUse::Build(*bracket), bounds, dst),
            Kind::Former(bracket, element, iteration) => {
                self.former(*bracket, element, iteration, dst)
            }
            Kind::Quantified(Quantifier::Choose, iteration) => self.choice(iteration, dst),
            Kind::Quantified(..) => self.truth(expression, dst),
            Kind::If(conditional) => self.branches(conditional, dst, Self::expression),
            Kind::Where(definitions) => self.definitions(definitions, dst),
            Kind::Func(func) => self.closure(func, dst),
            Kind::Calc(statements) => self.calc(statements, dst),
            Kind::Image(subject, arguments) => self.image(subject, arguments, dst),
            Kind::NameOf(variable) => self.name_of(*variable, dst),
            Kind::Named(_) | Kind::Pointer { .. } => {
                let pointer = self.take(1);
                self.pointer_to(expression, pointer);
                self.emit(Op::Follow { dst, src: pointer.last() });
            }
        }
    }

    fn literal(&mut self, literal: &Literal, dst: Reg) {
        let constant = match literal {
            Literal::Om => return self.clear(dst, 1),
            &Literal::Boolean(value) => return self.emit(Op::Bool { value, dst }),
            &Literal::Integer(value) => return self.emit(Op::Int { dst, value }),
            &Literal::Float(value) => return self.emit(Op::Float { dst, value }),
            Literal::Digits(digits) => integer::from_decimal(digits).map(Value::from),
            Literal::String(text) => Value::string(text),
        };
        self.constant(constant, dst);
    }

    fn constant(&mut self, constant: Result<Value, Stop>, dst: Reg) {
        match constant {
            Ok(Value::Short(short)) => self.emit(Op::Short { dst, bits: short.0 }),
            Ok(constant) => {
                let index = enter(&mut self.code.constants, constant);
                self.emit(Op::Constant { dst, index });
            }
            Err(stop) => self.unit.stopped = Some(stop),
        }
    }

    fn range(&mut self, usage: RangeUse, bounds: &[Expr], dst: Reg) {
        let first = self.take(bounds.len());
        self.bounds(bounds, first);
        self.emit(Op::Range { usage, dst, first, count: bounds.len() as u32 });
    }

    fn unary(&mut self, op: Unary, operand: &Expr, dst: Reg) {
        match (op, &operand.kind, range_bounds(operand)) {
            (Unary::Minus, &Kind::Literal(Literal::Integer(n)), _) => {
                self.emit(Op::Int { dst, value: -n })
            }
            (Unary::Minus, &Kind::Literal(Literal::Float(x)), _) => {
                self.emit(Op::Float { dst, value: -x })
            }
            (Unary::Size, _, Some(bounds)) => self.range(RangeUse::Count, bounds, dst),
            _ => {
                let a = self.operand(operand);
                self.emit(match op {
                    Unary::Size => Op::Size { dst, a },
                    Unary::Minus => Op::Negate { dst, a },
                    _ => Op::Unary { op, dst, a },
                });
            }
        }
    }

    fn binary(&mut self, op: Binary, left: &Expr, right: &Expr, dst: Reg) {
        match (op, range_bounds(right), small_integer(right)) {
            (Binary::And | Binary::Or, ..) => {
                self.short_circuit(op == Binary::Or, left, right, dst)
            }
            (Binary::Otherwise, ..) => self.otherwise(left, right, dst),
            _ if op.spreads() && self.any_bracket([left, right]) => {
                self.spread_operator(op, left, right, dst)
            }
            (Binary::In | Binary::NotIn, Some(bounds), _) => {
                let first = self.take(bounds.len() + 1);
                self.expression(left, first.plus(bounds.len()));
                self.bounds(bounds, first);
                self.emit(Op::Range {
                    usage: RangeUse::Contains,
                    dst,
                    first,
                    count: bounds.len() as u32,
                });
                if op == Binary::NotIn {
                    self.emit(Op::Unary { op: Unary::Not, dst, a: dst });
                }
            }
            (_, _, Some(k @ 1..)) if with_integer(op, dst, dst, k).is_some() => {
                let a = self.operand(left);
                with_integer(op, dst, a, k).into_iter().for_each(|op| self.emit(op));
            }
            (Binary::Add | Binary::Multiply, ..) if let Some(k @ 1..) = small_integer(left) => {
                let (swapped, a) = (true, self.operand(right));
                self.emit(match op {
                    Binary::Add => Op::AddInt { swapped, dst, a, k },
                    _ => Op::MultiplyInt { swapped, dst, a, k },
                });
            }
            _ => {
                let a = self.operand_before(left, right.traits);
                let b = self.operand(right);
                self.emit(operation(op, dst, a, b));
            }
        }
    }

    fn short_circuit(&mut self, decisive: bool, left: &Expr, right: &Expr, dst: Reg) {
        let (decided, end) = (self.label(), self.label());
        self.branch(left, decisive, decided);
        self.expression(right, dst);
        self.jump(end);
        self.place_label(decided);
        self.emit(Op::Bool { value: decisive, dst });
        self.place_label(end);
    }

    fn otherwise(&mut self, left: &Expr, right: &Expr, dst: Reg) {
        let (value, end) = (self.temporary(left), self.label());
        self.emit_to(Op::JumpIfOm { when: false, test: value.kept(), by: 0 }, end);
        self.expression(right, value.kept());
        self.place_label(end);
        self.emit(Op::Move { dst, src: value });
    }

    /// An `if` expression, whose branches `value` compiles.
    pub(super) fn branches(
        &mut self,
        conditional: &If,
        dst: Reg,
        value: fn(&mut Self, &Expr, Reg),
    ) {
        let branch = |emitter: &mut Self, branch: &[Stmt]| {
            if let [Stmt { action: Action::Evaluate(expression), span, .. }] = branch {
                if emitter.line == CurrentLine::Tracked {
                    emitter.set_line(span.line, true);
                }
                value(emitter, expression, dst);
            }
        };
        let end = self.label();
        for (condition, arm) in &conditional.arms {
            let next = self.label();
            self.branch(condition, false, next);
            branch(self, arm);
            self.jump(end);
            self.place_label(next);
        }
        match &conditional.otherwise {
            Some(arm) => branch(self, arm),
            None => self.clear(dst, 1),
        }
        self.place_label(end);
    }

    fn definitions(&mut self, Where { value, definitions, bound }: &Where, dst: Reg) {
        let top = self.top;
        self.declare_fresh(bound);
        for (target, value) in definitions {
            self.within(target.span.through(value.span), |emitter| {
                emitter.assignment(target, value)
            });
        }
        self.expression(value, dst);
        self.clear_from(top);
    }

    fn calc(&mut self, statements: &[Stmt], dst: Reg) {
        let end = self.label();
        let outer =
            (std::mem::replace(&mut self.exit, Exit::Calc { dst, top: self.top, end }), self.line);
        self.block(statements, true);
        self.clear(dst, 1);
        self.place_label(end);
        (self.exit, self.line) = outer;
    }

    pub(super) fn name_of(&mut self, variable: Variable, dst: Reg) {
        self.effect(Effect::Name {
            dst,
            symbol: variable.symbol,
            location: self.location(variable),
        });
    }
}

pub(super) fn operation(op: Binary, dst: Reg, a: Reg, b: Reg) -> Op {
    match op {
        Binary::Add => Op::Add { dst, a, b },
        Binary::Subtract => Op::Subtract { dst, a, b },
        Binary::Multiply => Op::Multiply { dst, a, b },
        Binary::Divide => Op::Divide { dst, a, b },
        Binary::Quotient => Op::Quotient { dst, a, b },
        Binary::Modulo => Op::Modulo { dst, a, b },
        Binary::With => Op::With { dst, a, b },
        _ => Op::Binary { op, dst, a, b },
    }
}

fn with_integer(op: Binary, dst: Reg, a: Reg, k: i32) -> Option<Op> {
    Some(match op {
        Binary::Add => Op::AddInt { swapped: false, dst, a, k },
        Binary::Subtract => Op::SubtractInt { dst, a, k },
        Binary::Multiply => Op::MultiplyInt { swapped: false, dst, a, k },
        Binary::Quotient => Op::QuotientInt { dst, a, k },
        Binary::Modulo => Op::ModuloInt { dst, a, k },
        Binary::Power if k == 2 => Op::Square { dst, a },
        _ => return None,
    })
}
