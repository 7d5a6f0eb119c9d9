//! Writes instructions, and keeps track of the registers.
//!
//! A register is *held* while a form further out will need it again. The object in hand is not
//! held: an instruction reads its operands before it writes, so its result may take their place.
//! For the same reason, an operand that is not held is at its last use.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::ifp::eval::code::{Code, Op, Operand, Register, Shape, Site};
use crate::ifp::eval::words::{Operator, Word};
use crate::ifp::syntax::Function;
use crate::ifp::value::Value;

#[derive(Default)]
pub struct Emitter {
    pub code: Code,
    /// How often each register is held. The last is held at least once.
    holds: Vec<u32>,
    /// The registers among those that are not held.
    gaps: BTreeSet<Register>,
}

impl Emitter {
    pub fn here(&self) -> u32 {
        self.code.ops.len() as u32
    }

    /// Gives the place of the instruction.
    pub fn op(&mut self, op: Op) -> u32 {
        self.code.ops.push(op);
        self.code.sites.push(None);
        self.here() - 1
    }

    /// For an instruction that belongs to the application of `function` to `object`.
    pub fn op_of(&mut self, function: &Rc<Function>, object: Option<&Shape>, op: Op) -> u32 {
        let at = self.op(op);
        let site = Site { function: function.clone(), object: object.cloned() };
        self.code.sites[at as usize] = Some(site);
        at
    }

    /// Makes the forward jump at `jump` come here.
    pub fn land(&mut self, jump: u32) {
        let here = self.here();
        if let Op::Jump { to }
        | Op::Unless { to, .. }
        | Op::Compare { to, .. }
        | Op::Next { to, .. } = &mut self.code.ops[jump as usize]
        {
            *to = here;
        }
    }

    /// Writes the shortcut for the next instruction, if that may be working on two small integers.
    pub fn calculate(&mut self, operator: Operator, result: Register, a: Operand, b: Operand) {
        let b = match b {
            Operand::Register(register) | Operand::Last(register) => Word::Register(register),
            Operand::Constant(index) => match self.code.constants[index as usize] {
                Value::Integer(n) => Word::Constant(n),
                _ => return,
            },
        };
        if let Operand::Register(a) = a {
            self.op(Op::Calculate { operator, result, a, b });
        }
    }

    /// If a comparison has just made `verdict` and nothing else needs it, lets its shortcut jump.
    pub fn jump_at_comparison(&mut self, verdict: Operand) -> Option<u32> {
        let at = self.here().checked_sub(2)?;
        let Op::Calculate { operator: Operator::Compare(when), result, a, b } =
            self.code.ops[at as usize]
        else {
            return None;
        };
        (self.last(verdict) == Operand::Last(result)).then(|| {
            self.code.ops[at as usize] = Op::Compare { when, a, b, to: 0 };
            at
        })
    }

    pub fn constant(&mut self, value: Value) -> Operand {
        self.code.constants.push(value);
        Operand::Constant(self.code.constants.len() as u32 - 1)
    }

    /// The register after the last that is held.
    fn top(&self) -> Register {
        self.holds.len() as Register
    }

    pub fn hold(&mut self, operands: &[Operand]) {
        for register in registers(operands) {
            self.gaps.extend(self.top()..register);
            self.gaps.remove(&register);
            self.holds.resize(self.holds.len().max(register as usize + 1), 0);
            self.holds[register as usize] += 1;
        }
    }

    pub fn release(&mut self, operands: &[Operand]) {
        for register in registers(operands) {
            self.holds[register as usize] -= 1;
            if !self.is_held(register) {
                self.gaps.insert(register);
            }
        }
        while self.holds.pop_if(|holds| *holds == 0).is_some() {
            self.gaps.pop_last();
        }
    }

    fn is_held(&self, register: Register) -> bool {
        self.holds.get(register as usize).is_some_and(|&holds| holds > 0)
    }

    fn in_frame(&mut self, register: Register) -> Register {
        self.code.registers = self.code.registers.max(register as usize + 1);
        register
    }

