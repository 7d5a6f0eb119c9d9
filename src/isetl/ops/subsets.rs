//! The subsets of a set, one at a time, so that a loop over `pow` or `npow` holds only one.

use crate::isetl::value::{Outcome, Set, Value};
use crate::limits;

/// Smaller subsets come first.
pub struct Subsets {
    whole: Set,
    /// The positions in the next subset, rising.
    chosen: Option<Vec<usize>>,
    largest: usize,
}

impl Subsets {
    pub fn all(whole: &Set) -> Self {
        Self { whole: whole.clone(), chosen: Some(Vec::new()), largest: whole.len() }
    }

    pub fn of_size(whole: &Set, size: usize) -> Self {
        let chosen = (size <= whole.len()).then(|| (0..size).collect());
        Self { whole: whole.clone(), chosen, largest: size }
    }

    pub fn next(&mut self) -> Outcome<Option<Value>> {
        let Some(chosen) = &mut self.chosen else { return Ok(None) };
        let items = self.whole.items();
        let subset = Set::from_distinct(chosen.iter().map(|&position| items[position].clone()))?;
        let size = chosen.len();
        match (0..size).rfind(|&place| chosen[place] < items.len() - size + place) {
            Some(place) => {
                let from = chosen[place] + 1;
                chosen[place..]
                    .iter_mut()
                    .zip(from..)
                    .for_each(|(slot, position)| *slot = position);
            }
            None => self.chosen = (size < self.largest).then(|| (0..=size).collect()),
        }
        Ok(Some(Value::Set(subset)))
    }

    /// The number of subsets and the bytes that they would take, both roughly.
    fn estimate(&self) -> (f64, f64) {
        const OVERHEAD: f64 = 64.0;
        let Some(chosen) = &self.chosen else { return (0.0, 0.0) };
        let (n, k) = (self.whole.len(), chosen.len());
        let (count, mean_size) = if k == self.largest {
            let factors = (0..k.min(n - k)).map(|i| (n - i) as f64 / (i + 1) as f64);
            (factors.product::<f64>().round(), k as f64)
        } else {
            ((n as f64).exp2(), n as f64 / 2.0)
        };
        (count, count * (OVERHEAD + mean_size * size_of::<Value>() as f64))
    }

    /// Refuses at once what cannot fit.
    pub fn build(mut self) -> Outcome {
        let (count, bytes) = self.estimate();
        limits::reserve(bytes as usize)?;
        let mut all = Set::with_capacity(count as usize)?;
        while let Some(subset) = self.next()? {
            limits::poll()?;
            all.push_distinct(subset)?;
        }
        Ok(Value::Set(all))
    }
}
