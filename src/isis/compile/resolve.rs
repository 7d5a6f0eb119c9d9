//! Checks the shape of each special form, and gives every name its variable or global slot.

use std::mem;
use std::rc::Rc;

use super::Refusal;
use super::scopes::Scopes;
use super::tree::{Binding, Clause, Expr, Function, Kind, Variable, VariableId};
use crate::isis::globals::Globals;
use crate::isis::syntax::{Datum, Shape, SyntaxError};
use crate::isis::value::Value;
use crate::isis::vm::Operator;
use crate::limits;

/// Gets the parts after the form's name. `Ok(None)` means that they have the wrong shape.
type Rule = fn(&mut Resolver, &Datum, &[Datum]) -> Resolved<Option<Kind>>;
type Resolved<T> = Result<T, Refusal>;

/// The name of each special form, how it is written, and how it is resolved.
const FORMS: &[(&str, &str, Rule)] = &[
    ("set", "(set name value)", |r, _, parts| r.set(parts)),
    ("bound?", "(bound? name)", |r, _, parts| Ok(r.is_bound(parts))),
    ("if", "(if test then) or (if test then else)", |r, form, parts| r.branch(form, parts)),
    ("cond", "(cond (test value) ...)", |r, form, parts| r.choice(form, None, parts)),
    ("switch", "(switch subject (case value) ... (else value))", |r, form, parts| match parts {
        [subject, clauses @ ..] => r.choice(form, Some(subject), clauses),
        [] => Ok(None),
    }),
    ("while", "(while test body)", |r, _, parts| r.repeat(parts)),
    ("and", "(and test ...)", |r, _, parts| r.logic(parts, false, false)),
    ("nand", "(nand test ...)", |r, _, parts| r.logic(parts, false, true)),
    ("or", "(or test ...)", |r, _, parts| r.logic(parts, true, true)),
    ("nor", "(nor test ...)", |r, _, parts| r.logic(parts, true, false)),
    ("begin", "(begin step ...)", |r, _, parts| r.begin(parts).map(Some)),
    ("local", "(local (name ...) body)", |r, _, parts| r.local(parts)),
    ("proc", "(proc (name ...) body) or (proc name body)", |r, _, parts| r.procedure(parts)),
];

pub fn form_names() -> impl Iterator<Item = &'static str> {
    FORMS.iter().map(|(name, ..)| *name)
}

pub fn resolve(datum: &Datum, globals: &mut Globals) -> Resolved<(Function, Vec<Variable>)> {
    let mut resolver = Resolver { globals, scopes: Scopes::default(), assignments: 0 };
    let body = resolver.expr(datum)?;
    let function = Function { parameters: vec![], takes_list: false, captures: vec![], body };
    Ok((function, resolver.scopes.variables))
}

struct Resolver<'a> {
    globals: &'a mut Globals,
    scopes: Scopes,
    /// How many times a local variable has been set so far.
    assignments: usize,
}

