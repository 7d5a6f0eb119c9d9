//! Which lines have changed since the journal last heard, merged into few runs.

use crate::ide::edit::Splice;

/// The `now` lines that start at `first` stand where `before` lines stood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub first: usize,
    pub before: usize,
    pub now: usize,
}

/// The runs are apart and in order, and count lines as they are now.
#[derive(Debug, Default)]
pub struct Dirty(Vec<Run>);

impl Dirty {
    pub fn note(&mut self, splice: Splice) {
        let (first, past) = (splice.from.line, splice.to.line + 1);
        let shift = |line: usize| line + splice.end.line - splice.to.line;
        let low = self.0.partition_point(|run| run.first + run.now < first);
        let high = self.0.partition_point(|run| run.first <= past);
        let touched = &self.0[low..high];
        let first = touched.first().map_or(first, |run| run.first.min(first));
        let past = touched.last().map_or(past, |run| (run.first + run.now).max(past));
        let before = touched.iter().fold(past - first, |count, run| count + run.before - run.now);
        for run in &mut self.0[high..] {
            run.first = shift(run.first);
        }
        self.0.splice(low..high, [Run { first, before, now: shift(past) - first }]);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The runs, to be applied in this order.
    pub fn take(&mut self) -> Vec<Run> {
        std::mem::take(&mut self.0)
    }
}
