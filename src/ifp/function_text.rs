//! The text of a function, cut off at a depth, for traces and reports.

use std::rc::Rc;

use super::library::Library;
use super::representation;
use super::syntax::{Form, Function, Literal};
use super::value::{End, ObjectSink};
use crate::limits::{self, Stop};

/// Writes functions whose names are those of `module`.
pub struct FunctionWriter<'a, S> {
    pub sink: &'a mut S,
    pub library: &'a mut Library,
    pub module: &'a str,
}

impl<S: ObjectSink> FunctionWriter<'_, S> {
    pub fn write(&mut self, function: &Function, depth: usize) -> Result<(), Stop> {
        let Some(inner) = depth.checked_sub(1) else { return self.sink.put("..") };
        let one = std::slice::from_ref;
        match &function.form {
            Form::Name(name) => {
                self.sink.put(self.library.resolve(self.module, &name.text)?.label())
            }
            Form::Variable(name, _) => self.sink.put(name),
            Form::Constant(literal) => self.signed("#", literal),
            Form::Fetch(literal) => self.signed("^", literal),
            Form::Debug(literal) => self.signed("@", literal),
            Form::Select(End::Left, position) => self.sink.put(&position.to_string()),
            Form::Select(End::Right, position) => self.sink.put(&format!("{position}r")),
            Form::Compose(steps) if steps.is_empty() => self.sink.put("id"),
            Form::Compose(steps) => self.parts("", &["|"], "", steps, inner),
            Form::Construct(parts) => self.parts("[", &[","], "]", parts, inner),
            Form::Each(part) => self.parts("EACH ", &[], " END", one(part), inner),
            Form::Filter(part) => self.parts("FILTER ", &[], " END", one(part), inner),
            Form::Insert(part) => self.parts("INSERT ", &[], " END", one(part), inner),
            Form::If(parts) => self.parts("IF ", &[" THEN ", " ELSE "], " END", parts, inner),
            Form::While(parts) => self.parts("WHILE ", &[" DO "], " END", parts, inner),
            Form::Bind(pattern, parts) => {
                self.parts(&format!("{{{} := ", pattern.text()), &["} "], "", parts, inner)
            }
        }
    }

    fn signed(&mut self, sign: &str, literal: &Literal) -> Result<(), Stop> {
        self.sink.put(sign)?;
        self.sink
            .object_or_bottom(representation::object(literal, self.module, self.library)?.as_ref())
    }

    /// The separators repeat for as long as they are needed.
    fn parts(
        &mut self,
        opener: &str,
        separators: &[&str],
        closer: &str,
        parts: &[Rc<Function>],
        depth: usize,
    ) -> Result<(), Stop> {
        self.sink.put(opener)?;
        for (before, part) in [""].iter().chain(separators.iter().cycle()).zip(parts) {
            self.sink.put(before)?;
            limits::deep(|| self.write(part, depth))?;
        }
        self.sink.put(closer)
    }
}
