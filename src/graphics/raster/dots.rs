//! A bitmap of coloured dots, on which marks are drawn at the size of the terminal.

use super::CellKind;
use crate::graphics::mark::{Mark, Shape};
use crate::graphics::{Colour, HEIGHT, Point, WIDTH};

/// A column and a row of dots. It may lie a little outside the bitmap.
type Dot = (i32, i32);

#[derive(Debug)]
pub(super) struct Dots {
    kind: CellKind,
    width: usize,
    height: usize,
    colours: Vec<Option<Colour>>,
}

impl Dots {
    pub fn new(columns: usize, rows: usize, kind: CellKind) -> Self {
        let (across, down) = kind.dots();
        let (width, height) = (columns * across, rows * down);
        Self { kind, width, height, colours: vec![None; width * height] }
    }

    pub fn clear(&mut self) {
        self.colours.fill(None);
    }

    pub fn get(&self, x: usize, y: usize) -> Option<Colour> {
        self.colours[y * self.width + x]
    }

    fn set(&mut self, (x, y): Dot, colour: Colour) {
        if (x as usize) < self.width && (y as usize) < self.height {
            self.colours[y as usize * self.width + x as usize] = Some(colour);
        }
    }

    fn dot_of(&self, pixel: Point) -> Dot {
        let along = |at: f64, dots: usize, pixels: i32| {
            ((at + 0.49) * dots as f64 / f64::from(pixels)).floor() as i32
        };
        (along(pixel.x, self.width, WIDTH), along(pixel.y, self.height, HEIGHT))
    }

    /// The column and row of the cell that holds a pixel.
    pub fn cell_of(&self, pixel: Point) -> (i64, i64) {
        let ((x, y), (across, down)) = (self.dot_of(pixel), self.kind.dots());
        (i64::from(x).div_euclid(across as i64), i64::from(y).div_euclid(down as i64))
    }

    fn length_in_dots(&self, pixels: f64) -> i32 {
        (pixels * self.width as f64 / f64::from(WIDTH)).round() as i32
    }

    /// Draws a mark that is not a label, and gives the number of dots that it took.
    pub fn draw(&mut self, mark: &Mark) -> usize {
        // Coarser dots are wider than a thick line as they are.
        let thick = mark.thick && self.kind == CellKind::Braille;
        match mark.shape {
            Shape::Line(from, to) => {
                self.line(self.dot_of(from), self.dot_of(to), thick, mark.colour)
            }
            Shape::Rectangle { frame, hollow } => {
                let corners =
                    [frame.top_left, frame.bottom_right].map(|corner| self.dot_of(corner));
                self.rectangle(corners, hollow, thick, mark.colour)
            }
            Shape::Marker { centre, reach, hollow } => {
                let least = i32::from(reach >= 2.0 && self.kind == CellKind::Braille);
                let ((x, y), reach) = (self.dot_of(centre), self.length_in_dots(reach).max(least));
                let corners = [(x - reach, y - reach), (x + reach, y + reach)];
                self.rectangle(corners, hollow, false, mark.colour)
            }
            Shape::Label(_) => 0,
        }
    }

    fn line(&mut self, from: Dot, to: Dot, thick: bool, colour: Colour) -> usize {
        let (across, down) = (to.0 - from.0, to.1 - from.1);
        let length = across.abs().max(down.abs());
        let steep = down.abs() > across.abs();
        let per_dot = |distance: i32| f64::from(distance) / f64::from(length.max(1));
        let (step_x, step_y) = (per_dot(across), per_dot(down));
        for count in 0..=length {
            let x = from.0 + (step_x * f64::from(count)).round() as i32;
            let y = from.1 + (step_y * f64::from(count)).round() as i32;
            self.set((x, y), colour);
            if thick {
                self.set(if steep { (x + 1, y) } else { (x, y + 1) }, colour);
            }
        }
        length as usize + 1
    }

    fn rectangle(&mut self, corners: [Dot; 2], hollow: bool, thick: bool, colour: Colour) -> usize {
        let [(left, top), (right, bottom)] = corners;
        if hollow {
            let path = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)];
            return path.windows(2).map(|ends| self.line(ends[0], ends[1], thick, colour)).sum();
        }
        for y in top..=bottom {
            for x in left..=right {
                if colour != Colour::Shade || (y % 2 == 0 && (x + y) % 4 == 0) {
                    self.set((x, y), colour);
                }
            }
        }
        (right - left + 1) as usize * (bottom - top + 1) as usize
    }

    /// Draws a diamond with a cross in it, and gives the columns that it reaches to either side.
    pub fn crosshair(&mut self, centre: Point) -> i64 {
        let across = self.kind.dots().0 as i32;
        let ((x, y), reach) = (self.dot_of(centre), self.length_in_dots(10.0).max(2 * across));
        let tips = [(x - reach, y), (x, y - reach), (x + reach, y), (x, y + reach)];
        for (index, &tip) in tips.iter().enumerate() {
            self.line((x, y), tip, false, Colour::Red);
            // In a few coarse dots the diamond would fill the cross in.
            if reach >= 4 {
                self.line(tip, tips[(index + 1) % tips.len()], false, Colour::Red);
            }
        }
        i64::from((reach + across - 1) / across)
    }
}
