//! Functions as objects: what `def` and `(f)` give, and what `apply` takes.

use std::rc::Rc;

use super::library::{Library, path};
use super::syntax::{
    DEEPEST_FORM, DEEPEST_PATTERN, Form, Function, Literal, Name, Pattern, Piece, variable,
};
use super::value::{End, Value};
use crate::limits::{self, Stop};

/// The object that `literal` stands for in `module`, or `None` for bottom.
pub fn object(
    literal: &Literal,
    module: &str,
    library: &mut Library,
) -> Result<Option<Value>, Stop> {
    let mut objects = Vec::new();
    for piece in &literal.0 {
        let object = match piece {
            Piece::Value(value) => value.clone(),
            Piece::Bottom => return Ok(None),
            Piece::Function(function) => of_function(function, module, library)?,
            Piece::Sequence(len) => objects.split_off(objects.len() - len).into(),
        };
        objects.push(object);
    }
    Ok(objects.pop())
}

/// The representation of `function`, whose names are those of `module`.
pub fn of_function(
    function: &Function,
    module: &str,
    library: &mut Library,
) -> Result<Value, Stop> {
    limits::poll()?;
    let one = std::slice::from_ref;
    let (form, parameter, parts): (_, _, &[Rc<Function>]) = match &function.form {
        Form::Name(name) => return Ok(of_path(&library.resolve(module, &name.text)?.path())),
        Form::Variable(name, _) => ("variable", Some(name.as_str().into()), &[]),
        Form::Constant(literal) => {
            ("constant", limits::deep(|| object(literal, module, library))?, &[])
        }
        Form::Fetch(literal) => ("fetch", limits::deep(|| object(literal, module, library))?, &[]),
        Form::Debug(literal) => ("debug", limits::deep(|| object(literal, module, library))?, &[]),
        Form::Select(end, position) => {
            let form = if *end == End::Left { "selectl" } else { "selectr" };
            (form, Some(num_bigint::BigInt::from(*position).into()), &[])
        }
        Form::Compose(steps) => ("compose", None, steps),
        Form::Construct(parts) => ("construct", None, parts),
        Form::Each(part) => ("each", None, one(part)),
        Form::Filter(part) => ("filter", None, one(part)),
        Form::Insert(part) => ("insertr", None, one(part)),
        Form::If(parts) => ("if", None, parts),
        Form::While(parts) => ("while", None, parts),
        Form::Bind(pattern, parts) => ("bind", Some(of_pattern(pattern)), parts),
    };
    let mut items = vec![Value::pair("sys".into(), form.into())];
    items.extend(parameter);
    for part in parts {
        items.push(limits::deep(|| of_function(part, module, library))?);
    }
    Ok(items.into())
}

fn of_path(path: &str) -> Value {
    path.split('/').skip(1).map(Value::from).collect::<Vec<_>>().into()
}

fn of_pattern(pattern: &Pattern) -> Value {
    match pattern {
        Pattern::Name(name) => name.as_str().into(),
        Pattern::Sequence(parts) => parts.iter().map(of_pattern).collect::<Vec<_>>().into(),
    }
}

/// The name that a sequence of strings stands for in the root.
pub fn to_name(items: &[Value]) -> Option<String> {
    let parts = items
        .iter()
        .map(|item| item.as_str().filter(|part| !part.is_empty() && !part.contains('/')));
    let parts = parts.collect::<Option<Vec<_>>>()?;
    limits::reserve(parts.iter().map(|part| part.len()).fold(0, usize::saturating_add)).ok()?;
    Some(parts.join("/")).filter(|name| !path::join("", name).is_empty())
}

/// The function that `value` represents, if any. Its names are those of the root.
pub fn to_function(value: &Value) -> Result<Option<Rc<Function>>, Stop> {
    let mut reader = Reader { scope: Vec::new(), depth: 0, stop: None };
    let function = reader.function(value);
    reader.stop.map_or(Ok(function), Err)
}

/// Gives `None` both for an invalid object and when it is stopped.
struct Reader {
    scope: Vec<String>,
    depth: usize,
    stop: Option<Stop>,
}

impl Reader {
    fn poll(&mut self) -> Option<()> {
        limits::poll().map_err(|stop| self.stop = Some(stop)).ok()
    }

    fn function(&mut self, value: &Value) -> Option<Rc<Function>> {
        // In a written function, each level of nesting may add a composition.
        if self.depth > 2 * DEEPEST_FORM + 1 {
            return None;
        }
        self.poll()?;
        self.depth += 1;
        let form = limits::deep(|| self.form(value.items()?))?;
        self.depth -= 1;
        Some(Rc::new(Function { form, place: None }))
    }

    fn functions(&mut self, values: &[Value]) -> Option<Vec<Rc<Function>>> {
        values.iter().map(|value| self.function(value)).collect()
    }

    fn form(&mut self, items: &[Value]) -> Option<Form> {
        let (head, parameters) = items.split_first()?;
        let Some((module, form)) = head.as_pair() else {
            return Some(Form::Name(Name { text: to_name(items)?, place: None }));
        };
        let literal =
            || Literal(vec![parameters.first().cloned().map_or(Piece::Bottom, Piece::Value)]);
        let select = |end, position: i64| {
            Some(Form::Select(end, position.try_into().ok().filter(|&n| n > 0)?))
        };
        Some(match (form.as_str().filter(|_| module.as_str() == Some("sys"))?, parameters) {
            ("constant", [] | [_]) => Form::Constant(literal()),
            ("fetch", [] | [_]) => Form::Fetch(literal()),
            ("debug", [] | [_]) => Form::Debug(literal()),
            ("selectl", [n]) => select(End::Left, n.to_count()?)?,
            ("selectr", [n]) => select(End::Right, n.to_count()?)?,
            ("select", [n]) => {
                let n = n.to_count()?;
                select(if n < 0 { End::Right } else { End::Left }, n.saturating_abs())?
            }
            ("compose", steps) => composition(self.functions(steps)?),
            ("construct", parts) => Form::Construct(self.functions(parts)?),
            ("each", [part]) => Form::Each(self.function(part)?),
            ("filter", [part]) => Form::Filter(self.function(part)?),
            ("insertr", [part]) => Form::Insert(self.function(part)?),
            ("if", parts) => Form::If(self.functions(parts)?.try_into().ok()?),
            ("while", parts) => Form::While(self.functions(parts)?.try_into().ok()?),
            ("variable", [name]) => variable(&self.scope, name.as_str()?)?,
            ("bind", [pattern, value, body]) => {
                let (pattern, value) = (self.pattern(pattern, 0)?, self.function(value)?);
                let outer = self.scope.len();
                pattern.declare(&mut self.scope);
                let body = self.function(body)?;
                self.scope.truncate(outer);
                Form::Bind(Rc::new(pattern), [value, body])
            }
            _ => return None,
        })
    }

    fn pattern(&mut self, value: &Value, depth: usize) -> Option<Pattern> {
        self.poll()?;
        if let Some(name) = value.as_str() {
            return Some(Pattern::Name(name.to_owned()));
        }
        let parts = value.items().filter(|_| depth < DEEPEST_PATTERN)?.iter();
        parts
            .map(|part| self.pattern(part, depth + 1))
            .collect::<Option<_>>()
            .map(Pattern::Sequence)
    }
}

/// Flat, as a written composition is.
fn composition(steps: Vec<Rc<Function>>) -> Form {
    let flat = steps.iter().flat_map(|step| match &step.form {
        Form::Compose(inner) => inner.as_slice(),
        _ => std::slice::from_ref(step),
    });
    Form::Compose(flat.cloned().collect())
}
