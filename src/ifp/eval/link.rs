//! Turns a written function into one that runs without looking anything up.
//!
//! The body of a user's function is linked when it is first applied, so a file that is never
//! needed is never complained about.

use std::rc::Rc;

use super::{Evaluator, Run};
use crate::ifp::builtins::{Action, Outcome};
use crate::ifp::library::{Target, path};
use crate::ifp::representation;
use crate::ifp::syntax::{Form, Function, Pattern};
use crate::ifp::value::{End, Value};
use crate::limits::{self, Stop};

pub type Binary = fn(&Value, &Value) -> Outcome;

pub struct Node {
    pub kind: Kind,
    /// The levels of the tree from here down.
    pub height: usize,
    /// Whether a function outside this tree may be applied.
    pub calls: bool,
    /// Whether this names a function that is being traced.
    pub traced: bool,
    /// What reports and traces show, with the module of its names.
    pub source: Rc<Function>,
    pub module: Rc<str>,
}

#[repr(u8)]
pub enum Kind {
    Identity,
    Constant(Value),
    Bottom,
    /// With the number of variables that were bound after it.
    Variable(usize),
    /// With the number of elements to pass over.
    Select(End, usize),
    Fetch(Option<Value>),
    Debug(Option<Value>),
    One(fn(&Value) -> Outcome),
    Two(Binary, &'static str),
    Def,
    Apply,
    /// With the number of the [`Callee`].
    Call(usize),
    Compose(Vec<Rc<Node>>),
    Construct(Vec<Rc<Node>>),
    Each(Rc<Node>),
    Filter(Rc<Node>),
    Insert(Rc<Node>),
    If([Rc<Node>; 3]),
    While([Rc<Node>; 2]),
    Bind(Rc<Pattern>, [Rc<Node>; 2]),
    /// `[f,g] | +` and the like, without the pair.
    Operate(Binary, [Rc<Node>; 2]),
    /// A function that makes pairs and an `EACH` or `FILTER` over them, one pair at a time.
    Pairwise(Pairing, [Rc<Node>; 2]),
}

#[derive(Clone, Copy)]
pub enum Pairing {
    Distl,
    Distr,
    Trans,
}

impl Kind {
    pub fn parts(&self) -> &[Rc<Node>] {
        match self {
            Self::Compose(parts) | Self::Construct(parts) => parts,
            Self::Each(part) | Self::Filter(part) | Self::Insert(part) => {
                std::slice::from_ref(part)
            }
            Self::If(parts) => parts,
            Self::While(parts)
            | Self::Bind(_, parts)
            | Self::Operate(_, parts)
            | Self::Pairwise(_, parts) => parts,
            _ => &[],
        }
    }
}

impl Node {
    fn new(kind: Kind, source: &Rc<Function>, module: &Rc<str>) -> Self {
        let parts = kind.parts().iter();
        Self {
            height: 1 + parts.clone().map(|part| part.height).max().unwrap_or(0),
            calls: matches!(kind, Kind::Call(_) | Kind::Apply)
                || parts.clone().any(|part| part.calls),
            traced: false,
            source: source.clone(),
            module: module.clone(),
            kind,
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        let kind = std::mem::replace(&mut self.kind, Kind::Identity);
        limits::deep(|| drop(kind));
    }
}

/// A user's function that is named somewhere in the command.
pub struct Callee {
    pub path: String,
    body: Option<Rc<Node>>,
}

impl Evaluator<'_> {
    pub(super) fn link(
        &mut self,
        function: &Rc<Function>,
        module: &Rc<str>,
    ) -> Result<Rc<Node>, Stop> {
        self.poll()?;
        let mut traced = false;
        let mut object = |literal| representation::object(literal, module, self.library);
        let kind = match &function.form {
            Form::Name(name) => {
                let target = self.library.resolve(module, &name.text)?;
                traced = self.is_tracing() && self.tracing.functions.contains(&target.path());
                self.kind_of(target)
            }
            Form::Variable(_, later) => Kind::Variable(*later),
            Form::Constant(literal) => object(literal)?.map_or(Kind::Bottom, Kind::Constant),
            Form::Fetch(literal) => Kind::Fetch(object(literal)?),
            Form::Debug(literal) => Kind::Debug(object(literal)?),
            Form::Select(end, position) => Kind::Select(*end, position - 1),
            Form::Compose(steps) => {
                let mut steps = self.link_all(steps, module)?;
                if !self.is_tracing() {
                    steps = self.fuse(steps)?;
                    if steps.len() == 1 {
                        return Ok(steps.remove(0));
                    }
                }
                Kind::Compose(steps)
            }
            Form::Construct(parts) => Kind::Construct(self.link_all(parts, module)?),
            Form::Each(part) => Kind::Each(self.link_part(part, module)?),
            Form::Filter(part) => Kind::Filter(self.link_part(part, module)?),
            Form::Insert(part) => Kind::Insert(self.link_part(part, module)?),
            Form::If([test, then, otherwise]) => Kind::If([
                self.link_part(test, module)?,
                self.link_part(then, module)?,
                self.link_part(otherwise, module)?,
            ]),
            Form::While(parts) => Kind::While(self.link_two(parts, module)?),
            Form::Bind(pattern, parts) => {
                Kind::Bind(pattern.clone(), self.link_two(parts, module)?)
            }
        };
        self.library.tell_complaints(self.host);
        let mut node = Node::new(kind, function, module);
        node.traced = traced;
        Ok(Rc::new(node))
    }

