//! The properties of a relation on the numbers from 0, each with the first witness against it.

use crate::limits::{self, Stop};

pub struct Relation {
    /// For each element, those that it is related to, in rising order.
    images: Vec<Vec<usize>>,
}

impl Relation {
    pub fn new(size: usize, pairs: impl Iterator<Item = (usize, usize)>) -> Self {
        let mut images = vec![Vec::new(); size];
        pairs.for_each(|(a, b)| images[a].push(b));
        for row in &mut images {
            row.sort_unstable();
            row.dedup();
        }
        Self { images }
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.images.iter().enumerate().flat_map(|(a, row)| row.iter().map(move |&b| (a, b)))
    }

    fn holds(&self, a: usize, b: usize) -> bool {
        self.images[a].binary_search(&b).is_ok()
    }

    pub fn not_related_to_itself(&self) -> Option<usize> {
        (0..self.images.len()).find(|&a| !self.holds(a, a))
    }

    pub fn one_way_pair(&self) -> Option<(usize, usize)> {
        self.pairs().find(|&(a, b)| !self.holds(b, a))
    }

    pub fn two_way_pair(&self) -> Option<(usize, usize)> {
        self.pairs().find(|&(a, b)| a != b && self.holds(b, a))
    }

    /// Two steps, from the first to the second to the third, that have no short cut.
    pub fn missing_short_cut(&self) -> Result<Option<[usize; 3]>, Stop> {
        for (a, b) in self.pairs() {
            limits::poll()?;
            if let Some(&c) = self.images[b].iter().find(|&&c| !self.holds(a, c)) {
                return Ok(Some([a, b, c]));
            }
        }
        Ok(None)
    }

    /// An element and two of its images.
    pub fn fork(&self) -> Option<[usize; 3]> {
        self.images.iter().enumerate().find_map(|(a, row)| Some([a, *row.first()?, *row.get(1)?]))
    }

    pub fn without_image(&self) -> Option<usize> {
        self.images.iter().position(Vec::is_empty)
    }
}
