//! The picture: objects made of steps, a scale and a pen.
//!
//! Each object opens with the state of the pen, so it replays alike wherever it stands in the
//! order. Between two redraws a picture only grows, which lets a raster draw just what is new.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::step::Pen;
use super::{Colour, Crosshair, Point, Scale, Step};

/// One change to a picture.
#[derive(Clone, Debug, PartialEq)]
pub enum Change {
    /// `graphics(true)`: a blank picture at the first scale.
    Open,
    /// `graphics(false)`: forgets all objects. A screen puts the picture away.
    Close,
    Clear,
    Scale(Scale),
    Step(Step),
    NewObject,
    Hide(usize),
    Show(usize),
    /// Whether steps go to the erasable object.
    Erasable(bool),
    /// Empties the erasable object.
    Erase,
}

impl Change {
    /// Whether a screen should bring up the picture for it.
    pub fn shows_picture(&self) -> bool {
        !matches!(
            self,
            Self::Close | Self::Step(Step::Width(_) | Step::TextSize(_) | Step::Colour(_))
        )
    }

    /// Whether all that was drawn is lost by it.
    pub fn wipes_picture(&self) -> bool {
        matches!(self, Self::Open | Self::Close | Self::Clear)
    }
}

/// Changes whenever what was drawn must be drawn afresh. No two pictures share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Edition(u64);

impl Edition {
    fn next() -> Self {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        Self(COUNT.fetch_add(1, Relaxed))
    }
}

#[derive(Clone, Debug)]
pub struct Picture {
    scale: Scale,
    pen: Pen,
    /// While steps go to the erasable object: the pen as the newest object left it.
    parked_pen: Option<Pen>,
    /// By number; never empty.
    objects: Vec<Vec<Step>>,
    /// The numbers of the visible objects, in drawing order.
    order: Vec<usize>,
    erasable: Vec<Step>,
    edition: Edition,
    erasable_edition: Edition,
    pub crosshair: Crosshair,
}

impl Default for Picture {
    fn default() -> Self {
        Self::blank(Scale::default(), Pen::default(), Crosshair::default())
    }
}

impl Picture {
    fn blank(scale: Scale, pen: Pen, crosshair: Crosshair) -> Self {
        let pen = Pen { at: Point::default(), after_text: false, ..pen };
        let mut picture = Self {
            scale,
            pen,
            parked_pen: None,
            objects: Vec::new(),
            order: Vec::new(),
            erasable: vec![Step::Width(pen.width)],
            edition: Edition::next(),
            erasable_edition: Edition::next(),
            crosshair,
        };
        picture.start_object();
        picture
    }

    pub fn apply(&mut self, change: Change) {
        let plain_pen = Pen { colour: Colour::Plain, ..self.pen };
        match change {
            Change::Open => *self = Self::blank(Scale::default(), plain_pen, Crosshair::default()),
            Change::Close => *self = Self::blank(self.scale, plain_pen, self.crosshair),
            Change::Clear => *self = Self::blank(self.scale, self.pen, self.crosshair),
            Change::Scale(scale) if scale == self.scale => {}
            Change::Scale(scale) => {
                self.scale = scale;
                self.edition = Edition::next();
                self.erasable_edition = Edition::next();
            }
            Change::Step(step) => self.record(step),
            Change::NewObject => self.start_object(),
            Change::Hide(number) => {
                if let Some(place) = self.place_of(number).filter(|_| number != 0) {
                    self.order.remove(place);
                    self.edition = Edition::next();
                }
            }
            Change::Show(number) => {
                if number < self.objects.len() && self.place_of(number).is_none() {
                    self.order.push(number);
                }
            }
            Change::Erasable(true) => self.enter_erasable(),
            Change::Erasable(false) => self.leave_erasable(),
            Change::Erase => {
                self.leave_erasable();
                self.erasable = vec![Step::Width(self.pen.width)];
                self.erasable_edition = Edition::next();
            }
        }
    }

    fn record(&mut self, step: Step) {
        self.pen.follow(&step, &self.scale);
        let newest = self.newest_object();
        match self.parked_pen {
            Some(_) => self.erasable.push(step),
            None => self.objects[newest].push(step),
        }
    }

    fn start_object(&mut self) {
        let Pen { at, width, text_size, colour, .. } = self.pen;
        let mut steps =
            vec![Step::Width(width), Step::TextSize(text_size), Step::Width(width), Step::Move(at)];
        if colour != Colour::Plain {
            steps.push(Step::Colour(colour));
        }
        self.order.push(self.objects.len());
        self.objects.push(steps);
        self.parked_pen = self.parked_pen.and(Some(self.pen));
    }

    fn enter_erasable(&mut self) {
        let Pen { at, width, text_size, colour, .. } = self.pen;
        self.parked_pen.get_or_insert(self.pen);
        let opening = [Step::Width(width), Step::TextSize(text_size), Step::Move(at)];
        self.erasable.extend(opening.into_iter().chain([Step::Colour(colour)]));
    }

    /// The pen goes back to where the newest object left it, and keeps its style.
    fn leave_erasable(&mut self) {
        let Some(parked) = self.parked_pen.take() else { return };
        let Pen { width, text_size, colour, .. } = std::mem::replace(&mut self.pen, parked);
        if (width, text_size) != (parked.width, parked.text_size) {
            self.record(Step::Inherit { width, text_size });
        }
        if colour != parked.colour {
            self.record(Step::Colour(colour));
        }
    }

    fn place_of(&self, number: usize) -> Option<usize> {
        self.order.iter().rposition(|&visible| visible == number)
    }

    pub fn scale(&self) -> &Scale {
        &self.scale
    }

    pub fn pen(&self) -> &Pen {
        &self.pen
    }

    pub fn newest_object(&self) -> usize {
        self.objects.len() - 1
    }

    /// Whether no visible object holds a step that draws.
    pub fn is_blank(&self) -> bool {
        !self.layers().flatten().any(|step| {
            matches!(
                step,
                Step::Draw(_) | Step::Text(..) | Step::Marker(..) | Step::Rectangle { .. }
            )
        })
    }

    /// The bytes that recording one more step may ask for.
    pub fn next_growth(&self) -> usize {
        let steps = match self.parked_pen {
            Some(_) => &self.erasable,
            None => &self.objects[self.newest_object()],
        };
        if steps.len() == steps.capacity() { size_of_val(steps.as_slice()) } else { 0 }
    }

    /// The steps of each visible object in drawing order, the erasable one last.
    pub(super) fn layers(&self) -> impl Iterator<Item = &[Step]> {
        self.order.iter().map(|&number| self.object(number)).chain([self.erasable()])
    }

    pub(super) fn order(&self) -> &[usize] {
        &self.order
    }

    pub(super) fn object(&self, number: usize) -> &[Step] {
        self.objects.get(number).map_or(&[], Vec::as_slice)
    }

    pub(super) fn erasable(&self) -> &[Step] {
        &self.erasable
    }

    pub(super) fn edition(&self) -> Edition {
        self.edition
    }

    pub(super) fn erasable_edition(&self) -> Edition {
        self.erasable_edition
    }
}
