//! The predefined procedures, one file and one table for each family.
//!
//! A table gives the count of arguments, which is checked here. Each primitive then takes its
//! arguments from the left through [`Args`], which words the refusal of a wrong type.

mod args;
mod arithmetic;
mod editing;
mod files;
mod higher_order;
mod lists;
mod loading;
mod maths;
mod memory;
mod memory_types;
mod objects;
mod output;
mod searching;
mod streams;
mod strings;
mod system;
mod types;

use std::ops::RangeInclusive;

use super::fault::{Fault, Halt};
use super::objects::INTERPOLATIONS;
use super::runtime::Runtime;
use super::syntax::Span;
use super::value::Value;
use super::value::print::preview;
use super::vm::Task;
pub use args::Args;
#[cfg(test)]
pub use loading::DEEPEST_LOADING;
pub use loading::load_failure;
pub use maths::interpolate;
pub use memory::access;

pub type Answer = Result<Value, Fault>;
type Started = Result<Box<dyn Task>, Fault>;

/// No bound on the count of arguments.
const MANY: usize = usize::MAX;

static FAMILIES: &[&[Primitive]] = &[
    arithmetic::PRIMITIVES,
    editing::PRIMITIVES,
    files::PRIMITIVES,
    higher_order::PRIMITIVES,
    lists::PRIMITIVES,
    loading::PRIMITIVES,
    maths::PRIMITIVES,
    memory::PRIMITIVES,
    objects::PRIMITIVES,
    output::PRIMITIVES,
    searching::PRIMITIVES,
    streams::PRIMITIVES,
    strings::PRIMITIVES,
    system::PRIMITIVES,
    types::PRIMITIVES,
];

/// Every global that a session starts with.
pub fn predefined(command_line_args: Value) -> impl Iterator<Item = (&'static str, Value)> {
    let primitives = FAMILIES.iter().copied().flatten().map(|p| (p.name, Value::Primitive(p)));
    let characters = strings::NAMED_CHARACTERS.into_iter().chain(INTERPOLATIONS);
    primitives
        .chain(characters.map(|(name, character)| (name, character.into())))
        .chain(maths::CONSTANTS)
        .chain(memory_types::constants())
        .chain([("command-line-args", command_line_args)])
}

/// A primitive may edit or take a list among its arguments, but only once it cannot halt.
pub struct Primitive {
    pub name: &'static str,
    counts: RangeInclusive<usize>,
    action: Action,
}

enum Action {
    Pure(fn(&mut Args) -> Answer),
    Effect(fn(&mut Context, &mut Args) -> Answer),
    /// One that calls procedures.
    Task(fn(&mut Context, &mut Args) -> Started),
}

const fn pure(
    name: &'static str,
    counts: RangeInclusive<usize>,
    run: fn(&mut Args) -> Answer,
) -> Primitive {
    Primitive { name, counts, action: Action::Pure(run) }
}

const fn effect(
    name: &'static str,
    counts: RangeInclusive<usize>,
    run: fn(&mut Context, &mut Args) -> Answer,
) -> Primitive {
    Primitive { name, counts, action: Action::Effect(run) }
}

const fn task(
    name: &'static str,
    counts: RangeInclusive<usize>,
    start: fn(&mut Context, &mut Args) -> Started,
) -> Primitive {
    Primitive { name, counts, action: Action::Task(start) }
}

impl Primitive {
    /// Such a primitive is run by [`Self::start`], and any other by [`Self::call`].
    pub fn starts_task(&self) -> bool {
        matches!(self.action, Action::Task(_))
    }

    #[inline(never)]
    pub fn call(
        &self,
        args: &mut [Value],
        runtime: &mut Runtime,
        span: &Span,
    ) -> Result<Value, Halt> {
        Context { name: self.name, runtime, span }.run(args, |context, args| {
            self.check_count(args.len())?;
            match self.action {
                Action::Pure(run) => run(args),
                Action::Effect(run) => run(context, args),
                Action::Task(_) => unreachable!("a task is started, not called"),
            }
        })
    }

    /// `None` if the call has failed, and gives Null.
    pub fn start(
        &self,
        args: &mut [Value],
        runtime: &mut Runtime,
        span: &Span,
    ) -> Result<Option<Box<dyn Task>>, Halt> {
        let Action::Task(start) = self.action else { return Ok(None) };
        Context { name: self.name, runtime, span }.run(args, |context, args| {
            self.check_count(args.len())?;
            start(context, args).map(Some)
        })
    }

    #[inline]
    fn check_count(&self, count: usize) -> Result<(), Fault> {
        if self.counts.contains(&count) { Ok(()) } else { Err(self.wrong_count(count)) }
    }

    #[cold]
    fn wrong_count(&self, count: usize) -> Fault {
        let (bound, wanted) = match (*self.counts.start(), *self.counts.end()) {
            (least, most) if least == most => ("", least),
            (least, _) if count < least => ("at least ", least),
            (_, most) => ("at most ", most),
        };
        let plural = if wanted == 1 { "" } else { "s" };
        Fault::refused(format!("Expects {bound}{wanted} argument{plural}."))
    }
}

/// One call of a primitive, or of an address or object.
pub struct Context<'a, 'host> {
    pub name: &'static str,
    pub runtime: &'a mut Runtime<'host>,
    pub span: &'a Span,
}

impl Context<'_, '_> {
    /// Does the work of the call. After a fault that is no halt, says so and gives the default.
    #[inline(always)]
    pub fn run<T: Default>(
        mut self,
        args: &mut [Value],
        work: impl FnOnce(&mut Self, &mut Args) -> Result<T, Fault>,
    ) -> Result<T, Halt> {
        work(&mut self, &mut Args::new(args))
            .or_else(|fault| self.fail(fault, args).map(|()| T::default()))
    }

    #[cold]
    fn fail(&mut self, fault: Fault, args: &[Value]) -> Result<(), Halt> {
        match fault {
            Fault::Halt(halt) => return Err(halt),
            Fault::Refused(message) => self.complain(&message, args),
            Fault::Memory(message) => self.report(&format!("* {message}"), message, args),
        }
        Ok(())
    }

    /// Prints the primitive's name and `message`. The call goes on.
    #[cold]
    fn complain(&mut self, message: &str, args: &[Value]) {
        let message = format!("{}: {message}", self.name);
        self.report(&format!("** {message}"), &message, args);
    }

    #[cold]
    fn report(&mut self, text: &str, message: &str, args: &[Value]) {
        const SHOWN: usize = 4;
        let more = (args.len() > SHOWN).then(|| "...".to_owned());
        let given: Vec<String> = args.iter().take(SHOWN).map(preview).chain(more).collect();
        let given = if given.is_empty() { "nothing".to_owned() } else { given.join(" ") };
        let summary = format!("{}. It was given {given}", message.trim_end_matches('.'));
        self.runtime.console.fail(text, Some(self.span), &summary, None);
    }
}
