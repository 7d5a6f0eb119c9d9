//! The tools for writing one routine's code: registers, labels, variables and side tables.
//!
//! Registers are taken and given back like a stack. One that is given back owns nothing.

use hashbrown::HashMap;

use super::Unit;
use crate::isetl::code::{CurrentLine, Declared, Effect, Location, Op, Reg, Site};
use crate::isetl::syntax::Span;
use crate::isetl::syntax::ast::{LocalId, Variable};
use crate::isetl::value::Code;
use crate::limits;

const LONGEST_RUN: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Label(usize);

/// What a `return` leaves.
#[derive(Clone, Copy)]
pub(super) enum Exit {
    Func,
    Proc,
    Calc { dst: Reg, top: usize, end: Label },
}

pub(super) struct Emitter<'u, 'a, 'b> {
    pub unit: &'u mut Unit<'a, 'b>,
    pub code: Code,
    pub hooked: bool,
    /// The code runs in the outermost frame, where the globals are registers.
    pub outermost: bool,
    pub exit: Exit,
    /// The first free register.
    pub top: usize,
    pub span: Span,
    pub line: CurrentLine,
    locations: HashMap<LocalId, Location>,
    /// The entries of `code.variables` that are in scope.
    in_scope: Vec<usize>,
    labels: Vec<usize>,
    jumps: Vec<(usize, Label)>,
}

/// Adds an entry to a side table, and gives its index.
pub(super) fn enter<T>(table: &mut Vec<T>, entry: T) -> u32 {
    table.push(entry);
    table.len() as u32 - 1
}

impl<'u, 'a, 'b> Emitter<'u, 'a, 'b> {
    pub fn new(unit: &'u mut Unit<'a, 'b>, hooked: bool, exit: Exit) -> Self {
        Self {
            unit,
            code: Code::default(),
            hooked,
            outermost: false,
            exit,
            top: 0,
            span: Span::default(),
            line: CurrentLine::Inherited,
            locations: HashMap::new(),
            in_scope: Vec::new(),
            labels: Vec::new(),
            jumps: Vec::new(),
        }
    }

    pub fn finish(mut self) -> Code {
        // So that the address after any op that runs is still within the code.
        self.emit(Op::Halt);
        for &(at, Label(label)) in &self.jumps {
            if let Some(by) = self.code.ops[at].jump_mut() {
                *by = self.labels[label] as i32 - at as i32 - 1;
            }
        }
        self.code
    }

    pub fn extended(&self) -> bool {
        self.unit.context.extensions
    }

    pub fn emit(&mut self, op: Op) {
        // The machine's handlers call one another, and need a chance to return now and then.
        let pause = (self.code.ops.len() % LONGEST_RUN >= LONGEST_RUN - 2).then_some(Op::Rest);
        for op in pause.into_iter().chain(self.hooked.then_some(Op::Trace)).chain([op]) {
            self.code.ops.push(op);
            self.code.sites.push(Site { span: self.span, line: self.line });
        }
    }

    pub fn effect(&mut self, effect: Effect) {
        let index = enter(&mut self.code.effects, effect);
        self.emit(Op::Effect { index });
    }

    pub fn label(&mut self) -> Label {
        Label(enter(&mut self.labels, 0) as usize)
    }

    pub fn place_label(&mut self, Label(label): Label) {
        self.labels[label] = self.code.ops.len();
    }

    /// Emits a jumping op, whose distance is filled in at the end.
    pub fn emit_to(&mut self, op: Op, label: Label) {
        self.emit(op);
        self.jumps.push((self.code.ops.len() - 1, label));
    }

    pub fn jump(&mut self, label: Label) {
        self.emit_to(Op::Jump { by: 0 }, label);
    }

    pub fn take(&mut self, count: usize) -> Reg {
        self.top += count;
        self.code.frame_size = self.code.frame_size.max(self.top);
        Reg::at(self.top - count)
    }

    pub fn clear(&mut self, first: Reg, count: usize) {
        if count > 0 {
            self.emit(Op::Clear { first, count: count as u32 });
        }
    }

    /// Clears the registers from `top` up.
    pub fn clear_from(&mut self, top: usize) {
        self.clear(Reg::at(top), self.top - top);
    }

    /// Runs `write` for the text at `span`, then gives back its registers and ends its variables.
    pub fn within(&mut self, span: Span, write: impl FnOnce(&mut Self)) {
        if let Err(stop) = limits::poll() {
            self.unit.stopped = Some(stop);
        }
        if self.unit.stopped.is_some() {
            return;
        }
        let outer = (self.top, std::mem::replace(&mut self.span, span), self.in_scope.len());
        limits::deep(|| write(self));
        (self.top, self.span) = (outer.0, outer.1);
        for at in self.in_scope.split_off(outer.2) {
            self.code.variables[at].ops.end = self.code.ops.len();
        }
    }

    pub fn locate_at(&mut self, id: LocalId, location: Location) {
        self.locations.insert(id, location);
        let (symbol, ops) = (self.unit.locals[id.0].symbol, self.code.ops.len()..usize::MAX);
        self.in_scope
            .push(enter(&mut self.code.variables, Declared { symbol, location, ops }) as usize);
    }

    /// Makes the value in `register` a variable.
    pub fn declare(&mut self, id: LocalId, register: Reg) {
        if self.unit.locals[id.0].in_cell {
            self.emit(Op::NewCell { variable: register });
            self.locate_at(id, Location::Cell(register));
        } else {
            self.locate_at(id, Location::Register(register));
        }
    }

    /// Declares variables that start as OM.
    pub fn declare_fresh(&mut self, ids: &[LocalId]) {
        let first = self.take(ids.len());
        self.clear(first, ids.len());
        ids.iter().enumerate().for_each(|(at, &id)| self.declare(id, first.plus(at)));
    }

    pub fn location_of(&self, id: LocalId) -> Location {
        self.locations[&id]
    }

    pub fn location(&self, variable: Variable) -> Location {
        match variable.local {
            Some(id) => self.location_of(id),
            None if self.outermost => Location::Register(Reg::global(variable.symbol)),
            None => Location::Global(variable.symbol),
        }
    }

    pub fn may_hold_pointer(&self, variable: Variable) -> bool {
        variable.local.is_some_and(|id| self.unit.locals[id.0].may_hold_pointer)
    }

    /// The register that is the variable, if ops can use it directly.
    pub fn register_of(&self, variable: Variable) -> Option<Reg> {
        match self.location(variable) {
            Location::Register(register) if !self.may_hold_pointer(variable) => Some(register),
            _ => None,
        }
    }

    /// Copies what the variable holds, without following a pointer.
    pub fn load(&mut self, variable: Variable, dst: Reg) {
        self.emit(match self.location(variable) {
            Location::Register(src) => Op::Move { dst, src },
            Location::Global(symbol) => Op::GetGlobal { dst, global: Reg::global(symbol) },
            Location::Cell(cell) => Op::GetCell { dst, cell },
            Location::Capture(index) => Op::GetCapture { dst, index },
        });
    }

    /// Makes `line` the current one. If `tracked`, it stays known after paths have joined.
    pub fn set_line(&mut self, line: u32, tracked: bool) {
        if !self.unit.context.keep_source {
            return;
        }
        self.line = CurrentLine::At(line);
        if self.hooked {
            self.effect(Effect::Step(line));
        } else if tracked {
            self.emit(Op::SetLine { line });
        } else {
            return;
        }
        self.line = CurrentLine::Tracked;
    }
}
