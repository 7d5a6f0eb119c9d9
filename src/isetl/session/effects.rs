//! What the session does when the machine pauses.

use std::rc::Rc;

use super::Session;
use crate::isetl::code::{Effect, Location, Reg, Spread};
use crate::isetl::ops;
use crate::isetl::syntax::Symbol;
use crate::isetl::value::{Fault, Name, Outcome, Routine, Set, Tuple, Value};
use crate::limits;
use crate::number::integer;

impl Session<'_> {
    /// The running routine, which the caller may hold while it changes the machine.
    pub(super) fn running(&self) -> Option<(Rc<Routine>, bool)> {
        let top = self.machine.activations().next()?;
        let routine = top.closure.routine.clone();
        Some((routine, !std::ptr::eq(top.code, &top.closure.routine.code)))
    }

    pub(super) fn effect(&mut self, index: usize) -> Outcome<()> {
        let Some((routine, hooked)) = self.running() else { return Ok(()) };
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
            text += &match (part.as_str(), ops::arithmetic::as_integer(&part)) {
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

    fn image(&mut self, spread: &Spread) -> Outcome {
        let mut operands = Vec::new();
        for (value, &depth) in
            self.machine.drain(spread.first, spread.depths.len()).into_iter().zip(&spread.depths)
        {
            // The machine has made tuples of the other brackets.
            let depth = if matches!(value, Value::Set(_)) { depth } else { 0 };
            operands.push((self.machine.follow(value, self.world.rules)?, depth));
        }
        self.spread(spread, &mut operands)
    }

    /// One level of brackets gives one set, of the results for every choice of their elements.
    fn spread(&mut self, spread: &Spread, operands: &mut [(Value, usize)]) -> Outcome {
        let mut sets = Vec::new();
        for (at, (value, depth)) in
            operands.iter_mut().enumerate().filter(|(_, (_, depth))| *depth > 0)
        {
            match &*value {
                Value::Set(set) => sets.push((at, set.clone(), *depth - 1)),
                other => {
                    (*value, *depth) =
                        (Tuple::wrap(other.clone(), *depth, self.world.rules.origin)?, 0)
                }
            }
        }
        if sets.is_empty() {
            let mut values: Vec<Value> = operands.iter().map(|(value, _)| value.clone()).collect();
            let mut first = values.remove(0);
            return match spread.operator {
                Some(op) => {
                    ops::update(op, &mut first, &mut values[0], self.world.rules).map(|()| first)
                }
                None => self.call(first, &values),
            };
        }
        let mut results = Value::Set(Set::new());
        let mut choice = vec![0; sets.len()];
        while sets.iter().zip(&choice).all(|((_, set, _), &position)| position < set.len()) {
            limits::poll()?;
            let mut chosen = operands.to_vec();
            for ((at, set, depth), &position) in sets.iter().zip(&choice) {
                chosen[*at] = (set.items()[position].clone(), *depth);
            }
            ops::collect(&mut results, limits::deep(|| self.spread(spread, &mut chosen))?)?;
            // Counts on, with the last set as the fastest digit.
            let digit = (1..sets.len())
                .rfind(|&digit| choice[digit] + 1 < sets[digit].1.len())
                .unwrap_or(0);
            choice[digit] += 1;
            choice[digit + 1..].fill(0);
        }
        Ok(results)
    }
}
