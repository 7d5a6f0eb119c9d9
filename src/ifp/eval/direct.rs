//! Evaluation on the native stack, with the argument borrowed.

use std::mem::replace;
use std::rc::Rc;

use super::link::{Binary, Kind, Node, Pairing};
use super::{Evaluator, Halt, Run};
use crate::ifp::builtins::{self, EMPTY_SEQUENCE, Fault, NOT_A_SEQUENCE, Outcome};
use crate::ifp::syntax::Pattern;
use crate::ifp::value::{End, Sequence, Value};

impl Evaluator<'_> {
    /// Applies a whole function: directly if there is room for it, and else on the heap.
    #[inline(always)]
    pub(super) fn enter(&mut self, body: &Rc<Node>, x: &Value) -> Run {
        self.poll()?;
        if body.height > self.native_room || crate::limits::memory_used() > self.native_memory {
            return self.run_on_heap(body.clone(), x.clone());
        }
        self.native_room -= body.height;
        let result = self.part(body, x);
        self.native_room += body.height;
        result
    }

    /// Each larger form has a function of its own, which keeps this frame small.
    pub(super) fn evaluate(&mut self, node: &Node, x: &Value) -> Run {
        match &node.kind {
            Kind::Identity => Ok(x.clone()),
            Kind::Constant(value) => Ok(value.clone()),
            Kind::Bottom => Err(self.refuse(node, "(constant bottom)", x)),
            Kind::Variable(later) => Ok(self.variables[self.variables.len() - 1 - later].clone()),
            Kind::Select(end, _) => match at_hand(node, x) {
                Some(item) => Ok(item.clone()),
                None => Err(self.refuse(node, selector_refusal(*end, x), x)),
            },
            Kind::Fetch(key) => self.checked(node, builtins::fetch(x, key.as_ref()), x),
            Kind::Debug(label) => self.debug(label.as_ref(), x),
            Kind::One(run) => self.checked(node, run(x), x),
            Kind::Two(run, refusal) => match x.as_pair() {
                Some((a, b)) => self.checked(node, run(a, b), x),
                None => Err(self.refuse(node, refusal, x)),
            },
            Kind::Def => self.def(node, x),
            Kind::Apply => self.apply_represented(node, x),
            Kind::Call(callee) => self.call(node, *callee, x),
            Kind::Compose(steps) => self.compose(steps, x),
            Kind::Construct(parts) => self.construct(parts, x),
            Kind::Each(body) => self.each(node, body, x),
            Kind::Filter(test) => self.filter(node, test, x),
            Kind::Insert(step) => self.insert(node, step, x),
            Kind::If(parts) => self.choose(node, parts, x),
            Kind::While(parts) => self.repeat(node, parts, x),
            Kind::Bind(pattern, parts) => self.with_variables(node, pattern, parts, x),
            Kind::Operate(run, operands) => self.operate(node, *run, operands, x),
            Kind::Pairwise(pairing, parts) => self.pairwise(*pairing, parts, x),
        }
    }

    /// [`Self::evaluate`], without a call for the commonest functions.
    #[inline(always)]
    pub(super) fn part(&mut self, node: &Node, x: &Value) -> Run {
        match &node.kind {
            Kind::One(run) => self.checked(node, run(x), x),
            Kind::Operate(run, operands) => self.operate(node, *run, operands, x),
            Kind::Compose(steps) => self.compose(steps, x),
            _ => match at_hand(node, x) {
                Some(value) => Ok(value.clone()),
                None => self.evaluate(node, x),
            },
        }
    }

    #[inline(always)]
    fn checked(&mut self, node: &Node, outcome: Outcome, x: &Value) -> Run {
        outcome.map_err(|fault| self.fail(node, fault, x))
    }

    #[inline(never)]
    fn def(&mut self, node: &Node, x: &Value) -> Run {
        let path = self.items(node, x)?;
        Ok(self.definition_of(path)?)
    }

    #[inline(never)]
    fn apply_represented(&mut self, node: &Node, x: &Value) -> Run {
        let (function, argument) = self.application(node, x)?;
        self.enter(&function, argument)
    }

    #[inline(never)]
    fn call(&mut self, node: &Node, callee: usize, x: &Value) -> Run {
        let body = self.body(node, callee, x)?;
        let result = self.enter(&body, x);
        if result.is_err() {
            self.unwound.add(callee);
        }
        result
    }

    #[inline(never)]
    fn compose(&mut self, steps: &[Rc<Node>], x: &Value) -> Run {
        // Selectors at the start only move a reference.
        let mut start = x;
        let mut steps = steps.iter();
        let mut value = loop {
            let Some(step) = steps.next() else { return Ok(start.clone()) };
            match at_hand(step, start) {
                Some(found) => start = found,
                None => break self.part(step, start)?,
            }
        };
        for step in steps {
            self.poll()?;
            let next = self.part(step, &value)?;
            self.spare.recycle(replace(&mut value, next));
        }
        Ok(value)
    }

    #[inline(never)]
    fn construct(&mut self, parts: &[Rc<Node>], x: &Value) -> Run {
        match parts {
            [a] => {
                let items = [self.part(a, x)?];
                Ok(self.spare.sequence(items).into())
            }
            [a, b] => {
                let items = [self.part(a, x)?, self.part(b, x)?];
                Ok(self.spare.sequence(items).into())
            }
            [a, b, c] => {
                let items = [self.part(a, x)?, self.part(b, x)?, self.part(c, x)?];
                Ok(self.spare.sequence(items).into())
            }
            _ => self.map(parts.iter(), |this, part| this.evaluate(part, x)),
        }
    }

    #[inline(never)]
    fn operate(
        &mut self,
        node: &Node,
        run: Binary,
        [left, right]: &[Rc<Node>; 2],
        x: &Value,
    ) -> Run {
        if let (Some(a), Some(b)) = (at_hand(left, x), at_hand(right, x)) {
            return self.binary(node, run, a, b);
        }
        let (a, b) = (self.part(left, x)?, self.part(right, x)?);
        let result = self.binary(node, run, &a, &b);
        a.discard();
        b.discard();
        result
    }

    #[inline(always)]
    pub(super) fn binary(&mut self, node: &Node, run: Binary, a: &Value, b: &Value) -> Run {
        #[cold]
        fn failed(this: &mut Evaluator, node: &Node, fault: Fault, a: &Value, b: &Value) -> Halt {
            this.fail(node, fault, &Value::pair(a.clone(), b.clone()))
        }
        run(a, b).map_err(|fault| failed(self, node, fault, a, b))
    }

    /// The verdict of a predicate of `form`, which was applied to `argument`.
    #[inline(always)]
    pub(super) fn truth(&mut self, form: &Node, verdict: Value, argument: &Value) -> Run<bool> {
        let truth = verdict.as_bool();
        verdict.discard();
        truth.ok_or_else(|| self.refuse(form, NON_BOOLEAN, argument))
    }

    pub(super) fn items<'x>(&mut self, form: &Node, x: &'x Value) -> Run<&'x [Value]> {
        x.items().ok_or_else(|| self.refuse(form, NOT_A_SEQUENCE, x))
    }

    #[inline(never)]
    fn choose(&mut self, form: &Node, [test, then, otherwise]: &[Rc<Node>; 3], x: &Value) -> Run {
        let verdict = self.part(test, x)?;
        let branch = if self.truth(form, verdict, x)? { then } else { otherwise };
        self.part(branch, x)
    }

    #[inline(never)]
    fn repeat(&mut self, form: &Node, [test, step]: &[Rc<Node>; 2], x: &Value) -> Run {
        let mut state = x.clone();
        loop {
            self.poll()?;
            let verdict = self.part(test, &state)?;
            if !self.truth(form, verdict, x)? {
                return Ok(state);
            }
            let next = self.part(step, &state)?;
            self.spare.recycle(replace(&mut state, next));
        }
    }

    #[inline(never)]
    fn with_variables(
        &mut self,
        form: &Node,
        pattern: &Pattern,
        [source, body]: &[Rc<Node>; 2],
        x: &Value,
    ) -> Run {
        let outer = self.variables.len();
        let value = self.part(source, x)?;
        self.bind(form, pattern, &value)?;
        let result = self.evaluate(body, x);
        self.variables.truncate(outer);
        result
    }

    pub(super) fn bind(&mut self, form: &Node, pattern: &Pattern, value: &Value) -> Run<()> {
        if pattern.bind(value, &mut self.variables) {
            Ok(())
        } else {
            Err(self.refuse(form, "domain error", value))
        }
    }

    #[inline(always)]
    fn map<T>(
        &mut self,
        items: impl ExactSizeIterator<Item = T>,
        mut function: impl FnMut(&mut Self, T) -> Run,
    ) -> Run {
        let mut results = Sequence::room_for(items.len())?;
        for item in items {
            self.poll()?;
            results.push(function(self, item)?);
        }
        Ok(results.into())
    }

    #[inline(never)]
    fn each(&mut self, form: &Node, body: &Node, x: &Value) -> Run {
        let items = self.items(form, x)?;
        self.map(items.iter(), |this, item| this.part(body, item))
    }

    #[inline(never)]
    fn filter(&mut self, form: &Node, test: &Node, x: &Value) -> Run {
        let mut kept = Vec::new();
        for item in self.items(form, x)? {
            self.poll()?;
            let verdict = self.part(test, item)?;
            if self.truth(form, verdict, x)? {
                kept.push(item.clone());
            }
        }
        Ok(kept.into())
    }

    /// The last element, and those before it.
    pub(super) fn insert_start<'x>(
        &mut self,
        form: &Node,
        x: &'x Value,
    ) -> Run<(&'x Value, &'x [Value])> {
        self.items(form, x)?.split_last().ok_or_else(|| self.refuse(form, EMPTY_SEQUENCE, x))
    }

    #[inline(never)]
    fn insert(&mut self, form: &Node, step: &Node, x: &Value) -> Run {
        let (last, others) = self.insert_start(form, x)?;
        others.iter().rev().try_fold(last.clone(), |total, item| self.on_pair(step, item, &total))
    }

    /// Applies `node` to `<a b>`, which is built only if it is needed.
    #[inline(always)]
    fn on_pair(&mut self, node: &Node, a: &Value, b: &Value) -> Run {
        self.poll()?;
        if let Kind::Two(run, _) = node.kind {
            return self.binary(node, run, a, b);
        }
        let pair = self.spare.sequence([a.clone(), b.clone()]).into();
        let result = self.part(node, &pair);
        self.spare.recycle(pair);
        result
    }

    #[inline(never)]
    fn pairwise(&mut self, pairing: Pairing, parts: &[Rc<Node>; 2], x: &Value) -> Run {
        use Value::Sequence as Items;
        match (pairing, x.as_pair()) {
            (Pairing::Distl, Some((a, Items(bs)))) => {
                self.sweep(parts, bs.items().iter().map(|b| (a, b)), x)
            }
            (Pairing::Distr, Some((Items(xs), b))) => {
                self.sweep(parts, xs.items().iter().map(|a| (a, b)), x)
            }
            (Pairing::Trans, Some((Items(xs), Items(ys)))) if xs.len() == ys.len() => {
                self.sweep(parts, xs.items().iter().zip(ys.items()), x)
            }
            _ => self.compose(parts, x),
        }
    }

    /// Runs `form` over `pairs`, which are what `maker` would make of `x`.
    fn sweep<'x>(
        &mut self,
        [maker, form]: &[Rc<Node>; 2],
        pairs: impl ExactSizeIterator<Item = (&'x Value, &'x Value)>,
        x: &Value,
    ) -> Run {
        let body = &form.kind.parts()[0];
        if let Kind::Each(_) = form.kind {
            return self.map(pairs, |this, (a, b)| this.on_pair(body, a, b));
        }
        let mut kept = Vec::new();
        for (a, b) in pairs {
            match self.on_pair(body, a, b)? {
                Value::True => kept.push(Value::pair(a.clone(), b.clone())),
                Value::False => {}
                _ => {
                    let all = self.evaluate(maker, x)?;
                    return Err(self.refuse(form, NON_BOOLEAN, &all));
                }
            }
        }
        Ok(kept.into())
    }
}

const NON_BOOLEAN: &str = "non-boolean predicate";

/// The result of `node`, if it is an object that exists already.
#[inline(always)]
fn at_hand<'a>(node: &'a Node, x: &'a Value) -> Option<&'a Value> {
    match (&node.kind, x) {
        (Kind::Select(end, before), Value::Sequence(items)) => items.get(*end, *before),
        (Kind::Constant(value), _) => Some(value),
        (Kind::Identity, _) => Some(x),
        _ => None,
    }
}

fn selector_refusal(end: End, x: &Value) -> &'static str {
    match (x, end) {
        (Value::Sequence(_), End::Left) => "index off right end",
        (Value::Sequence(_), End::Right) => "index off left end",
        _ => NOT_A_SEQUENCE,
    }
}
