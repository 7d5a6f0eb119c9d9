//! Compiling an input, in the running scope if there is one, and driving the machine through it.

use std::rc::Rc;

use super::reading::Read;
use super::{Session, hints};
use crate::engine::Diagnostic;
use crate::isetl::code::Location;
use crate::isetl::compile::{Compiled, Context, Rejection, Visible, compile};
use crate::isetl::syntax::ast::Input;
use crate::isetl::syntax::{Lines, Symbol};
use crate::isetl::value::{Failure, Outcome, Value};
use crate::isetl::vm::Pause;
use crate::limits;

impl Session<'_> {
    /// Applies any value. After a fault the calls stay active, for the report.
    pub(super) fn call(&mut self, callee: Value, arguments: &[Value]) -> Outcome {
        self.machine.provide_globals(self.names.len());
        self.machine.begin(&mut self.world, callee, arguments)?;
        loop {
            match self.machine.run(&mut self.world)? {
                Pause::Halted => return Ok(self.machine.end()),
                Pause::Effect(index) => limits::deep(|| self.effect(index))?,
                Pause::Trace => self.trace(),
            }
        }
    }

    pub(super) fn run_and_print(&mut self, read: Read) -> Outcome<()> {
        let asked = match &read.input {
            Input::Expression(expression) => Some((expression.span, read.lines.clone())),
            _ => None,
        };
        match self.evaluate(read)? {
            None | Some(Value::Silent) => {}
            Some(value) => {
                let shown = self.print(&value, None);
                if let (Err(fault), Some((span, lines))) = (&shown, &asked)
                    && !fault.ends_session()
                {
                    self.report_at(fault, span.place(lines));
                    return Ok(());
                }
                shown?;
                let misspelt = asked
                    .filter(|_| value.is_om())
                    .and_then(|(span, lines)| hints::for_om(self, span.text(&lines)));
                misspelt.into_iter().for_each(|hint| self.world.host.advise(hint));
            }
        }
        Ok(())
    }

    /// The variables of the innermost activation, outer ones first.
    pub(super) fn scope(&self) -> Option<Vec<(Symbol, Location)>> {
        let top = self.machine.activations().next()?;
        Some(top.variables().map(|variable| (variable.symbol, variable.location)).collect())
    }

    /// The value of an expression, or a proc's result. `None` if the input was rejected.
    pub(super) fn evaluate(&mut self, read: Read) -> Outcome<Option<Value>> {
        let scope = self.scope();
        let Some(Compiled { routine, captures }) = self.compile(read, scope.as_deref())? else {
            return Ok(None);
        };
        if self.toggles.code {
            self.list_code(&routine);
        }
        let locations: Vec<Location> =
            captures.iter().filter_map(|&at| Some(scope.as_ref()?[at].1)).collect();
        let cells: Vec<_> =
            locations.iter().map(|&location| self.machine.cell_at(location)).collect();
        // A variable with no cell of its own is copied into one, and back.
        let lent: Vec<_> = locations.into_iter().zip(cells.iter().map(Rc::clone)).collect();
        let closure = self.machine.new_closure(routine, cells)?;
        let value = self.call(closure, &[])?;
        for (location, cell) in lent {
            if let Location::Register(register) = location {
                self.machine.put(register, cell.get());
            }
        }
        Ok(Some(value))
    }

    fn compile(
        &mut self,
        Read { input, lines }: Read,
        scope: Option<&[(Symbol, Location)]>,
    ) -> Outcome<Option<Compiled>> {
        let visible = |&(symbol, location): &(Symbol, Location)| Visible {
            symbol,
            holds_pointer: matches!(self.machine.value_at(location), Value::Pointer(_)),
        };
        let scope = scope.map(|scope| scope.iter().map(visible).collect());
        let mut context = Context {
            names: &self.names,
            locked: &self.locked,
            hooked: self.machine.hooked,
            questions: &mut self.machine.questions,
            lines: lines.clone(),
            keep_source: self.toggles.source,
            extensions: self.toggles.extensions,
            scope,
            warnings: Vec::new(),
            drops_comparison: false,
        };
        let compiled = compile(input, &mut context);
        if context.drops_comparison {
            self.world.host.advise(hints::ASSIGN.to_owned());
        }
        for warning in context.warnings {
            self.world.error(&format!("\n!Syntax: {warning}\n"));
        }
        match compiled {
            Ok(compiled) => Ok(Some(compiled)),
            Err(rejection) => self.reject(rejection, &lines).map(|()| None),
        }
    }

    fn reject(&mut self, rejection: Rejection, lines: &Lines) -> Outcome<()> {
        let (message, summary, hint, span) = match rejection {
            Rejection::Stopped(stop) => return Err(Failure::Stopped(stop).into()),
            Rejection::Invalid { message, span } => {
                (message.to_owned(), message.to_owned(), None, span)
            }
            Rejection::Locked { symbol, span } => {
                let name = self.names.text(symbol);
                let hint = format!("Choose another name, or `!unlock {name}`");
                (
                    format!("Cannot assign to locked id.\nID = {name}"),
                    format!("`{name}` is locked"),
                    Some(hint),
                    span,
                )
            }
        };
        self.world.error(&format!("\n!Syntax: {message}\n"));
        self.world.host.report(Diagnostic { place: span.place(lines), summary, hint });
        Ok(())
    }
}
