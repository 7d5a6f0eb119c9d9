//! Writes the bytecode of a resolved function.
//!
//! Registers are handed out as a stack. The code of an expression writes its target last of all, so
//! the target may be a variable that the expression reads, or the first register that it works in.

use std::rc::Rc;

use hashbrown::HashMap;

use super::tree::{Binding, Clause, Expr, Function, Kind, Variable, VariableId};
use crate::isis::syntax::Span;
use crate::isis::value::Value;
use crate::isis::vm::{Code, Home, Op, Operator, Register};
use crate::limits;

pub fn emit(function: &Function, variables: &[Variable]) -> Code {
    let mut code = Code::default();
    code.parameters = function.parameters.iter().map(|&id| variables[id].name.clone()).collect();
    code.takes_list = function.takes_list;
    let span = &function.body.span;
    let mut emitter = Emitter { code, variables, registers: HashMap::new(), free: 1, span };
    function.parameters.iter().for_each(|&parameter| emitter.declare(parameter));
    emitter.expr(&function.body, Target::Return);
    emitter.code
}

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    Nowhere,
    Register(Register),
    Return,
}

/// The indices of jumps that wait to learn where they go.
type Jumps = Vec<usize>;

/// The second operand of an operator.
enum Operand {
    None,
    Register(Register),
    Int(i32),
}

struct Emitter<'a> {
    code: Code,
    variables: &'a [Variable],
    registers: HashMap<VariableId, Register>,
    /// The first register that is not in use.
    free: Register,
    span: &'a Span,
}

impl<'a> Emitter<'a> {
    fn op(&mut self, op: Op) -> usize {
        // An instruction may write the first free register without claiming it.
        self.code.registers = self.code.registers.max(self.free as usize + 1);
        self.code.ops.push(op);
        self.code.spans.push(self.span.clone());
        self.code.ops.len() - 1
    }

    fn land(&mut self, jumps: Jumps) {
        let here = self.code.ops.len() as u32;
        jumps.into_iter().for_each(|jump| self.code.ops[jump].aim(here));
    }

    /// Makes the first free register, which holds its value, the variable's.
    fn declare(&mut self, variable: VariableId) {
        self.registers.insert(variable, self.free);
        if self.variables[variable].needs_cell() {
            self.op(Op::MakeCell { register: self.free });
        }
        self.free += 1;
    }

    fn home(&self, binding: Binding) -> Home {
        match binding {
            Binding::Global(slot) => Home::Global(slot),
            Binding::Local(variable) => Home::Register(self.registers[&variable]),
            Binding::Captured(_, index) => Home::Capture(index),
        }
    }

    /// The register of a variable whose value lies there, and not in a cell.
    fn plain_register(&self, binding: Binding) -> Option<Register> {
        let Binding::Local(variable) = binding else { return None };
        (!self.variables[variable].needs_cell()).then(|| self.registers[&variable])
    }

    /// Evaluates `expr` into the first free register, and claims it.
    fn push(&mut self, expr: &'a Expr) -> Register {
        self.expr(expr, Target::Register(self.free));
        self.free += 1;
        self.free - 1
    }

    /// The register of an expression that is just a variable whose value lies there.
    fn variable(&self, expr: &Expr) -> Option<Register> {
        let Kind::Get { binding, .. } = expr.kind else { return None };
        self.plain_register(binding)
    }

    /// A register that holds the value of `expr`, and is only to be read.
    fn operand(&mut self, expr: &'a Expr) -> Register {
        self.variable(expr).unwrap_or_else(|| self.push(expr))
    }

    fn operands(&mut self, operands: &'a [Expr]) -> (Register, Operand) {
        let [left, right] = operands else { return (self.operand(&operands[0]), Operand::None) };
        let left = if right.assigns { self.push(left) } else { self.operand(left) };
        match right.kind {
            Kind::Constant(Value::Int(right)) => (left, Operand::Int(right.get())),
            _ => (left, Operand::Register(self.operand(right))),
        }
    }

    /// Writes the instruction that makes a value in the register it is given.
    fn produce(&mut self, target: Target, make: impl FnOnce(Register) -> Op) {
        let result = if let Target::Register(register) = target { register } else { self.free };
        self.op(make(result));
        if target == Target::Return {
            self.op(Op::Return { source: result });
        }
    }

    /// Hands on the value in `source`, which is left there only if it is `still_needed`.
    fn deliver(&mut self, source: Register, still_needed: bool, target: Target) {
        match target {
            Target::Nowhere => return,
            Target::Register(result) if result == source => return,
            Target::Register(result) if still_needed => self.op(Op::Copy { result, source }),
            Target::Register(result) => self.op(Op::Move { result, source }),
            Target::Return => self.op(Op::Return { source }),
        };
    }

