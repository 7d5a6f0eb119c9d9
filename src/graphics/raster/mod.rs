//! A picture as a grid of character cells, drawn a little at a time.
//!
//! The raster remembers how far it has come, so a growing picture costs only its new steps. The
//! erasable object has a layer of its own, which inverts the other when cells are made: an
//! animation never redraws what lies beneath it. A cell is taken to be twice as tall as it is wide.

mod cells;
mod dots;
mod labels;
#[cfg(test)]
mod tests;

pub use cells::{Cell, CellKind};

use self::dots::Dots;
use self::labels::Labels;
use super::mark::{Shape, trace};
use super::picture::Edition;
use super::step::Pen;
use super::{Colour, HEIGHT, LAST_COLUMN, LAST_ROW, Picture, Point, Scale, Step, WIDTH};

/// What following a step costs, against 1 for setting a dot.
const STEP_COST: usize = 16;

/// How far the steps of one object have been drawn.
#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    drawn: usize,
    pen: Pen,
}

#[derive(Debug)]
struct Layer {
    /// That of the picture which the layer shows a part of.
    edition: Option<Edition>,
    dots: Dots,
    labels: Labels,
}

impl Layer {
    fn new(columns: usize, rows: usize, kind: CellKind) -> Self {
        let dots = Dots::new(columns, rows, kind);
        Self { edition: None, labels: Labels::new(columns, rows), dots }
    }

    /// Blanks the layer, and says so, unless it already shows this edition.
    fn starts_over_for(&mut self, edition: Edition) -> bool {
        let stale = self.edition.replace(edition) != Some(edition);
        if stale {
            self.dots.clear();
            self.labels.clear();
        }
        stale
    }

    /// Draws further steps while the budget lasts. True if none is left.
    fn draw(
        &mut self,
        steps: &[Step],
        at: &mut Progress,
        scale: &Scale,
        budget: &mut usize,
    ) -> bool {
        while let Some(step) = steps.get(at.drawn) {
            if *budget == 0 {
                return false;
            }
            at.drawn += 1;
            let mut cost = STEP_COST;
            if let Step::Text(text, _) = step {
                cost += text.len() * STEP_COST;
            }
            if let Some(mark) = trace(&mut at.pen, step, scale) {
                match mark.shape {
                    Shape::Label(label) => {
                        let cell = self.dots.cell_of(middle_of_letters(label.at, label.top()));
                        self.labels.write(&label, cell, mark.colour);
                    }
                    _ => cost += self.dots.draw(&mark),
                }
            }
            *budget = budget.saturating_sub(cost);
        }
        true
    }
}

fn middle_of_letters(baseline: Point, top: f64) -> Point {
    Point { x: baseline.x, y: ((baseline.y + top) / 2.0).clamp(0.0, LAST_ROW) }
}

#[derive(Debug)]
pub struct Raster {
    kind: CellKind,
    columns: usize,
    rows: usize,
    ordinary: Layer,
    erasable: Layer,
    /// The place in the drawing order of the next object to start.
    next_place: usize,
    /// The object being drawn, by number.
    current: Option<(usize, Progress)>,
    /// The newest object, which may yet grow, if others were drawn after it.
    passed: Option<(usize, Progress)>,
    erasable_progress: Progress,
}

impl Raster {
    /// A budget for [`Self::advance`] that takes a few milliseconds at most.
    pub const FRAME_BUDGET: usize = 600_000;

    /// The columns and rows of the largest 4:3 grid that fits in this many cells.
    pub fn fit(columns: u16, rows: u16) -> (u16, u16) {
        let (columns, rows) = (u32::from(columns), u32::from(rows));
        let rows = rows.min((columns * 3 + 4) / 8).max(rows.min(1));
        (columns.min((rows * 8 + 1) / 3) as u16, rows as u16)
    }

    /// A blank raster of the size that [`Self::fit`] gives.
    pub fn new(columns: u16, rows: u16, kind: CellKind) -> Self {
        let (columns, rows) = Self::fit(columns, rows);
        let (columns, rows) = (usize::from(columns), usize::from(rows));
        Self {
            kind,
            columns,
            rows,
            ordinary: Layer::new(columns, rows, kind),
            erasable: Layer::new(columns, rows, kind),
            next_place: 0,
            current: None,
            passed: None,
            erasable_progress: Progress::default(),
        }
    }

    /// Catches up with the picture, setting about `budget` dots at most. True when it has caught up.
    pub fn advance(&mut self, picture: &Picture, mut budget: usize) -> bool {
        if self.ordinary.starts_over_for(picture.edition()) {
            (self.next_place, self.current, self.passed) = (0, None, None);
        }
        if self.erasable.starts_over_for(picture.erasable_edition()) {
            self.erasable_progress = Progress::default();
        }
        let progress = &mut self.erasable_progress;
        self.erasable.draw(picture.erasable(), progress, picture.scale(), &mut budget)
            && self.advance_objects(picture, &mut budget)
    }

    fn advance_objects(&mut self, picture: &Picture, budget: &mut usize) -> bool {
        loop {
            for (number, progress) in self.passed.iter_mut().chain(&mut self.current) {
                if !self.ordinary.draw(picture.object(*number), progress, picture.scale(), budget) {
                    return false;
                }
            }
            let Some(&next) = picture.order().get(self.next_place) else { return true };
            self.next_place += 1;
            let finished = self.current.replace((next, Progress::default()));
            if finished.is_some_and(|(number, _)| number == picture.newest_object()) {
                self.passed = finished;
            }
        }
    }

    /// The rows of cells, as far as they have been drawn.
    pub fn cells(&self) -> Vec<Vec<Cell>> {
        self.compose(None)
    }

    /// The same, with the picture's crosshair and its coordinates.
    pub fn cells_with_crosshair(&self, picture: &Picture) -> Vec<Vec<Cell>> {
        let pixel = picture.crosshair.pixel();
        let centre = Point { x: pixel.0.into(), y: pixel.1.into() };
        let mut overlay = Layer::new(self.columns, self.rows, self.kind);
        let reach = overlay.dots.crosshair(centre);
        let text = picture.scale().describe(pixel);
        overlay.labels.write_beside(&text, overlay.dots.cell_of(centre), reach, Colour::Plain);
        self.compose(Some(&overlay))
    }

    fn compose(&self, overlay: Option<&Layer>) -> Vec<Vec<Cell>> {
        let layers: Vec<_> = [&self.ordinary, &self.erasable].into_iter().chain(overlay).collect();
        let dot = |x, y| {
            layers.iter().fold(None, |under, layer| match (under, layer.dots.get(x, y)) {
                (Some(_), Some(_)) => None,
                (under, over) => under.or(over),
            })
        };
        let cell = |column, row| {
            let letter = layers.iter().rev().find_map(|layer| layer.labels.get(column, row));
            match letter {
                Some((symbol, colour)) => self.kind.letter(symbol, colour),
                None => self.kind.cell(column, row, dot),
            }
        };
        (0..self.rows)
            .map(|row| (0..self.columns).map(|column| cell(column, row)).collect())
            .collect()
    }

    /// The pixel of the virtual screen in the middle of a cell.
    pub fn pixel_at(&self, column: u16, row: u16) -> (i32, i32) {
        let middle = |cell: u16, cells: usize, pixels: i32, last: f64| {
            ((f64::from(cell) + 0.5) / cells.max(1) as f64 * f64::from(pixels)).min(last) as i32
        };
        (middle(column, self.columns, WIDTH, LAST_COLUMN), middle(row, self.rows, HEIGHT, LAST_ROW))
    }
}
