//! Evaluation with frames on the heap, so that only memory limits recursion.
//!
//! A frame is a form and how many of its parts have been started. The object in hand passes from
//! part to part, and what a form needs again later waits on a stack. While tracing, every
//! application has a frame, so the number of frames is the depth that a trace shows.

use std::mem::{replace, swap, take};
use std::rc::Rc;

use super::link::{Kind, Node};
use super::{Evaluator, Halt, Run, STOP};
use crate::ifp::value::{Sequence, Value};
use crate::limits::{self, Stop};

/// Whether the native stack surely has room for all that `node` does.
#[inline(always)]
fn is_direct(node: &Node) -> bool {
    !node.calls && node.height <= 32
}

struct Frame {
    node: Rc<Node>,
    started: usize,
}

/// What a form does next with the object in hand.
enum Next {
    /// Applies a part, and goes on afterwards.
    Part(Rc<Node>),
    /// Applies a part whose result is the form's own.
    Last(Rc<Node>),
    Done,
}

#[derive(Default)]
struct Machine {
    frames: Vec<Frame>,
    waiting: Vec<Value>,
    /// While tracing, one for each frame.
    views: Vec<View>,
}

#[derive(Clone, Copy, Default)]
struct View {
    shown: bool,
    parts_shown: bool,
}

