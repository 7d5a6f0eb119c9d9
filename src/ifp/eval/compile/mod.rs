//! Turns a written function into code that runs without looking anything up.
//!
//! Most sequences only carry arguments from one step to the next. So a short construction stays
//! spread over registers, also through a call or a loop, and is built only where it is wanted
//! whole. While tracing, every object is wanted whole.

mod emitter;
mod foresight;
mod loops;
mod names;

use std::collections::HashSet;
use std::rc::Rc;

use super::Evaluator;
use super::code::{Code, Op, Operand, Register, Shape};
use super::routines::Routines;
use crate::ifp::builtins::Action;
use crate::ifp::library::{Library, Target};
use crate::ifp::representation;
use crate::ifp::syntax::{Form, Function, Literal, Pattern};
use crate::ifp::value::{End, Value};
use crate::limits::{self, Stop};
use emitter::Emitter;
use foresight::Needs;

/// A longer construction is built at once.
const WIDEST_SPREAD: usize = 8;

type Compiled<T = Shape> = Result<T, Stop>;

impl Evaluator<'_> {
    /// For an argument that is whole, or else spread over the first `width` registers.
    pub(super) fn compile(
        &mut self,
        function: &Rc<Function>,
        module: &str,
        width: Option<usize>,
    ) -> Compiled<Code> {
        let mut compiler = Compiler {
            library: self.library,
            routines: &mut self.routines,
            traced: &self.tracing.functions,
            module,
            out: Emitter::default(),
            variables: Vec::new(),
        };
        let argument = compiler.out.fresh_shape(width);
        compiler.deliver(function, &argument, None)?;
        let code = compiler.out.code;
        self.library.tell_complaints(self.host);
        Ok(Code { module: module.into(), registers: code.registers.max(1), ..code })
    }
}

struct Compiler<'a> {
    library: &'a mut Library,
    routines: &'a mut Routines,
    traced: &'a HashSet<String>,
    module: &'a str,
    out: Emitter,
    /// The variables in force, the latest last. They are held.
    variables: Vec<Shape>,
}

