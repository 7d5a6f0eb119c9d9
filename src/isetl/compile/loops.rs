//! Code for iterators, and for all that loops over them: formers, quantifiers and reductions.

use super::emitter::{Emitter, Label, enter};
use super::expression::range_bounds;
use super::target::Subscripts;
use crate::isetl::code::{Op, Question, Reg};
use crate::isetl::syntax::ast::{
    Clause, Expr, Iteration, Kind, Reducer, Reduction, Selector, Traits, Walk,
};
use crate::isetl::syntax::{Binary, Bracket, Quantifier, Span, Unary};

/// The registers of a loop's state.
const STATE: usize = 3;

/// A loop whose body is being written. Its test comes last, so a pass costs one jump.
pub(super) struct Loop {
    /// The op that goes on to the next element.
    advance: Op,
    body: Label,
    next: Label,
    end: Label,
    span: Span,
}

/// Whether a condition's truth may be that of a quantifier, its own or one in a func.
fn may_end_in_quantifier(condition: &Expr) -> bool {
    let mut pending = vec![condition];
    while let Some(part) = pending.pop() {
        match &part.ungrouped().kind {
            Kind::Quantified(..) | Kind::Select(..) => return true,
            Kind::Unary(Unary::Not, operand) => pending.push(operand),
            Kind::Binary(Binary::And | Binary::Or | Binary::Impl, left, right) => {
                pending.extend([&**left, right])
            }
            _ => {}
        }
    }
    false
}

