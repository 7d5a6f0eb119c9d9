//! What a step leaves on the virtual screen. All three renderers start from these marks.

use super::step::{CAPITAL_HEIGHT, Pen, text_width};
use super::{Align, Colour, LAST_COLUMN, LAST_ROW, Point, Scale, Step};

/// How far off the screen, in pixels, an edge may be put without its outline showing.
const MARGIN: f64 = 8.0;

/// Edges in pixels, none further than the margin from the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame {
    pub top_left: Point,
    pub bottom_right: Point,
}

impl Frame {
    fn visible(a: Point, b: Point) -> Option<Self> {
        let top_left = Point { x: a.x.min(b.x).max(-MARGIN), y: a.y.min(b.y).max(-MARGIN) };
        let bottom_right = Point {
            x: a.x.max(b.x).min(LAST_COLUMN + MARGIN),
            y: a.y.max(b.y).min(LAST_ROW + MARGIN),
        };
        (top_left.x <= bottom_right.x && top_left.y <= bottom_right.y)
            .then_some(Self { top_left, bottom_right })
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Label<'a> {
    pub text: &'a str,
    /// The pen's pixel, on the baseline.
    pub at: Point,
    pub align: Align,
    pub size: f64,
    /// It goes on from where the last text ended.
    pub continues: bool,
}

impl Label<'_> {
    pub fn left(&self) -> f64 {
        self.at.x - text_width(self.text, self.size) * self.align.part_before()
    }

    pub fn right(&self) -> f64 {
        self.left() + text_width(self.text, self.size)
    }

    /// The top of a capital letter.
    pub fn top(&self) -> f64 {
        self.at.y - CAPITAL_HEIGHT * self.size
    }

    fn is_visible(&self) -> bool {
        self.right() > self.left().max(0.0)
            && self.left() <= LAST_COLUMN
            && self.at.y >= 0.0
            && self.top() <= LAST_ROW
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Shape<'a> {
    Line(Point, Point),
    Rectangle {
        frame: Frame,
        hollow: bool,
    },
    /// A small square, which a coarse screen should keep visible and centred.
    Marker {
        centre: Point,
        reach: f64,
        hollow: bool,
    },
    Label(Label<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Mark<'a> {
    pub shape: Shape<'a>,
    pub colour: Colour,
    pub thick: bool,
}

/// Moves the pen through a step, and gives what that leaves on the screen.
pub(super) fn trace<'a>(pen: &mut Pen, step: &'a Step, scale: &Scale) -> Option<Mark<'a>> {
    let shape = shape(pen, step, scale);
    pen.follow(step, scale);
    Some(Mark { shape: shape?, colour: pen.colour, thick: pen.width > 1 })
}

fn shape<'a>(pen: &Pen, step: &'a Step, scale: &Scale) -> Option<Shape<'a>> {
    match *step {
        Step::Draw(to) => scale.visible_part(pen.at, to).map(|(from, to)| Shape::Line(from, to)),
        Step::Rectangle { ref corners, hollow } => {
            let frame = Frame::visible(scale.pixel_of(corners[0]), scale.pixel_of(corners[1]))?;
            Some(Shape::Rectangle { frame, hollow })
        }
        Step::Marker(at, size) => {
            let (centre, reach, hollow) = (scale.pixel_of(at), f64::from(size).abs(), size > 0);
            let corner = |by: f64| Point { x: centre.x + by, y: centre.y + by };
            let frame = Frame::visible(corner(-reach), corner(reach))?;
            Some(if reach <= MARGIN {
                Shape::Marker { centre, reach, hollow }
            } else {
                Shape::Rectangle { frame, hollow }
            })
        }
        Step::Text(ref text, align) => {
            let (at, size) = (scale.pixel_of(pen.at), pen.drawn_text_size());
            let label = Label { text, at, align, size, continues: pen.after_text };
            label.is_visible().then_some(Shape::Label(label))
        }
        Step::Move(_)
        | Step::Width(_)
        | Step::TextSize(_)
        | Step::Colour(_)
        | Step::Inherit { .. } => None,
    }
}