    fn constant(&mut self, value: Value, target: Target) {
        if target != Target::Nowhere {
            let index = self.code.constants.len() as u32;
            self.code.constants.push(value);
            self.produce(target, |result| Op::Constant { result, index });
        }
    }

    /// Runs `write` for the code of `expr`, and then frees the registers that it claimed.
    fn within<T>(&mut self, expr: &'a Expr, write: impl FnOnce(&mut Self) -> T) -> T {
        let (free, span) = (self.free, std::mem::replace(&mut self.span, &expr.span));
        let written = limits::deep(|| write(self));
        (self.free, self.span) = (free, span);
        written
    }

    fn expr(&mut self, expr: &'a Expr, target: Target) {
        self.within(expr, |this| match &expr.kind {
            Kind::Constant(value) => this.constant(value.clone(), target),
            Kind::Get { binding, is_last_use } => this.get(*binding, *is_last_use, target),
            Kind::Set(binding, value) => this.set(*binding, value, target),
            &Kind::IsBound(slot) => this.produce(target, |result| Op::IsBound { result, slot }),
            Kind::List(elements) => {
                let (first, count) = (this.push_all(elements), elements.len() as u32);
                this.produce(target, |result| Op::MakeList { result, first, count });
            }
            Kind::Choice { subject, clauses, otherwise } => {
                this.choice(subject.as_deref(), clauses, otherwise, target);
            }
            Kind::While { test, body, .. } => this.repeat(test, body, target),
            Kind::Logic { .. } => {
                let when_false = this.jump_if(expr, false);
                this.constant(Value::boolean(true), target);
                let done = this.leave(target);
                this.land(when_false);
                this.constant(Value::boolean(false), target);
                this.land(done);
            }
            Kind::Begin { steps, last } => {
                steps.iter().for_each(|step| this.expr(step, Target::Nowhere));
                this.expr(last, target);
            }
            Kind::Local(variables, body) => {
                for &variable in variables {
                    this.constant(Value::Null, Target::Register(this.free));
                    this.declare(variable);
                }
                this.expr(body, target);
            }
            Kind::Proc(function) => this.procedure(function, target),
            Kind::Call(parts) => this.call(parts, None, target),
            Kind::Operate(operator, operands) => {
                let (left, right) = this.operands(operands);
                this.produce(target, |result| operate(*operator, result, left, &right));
            }
        });
    }

    fn push_all(&mut self, exprs: &'a [Expr]) -> Register {
        let first = self.free;
        for expr in exprs {
            self.push(expr);
        }
        first
    }

    fn get(&mut self, binding: Binding, is_last_use: bool, target: Target) {
        let home = self.home(binding);
        match (self.plain_register(binding), home) {
            (Some(register), _) => self.deliver(register, !is_last_use, target),
            (None, Home::Global(slot)) => {
                self.produce(target, |result| Op::Global { result, slot })
            }
            (None, _) => self.produce(target, |result| Op::Load { result, home }),
        }
    }

    fn set(&mut self, binding: Binding, value: &'a Expr, target: Target) {
        if let Some(register) = self.plain_register(binding) {
            self.expr(value, Target::Register(register));
            return self.deliver(register, true, target);
        }
        let (home, source) = (self.home(binding), self.free);
        match &value.kind {
            Kind::Call(parts) if is_passed(binding, parts, 2) => {
                self.within(value, |this| this.call(parts, Some(home), Target::Register(source)));
            }
            _ => self.expr(value, Target::Register(source)),
        }
        if target == Target::Nowhere {
            self.op(Op::Store { home, source });
        } else {
            self.free += 1;
            self.op(Op::Copy { result: self.free, source });
            self.op(Op::Store { home, source: self.free });
            self.deliver(source, false, target);
        }
    }

    /// `replaced` is a variable that the arguments come from, and that will be set to the result.
    fn call(&mut self, parts: &'a [Expr], replaced: Option<Home>, target: Target) {
        if let ([list, index], None, Target::Register(result)) = (parts, replaced, target)
            && let (Some(list), Some(index)) = (self.variable(list), self.variable(index))
        {
            self.op(Op::Index { result, list, index });
        }
        let (callee, count) = (self.push_all(parts), parts.len() as u32 - 1);
        if let Some(home) = replaced {
            self.op(Op::Update { home });
        }
        self.op(match target {
            Target::Nowhere => Op::Call { result: callee, callee, count },
            Target::Register(result) => Op::Call { result, callee, count },
            Target::Return => Op::TailCall { callee, count },
        });
    }

