//! What decided the latest quantifiers, kept for `!why` at the cost of a few stores each.

use super::registers::Registers;
use crate::isetl::code::{Location, Question};
use crate::isetl::value::Value;

/// One quantifier's part in an answer.
pub struct Reason<'a> {
    pub question: usize,
    /// Of its bound variables. `None` if it went through all its values.
    pub witness: Option<&'a [Value]>,
}

#[derive(Default)]
pub struct Why {
    /// The quantifiers that explain the latest witness, innermost first, and whether each had one.
    chain: Vec<(u32, bool)>,
    /// The values of their bound variables, in the same order.
    values: Vec<Value>,
    /// The quantifier that ended last, if it went through all its values.
    exhausted: Option<u32>,
    /// Whether a quantifier has ended since the present pass of an outer one began.
    ended_in_pass: bool,
    /// All of it is about an earlier input.
    stale: bool,
}

impl Why {
    pub fn start_input(&mut self) {
        self.stale = true;
    }

    #[inline(always)]
    pub(super) fn start_pass(&mut self) {
        self.ended_in_pass = false;
    }

    #[inline(always)]
    fn forget_chain(&mut self) {
        self.chain.clear();
        while let Some(value) = self.values.pop() {
            value.discard();
        }
    }

    /// Also clears the quantifier's registers.
    #[inline(never)]
    pub(super) fn end(
        &mut self,
        decided: bool,
        number: u32,
        questions: &[Question],
        mut regs: Registers,
    ) {
        let question = &questions[number as usize];
        self.record(decided, number, question, &regs);
        regs.release(question.registers.0, question.registers.1);
    }

    #[inline(always)]
    fn record(&mut self, decided: bool, number: u32, question: &Question, regs: &Registers) {
        let is_chained = std::mem::replace(&mut self.ended_in_pass, true) && question.chains;
        let exhausted = std::mem::replace(&mut self.exhausted, (!decided).then_some(number));
        if std::mem::take(&mut self.stale) || (decided && (!is_chained || exhausted.is_some())) {
            self.forget_chain();
        }
        if !decided {
            return;
        }
        self.chain.extend(exhausted.filter(|_| is_chained).map(|inner| (inner, false)));
        self.chain.push((number, true));
        for &(_, location) in &question.bound {
            if let Location::Register(register) | Location::Cell(register) = location {
                self.values.push(match regs.get(register) {
                    Value::Cell(cell) => cell.get(),
                    value => value.clone(),
                });
            }
        }
    }

    /// The quantifier that ended last, if it had no witness.
    pub fn exhausted(&self) -> Option<usize> {
        self.exhausted.map(|number| number as usize)
    }

    /// The latest quantifier with a witness, and then those inside it that explain that witness.
    pub fn reasons(&self, questions: &[Question]) -> Vec<Reason<'_>> {
        let mut values = self.values.as_slice();
        let reason = |&(number, decided): &(u32, bool)| {
            let question = number as usize;
            let count = questions[question].bound.len();
            Reason { question, witness: decided.then(|| values.split_off(..count)).flatten() }
        };
        let mut reasons: Vec<_> = self.chain.iter().map(reason).collect();
        reasons.reverse();
        reasons
    }
}
