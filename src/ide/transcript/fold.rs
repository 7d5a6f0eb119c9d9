//! Keeps a flood of output from filling memory.
//!
//! The middle of the longest stretches of output gives way to one line that says how much is gone.
//! Input is never touched, and neither are short answers while a longer stretch remains.

use std::cmp::Reverse;
use std::ops::Range;

use super::{Kind, Line, Transcript, weigh};
use crate::ide::edit::{Editor, Pos};

pub(super) const CAPACITY: usize = 32 << 20;
/// The weight that stays at each end of a stretch.
const MARGIN: usize = 2 << 10;
/// Each fold moves the lines below it, so one pass makes only so many.
const MOST_FOLDS: usize = 64;

/// How many of `lines` it takes to reach `weight`.
fn count_to<'a>(lines: impl Iterator<Item = &'a Line>, weight: usize) -> usize {
    let before = lines.scan(0, |sum, line| {
        *sum += line.weight();
        Some(*sum - line.weight())
    });
    before.take_while(|&sum| sum < weight).count()
}

impl Transcript {
    /// The middles of the stretches of output, heaviest first.
    fn foldable(&self) -> Vec<Range<usize>> {
        let (mut middles, mut start) = (Vec::new(), 0);
        for stretch in self.lines.split(Line::is_input) {
            // The head ends at an earlier mark, which the new one then takes in.
            let is_short =
                |line: &&Line| line.weight() < MARGIN && !matches!(line.kind, Kind::Fold(_));
            let head = count_to(stretch.iter().take_while(is_short), MARGIN);
            let tail = count_to(stretch.iter().rev(), MARGIN);
            if head + tail < stretch.len() {
                middles.push(start + head..start + stretch.len() - tail);
            }
            start += stretch.len() + 1;
        }
        middles.sort_by_cached_key(|middle| Reverse(weigh(&self.lines[middle.clone()])));
        middles
    }
}

impl Editor<Transcript> {
    pub(super) fn fold_if_full(&mut self) {
        let transcript = &self.text;
        if transcript.weight <= transcript.capacity {
            return;
        }
        let mut excess = transcript.weight - CAPACITY * 3 / 4;
        let mut folds = Vec::new();
        for middle in transcript.foldable().into_iter().take(MOST_FOLDS) {
            let lines = &transcript.lines[middle.clone()];
            let count = count_to(lines.iter(), excess);
            excess = excess.saturating_sub(weigh(&lines[..count]));
            folds.extend((count > 0).then_some(middle.start..middle.start + count));
        }
        folds.sort_by_key(|fold| Reverse(fold.start));
        for fold in folds {
            let hidden = self.text.lines[fold.clone()].iter().fold(0_u32, |sum, line| {
                sum.saturating_add(if let Kind::Fold(count) = line.kind { count } else { 1 })
            });
            let text = crate::text::fold_mark(hidden as usize);
            let mark = vec![self.text.new_line(&text, Kind::Fold(hidden)), Line::default()];
            self.impose(Pos::new(fold.start, 0), Pos::new(fold.end, 0), mark);
        }
        self.text.capacity = CAPACITY.max(self.text.weight + CAPACITY / 8);
    }
}