    pub fn fresh(&mut self) -> Register {
        self.in_frame(self.gaps.first().copied().unwrap_or(self.top()))
    }

    /// Room for an object that is whole, or spread over `width` registers.
    pub fn fresh_shape(&mut self, width: Option<usize>) -> Shape {
        let free = self.gaps.iter().copied().chain(self.top()..);
        let places: Vec<_> = free.take(width.unwrap_or(1)).collect();
        self.shape_in(places, width)
    }

    fn shape_in(
        &mut self,
        places: impl IntoIterator<Item = Register>,
        width: Option<usize>,
    ) -> Shape {
        let places = places.into_iter().take(width.unwrap_or(1));
        let operands: Vec<_> =
            places.map(|place| Operand::Register(self.in_frame(place))).collect();
        if width.is_some() { Shape::Spread(operands) } else { Shape::Whole(operands[0]) }
    }

    /// The operand, marked if its value may be moved.
    pub fn last(&self, operand: Operand) -> Operand {
        match operand {
            Operand::Register(register) if !self.is_held(register) => Operand::Last(register),
            _ => operand,
        }
    }

    /// A register with the operand's value, which may be changed.
    pub fn owned(&mut self, operand: Operand) -> Register {
        if let Operand::Last(register) = self.last(operand) {
            return register;
        }
        let result = self.fresh();
        self.op(Op::Move { result, x: operand });
        result
    }

    /// The object as one operand. A sequence that was spread is built now.
    pub fn whole(&mut self, shape: &Shape) -> Operand {
        let elements = match shape {
            Shape::Whole(operand) => return *operand,
            Shape::Spread(elements) => elements,
        };
        self.hold(elements);
        let take = |&element| {
            self.release(&[element]);
            self.last(element)
        };
        let elements = elements.iter().map(take).collect();
        let result = self.fresh();
        self.op(Op::Build { result, elements });
        Operand::Register(result)
    }

    /// Moves an object into `target`, which is not held. If that is spread, so is the object.
    pub fn assign(&mut self, object: &Shape, target: &Shape) {
        let sources = match target {
            Shape::Whole(_) => vec![self.whole(object)],
            Shape::Spread(_) => object.operands().to_vec(),
        };
        self.hold(&sources);
        let mut moves: Vec<_> = registers(target.operands()).zip(sources).collect();
        loop {
            moves.retain(|&(result, source)| source != Operand::Register(result));
            if let Some(at) = moves.iter().position(|&(result, _)| !self.is_held(result)) {
                let (result, source) = moves.remove(at);
                self.release(&[source]);
                self.op(Op::Move { result, x: self.last(source) });
                self.hold(&[Operand::Register(result)]);
            } else if let Some((a, Operand::Register(b))) = moves.pop() {
                // Each register that is left to write is still to be read, so they form rings.
                self.op(Op::Swap { a, b });
                let readers =
                    moves.iter_mut().filter(|(_, source)| *source == Operand::Register(a));
                readers.for_each(|(_, source)| *source = Operand::Register(b));
            } else {
                return self.release(target.operands());
            }
        }
    }

    /// Moves `argument` to where a call's frame will start, and gives that register and its shape.
    /// The frame of the caller is left with nothing but what it needs.
    pub fn pass(&mut self, argument: &Shape) -> (Register, Shape) {
        let base = self.in_frame(self.top());
        let passed = self.shape_in(base.., argument.width());
        self.assign(argument, &passed);
        for register in self.gaps.clone() {
            if !argument.operands().contains(&Operand::Register(register)) {
                self.op(Op::Clear { register });
            }
        }
        (base, passed)
    }
}

/// The registers among `operands`.
pub fn registers(operands: &[Operand]) -> impl Iterator<Item = Register> {
    operands.iter().filter_map(|operand| match *operand {
        Operand::Register(register) | Operand::Last(register) => Some(register),
        Operand::Constant(_) => None,
    })
}
