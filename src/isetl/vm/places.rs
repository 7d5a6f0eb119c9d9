//! The ops that change a place: a variable, or a part of one at any depth.

use std::mem::take;
use std::rc::Rc;

use super::Machine;
use crate::isetl::code::{Location, Op, Place, Reg, Step};
use crate::isetl::ops::{self, Rules, select, store};
use crate::isetl::syntax::Binary;
use crate::isetl::value::{Failure, Outcome, Selector, Value};

/// Collections up to this size are copied sooner than they are taken out of their variable.
const SMALL: usize = 8;

impl Machine {
    /// The subscripts are moved out of their registers if this is the `last` use of the step.
    #[inline(always)]
    pub fn selector(&mut self, step: Step, last: bool) -> Selector {
        let mut fetch = |register: Reg| self.fetch(if last { register } else { register.kept() });
        match step {
            Step::Point(key) => Selector::Point(fetch(key)),
            Step::Images(key) => Selector::Images(fetch(key)),
            Step::Slice(low, high) => Selector::Slice(low.map(&mut fetch), high.map(&mut fetch)),
        }
    }

    #[inline(always)]
    fn with_variable<T>(&mut self, location: Location, work: impl FnOnce(&mut Value) -> T) -> T {
        match location {
            Location::Register(register) => work(self.stack.registers().get_mut(register)),
            Location::Global(symbol) => work(self.stack.globals().get_mut(Reg::global(symbol))),
            Location::Cell(_) | Location::Capture(_) => {
                work(&mut self.cell_at(location).0.borrow_mut())
            }
        }
    }

    /// Lets `work` have the variable that a place is in, and the path from there.
    fn with_place<T>(
        &mut self,
        place: &Place,
        last: bool,
        work: impl FnOnce(&mut Value, &[Selector]) -> T,
    ) -> T {
        let mut path = take(&mut self.path);
        let pointer = self.with_variable(place.root, |variable| match variable {
            Value::Pointer(pointer) => Some(pointer.clone()),
            _ => None,
        });
        path.extend(pointer.iter().flat_map(|pointer| pointer.path.iter().cloned()));
        path.extend(place.path.iter().map(|&step| self.selector(step, last)));
        let result = match pointer.as_ref().map(|pointer| (&pointer.name.cell, pointer.name.symbol))
        {
            Some((Some(cell), _)) => work(&mut cell.0.borrow_mut(), &path),
            Some((None, symbol)) => {
                self.with_variable(Location::Global(symbol), |variable| work(variable, &path))
            }
            None => self.with_variable(place.root, |variable| work(variable, &path)),
        };
        if let (Location::Register(root), true) = (place.root, last) {
            self.stack.registers().done(root);
        }
        path.drain(..).for_each(Selector::discard);
        self.path = path;
        result
    }

    #[inline(never)]
    pub(super) fn place_op(&mut self, rules: Rules) -> Outcome<()> {
        let mut regs = self.stack.registers();
        let code = regs.code(self.pc);
        match self.pc.previous() {
            Op::Store { place, value } => {
                let value = regs.fetch(value);
                self.with_place(&code.places[place as usize], true, |root, path| {
                    store::store(root, path, value, rules)
                })
            }
            Op::TakeSource { dst, place } => {
                let place = &code.places[place as usize];
                let source = self.with_place(place, false, |root, path| {
                    store::take_source(root, &place.name, path, rules)
                })?;
                self.put(dst, source);
                Ok(())
            }
            Op::Peek { end, dst, source, names } => {
                let refusal = || {
                    Failure::Take(Rc::clone(&code.texts[names as usize]), regs.get(source).clone())
                };
                let element = store::peek(regs.get(source), end).ok_or_else(refusal)?;
                regs.done(source);
                regs.set(dst, element);
                Ok(())
            }
            Op::Remove { end, place }
                if let Place { root: Location::Register(source), path, .. } =
                    &code.places[place as usize]
                    && path.is_empty()
                    && regs.get(*source).size().is_some() =>
            {
                store::remove(regs.get_mut(*source), end)
            }
            Op::Remove { end, place } => {
                self.with_place(&code.places[place as usize], true, |root, path| {
                    store::change(root, path, rules, &mut |source| store::remove(source, end))
                })
            }
            _ => unreachable!("the other ops have other handlers"),
        }
    }

    /// `Stage` and `Commit`. An operand that has been dealt with is OM.
    #[inline(never)]
    pub(super) fn chain_link(&mut self, rules: Rules) -> Outcome<()> {
        let link = self.pc.previous();
        let (Op::Stage { op, total, operand, chain } | Op::Commit { op, total, operand, chain }) =
            link
        else {
            unreachable!("the other ops have other handlers")
        };
        let regs = self.stack.registers();
        let code = regs.code(self.pc);
        let chain = &code.chains[chain as usize];
        let place = &code.places[chain.place as usize];
        let count = (operand.index() - total.index()) as usize;
        let grows = ops::only_grows_or_shrinks(op, regs.get(total), regs.get(operand));
        let is_prefixed =
            count == 1 && ops::only_grows_or_shrinks(op, regs.get(operand), regs.get(total));
        let lent = match link {
            Op::Stage { .. } if grows => return Ok(()),
            Op::Commit { .. } if grows && self.borrow_from(place, total, rules) => Some(total),
            Op::Commit { .. } if is_prefixed && op == Binary::Add => {
                self.borrow_from(place, operand, rules).then_some(operand)
            }
            _ => None,
        };
        let mut regs = self.stack.registers();
        let Some((left, operands)) = regs.run_mut(total, count + 1).split_first_mut() else {
            return Ok(());
        };
        let outcome = operands.iter_mut().zip(&chain.operators).enumerate().try_for_each(
            |(at, (operand, &op))| {
                if at + 1 == count || !operand.is_om() {
                    ops::update(op, left, operand, rules)?;
                    operand.set(Value::Om);
                }
                Ok(())
            },
        );
        // An interrupt may come before the assignment does, so the place is made whole at once.
        if let Some(lent) = lent {
            let value = self.fetch(if outcome.is_ok() { total } else { lent });
            self.with_place(place, false, |root, path| store::store(root, path, value, rules))?;
        }
        outcome
    }

    /// If the place is the only other owner of the register's collection, makes it let go.
    fn borrow_from(&mut self, place: &Place, register: Reg, rules: Rules) -> bool {
        let value = self.register(register);
        let Some((address, 2)) = value.storage().filter(|_| value.size() > Some(SMALL)) else {
            return false;
        };
        self.with_place(place, false, |root, path| {
            let held = select::follow(root, path, rules).ok().and_then(|part| part.storage());
            // OM would remove the pair, or shorten the tuple, that the result is to go back into.
            held.is_some_and(|(held, _)| held == address)
                && store::store(root, path, Value::Int(0), rules).is_ok()
        })
    }
}