impl Emitter<'_, '_, '_> {
    /// Evaluates a source into a loop's state, and starts it with `start` unless it is a range.
    fn source(&mut self, source: &Expr, state: Reg, start: Op) {
        self.within(source.span, |emitter| {
            if let Some(bounds) = range_bounds(source) {
                emitter.bounds(bounds, state);
                return emitter.emit(Op::StartRange { state, bounds: bounds.len() as u32 });
            }
            if let (Op::Start { .. }, Some(source)) =
                (start, emitter.stable_register(source, Traits::default()))
            {
                return emitter.emit(Op::Start { state, source });
            }
            match &source.ungrouped().kind {
                Kind::Select(subject, selector)
                    if let Selector::Point(arguments) = selector.as_ref()
                        && emitter.names_subsets(subject) =>
                {
                    let window = emitter.temporary(subject).kept();
                    emitter.list(arguments);
                    emitter.emit(Op::CallForLoop {
                        dst: state,
                        window,
                        count: arguments.len() as u32,
                    });
                }
                _ => emitter.expression(source, state),
            }
            emitter.emit(start);
        });
    }

    /// Whether this is likely to be `pow` or `npow`. The machine makes sure.
    fn names_subsets(&self, subject: &Expr) -> bool {
        let Kind::Variable(variable) = subject.kind else { return false };
        let name: &str = self.unit.context.names.text(variable.symbol);
        matches!(name, "pow" | "npow") && !self.hooked && !self.extended()
    }

    fn start(&mut self, clause: &Clause, state: Reg) {
        let start = match clause.walk {
            Walk::Elements => Op::Start { state, source: state.last() },
            walk => Op::StartPairs { images: walk == Walk::Images, state },
        };
        self.source(&clause.source, state, start);
    }

    /// After the state come the bound variables, and a register for what is to be taken apart.
    fn enter_loop(&mut self, clause: &Clause, state: Reg) -> Loop {
        let first = state.plus(STATE);
        // A variable in a plain register is assigned before anything can read it.
        if self.hooked || clause.bound.iter().any(|id| self.unit.locals[id.0].in_cell) {
            self.clear(first, clause.bound.len());
        }
        clause.bound.iter().enumerate().for_each(|(at, &id)| self.declare(id, first.plus(at)));
        let (body, next, end, span) =
            (self.label(), self.label(), self.label(), clause.source.span);
        let direct = self.direct_target(&clause.pattern);
        let element = direct.unwrap_or(first.plus(clause.bound.len()));
        self.within(span, |emitter| emitter.emit_to(Op::First { state, dst: element, by: 0 }, end));
        self.place_label(body);
        if direct.is_none() {
            self.within(clause.pattern.span, |emitter| {
                let target = emitter.target(&clause.pattern, Subscripts::Copied);
                emitter.store(target, element.last());
            });
        }
        let advance = match range_bounds(&clause.source) {
            Some(_) => Op::NextInRange { state, dst: element, by: 0 },
            None => Op::Next { state, dst: element, by: 0 },
        };
        Loop { advance, body, next, end, span }
    }

    /// Opens the loops, calling `started` with the state of the outermost. Ignores the condition.
    fn open_loops(
        &mut self,
        iteration: &Iteration,
        started: impl FnOnce(&mut Self, Reg),
    ) -> Vec<Loop> {
        let mut started = Some(started);
        // An inner loop's registers stay in use between its runs, so no source may borrow them.
        let states: Vec<Reg> = iteration
            .clauses
            .iter()
            .map(|clause| self.take(STATE + clause.bound.len() + 1))
            .collect();
        let open = |(clause, state)| {
            self.start(clause, state);
            if let Some(started) = started.take() {
                started(self, state);
            }
            self.enter_loop(clause, state)
        };
        iteration.clauses.iter().zip(states).map(open).collect()
    }

    /// Ends the pass unless the condition is `wanted`.
    fn filter(&mut self, iteration: &Iteration, loops: &[Loop], wanted: bool) {
        if let (Some(condition), Some(innermost)) = (&iteration.condition, loops.last()) {
            self.branch(condition, !wanted, innermost.next);
        }
    }

    fn close_loops(&mut self, loops: Vec<Loop>) {
        for Loop { advance, body, next, end, span } in loops.into_iter().rev() {
            self.place_label(next);
            self.within(span, |emitter| emitter.emit_to(advance, body));
            self.place_label(end);
        }
    }

    /// Leaves the loops' registers for the caller to clear.
    pub(super) fn iterate(
        &mut self,
        iteration: &Iteration,
        started: impl FnOnce(&mut Self, Reg),
        body: impl FnOnce(&mut Self),
    ) {
        let loops = self.open_loops(iteration, started);
        self.filter(iteration, &loops, true);
        self.within(self.span, body);
        self.close_loops(loops);
    }

    pub(super) fn former(
        &mut self,
        bracket: Bracket,
        element: &Expr,
        iteration: &Iteration,
        dst: Reg,
    ) {
        let (whole, top) = (self.take(1), self.top);
        let sized = iteration.clauses.len() == 1 && iteration.condition.is_none();
        let begin = |emitter: &mut Self, state| {
            emitter.emit(Op::Begin { bracket, sized, dst: whole, state })
        };
        self.iterate(iteration, begin, |emitter| {
            let item = emitter.operand(element);
            emitter.emit(Op::Collect { whole, item });
        });
        self.emit(Op::Finish { dst, whole, count: (self.top - top) as u32 });
    }

    pub(super) fn choice(&mut self, iteration: &Iteration, dst: Reg) {
        let (end, top) = (self.label(), self.top);
        self.iterate(
            iteration,
            |_, _| {},
            |emitter| {
                let mut patterns: Vec<Expr> =
                    iteration.clauses.iter().map(|clause| clause.pattern.clone()).collect();
                let chosen = match patterns.len() {
                    1 => patterns.remove(0),
                    _ => Expr::new(Kind::Display(Bracket::Tuple, patterns), emitter.span),
                };
                emitter.expression(&chosen, dst);
                emitter.clear_from(top);
                emitter.jump(end);
            },
        );
        self.clear_from(top);
        self.clear(dst, 1);
        self.place_label(end);
    }

    /// Jumps to `label` if the quantifier's truth is `when`.
    pub(super) fn quantifier(
        &mut self,
        quantifier: Quantifier,
        iteration: &Iteration,
        when: bool,
        label: Label,
    ) {
        let (top, decisive) = (self.top, quantifier == Quantifier::Exists);
        let chains = iteration.condition.as_ref().is_some_and(may_end_in_quantifier);
        let (witnessed, past) = (self.label(), self.label());
        let loops = self.open_loops(iteration, |_, _| {});
        if chains {
            self.emit(Op::Pass);
        }
        iteration
            .condition
            .iter()
            .for_each(|condition| self.branch(condition, decisive, witnessed));
        self.close_loops(loops);

        let ids = iteration.clauses.iter().flat_map(|clause| &clause.bound);
        let bound = ids.map(|&id| (self.unit.locals[id.0].symbol, self.location_of(id))).collect();
        let text =
            self.span.text(&self.unit.context.lines).chars().take(200).collect::<String>().into();
        let registers = (Reg::at(top), self.top - top);
        let question = enter(
            self.unit.context.questions,
            Question { quantifier, text, bound, registers, chains },
        );
        let (if_witnessed, if_not) = if decisive == when { (label, past) } else { (past, label) };
        self.emit_to(Op::Verdict { decided: false, question, by: 0 }, if_not);
        self.place_label(witnessed);
        self.emit_to(Op::Verdict { decided: true, question, by: 0 }, if_witnessed);
        self.place_label(past);
    }

    pub(super) fn reduction(
        &mut self,
        Reduction { reducer, initial, source }: &Reduction,
        dst: Reg,
    ) {
        let (total, top) = (self.take(1), self.top);
        let func = match reducer {
            Reducer::Func(func) => self.temporary(func).kept(),
            Reducer::Operator(_) => total,
        };
        let state = self.take(STATE);
        let start = match initial {
            Some(_) => Op::Start { state, source: state.last() },
            None => Op::StartReduce { state },
        };
        self.source(source, state, start);
        let (next, end) = (self.label(), self.label());
        if let Some(initial) = initial {
            self.expression(initial, total);
        } else {
            self.emit_to(Op::Next { state, dst: total, by: 0 }, next);
            self.clear(total, 1);
            self.jump(end);
        }
        if let Reducer::Operator(op) = *reducer {
            self.place_label(next);
            self.emit(Op::Reduce { op, total, state });
        } else {
            let (window, body) = (self.take(3), self.label());
            self.jump(next);
            self.place_label(body);
            self.emit(Op::Move { dst: window, src: func });
            self.emit(Op::Move { dst: window.plus(1), src: total.last() });
            self.emit(Op::Call { dst: total, window, count: 2 });
            self.place_label(next);
            self.emit_to(Op::Next { state, dst: window.plus(2), by: 0 }, body);
        }
        self.place_label(end);
        self.clear_from(top);
        self.emit(Op::Move { dst, src: total.last() });
    }
}