impl Resolver<'_> {
    fn expr(&mut self, datum: &Datum) -> Resolved<Expr> {
        limits::poll().map_err(Refusal::Stopped)?;
        let assignments = self.assignments;
        let kind = limits::deep(|| match &datum.shape {
            Shape::Constant(value) => Ok(Kind::Constant(value.clone())),
            Shape::Name(name) => Ok(Kind::Get { binding: self.binding(name), is_last_use: false }),
            Shape::Brackets(parts) => self.list(parts),
            Shape::Parentheses(parts) => self.form_or_call(datum, parts),
        })?;
        let assigns = self.assignments > assignments;
        Ok(Expr { kind, span: datum.position.span.clone(), assigns })
    }

    fn boxed(&mut self, datum: &Datum) -> Resolved<Box<Expr>> {
        self.expr(datum).map(Box::new)
    }

    fn all(&mut self, data: &[Datum]) -> Resolved<Vec<Expr>> {
        data.iter().map(|datum| self.expr(datum)).collect()
    }

    fn binding(&mut self, name: &Rc<str>) -> Binding {
        match self.scopes.find(name) {
            Some(variable) => self.scopes.bind(variable),
            None => Binding::Global(self.globals.slot(name)),
        }
    }

    fn list(&mut self, parts: &[Datum]) -> Resolved<Kind> {
        let elements = self.all(parts)?;
        let constant = |element: &Expr| match &element.kind {
            Kind::Constant(value) => Some(value.clone()),
            _ => None,
        };
        let constants: Option<Value> = elements.iter().map(constant).collect();
        Ok(constants.map_or(Kind::List(elements), Kind::Constant))
    }

    fn form_or_call(&mut self, datum: &Datum, parts: &[Datum]) -> Resolved<Kind> {
        let Some(head) = parts.first() else { return Ok(Kind::Call(vec![null(datum)])) };
        let head = name(head).map_or("", |name| name);
        if let Some((name, usage, rule)) = FORMS.iter().find(|(name, ..)| *name == head) {
            return rule(self, datum, &parts[1..])?.ok_or_else(|| malformed(datum, name, usage));
        }
        let is_global = self.scopes.find(head).is_none();
        match Operator::named(head) {
            Some(operator) if is_global && operator.operands() == parts.len() - 1 => {
                Ok(Kind::Operate(operator, self.all(&parts[1..])?))
            }
            _ => self.all(parts).map(Kind::Call),
        }
    }

    fn set(&mut self, parts: &[Datum]) -> Resolved<Option<Kind>> {
        let [Datum { shape: Shape::Name(name), .. }, value] = parts else { return Ok(None) };
        let binding = self.binding(name);
        if let Binding::Local(variable) | Binding::Captured(variable, _) = binding {
            self.scopes.variables[variable].is_assigned = true;
            self.assignments += 1;
        }
        Ok(Some(Kind::Set(binding, self.boxed(value)?)))
    }

    fn is_bound(&mut self, parts: &[Datum]) -> Option<Kind> {
        let [Datum { shape: Shape::Name(name), .. }] = parts else { return None };
        Some(match self.scopes.find(name) {
            Some(_) => Kind::Constant(Value::boolean(true)),
            None => Kind::IsBound(self.globals.slot(name)),
        })
    }

    fn branch(&mut self, form: &Datum, parts: &[Datum]) -> Resolved<Option<Kind>> {
        let ([test, then] | [test, then, _]) = parts else { return Ok(None) };
        let clauses = vec![[self.expr(test)?, self.expr(then)?]];
        let otherwise = parts.get(2).map_or_else(|| Ok(null(form)), |datum| self.expr(datum))?;
        Ok(Some(Kind::Choice { subject: None, clauses, otherwise: Box::new(otherwise) }))
    }

    fn choice(
        &mut self,
        form: &Datum,
        subject: Option<&Datum>,
        parts: &[Datum],
    ) -> Resolved<Option<Kind>> {
        let subject = subject.map(|datum| self.boxed(datum)).transpose()?;
        let mut clauses: Vec<Clause> = Vec::new();
        let mut otherwise = None;
        for part in parts {
            let Shape::Parentheses(clause) = &part.shape else { return Ok(None) };
            let [test, value] = clause.as_slice() else { return Ok(None) };
            if subject.is_some() && name(test).is_some_and(|name| **name == *"else") {
                otherwise = otherwise.or(Some(self.expr(value)?));
            } else {
                let clause = [self.expr(test)?, self.expr(value)?];
                clauses.extend(otherwise.is_none().then_some(clause));
            }
        }
        let otherwise = Box::new(otherwise.unwrap_or_else(|| null(form)));
        Ok(Some(Kind::Choice { subject, clauses, otherwise }))
    }

    fn repeat(&mut self, parts: &[Datum]) -> Resolved<Option<Kind>> {
        let [test, body] = parts else { return Ok(None) };
        let earlier = mem::take(self.scopes.reads());
        let (test, body) = (self.boxed(test)?, self.boxed(body)?);
        let reads = *self.scopes.reads();
        *self.scopes.reads() |= earlier;
        Ok(Some(Kind::While { test, body, reads }))
    }

    fn logic(&mut self, parts: &[Datum], decider: bool, outcome: bool) -> Resolved<Option<Kind>> {
        Ok(Some(Kind::Logic { parts: self.all(parts)?, decider, outcome }))
    }

    fn begin(&mut self, parts: &[Datum]) -> Resolved<Kind> {
        let Some((last, steps)) = parts.split_last() else {
            return Ok(Kind::Constant(Value::Null));
        };
        Ok(Kind::Begin { steps: self.all(steps)?, last: self.boxed(last)? })
    }

    fn local(&mut self, parts: &[Datum]) -> Resolved<Option<Kind>> {
        let [Datum { shape: Shape::Parentheses(names), .. }, body] = parts else { return Ok(None) };
        let scoped = self.scoped(names, body)?;
        Ok(scoped.map(|(variables, body)| Kind::Local(variables, Box::new(body))))
    }

    fn procedure(&mut self, parts: &[Datum]) -> Resolved<Option<Kind>> {
        let [parameters, body] = parts else { return Ok(None) };
        let (names, takes_list) = match &parameters.shape {
            Shape::Parentheses(names) => (names.as_slice(), false),
            _ => (&parts[..1], true),
        };
        self.scopes.enter_function();
        let scoped = self.scoped(names, body)?;
        let captures = self.scopes.leave_function();
        Ok(scoped.map(|(parameters, body)| {
            Kind::Proc(Box::new(Function { parameters, takes_list, captures, body }))
        }))
    }

    /// Resolves `body` among new variables. `None` if one of `names` is no name.
    fn scoped(
        &mut self,
        names: &[Datum],
        body: &Datum,
    ) -> Resolved<Option<(Vec<VariableId>, Expr)>> {
        let declared = names.iter().map(|datum| Some(self.scopes.declare(name(datum)?)));
        let Some(variables) = declared.collect::<Option<Vec<_>>>() else { return Ok(None) };
        let body = self.expr(body)?;
        self.scopes.forget(&variables);
        Ok(Some((variables, body)))
    }
}

fn name(datum: &Datum) -> Option<&Rc<str>> {
    match &datum.shape {
        Shape::Name(name) => Some(name),
        _ => None,
    }
}

fn null(datum: &Datum) -> Expr {
    Expr { kind: Kind::Constant(Value::Null), span: datum.position.span.clone(), assigns: false }
}

fn malformed(datum: &Datum, name: &str, usage: &str) -> Refusal {
    let has_body = usage.contains("body") || usage.contains("then");
    let cure = if has_body { " Several steps go in (begin ...)." } else { "" };
    Refusal::Malformed(SyntaxError {
        position: datum.position.clone(),
        message: format!("Malformed {name} expression."),
        hint: Some(format!("Write {usage}.{cure}")),
    })
}
