//! Draws a directed graph: its nodes on a ring, clockwise from the top, with their names outside.
//!
//! Arrowheads stand part way along their lines, where they do not crowd around a node.

use std::f64::consts::TAU;

use super::step::{CAPITAL_HEIGHT, CHARACTER_WIDTH, text_columns};
use super::{Align, Colour, LAST_COLUMN, LAST_ROW, Point, Step};

const TEXT_SIZE: f64 = 1.5;
const LOOP_RADIUS: f64 = 17.0;
/// From a node to its name: clear of a loop.
const NAME_DISTANCE: f64 = 2.0 * LOOP_RADIUS + 16.0;
const RING_HEIGHT: f64 = 165.0;

/// The steps of the drawing, for [`super::Scale::PIXELS`]. An arrow is a pair of indices of names.
pub fn digraph(names: &[String], arrows: &[(usize, usize)]) -> Vec<Step> {
    let longest = names.iter().map(|name| text_columns(name)).max().unwrap_or(0);
    let room = LAST_COLUMN / 2.0 - NAME_DISTANCE - longest as f64 * CHARACTER_WIDTH * TEXT_SIZE;
    let ring_width = (room - 8.0).clamp(100.0, 220.0);
    let bearing = |node: usize| TAU / 4.0 - TAU * node as f64 / names.len() as f64;
    let place = |node: usize| {
        let (sin, cos) = bearing(node).sin_cos();
        Point { x: LAST_COLUMN / 2.0 + ring_width * cos, y: LAST_ROW / 2.0 + RING_HEIGHT * sin }
    };

    let mut steps = vec![Step::Width(1), Step::TextSize(TEXT_SIZE), Step::Colour(Colour::Blue)];
    for &(from, to) in arrows {
        if from == to {
            draw_loop(&mut steps, place(from), bearing(from));
        } else {
            draw_arrow(&mut steps, place(from), place(to));
        }
    }
    steps.push(Step::Colour(Colour::Red));
    steps.extend((0..names.len()).map(|node| Step::Marker(place(node), -4)));
    steps.push(Step::Colour(Colour::Plain));
    for (node, name) in names.iter().enumerate() {
        let align = match bearing(node).cos() {
            0.1.. => Align::Left,
            ..-0.1 => Align::Right,
            _ => Align::Centre,
        };
        let at = away(place(node), bearing(node), NAME_DISTANCE);
        let baseline = Point { y: at.y - CAPITAL_HEIGHT / 2.0 * TEXT_SIZE, ..at };
        steps.extend([Step::Move(baseline), Step::Text(name.as_str().into(), align)]);
    }
    steps
}

fn away(from: Point, bearing: f64, distance: f64) -> Point {
    Point { x: from.x + distance * bearing.cos(), y: from.y + distance * bearing.sin() }
}

fn draw_arrow(steps: &mut Vec<Step>, from: Point, to: Point) {
    let (bearing, length) =
        ((to.y - from.y).atan2(to.x - from.x), (to.y - from.y).hypot(to.x - from.x));
    steps.extend([Step::Move(from), Step::Draw(to)]);
    draw_head(steps, away(from, bearing, 0.78 * length), bearing, (length / 5.0).min(22.0));
}

fn draw_loop(steps: &mut Vec<Step>, node: Point, outwards: f64) {
    const SIDES: u32 = 24;
    let centre = away(node, outwards, LOOP_RADIUS);
    let on_loop = |turns: f64| away(centre, outwards + TAU * (0.5 + turns), LOOP_RADIUS);
    steps.push(Step::Move(node));
    steps.extend((1..=SIDES).map(|side| Step::Draw(on_loop(f64::from(side) / f64::from(SIDES)))));
    draw_head(steps, on_loop(0.8), outwards + TAU * 0.51, 9.0);
}

fn draw_head(steps: &mut Vec<Step>, tip: Point, bearing: f64, size: f64) {
    let barb = |turn: f64| away(tip, bearing + turn, -size);
    steps.extend([Step::Move(barb(0.5)), Step::Draw(tip), Step::Draw(barb(-0.5))]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arrowhead_points_from_the_first_node_to_the_second() {
        let steps = digraph(&["top".into(), "bottom".into()], &[(0, 1)]);
        let heights = steps.iter().filter_map(|step| match step {
            Step::Move(to) | Step::Draw(to) => Some(to.y),
            _ => None,
        });
        let [from, to, barb, tip, other_barb, ..] = heights.collect::<Vec<_>>()[..] else {
            panic!("too few steps: {steps:?}");
        };
        assert!(from > barb && barb > tip && other_barb > tip && tip > to);
    }
}
