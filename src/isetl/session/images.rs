//! The images of the extensions: an operation applied to every choice from its bracketed sets.

use super::Session;
use crate::isetl::code::Spread;
use crate::isetl::ops;
use crate::isetl::value::{Outcome, Set, Tuple, Value};
use crate::limits;

impl Session<'_> {
    pub(super) fn image(&mut self, spread: &Spread) -> Outcome {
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