/// A frame at this step has nothing left to do.
const FINISHED: usize = usize::MAX;

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn run_on_heap(&mut self, node: Rc<Node>, x: Value) -> Run {
        let mut machine = Machine::default();
        let result = match self.is_tracing() {
            true => self.drive::<true>(&mut machine, node, x),
            false => self.drive::<false>(&mut machine, node, x),
        };
        match result {
            Ok(_) => {}
            Err(Halt) if STOP.get().is_none() => {
                for (depth, (frame, view)) in
                    machine.frames.iter().zip(&machine.views).enumerate().rev()
                {
                    if view.shown {
                        self.trace("EXIT>  ", depth, &frame.node, None)?;
                    }
                }
            }
            Err(Halt) => {
                for frame in machine.frames.iter().rev() {
                    if let Kind::Call(callee) = frame.node.kind {
                        self.unwound.add(callee);
                    }
                }
            }
        }
        result
    }

    fn drive<const TRACING: bool>(
        &mut self,
        machine: &mut Machine,
        node: Rc<Node>,
        mut x: Value,
    ) -> Run {
        self.start::<TRACING>(machine, node, &mut x)?;
        while let Some(frame) = machine.frames.last_mut() {
            self.poll()?;
            let next = match frame.started {
                FINISHED => Next::Done,
                step => {
                    frame.started += 1;
                    self.advance(&frame.node, step, &mut x, &mut machine.waiting)?
                }
            };
            match next {
                Next::Part(part) => self.start::<TRACING>(machine, part, &mut x)?,
                Next::Last(part) => {
                    // A call keeps its frame, so that endless recursion comes to an end.
                    if TRACING || matches!(frame.node.kind, Kind::Call(_) | Kind::Apply) {
                        frame.started = FINISHED;
                    } else {
                        machine.frames.pop();
                    }
                    self.start::<TRACING>(machine, part, &mut x)?;
                }
                Next::Done => {
                    let frame = machine.frames.pop();
                    if TRACING
                        && let Some((frame, View { shown: true, .. })) =
                            frame.zip(machine.views.pop())
                    {
                        self.trace("EXIT>  ", machine.frames.len(), &frame.node, Some(&x))?;
                    }
                }
            }
        }
        Ok(x)
    }

    #[inline(always)]
    fn start<const TRACING: bool>(
        &mut self,
        machine: &mut Machine,
        node: Rc<Node>,
        x: &mut Value,
    ) -> Run<()> {
        if TRACING {
            let shown = node.traced || machine.views.last().is_some_and(|view| view.parts_shown);
            let parts_shown = match node.kind {
                Kind::Call(_) => node.traced,
                Kind::Apply => false,
                _ => shown,
            };
            if shown {
                self.trace("ENTER> ", machine.frames.len(), &node, Some(x))?;
            }
            machine.views.push(View { shown, parts_shown });
        } else {
            let branch = self.decide(&node, x)?;
            if is_direct(branch) {
                let result = self.part(branch, x)?;
                self.spare.recycle(replace(x, result));
                return Ok(());
            }
            return Ok(push(&mut machine.frames, Frame { node: branch.clone(), started: 0 })?);
        }
        Ok(push(&mut machine.frames, Frame { node, started: 0 })?)
    }

    /// What is left of `node` after the tests of `IF` that need no frame.
    #[inline(always)]
    fn decide<'n>(&mut self, mut node: &'n Rc<Node>, x: &Value) -> Run<&'n Rc<Node>> {
        while let Kind::If([test, then, otherwise]) = &node.kind
            && is_direct(test)
        {
            let verdict = self.part(test, x)?;
            node = if self.truth(node, verdict, x)? { then } else { otherwise };
        }
        Ok(node)
    }

    /// Takes `form` on, now that `step` of its parts have been applied and the last one gave `x`.
    #[inline(always)]
    fn advance(
        &mut self,
        form: &Node,
        step: usize,
        x: &mut Value,
        waiting: &mut Vec<Value>,
    ) -> Run<Next> {
        let in_turn = |parts: &[Rc<Node>]| match &parts[step..] {
            [] => Next::Done,
            [last] => Next::Last(last.clone()),
            [part, ..] => Next::Part(part.clone()),
        };
        Ok(match &form.kind {
            Kind::Call(callee) => Next::Last(self.body(form, *callee, x)?),
            Kind::Apply => {
                let (function, argument) = self.application(form, x)?;
                *x = argument.clone();
                Next::Last(function)
            }
            Kind::Compose(steps) => in_turn(steps),
            Kind::Pairwise(_, steps) => in_turn(steps),
            Kind::Construct(parts) => side_by_side(parts, step, x, waiting)?.unwrap_or_else(|| {
                *x = Sequence::from(waiting.split_off(waiting.len() - parts.len())).into();
                Next::Done
            }),
            Kind::Operate(run, _) if step == 2 => {
                *x = self.binary(form, *run, &pop(waiting), x)?;
                Next::Done
            }
            Kind::Operate(_, operands) => {
                side_by_side(operands, step, x, waiting)?.unwrap_or(Next::Done)
            }
            Kind::If([first, ..]) | Kind::Bind(_, [first, _]) if step == 0 => {
                push(waiting, x.clone())?;
                Next::Part(first.clone())
            }
            Kind::If([_, then, otherwise]) => {
                let verdict = replace(x, pop(waiting));
                Next::Last(if self.truth(form, verdict, x)? { then } else { otherwise }.clone())
            }
            Kind::Bind(pattern, [_, body]) if step == 1 => {
                let value = replace(x, pop(waiting));
                push(waiting, Value::Integer(self.variables.len() as i64))?;
                self.bind(form, pattern, &value)?;
                Next::Part(body.clone())
            }
            Kind::Bind(..) => {
                self.variables.truncate(pop(waiting).to_count().unwrap_or(0) as usize);
                Next::Done
            }
            Kind::Each(body) | Kind::Filter(body) => {
                self.advance_sweep(form, body, step, x, waiting)?
            }
            Kind::Insert(body) => self.advance_insert(form, body, step, x, waiting)?,
            Kind::While(parts) => self.advance_while(form, parts, step, x, waiting)?,
            _ => {
                *x = self.evaluate(form, x)?;
                Next::Done
            }
        })
    }

    /// The results so far wait, and the argument on top of them.
    #[inline(never)]
    fn advance_sweep(
        &mut self,
        form: &Node,
        body: &Rc<Node>,
        step: usize,
        x: &mut Value,
        waiting: &mut Vec<Value>,
    ) -> Run<Next> {
        let filters = matches!(form.kind, Kind::Filter(_));
        let argument = if step == 0 { take(x) } else { pop(waiting) };
        let items = self.items(form, &argument)?;
        if step > 0 {
            let result =
                if filters { Value::from(self.truth(form, take(x), &argument)?) } else { take(x) };
            push(waiting, result)?;
        }
        if let Some(item) = items.get(step) {
            *x = item.clone();
            push(waiting, argument)?;
            return Ok(Next::Part(body.clone()));
        }
        let results = waiting.drain(waiting.len() - step..);
        *x = if filters {
            let kept =
                items.iter().zip(results).filter(|(_, verdict)| matches!(verdict, Value::True));
            kept.map(|(item, _)| item.clone()).collect::<Vec<_>>().into()
        } else {
            Sequence::collect(step, results)?.into()
        };
        Ok(Next::Done)
    }

    /// The argument waits.
    #[inline(never)]
    fn advance_insert(
        &mut self,
        form: &Node,
        body: &Rc<Node>,
        step: usize,
        x: &mut Value,
        waiting: &mut Vec<Value>,
    ) -> Run<Next> {
        let argument = if step == 0 { take(x) } else { pop(waiting) };
        let (last, others) = self.insert_start(form, &argument)?;
        if step == 0 {
            *x = last.clone();
        }
        let Some(item) = others.iter().nth_back(step) else { return Ok(Next::Done) };
        *x = Value::pair(item.clone(), take(x));
        push(waiting, argument)?;
        Ok(Next::Part(body.clone()))
    }

    /// The argument waits, and during a test the state on top of it.
    #[inline(never)]
    fn advance_while(
        &mut self,
        form: &Node,
        [test, body]: &[Rc<Node>; 2],
        step: usize,
        x: &mut Value,
        waiting: &mut Vec<Value>,
    ) -> Run<Next> {
        if step == 0 {
            push(waiting, x.clone())?;
        }
        if step.is_multiple_of(2) {
            push(waiting, x.clone())?;
            return Ok(Next::Part(test.clone()));
        }
        let verdict = replace(x, pop(waiting));
        let argument = pop(waiting);
        if !self.truth(form, verdict, &argument)? {
            return Ok(Next::Done);
        }
        waiting.push(argument);
        Ok(Next::Part(body.clone()))
    }
}

