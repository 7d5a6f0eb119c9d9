//! The steps that a picture records, and the pen that follows them.

use unicode_width::UnicodeWidthChar;

use super::{Colour, Point, Scale};

/// In pixels, for text of size 1.
pub(super) const CHARACTER_WIDTH: f64 = 6.0;
pub(super) const CAPITAL_HEIGHT: f64 = 7.0;

/// Which part of a text's baseline lies at the pen. The numbers are those of graph files.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left = 0,
    Centre = 1,
    Right = 2,
}

impl Align {
    pub const ALL: [Self; 3] = [Self::Left, Self::Centre, Self::Right];

    /// The part of the text that lies to the left of the pen.
    pub(super) fn part_before(self) -> f64 {
        f64::from(self as u8) / 2.0
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    Draw(Point),
    Move(Point),
    /// Of lines and outlines, in pixels.
    Width(u8),
    Text(Box<str>, Align),
    TextSize(f64),
    /// A square that reaches this many pixels from its centre; filled if negative.
    Marker(Point, i32),
    /// Two opposite corners. The pen ends on the second.
    Rectangle {
        corners: Box<[Point; 2]>,
        hollow: bool,
    },
    Colour(Colour),
    /// The width and text size that the erasable object left. Graph files have no line for it.
    Inherit {
        width: u8,
        text_size: f64,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub at: Point,
    pub width: u8,
    pub text_size: f64,
    pub colour: Colour,
    /// The pen stands where a text left it.
    pub(super) after_text: bool,
}

impl Default for Pen {
    fn default() -> Self {
        let at = Point::default();
        Self { at, width: 1, text_size: 1.0, colour: Colour::Plain, after_text: false }
    }
}

impl Pen {
    pub(super) fn follow(&mut self, step: &Step, scale: &Scale) {
        match *step {
            Step::Draw(to) | Step::Move(to) | Step::Marker(to, _) => self.go(to),
            Step::Rectangle { ref corners, .. } => self.go(corners[1]),
            Step::Width(width) => self.width = width,
            Step::TextSize(size) => self.text_size = size,
            Step::Colour(colour) => self.colour = colour,
            Step::Inherit { width, text_size } => (self.width, self.text_size) = (width, text_size),
            Step::Text(ref text, align) => {
                let pixels = text_width(text, self.drawn_text_size()) * (1.0 - align.part_before());
                self.at = Point::new(self.at.x + pixels * scale.resolution().0, self.at.y);
                self.after_text = true;
            }
        }
    }

    fn go(&mut self, to: Point) {
        self.at = to;
        self.after_text = false;
    }

    /// At the upper limit one letter is far larger than the screen.
    pub(super) fn drawn_text_size(&self) -> f64 {
        self.text_size.clamp(0.0, 1000.0)
    }
}

/// The characters that are drawn, each with the number of columns that it takes.
pub(super) fn glyphs(text: &str) -> impl Iterator<Item = (char, usize)> {
    let drawn = |c: &char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    text.chars().filter(drawn).map(|c| (c, c.width().unwrap_or(0)))
}

pub(super) fn text_columns(text: &str) -> usize {
    glyphs(text).map(|(_, columns)| columns).sum()
}

/// In pixels.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    text_columns(text) as f64 * CHARACTER_WIDTH * size
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_step_is_three_words() {
        assert_eq!(size_of::<super::Step>(), 24);
    }
}
