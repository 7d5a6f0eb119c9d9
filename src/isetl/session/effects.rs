//! What the session does when the machine pauses.

use std::rc::Rc;

use super::Session;
use crate::isetl::code::{Effect, Location, Reg};
use crate::isetl::syntax::Symbol;
use crate::isetl::value::{Fault, Name, Outcome, Value};
use crate::number::integer;

impl Session<'_> {
    pub(super) fn effect(&mut self, index: usize) -> Outcome<()> {
        let Some(top) = self.machine.activations().next() else { return Ok(()) };
        // The routine is held, so that the machine is free to change.
        let routine = top.closure.routine.clone();
        let hooked = !std::ptr::eq(top.code, &routine.code);
        let code = routine.hooked.as_ref().filter(|_| hooked).unwrap_or(&routine.code);
        let (dst, value) = match code.effects[index] {
            Effect::Write { formatted, line_end, first, count, file } => {
                let (items, file) =
                    (self.machine.drain(first, count), file.map(|file| self.machine.fetch(file)));
                return self.write(&items, formatted, line_end, file);
            }
            Effect::Read { dst, file } => (dst, self.read(file)?),
            Effect::ReadRaw { dst, file, format, is_last } => {
                (dst, self.read_raw(file, format, is_last)?)
            }
            Effect::Lookup { dst, first, count } => (dst, self.lookup(first, count)?),
            Effect::Name { dst, symbol, location } => {
                (dst, Value::Name(self.name_atom(symbol, location)))
            }
            Effect::Point { pointer: dst, step, from_name } => {
                let mut pointer = match (self.machine.fetch(dst.last()), from_name) {
                    (Value::Name(name), true) => self.machine.pointer_to(name),
                    (Value::Pointer(pointer), false) => pointer,
                    _ => return Err(Fault::message("Pointer needs a name")),
                };
                Rc::make_mut(&mut pointer)
                    .path
                    .extend(step.map(|step| self.machine.selector(step, true)));
                (dst, Value::Pointer(pointer))
            }
            Effect::NeedPointer(register)
                if matches!(self.machine.register(register), Value::Pointer(_)) =>
            {
                return Ok(());
            }
            Effect::NeedPointer(_) => return Err(Fault::message("Left side is not a pointer")),
            Effect::Spread(ref spread) => (spread.dst, self.image(spread)?),
            Effect::Step(line) => return self.step(&routine.lines, line),
            Effect::Assigning { place, value } => {
                return self.assigning(&code.places[place as usize], value);
            }
            Effect::Parameter { symbol, value } => return self.parameter(symbol, value),
            Effect::Evaluating { symbol, window, shape, calls } => {
                (calls, self.evaluating(symbol, window, shape)?)
            }
            Effect::Evaluated { symbol, calls, result } => {
                return self.evaluated(symbol, calls, result);
            }
        };
        self.machine.put(dst, value);
        Ok(())
    }

    fn name_atom(&mut self, symbol: Symbol, location: Location) -> Rc<Name> {
        let cell = matches!(location, Location::Cell(_) | Location::Capture(_))
            .then(|| self.machine.cell_at(location));
        Rc::new(Name { symbol, text: self.names.text(symbol).clone(), cell })
    }

    /// A pointer to the variable that `@` names.
    fn lookup(&mut self, first: Reg, count: usize) -> Outcome {
        let mut text = String::new();
        for part in self.machine.drain(first, count) {
            text += &match (part.as_str(), part.as_integer()) {
                (Some(part), _) => part.to_string(),
                (_, Some(n)) => integer::to_decimal(&n)?,
                _ => return Err(Fault::message("@ requires strings and small integers")),
            };
        }
        let symbol = self.names.intern(&text);
        self.machine.provide_globals(self.names.len());
        let local = self.scope().unwrap_or_default().into_iter().rfind(|&(name, _)| name == symbol);
        let name = self
            .name_atom(symbol, local.map_or(Location::Global(symbol), |(_, location)| location));
        Ok(Value::Pointer(self.machine.pointer_to(name)))
    }
}