/// Gives each of `parts` the same argument, and then `None`, with all their results waiting.
///
/// The last part gets the argument itself, so a recursion there does not keep it in memory.
#[inline(always)]
fn side_by_side(
    parts: &[Rc<Node>],
    step: usize,
    x: &mut Value,
    waiting: &mut Vec<Value>,
) -> Result<Option<Next>, Stop> {
    match waiting.last_mut() {
        _ if step == 0 => {}
        Some(argument) if step < parts.len() => swap(x, argument),
        _ => push(waiting, take(x))?,
    }
    if step + 1 < parts.len() {
        push(waiting, x.clone())?;
    }
    Ok(parts.get(step).cloned().map(Next::Part))
}

#[inline(always)]
fn pop(waiting: &mut Vec<Value>) -> Value {
    waiting.pop().unwrap_or_default()
}

/// A stack grows by a half at a time, and never past the memory limit.
#[inline(always)]
fn push<T>(stack: &mut Vec<T>, item: T) -> Result<(), Stop> {
    #[cold]
    fn grow<T>(stack: &mut Vec<T>) -> Result<(), Stop> {
        let more = stack.len() / 2 + 16;
        limits::reserve((stack.len() + more) * size_of::<T>())?;
        stack.reserve_exact(more);
        Ok(())
    }
    if stack.len() == stack.capacity() {
        grow(stack)?;
    }
    stack.push(item);
    Ok(())
}
