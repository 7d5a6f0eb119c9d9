//! The code for `EACH`, `FILTER`, `INSERT` and `WHILE`.

use std::rc::Rc;

use super::emitter::registers;
use super::{Compiled, Compiler};
use crate::ifp::builtins::{Action, Binary, Pairing};
use crate::ifp::eval::code::{Op, Operand, Shape};
use crate::ifp::eval::sweep::{Kept, Walk};
use crate::ifp::syntax::{Form, Function};
use crate::ifp::value::End;

impl Compiler<'_> {
    /// An `EACH` or a `FILTER`.
    pub(super) fn sweep(&mut self, form: &Rc<Function>, x: &Shape) -> Compiled {
        self.begin(form, Walk::Forward, x);
        self.visit_each(form, None, Kept::Whole)
    }

    /// If `steps` start with a function that makes pairs and a sweep over them, does both at once.
    /// Gives the result, and the number of steps that it has taken.
    pub(super) fn sweep_of_pairs(
        &mut self,
        steps: &[Rc<Function>],
        x: &Shape,
    ) -> Compiled<Option<(Shape, usize)>> {
        let [maker, form, rest @ ..] = steps else { return Ok(None) };
        let (Form::Each(body) | Form::Filter(body)) = &form.form else { return Ok(None) };
        let pairing = self.fusible(maker)?.and_then(|builtin| Pairing::named(builtin.name));
        // Only of two rows does `trans` make pairs.
        let makes_pairs = |pairing: &Pairing| *pairing != Pairing::Trans || x.width() == Some(2);
        let Some(pairing) = pairing.filter(makes_pairs) else { return Ok(None) };
        let [first, second] = self.pair(maker, x, pairing.refusal());
        let begin = Op::Begin { walk: Walk::Pairs(pairing), first, second };
        self.out.op_of(maker, Some(&Shape::Spread(vec![first, second])), begin);

        let filters = matches!(form.form, Form::Filter(_));
        let half = rest.first().filter(|_| filters).and_then(|next| half_of_each(next));
        let kept = half.unwrap_or(Kept::Whole);
        if let Some(run) = self.binary(body)? {
            self.out.op(Op::HurryThroughPairs { run, kept: filters.then_some(kept) });
        }
        Ok(Some((self.visit_each(form, Some(2), kept)?, 2 + usize::from(half.is_some()))))
    }

    fn binary(&mut self, function: &Function) -> Compiled<Option<Binary>> {
        Ok(match self.fusible(function)?.map(|builtin| builtin.action) {
            Some(Action::Two(run, _)) => Some(run),
            _ => None,
        })
    }

    fn begin(&mut self, form: &Rc<Function>, walk: Walk, x: &Shape) {
        let x = self.out.whole(x);
        self.out.op_of(form, Some(&Shape::Whole(x)), Op::Begin { walk, first: x, second: x });
    }

    /// Loads an element, or a pair that is spread. Gives it, and the jump at the sweep's end.
    fn next(&mut self, width: Option<usize>) -> (Shape, u32) {
        let item = self.out.fresh_shape(width);
        let places: Vec<_> = registers(item.operands()).collect();
        let (first, second) = (places[0], places[places.len() - 1]);
        (item, self.out.op(Op::Next { first, second, to: 0 }))
    }

    fn visit_each(&mut self, form: &Rc<Function>, width: Option<usize>, kept: Kept) -> Compiled {
        let (item, start) = self.next(width);
        if let Form::Each(body) = &form.form {
            let result = self.apply_whole(body, &item)?;
            self.out.op(Op::Collect { x: self.out.last(result), to: start });
        } else if let Form::Filter(test) = &form.form {
            let verdict = self.apply_whole(test, &item)?;
            self.out.op_of(form, None, Op::Keep { verdict, kept, to: start });
        }
        self.out.land(start);
        Ok(Shape::Whole(item.operands()[0]))
    }

    pub(super) fn insertion(
        &mut self,
        form: &Rc<Function>,
        step: &Rc<Function>,
        x: &Shape,
    ) -> Compiled {
        self.begin(form, Walk::Backward, x);
        // The sequence is not empty, so this one never jumps.
        let (total, _) = self.next(None);
        if let (Some(run), Shape::Whole(Operand::Register(total))) = (self.binary(step)?, &total) {
            self.out.op(Op::HurryToTotal { run, total: *total });
        }
        let (item, start) = self.holding(total.operands(), |this| this.next(None));
        let pair: Vec<Operand> = [item.operands(), total.operands()].concat();
        let pair = self.sequence_of(pair);
        self.deliver(step, &pair, Some(&total))?;
        self.out.op(Op::Jump { to: start });
        self.out.land(start);
        Ok(total)
    }

    /// The argument is held throughout, for the report of a predicate that gives no boolean.
    pub(super) fn repetition(
        &mut self,
        form: &Rc<Function>,
        [test, step]: &[Rc<Function>; 2],
        x: &Shape,
    ) -> Compiled {
        let width = x.width().filter(|&width| self.width(step) == Some(width));
        self.holding(x.operands(), |this| {
            let state = this.out.fresh_shape(width);
            this.out.assign(x, &state);
            let start = this.out.here();
            let done = this.jump_unless(form, x, test, &state)?;
            this.deliver(step, &state, Some(&state))?;
            this.out.op(Op::Jump { to: start });
            done.into_iter().for_each(|jump| this.out.land(jump));
            Ok(state)
        })
    }
}

/// The half of each pair that `function` selects, if that is all it does.
///
/// A predicate sees a second object only by being paired with it, so this often follows a `FILTER`.
fn half_of_each(function: &Function) -> Option<Kept> {
    let Form::Each(body) = &function.form else { return None };
    match body.form {
        Form::Select(End::Left, 1) | Form::Select(End::Right, 2) => Some(Kept::First),
        Form::Select(End::Left, 2) | Form::Select(End::Right, 1) => Some(Kept::Second),
        _ => None,
    }
}
