//! From the user's coordinates to pixels and back, and clipping.
//!
//! Any finite coordinates are safe here: lines are clipped before they are scaled, and differences
//! are taken between halves, which cannot overflow.

use super::{LAST_COLUMN, LAST_ROW};

/// A place in the user's coordinates, or on the virtual screen. Always finite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    /// An infinity becomes the furthest finite number.
    pub fn new(x: f64, y: f64) -> Self {
        Self { x: finite(x), y: finite(y) }
    }

    fn transposed(self) -> Self {
        Self { x: self.y, y: self.x }
    }
}

pub(super) fn finite(number: f64) -> f64 {
    if number.is_nan() { 0.0 } else { number.clamp(f64::MIN, f64::MAX) }
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Span {
    min: f64,
    max: f64,
}

impl Span {
    fn new(min: f64, max: f64) -> Option<Self> {
        let span = Self { min, max };
        (min.is_finite() && max.is_finite() && span.half() > 0.0).then_some(span)
    }

    fn half(self) -> f64 {
        self.max / 2.0 - self.min / 2.0
    }

    /// 0 at `min` and 1 at `max`. Far beyond any screen it stops growing.
    fn fraction(self, value: f64) -> f64 {
        ((value / 2.0 - self.min / 2.0) / self.half()).clamp(-1e12, 1e12)
    }

    /// A little wider, so that a thick line just off the screen still shows its edge.
    fn with_margin(self) -> Self {
        let margin = self.half() / 64.0;
        Self { min: finite(self.min - margin), max: finite(self.max + margin) }
    }

    /// The part of the line whose x lies in this span.
    fn clip(self, a: Point, b: Point) -> Option<(Point, Point)> {
        if a.x.max(b.x) < self.min || a.x.min(b.x) > self.max {
            return None;
        }
        let cut = |end: Point| {
            let x = end.x.clamp(self.min, self.max);
            if x == end.x { end } else { Point { x, y: height_at(a, b, x) } }
        };
        Some((cut(a), cut(b)))
    }
}

/// The y of the line at `x`, measured from the nearest known point so as to lose fewest digits.
fn height_at(a: Point, b: Point, x: f64) -> f64 {
    let middle = Point { x: a.x / 2.0 + b.x / 2.0, y: a.y / 2.0 + b.y / 2.0 };
    let half_way_from = |known: Point| x / 2.0 - known.x / 2.0;
    let base = [b, middle].into_iter().fold(a, |best, known| {
        if half_way_from(known).abs() < half_way_from(best).abs() { known } else { best }
    });
    let part = half_way_from(base) / (b.x / 2.0 - a.x / 2.0);
    finite(base.y + part * (b.y / 2.0 - a.y / 2.0) * 2.0).clamp(a.y.min(b.y), a.y.max(b.y))
}

/// The part of the plane that fills the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    x: Span,
    y: Span,
}

impl Default for Scale {
    fn default() -> Self {
        let unit = Span { min: -1.0, max: 1.0 };
        Self { x: unit, y: unit }
    }
}

impl Scale {
    /// One unit to a pixel, with y upwards.
    pub const PIXELS: Self =
        Self { x: Span { min: 0.0, max: LAST_COLUMN }, y: Span { min: 0.0, max: LAST_ROW } };

    /// `None` unless all are finite and each minimum is below its maximum.
    pub fn new(min_x: f64, max_x: f64, min_y: f64, max_y: f64) -> Option<Self> {
        Some(Self { x: Span::new(min_x, max_x)?, y: Span::new(min_y, max_y)? })
    }

    /// The width and height of a pixel.
    pub fn resolution(&self) -> (f64, f64) {
        (self.x.half() / LAST_COLUMN * 2.0, self.y.half() / LAST_ROW * 2.0)
    }

    /// Where a pixel is, counted from the top left corner.
    pub fn point_at(&self, (column, row): (i32, i32)) -> Point {
        self.part_way(f64::from(column) / LAST_COLUMN, f64::from(row) / LAST_ROW)
    }

    /// The point these fractions of the screen to the right of and below the top left corner.
    pub fn part_way(&self, across: f64, down: f64) -> Point {
        Point::new(
            (self.x.min / 2.0 + self.x.half() * across) * 2.0,
            (self.y.max / 2.0 - self.y.half() * down) * 2.0,
        )
    }

    /// The coordinates of a pixel, with enough decimals to tell it from those around it.
    pub(super) fn describe(&self, pixel: (i32, i32)) -> String {
        let number = |value: f64, span: Span| {
            let decimals = ((-(span.half() * 2.0).log10() - 1e-9).ceil() + 2.0).max(2.0) as usize;
            if decimals > 12 || value.abs() >= 1e12 {
                format!("{value:.4e}")
            } else {
                format!("{value:.decimals$}")
            }
        };
        let at = self.point_at(pixel);
        format!("{}, {}", number(at.x, self.x), number(at.y, self.y))
    }

    pub(super) fn pixel_of(&self, at: Point) -> Point {
        Point {
            x: self.x.fraction(at.x) * LAST_COLUMN,
            y: (1.0 - self.y.fraction(at.y)) * LAST_ROW,
        }
    }

    /// The ends, in pixels, of the part of a line that is on the screen or very near it.
    pub(super) fn visible_part(&self, from: Point, to: Point) -> Option<(Point, Point)> {
        let (from, to) = self.x.with_margin().clip(from, to)?;
        let (from, to) = self.y.with_margin().clip(from.transposed(), to.transposed())?;
        Some((self.pixel_of(from.transposed()), self.pixel_of(to.transposed())))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::graphics::testing::{any_point, any_scale, config};

    fn rounded_part(from: (f64, f64), to: (f64, f64)) -> Option<[f64; 4]> {
        let (from, to) = (Point::new(from.0, from.1), Point::new(to.0, to.1));
        let (from, to) = Scale::default().visible_part(from, to)?;
        Some([from.x, from.y, to.x, to.y].map(f64::round))
    }

    #[test]
    fn a_line_to_a_very_distant_point_keeps_its_direction() {
        for far in [200.0, 1e30, 1e300, f64::INFINITY] {
            assert_eq!(rounded_part((0.5, 0.5), (far, 0.5)), Some([479.0, 120.0, 644.0, 120.0]));
            assert_eq!(rounded_part((-far, -far), (far, far)), Some([-5.0, 483.0, 644.0, -4.0]));
        }
    }

    #[test]
    fn a_line_that_passes_a_corner_is_not_drawn() {
        assert_eq!(rounded_part((0.0, 3.0), (3.0, 0.0)), None);
    }

    #[test]
    fn an_improper_scale_is_refused() {
        for (min, max) in [(1.0, 1.0), (2.0, 1.0), (f64::NAN, 1.0), (0.0, f64::INFINITY)] {
            assert_eq!(Scale::new(min, max, 0.0, 1.0), None);
            assert_eq!(Scale::new(0.0, 1.0, min, max), None);
        }
    }

    #[test]
    fn a_narrow_span_is_described_with_more_decimals() {
        let scale = Scale::new(0.0, 20.0, 0.0, 0.01).unwrap();
        assert_eq!(scale.describe((319, 239)), "9.98, 0.0050");
    }

    proptest! {
        #![proptest_config(config(256))]

        #[test]
        fn a_clipped_line_ends_near_the_screen(
            scale in any_scale(), from in any_point(), to in any_point()
        ) {
            for end in scale.visible_part(from, to).into_iter().flat_map(|(a, b)| [a, b]) {
                prop_assert!((-30.0..670.0).contains(&end.x) && (-30.0..510.0).contains(&end.y));
            }
        }
    }
}