impl Compiler<'_> {
    fn is_tracing(&self) -> bool {
        !self.traced.is_empty()
    }

    fn may_spread(&self, width: usize) -> bool {
        width <= WIDEST_SPREAD && !self.is_tracing()
    }

    /// The width to which the result of `function` is sure to be spread.
    fn width(&self, function: &Function) -> Option<usize> {
        foresight::width(function).filter(|&width| self.may_spread(width))
    }

    fn sequence_of(&mut self, elements: Vec<Operand>) -> Shape {
        let (stays_spread, shape) = (self.may_spread(elements.len()), Shape::Spread(elements));
        if stays_spread { shape } else { Shape::Whole(self.out.whole(&shape)) }
    }

    fn holding<T>(&mut self, operands: &[Operand], compile: impl FnOnce(&mut Self) -> T) -> T {
        self.out.hold(operands);
        let compiled = compile(self);
        self.out.release(operands);
        compiled
    }

    /// Applies `function` to `x`, and gives where the result is.
    fn apply(&mut self, function: &Rc<Function>, x: &Shape) -> Compiled {
        limits::poll()?;
        if !self.is_tracing() {
            return limits::deep(|| self.form(function, x));
        }
        let enter = self.entering(function)?;
        self.out.op_of(function, Some(x), enter);
        let result = limits::deep(|| self.form(function, x))?;
        self.out.op_of(function, Some(&result), Op::Exit);
        Ok(result)
    }

    fn apply_whole(&mut self, function: &Rc<Function>, x: &Shape) -> Compiled<Operand> {
        self.apply(function, x).map(|result| self.out.whole(&result))
    }

    /// Applies `function` to `x`, and puts the result in `target` or else returns it.
    fn deliver(
        &mut self,
        function: &Rc<Function>,
        x: &Shape,
        target: Option<&Shape>,
    ) -> Compiled<()> {
        if let Form::If(parts) = &function.form
            && !self.is_tracing()
        {
            return limits::deep(|| self.conditional(function, parts, x, target));
        }
        let result = self.apply(function, x)?;
        match target {
            Some(target) => self.out.assign(&result, target),
            None => {
                let result = self.out.whole(&result);
                self.out.op(Op::Return { x: self.out.last(result) });
            }
        }
        Ok(())
    }

    fn entering(&mut self, function: &Function) -> Compiled<Op> {
        let Form::Name(name) = &function.form else {
            return Ok(Op::Enter { is_traced: false, shows_parts: None });
        };
        let target = self.library.resolve(self.module, &name.text)?;
        let is_traced = self.traced.contains(&target.path());
        let is_apply = matches!(target, Target::Builtin(_, builtin) if matches!(builtin.action, Action::Apply));
        Ok(Op::Enter { is_traced, shows_parts: Some(is_traced && !is_apply) })
    }

    fn form(&mut self, function: &Rc<Function>, x: &Shape) -> Compiled {
        Ok(match &function.form {
            Form::Name(name) => self.named(function, &name.text, x)?,
            Form::Variable(_, later) => self.variables[self.variables.len() - 1 - later].clone(),
            Form::Constant(literal) => match self.object(literal)? {
                Some(value) => Shape::Whole(self.out.constant(value)),
                None => {
                    self.out.op_of(function, Some(x), Op::Fail { refusal: "(constant bottom)" });
                    x.clone()
                }
            },
            Form::Select(end, position) => self.select(function, x, *end, position - 1),
            Form::Fetch(literal) => {
                let key = self.object(literal)?;
                self.operate(function, x, |result, x| Op::Fetch { result, x, key })
            }
            Form::Debug(literal) => {
                let (label, x) = (self.object(literal)?, self.out.whole(x));
                self.out.op(Op::Debug { x, label });
                Shape::Whole(x)
            }
            Form::Compose(steps) => self.composition(steps, x)?,
            Form::Construct(parts) => self.construction(parts, x)?,
            Form::Each(_) | Form::Filter(_) => self.sweep(function, x)?,
            Form::Insert(step) => self.insertion(function, step, x)?,
            Form::If(parts) => {
                let result = self.out.fresh_shape(self.width(function));
                self.conditional(function, parts, x, Some(&result))?;
                result
            }
            Form::While(parts) => self.repetition(function, parts, x)?,
            Form::Bind(pattern, parts) => self.binding(function, pattern, parts, x)?,
        })
    }

    fn object(&mut self, literal: &Literal) -> Compiled<Option<Value>> {
        representation::object(literal, self.module, self.library)
    }

    /// Writes the one instruction that makes a result of the whole of `x`.
    fn operate(
        &mut self,
        function: &Rc<Function>,
        x: &Shape,
        op: impl FnOnce(Register, Operand) -> Op,
    ) -> Shape {
        let (x, result) = (self.out.whole(x), self.out.fresh());
        self.out.op_of(function, Some(&Shape::Whole(x)), op(result, x));
        Shape::of(result)
    }

    fn select(&mut self, function: &Rc<Function>, x: &Shape, end: End, before: usize) -> Shape {
        let at_hand = match (x, end) {
            (Shape::Spread(elements), End::Left) => elements.get(before),
            (Shape::Spread(elements), End::Right) => elements.iter().nth_back(before),
            (Shape::Whole(_), _) => None,
        };
        match at_hand {
            Some(&element) => Shape::Whole(element),
            None => self.operate(function, x, |result, x| Op::Select { result, x, end, before }),
        }
    }

    fn composition(&mut self, mut steps: &[Rc<Function>], x: &Shape) -> Compiled {
        let mut x = x.clone();
        while let [step, rest @ ..] = steps {
            (x, steps) = match self.sweep_of_pairs(steps, &x)? {
                Some((result, taken)) => (result, &steps[taken..]),
                None => (self.apply(step, &x)?, rest),
            };
        }
        Ok(x)
    }

    /// A part gets for its own use what the later parts do not need.
    fn construction(&mut self, parts: &[Rc<Function>], x: &Shape) -> Compiled {
        let mut later = if self.is_tracing() { Needs::ALL } else { Needs::NOTHING };
        let mut needed_after = vec![later; parts.len()];
        for (needed, part) in needed_after.iter_mut().zip(parts).rev() {
            *needed = later;
            later = later.and(Needs::of(part));
        }
        let mut elements = Vec::new();
        for (part, needed) in parts.iter().zip(needed_after) {
            let element =
                self.holding(&needed.within_shape(x), |this| this.apply_whole(part, x))?;
            self.out.hold(&[element]);
            elements.push(element);
        }
        self.out.release(&elements);
        Ok(self.sequence_of(elements))
    }

    fn conditional(
        &mut self,
        form: &Rc<Function>,
        [test, then, otherwise]: &[Rc<Function>; 3],
        x: &Shape,
        target: Option<&Shape>,
    ) -> Compiled<()> {
        let when_false = self.jump_unless(form, x, test, x)?;
        self.deliver(then, x, target)?;
        let done = target.map(|_| self.out.op(Op::Jump { to: 0 }));
        when_false.into_iter().for_each(|jump| self.out.land(jump));
        self.deliver(otherwise, x, target)?;
        done.into_iter().for_each(|done| self.out.land(done));
        Ok(())
    }

    /// Applies a predicate of `form`, which has the argument `argument`, and leaves `x` as it is.
    fn jump_unless(
        &mut self,
        form: &Rc<Function>,
        argument: &Shape,
        test: &Rc<Function>,
        x: &Shape,
    ) -> Compiled<Vec<u32>> {
        self.holding(x.operands(), |this| {
            let verdict = this.apply_whole(test, x)?;
            let mut jumps = Vec::from_iter(this.out.jump_at_comparison(verdict));
            jumps.push(this.out.op_of(form, Some(argument), Op::Unless { verdict, to: 0 }));
            Ok(jumps)
        })
    }

    fn binding(
        &mut self,
        form: &Rc<Function>,
        pattern: &Pattern,
        [source, body]: &[Rc<Function>; 2],
        x: &Shape,
    ) -> Compiled {
        let outer = self.variables.len();
        self.holding(x.operands(), |this| {
            let value = this.apply(source, x)?;
            this.holding(value.operands(), |this| this.bind(form, &value, pattern, &value))
        })?;
        let result = self.apply(body, x)?;
        for variable in self.variables.split_off(outer) {
            self.out.release(variable.operands());
        }
        Ok(result)
    }

    /// Takes apart `part`, which is held, and is some of the `value` that `form` binds.
    fn bind(
        &mut self,
        form: &Rc<Function>,
        value: &Shape,
        pattern: &Pattern,
        part: &Shape,
    ) -> Compiled<()> {
        limits::poll()?;
        let Pattern::Sequence(patterns) = pattern else {
            self.out.hold(part.operands());
            self.variables.push(part.clone());
            return Ok(());
        };
        if part.width().is_none_or(|width| width < patterns.len()) {
            let (x, least, most) = (self.out.whole(part), patterns.len(), usize::MAX);
            self.out.op_of(
                form,
                Some(value),
                Op::Require { x, least, most, refusal: "domain error" },
            );
        }
        for (before, pattern) in patterns.iter().enumerate() {
            let element = self.select(form, part, End::Left, before);
            self.holding(element.operands(), |this| this.bind(form, value, pattern, &element))?;
        }
        Ok(())
    }
}
