//! The code for a name: a call, or the instruction of a built-in function.

use std::rc::Rc;

use super::{Compiled, Compiler};
use crate::ifp::builtins::{Action, Builtin, append_refusal};
use crate::ifp::eval::code::{Op, Operand, Shape};
use crate::ifp::eval::routines::Routine;
use crate::ifp::eval::words::Operator;
use crate::ifp::library::Target;
use crate::ifp::syntax::{Form, Function};
use crate::ifp::value::{End, Value};

impl Compiler<'_> {
    pub(super) fn named(&mut self, function: &Rc<Function>, name: &str, x: &Shape) -> Compiled {
        Ok(match self.library.resolve(self.module, name)? {
            Target::Builtin(_, builtin) => self.builtin(function, builtin, x),
            Target::User(path) => {
                let routine = self.routines.number(Routine { path, width: x.width() });
                let (base, passed) = self.out.pass(x);
                self.out.op_of(function, Some(&passed), Op::Call { base, routine });
                Shape::of(base)
            }
        })
    }

    /// The built-in function that `function` names, unless its applications have to be seen.
    pub(super) fn fusible(&mut self, function: &Function) -> Compiled<Option<&'static Builtin>> {
        let Form::Name(name) = &function.form else { return Ok(None) };
        Ok(match self.library.resolve(self.module, &name.text)? {
            Target::Builtin(_, builtin) if !self.is_tracing() => Some(builtin),
            _ => None,
        })
    }

    fn builtin(&mut self, function: &Rc<Function>, builtin: &Builtin, x: &Shape) -> Shape {
        let shortcut = Operator::named(builtin.name).filter(|_| !self.is_tracing());
        match builtin.action {
            Action::Identity => x.clone(),
            Action::One(run) => {
                if let (Some((operator, Some(b))), &Shape::Whole(a)) = (shortcut, x) {
                    let (result, b) = (self.out.fresh(), self.out.constant(Value::Integer(b)));
                    self.out.calculate(operator, result, a, b);
                }
                self.operate(function, x, |result, x| Op::One { result, x, run })
            }
            Action::Def => self.operate(function, x, |result, x| Op::Def { result, x }),
            Action::Two(run, refusal) => {
                let [a, b] = self.pair(function, x, refusal);
                let (result, pair) = (self.out.fresh(), Shape::Spread(vec![a, b]));
                if let Some((operator, _)) = shortcut {
                    self.out.calculate(operator, result, a, b);
                }
                self.out.op_of(function, Some(&pair), Op::Two { result, a, b, run });
                Shape::of(result)
            }
            Action::Trim(end) => {
                let x = self.out.whole(x);
                let register = self.out.owned(x);
                self.out.op_of(function, Some(&Shape::of(register)), Op::Trim { register, end });
                Shape::of(register)
            }
            Action::Append(end) => self.append(function, end, x),
            Action::Apply => {
                let pair = self.pair(function, x, "not a pair");
                let (base, passed) = self.out.pass(&Shape::Spread(pair.into()));
                self.out.op_of(function, Some(&passed), Op::Apply { base });
                Shape::of(base)
            }
        }
    }

    fn append(&mut self, function: &Rc<Function>, end: End, x: &Shape) -> Shape {
        let mut pair = self.pair(function, x, append_refusal(end));
        let (item, sequence) = if end == End::Left { (pair[0], 1) } else { (pair[1], 0) };
        let register = self.holding(&[item], |this| this.out.owned(pair[sequence]));
        pair[sequence] = Operand::Register(register);
        let append = Op::Append { register, end, item: self.out.last(item) };
        self.out.op_of(function, Some(&Shape::Spread(pair.into())), append);
        Shape::of(register)
    }

    /// The two elements of `x`. For anything but a pair, `function` fails.
    pub(super) fn pair(
        &mut self,
        function: &Rc<Function>,
        x: &Shape,
        refusal: &'static str,
    ) -> [Operand; 2] {
        if let Ok(pair) = x.operands().try_into() {
            return pair;
        }
        let x = self.out.whole(x);
        let whole = Shape::Whole(x);
        self.out.op_of(function, Some(&whole), Op::Require { x, least: 2, most: 2, refusal });
        let element = |this: &mut Self, before| {
            this.select(function, &whole, End::Left, before).operands()[0]
        };
        let first = self.holding(&[x], |this| element(this, 0));
        [first, self.holding(&[first], |this| element(this, 1))]
    }
}