    fn link_part(&mut self, part: &Rc<Function>, module: &Rc<str>) -> Result<Rc<Node>, Stop> {
        limits::deep(|| self.link(part, module))
    }

    fn link_two(
        &mut self,
        [a, b]: &[Rc<Function>; 2],
        module: &Rc<str>,
    ) -> Result<[Rc<Node>; 2], Stop> {
        Ok([self.link_part(a, module)?, self.link_part(b, module)?])
    }

    fn link_all(
        &mut self,
        parts: &[Rc<Function>],
        module: &Rc<str>,
    ) -> Result<Vec<Rc<Node>>, Stop> {
        parts.iter().map(|part| self.link_part(part, module)).collect()
    }

    fn kind_of(&mut self, target: Target) -> Kind {
        match target {
            Target::Builtin(_, builtin) => match builtin.action {
                Action::One(run) => Kind::One(run),
                Action::Two(run, refusal) => Kind::Two(run, refusal),
                Action::Identity => Kind::Identity,
                Action::Apply => Kind::Apply,
                Action::Def => Kind::Def,
            },
            Target::User(path) => {
                Kind::Call(*self.callee_numbers.entry(path).or_insert_with_key(|path| {
                    self.callees.push(Callee { path: path.clone(), body: None });
                    self.callees.len() - 1
                }))
            }
        }
    }

    /// Joins each two neighbouring steps that can do without the object between them.
    fn fuse(&mut self, steps: Vec<Rc<Node>>) -> Result<Vec<Rc<Node>>, Stop> {
        let mut fused: Vec<Rc<Node>> = Vec::new();
        for step in steps {
            let joined = match (fused.last().map(|last| (last, &last.kind)), &step.kind) {
                (Some((_, Kind::Construct(parts))), Kind::Two(run, _)) => {
                    parts.clone().try_into().ok().map(|operands| Kind::Operate(*run, operands))
                }
                (Some((last, Kind::One(_) | Kind::Two(..))), Kind::Each(_) | Kind::Filter(_)) => {
                    self.pairing(last)?
                        .map(|pairing| Kind::Pairwise(pairing, [last.clone(), step.clone()]))
                }
                _ => None,
            };
            if let Some(kind) = joined {
                fused.pop();
                fused.push(Rc::new(Node::new(kind, &step.source, &step.module)));
            } else {
                fused.push(step);
            }
        }
        Ok(fused)
    }

    fn pairing(&mut self, builtin: &Node) -> Result<Option<Pairing>, Stop> {
        let Form::Name(name) = &builtin.source.form else { return Ok(None) };
        Ok(match self.library.resolve(&builtin.module, &name.text)?.label() {
            "distl" => Some(Pairing::Distl),
            "distr" => Some(Pairing::Distr),
            "trans" => Some(Pairing::Trans),
            _ => None,
        })
    }

    /// The body of the function that `call` names, which is about to be applied to `x`.
    #[inline]
    pub(super) fn body(&mut self, call: &Node, callee: usize, x: &Value) -> Run<Rc<Node>> {
        match &self.callees[callee].body {
            Some(body) => Ok(body.clone()),
            None => self.link_body(call, callee, x),
        }
    }

    #[cold]
    fn link_body(&mut self, call: &Node, callee: usize, x: &Value) -> Run<Rc<Node>> {
        let path = self.callees[callee].path.clone();
        let definition = self.library.definition(&path)?;
        self.library.tell_complaints(self.host);
        let Some(definition) = definition else { return Err(self.undefined(call, &path, x)) };
        let body = self.link_part(&definition.body, &Rc::from(path::split(&path).0))?;
        Ok(self.callees[callee].body.insert(body).clone())
    }

    /// For `apply`: the function that `x` holds, and the object that it is to be applied to.
    pub(super) fn application<'x>(
        &mut self,
        apply: &Node,
        x: &'x Value,
    ) -> Run<(Rc<Node>, &'x Value)> {
        const REMEMBERED: usize = 256;
        const INVALID: &str = "invalid function";
        let Some((argument, represented)) = x.as_pair() else {
            return Err(self.refuse(apply, "not a pair", x));
        };
        let Value::Sequence(sequence) = represented else {
            return Err(self.refuse(apply, INVALID, x));
        };
        if let Some((_, node)) = self.applied.get(&sequence.address()) {
            return Ok((node.clone(), argument));
        }
        let Some(function) = representation::to_function(represented)? else {
            return Err(self.refuse(apply, INVALID, x));
        };
        let node = self.link_part(&function, &Rc::from(""))?;
        if self.applied.len() == REMEMBERED {
            self.applied.clear();
        }
        self.applied.insert(sequence.address(), (represented.clone(), node.clone()));
        Ok((node, argument))
    }

    /// For `def`: the representation of the body of the function that `path` leads to, or `f`.
    pub(super) fn definition_of(&mut self, path: &[Value]) -> Result<Value, Stop> {
        let target = representation::to_name(path).map(|name| self.library.resolve("", &name));
        let mut body = Value::False;
        if let Some(Target::User(path)) = target.transpose()?
            && let Some(definition) = self.library.definition(&path)?
        {
            body =
                representation::of_function(&definition.body, path::split(&path).0, self.library)?;
        }
        self.library.tell_complaints(self.host);
        Ok(body)
    }
}
