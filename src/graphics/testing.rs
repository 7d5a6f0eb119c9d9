//! Short ways to build pictures, and random ones, for the tests of this folder.

use proptest::prelude::*;

use super::{Align, Change, Colour, Picture, Point, Scale, Step};
pub use crate::engine::testing::fuzz::config;

pub fn picture_of(changes: impl IntoIterator<Item = Change>) -> Picture {
    let mut picture = Picture::default();
    changes.into_iter().for_each(|change| picture.apply(change));
    picture
}

pub fn go(x: f64, y: f64) -> Step {
    Step::Move(Point::new(x, y))
}

pub fn draw(x: f64, y: f64) -> Step {
    Step::Draw(Point::new(x, y))
}

pub fn text(text: &str) -> Step {
    Step::Text(text.into(), Align::Left)
}

pub fn filled(left: f64, right: f64, bottom: f64, top: f64) -> Step {
    let corners = Box::new([Point::new(left, top), Point::new(right, bottom)]);
    Step::Rectangle { corners, hollow: false }
}

fn any_number() -> impl Strategy<Value = f64> {
    prop_oneof![4 => -1.5..1.5, 1 => prop::num::f64::ANY]
}

pub fn any_point() -> impl Strategy<Value = Point> {
    (any_number(), any_number()).prop_map(|(x, y)| Point::new(x, y))
}

pub fn any_scale() -> impl Strategy<Value = Scale> {
    (any_point(), any_point()).prop_map(|(a, b)| {
        Scale::new(a.x.min(b.x), a.x.max(b.x), a.y.min(b.y), a.y.max(b.y)).unwrap_or_default()
    })
}

pub fn any_step() -> impl Strategy<Value = Step> {
    let align = prop::sample::select(&Align::ALL[..]);
    prop_oneof![
        any_point().prop_map(Step::Draw),
        any_point().prop_map(Step::Move),
        any::<u8>().prop_map(Step::Width),
        ("[a-c `\"<&\n\u{1b}é漢\u{301}]{0,8}", align)
            .prop_map(|(text, align)| Step::Text(text.into(), align)),
        any_point().prop_map(|point| Step::TextSize(point.x)),
        (any_point(), prop_oneof![-20..20, any::<i32>()])
            .prop_map(|(at, size)| Step::Marker(at, size)),
        (any_point(), any_point(), any::<bool>())
            .prop_map(|(a, b, hollow)| Step::Rectangle { corners: Box::new([a, b]), hollow }),
        prop::sample::select(&Colour::ALL[..]).prop_map(Step::Colour),
    ]
}

pub fn any_changes() -> impl Strategy<Value = Vec<Change>> {
    let rare = [Change::Open, Change::Close, Change::Clear, Change::Erase];
    let change = prop_oneof![
        16 => any_step().prop_map(Change::Step),
        1 => prop::sample::select(rare.to_vec()),
        1 => any_scale().prop_map(Change::Scale),
        2 => Just(Change::NewObject),
        2 => (0..4_usize).prop_map(Change::Hide),
        2 => (0..4_usize).prop_map(Change::Show),
        2 => any::<bool>().prop_map(Change::Erasable),
    ];
    prop::collection::vec(change, 0..40)
}
