//! Name atoms and pointers, and the other ops of the extensions. `@name` is a pointer too.

use std::rc::Rc;

use super::Machine;
use crate::isetl::code::{Effect, Op, Reg, Spread};
use crate::isetl::ops::{Rules, select};
use crate::isetl::value::{Fault, Name, Outcome, Pointer, Tuple, Value};
use crate::isetl::world::World;

impl Machine {
    fn named_value(&self, name: &Name) -> Value {
        name.cell.as_ref().map_or_else(|| self.global(name.symbol).clone(), |cell| cell.get())
    }

    /// A pointer to a variable, or the one that it holds.
    pub fn pointer_to(&self, name: Rc<Name>) -> Rc<Pointer> {
        match self.named_value(&name) {
            Value::Pointer(pointer) => pointer,
            _ => Rc::new(Pointer { name, path: Vec::new() }),
        }
    }

    /// What a pointer points to. Any other value is itself.
    pub fn follow(&self, value: Value, rules: Rules) -> Outcome {
        match value {
            Value::Pointer(pointer) => {
                select::follow(&self.named_value(&pointer.name), &pointer.path, rules)
            }
            other => Ok(other),
        }
    }

    fn follow_into(&mut self, dst: Reg, src: Reg, rules: Rules) -> Outcome<()> {
        let value = self.fetch(src);
        let value = self.follow(value, rules)?;
        self.put(dst, value);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn pointer_op(&mut self, world: &mut World) -> Outcome<()> {
        match self.pc.previous() {
            Op::Follow { dst, src } => self.follow_into(dst, src, world.rules)?,
            Op::Settle { value } => {
                let caller = self.frames.last().map(|frame| frame.resume.previous());
                if !matches!(caller, Some(Op::CallWithPointers { keeps: true, .. })) {
                    self.follow_into(value, value, world.rules)?;
                }
            }
            Op::CallWithPointers { dst, window, count, .. } => {
                let count = count as usize;
                self.prepare_arguments(window, count, world.rules)?;
                self.call(world, dst, window, count)?;
            }
            Op::JumpIfCollection { test, by } => {
                if self.register(test).is_collection() {
                    self.pc.jump(by);
                }
            }
            Op::JumpIfSpreads { effect, by } => {
                if let Effect::Spread(spread) =
                    &self.stack.registers().code(self.pc).effects[effect as usize]
                    && self.spreads(spread, world.rules)?
                {
                    self.pc.jump(by);
                }
            }
            _ => unreachable!("the other ops have other handlers"),
        }
        Ok(())
    }

    /// Follows the pointers among the arguments, unless a func that understands them will run.
    fn prepare_arguments(&mut self, window: Reg, count: usize, rules: Rules) -> Outcome<()> {
        let arguments = (1..=count).map(|at| window.plus(at));
        match self.register(window) {
            Value::Func(closure) if closure.routine.extended => return Ok(()),
            Value::Patched(patched) if patched.closure.routine.extended => {
                let follow = |argument| self.follow(self.register(argument).clone(), rules);
                let values: Vec<Value> = arguments.clone().map(follow).collect::<Outcome<_>>()?;
                if patched.stored(&values, rules.origin).is_none() {
                    self.put(window, Value::Func(patched.closure.clone()));
                    return Ok(());
                }
            }
            _ => {}
        }
        arguments.into_iter().try_for_each(|argument| self.follow_into(argument, argument, rules))
    }

    /// Makes tuples of the brackets that hold no set, and tells whether any other is left.
    fn spreads(&mut self, spread: &Spread, rules: Rules) -> Outcome<bool> {
        let mut spreads = false;
        for (at, &depth) in spread.depths.iter().enumerate().filter(|&(_, &depth)| depth > 0) {
            let register = spread.first.plus(at);
            match (self.register(register), spread.needs_sets) {
                (Value::Set(_), _) => spreads = true,
                (_, true) => return Err(Fault::message("Image needs a set")),
                _ => {
                    let value = self.fetch(register.last());
                    self.put(register, Tuple::wrap(value, depth, rules.origin)?);
                }
            }
        }
        Ok(spreads)
    }
}
