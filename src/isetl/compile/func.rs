//! Whole routines: funcs, and the input itself.

use std::rc::Rc;

use super::Unit;
use super::emitter::{Emitter, Exit, enter};
use crate::isetl::code::{CurrentLine, Effect, FuncSite, Location, Op, Reg};
use crate::isetl::syntax::ast::{Action, Body, Func, Input, LocalId, Variable};
use crate::isetl::value::{Code, Routine};

fn ids(variables: impl IntoIterator<Item = Variable>) -> Vec<LocalId> {
    variables.into_iter().filter_map(|variable| variable.local).collect()
}

fn routine(unit: &Unit, code: Code) -> Routine {
    Routine {
        code,
        hooked: None,
        parameters: Vec::new(),
        required: 0,
        is_proc: false,
        extended: unit.context.extensions,
        lines: unit.context.lines.clone(),
        printable: 0..0,
    }
}

/// An input runs at once, so it is compiled only for the present mode.
pub(super) fn input(unit: &mut Unit, input: &Input, captures: &[LocalId]) -> Rc<Routine> {
    let (hooked, outermost) = (unit.context.hooked, unit.context.scope.is_none());
    let mut emitter = Emitter::new(unit, hooked, Exit::Proc);
    emitter.outermost = outermost;
    emitter.declare_captures(captures);
    match input {
        Input::Expression(expression) => {
            emitter.line = CurrentLine::Tracked;
            emitter.span = expression.span;
            let src = emitter.operand(expression);
            emitter.emit(Op::Return { src, live: emitter.top as u32 });
        }
        Input::Statement(statement) => emitter.statement(statement, false),
        Input::Program(body) => emitter.program(body),
    }
    emitter.leave(None);
    let code = emitter.finish();
    Rc::new(routine(unit, code))
}

fn func_code(unit: &mut Unit, func: &Func, hooked: bool) -> Code {
    let mut emitter =
        Emitter::new(unit, hooked, if func.is_proc { Exit::Proc } else { Exit::Func });
    emitter.span.line = func.first_line;
    let mut cells = func.captures.clone();
    cells.extend(ids(func.body.values.iter().map(|&(private, _)| private)));
    emitter.declare_captures(&cells);
    let first = emitter.take(func.parameters.len());
    for (at, id) in ids(func.parameters.iter().copied()).into_iter().enumerate() {
        if hooked {
            emitter.effect(Effect::Parameter {
                symbol: func.parameters[at].symbol,
                value: first.plus(at),
            });
        }
        emitter.declare(id, first.plus(at));
    }
    emitter.declare_fresh(&ids(func.body.locals.iter().copied()));
    if !func.is_short {
        emitter.set_line(func.first_line, false);
    }
    emitter.block(&func.body.statements, false);
    if !matches!(func.body.statements.last().map(|last| &last.action), Some(Action::Return(_))) {
        emitter.leave(None);
    }
    emitter.finish()
}

impl Emitter<'_, '_, '_> {
    fn declare_captures(&mut self, captures: &[LocalId]) {
        captures
            .iter()
            .zip(0..)
            .for_each(|(&id, index)| self.locate_at(id, Location::Capture(index)));
    }

    /// Copies the outer variables of `value` declarations to new registers.
    fn copy_values(&mut self, body: &Body) -> Vec<Reg> {
        let copy = |&(_, outer): &(Variable, Variable)| {
            let register = self.take(1);
            self.read(outer, register);
            self.announce_variable(outer, register);
            register
        };
        body.values.iter().map(copy).collect()
    }

    fn program(&mut self, body: &Body) {
        let registers = self.copy_values(body);
        for (id, register) in
            ids(body.values.iter().map(|&(private, _)| private)).into_iter().zip(registers)
        {
            self.declare(id, register);
        }
        self.declare_fresh(&ids(body.locals.iter().copied()));
        self.block(&body.statements, false);
    }

    pub(super) fn closure(&mut self, func: &Func, dst: Reg) {
        let routine = self.routine_of(func);
        let mut cells: Vec<Location> =
            func.captures.iter().map(|&id| self.location_of(id)).collect();
        cells.extend(
            self.copy_values(&func.body).into_iter().map(|value| Location::Register(value.last())),
        );
        let func = enter(&mut self.code.funcs, FuncSite { routine, cells });
        self.emit(Op::Closure { dst, func });
    }

    fn routine_of(&mut self, func: &Func) -> Rc<Routine> {
        let address = std::ptr::from_ref(func).addr();
        if let Some(known) = self.unit.routines.get(&address) {
            return known.clone();
        }
        let is_printable = self.unit.context.keep_source && self.unit.open_funcs == 0;
        self.unit.open_funcs += 1;
        let [code, hooked] = [false, true].map(|hooked| func_code(self.unit, func, hooked));
        self.unit.open_funcs -= 1;
        let made = Rc::new(Routine {
            hooked: Some(hooked),
            parameters: func.parameters.iter().map(|parameter| parameter.symbol).collect(),
            required: func.required,
            is_proc: func.is_proc,
            printable: if is_printable {
                func.first_line as usize..func.last_line as usize + 1
            } else {
                0..0
            },
            ..routine(self.unit, code)
        });
        self.unit.routines.insert(address, made.clone());
        made
    }
}