    fn procedure(&mut self, function: &Function, target: Target) {
        let mut code = emit(function, self.variables);
        code.captures = function.captures.iter().map(|&binding| self.home(binding)).collect();
        let index = self.code.procedures.len() as u32;
        self.code.procedures.push(Rc::new(code));
        self.produce(target, |result| Op::MakeClosure { result, index });
    }

    /// Jumps past the other branches, unless this one has returned.
    fn leave(&mut self, target: Target) -> Jumps {
        Vec::from_iter((target != Target::Return).then(|| self.op(Op::Jump { to: 0 })))
    }

    fn choice(
        &mut self,
        subject: Option<&'a Expr>,
        clauses: &'a [Clause],
        otherwise: &'a Expr,
        target: Target,
    ) {
        let subject = subject.map(|subject| self.push(subject));
        let mut done = Jumps::new();
        for [test, value] in clauses {
            let next = match subject {
                None => self.jump_if(test, false),
                Some(subject) => self.within(test, |this| {
                    let case = this.operand(test);
                    vec![this.op(Op::JumpIfUnequal { subject, case, to: 0 })]
                }),
            };
            self.expr(value, target);
            done.extend(self.leave(target));
            self.land(next);
        }
        self.expr(otherwise, target);
        self.land(done);
    }

    fn repeat(&mut self, test: &'a Expr, body: &'a Expr, target: Target) {
        let latest = self.free;
        let kept = if target == Target::Nowhere { target } else { Target::Register(latest) };
        self.constant(Value::Null, kept);
        self.free += Register::from(kept != Target::Nowhere);
        let start = self.code.ops.len() as u32;
        let done = self.jump_if(test, false);
        // Held on to, the last round's value could be a list that this round wants to edit.
        self.constant(Value::Null, kept);
        self.expr(body, kept);
        self.op(Op::Loop { to: start });
        self.land(done);
        self.deliver(latest, false, target);
    }

    /// Jumps if the truth of `test` is `when`, and otherwise goes on.
    fn jump_if(&mut self, test: &'a Expr, when: bool) -> Jumps {
        self.within(test, |this| match &test.kind {
            Kind::Constant(value) if value.is_true() == when => vec![this.op(Op::Jump { to: 0 })],
            Kind::Constant(_) => Jumps::new(),
            Kind::Logic { parts, decider, outcome } => {
                let decided = parts.iter().flat_map(|part| this.jump_if(part, *decider)).collect();
                if *outcome == when {
                    return decided;
                }
                let undecided = vec![this.op(Op::Jump { to: 0 })];
                this.land(decided);
                undecided
            }
            &Kind::Operate(operator, ref operands) => this.jump_on(operator, operands, when),
            _ => {
                let test = this.operand(test);
                vec![this.op(Op::JumpIf { test, when, to: 0 })]
            }
        })
    }

    fn jump_on(&mut self, operator: Operator, operands: &'a [Expr], truth: bool) -> Jumps {
        let (left, right) = self.operands(operands);
        let shortcut = operator.orderings().and_then(|orderings| {
            let when = if truth { orderings } else { orderings.opposite() };
            match right {
                Operand::Register(right) => {
                    Some(Op::Compare { operator, when, left, right, to: 0 })
                }
                Operand::Int(right) => Some(Op::CompareInt { operator, when, left, right, to: 0 }),
                Operand::None => None,
            }
        });
        let mut jumps = Jumps::from_iter(shortcut.map(|op| self.op(op)));
        self.op(operate(operator, self.free, left, &right));
        jumps.push(self.op(Op::JumpIf { test: self.free, when: truth, to: 0 }));
        jumps
    }
}

fn operate(operator: Operator, result: Register, left: Register, right: &Operand) -> Op {
    match *right {
        Operand::None => Op::OperateOne { operator, result, operand: left },
        Operand::Register(right) => Op::Operate { operator, result, left, right },
        Operand::Int(right) => Op::OperateInt { operator, result, left, right },
    }
}

/// Whether the variable is an argument of the call, or of a call within `depth` levels of it.
fn is_passed(variable: Binding, call: &[Expr], depth: u32) -> bool {
    call[1..].iter().any(|argument| match &argument.kind {
        Kind::Get { binding, .. } => *binding == variable,
        Kind::Call(inner) => depth > 0 && is_passed(variable, inner, depth - 1),
        _ => false,
    })
}
