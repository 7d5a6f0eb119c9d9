//! Pictures for paper: dark ink on white, as SVG or PNG.
//!
//! Both formats draw the same figures, so they look alike. The erasable object is drawn in ordinary
//! ink, since word processors cannot invert what lies beneath it.

mod png;
mod svg;

use std::path::Path;

pub use svg::to_svg;

use super::graph_file::write_graph;
use super::mark::{Frame, Label, Mark, Shape, trace};
use super::step::Pen;
use super::{Colour, Picture, Point};
use crate::limits::{self, Stop};

/// The height in pixels of a font whose characters are 6 pixels wide.
const FONT_SIZE: f64 = 9.966;

/// Keeps each line quick to draw, and short enough for any reader of SVG.
const MOST_POINTS_IN_A_LINE: usize = 500;

/// What a file of this name should hold: SVG or PNG by its extension, or else the graph format.
pub fn file_contents(picture: &Picture, name: &Path) -> Result<Vec<u8>, Stop> {
    match name.extension().map(|extension| extension.to_ascii_lowercase()) {
        Some(extension) if extension == "svg" => to_svg(picture).map(String::into_bytes),
        Some(extension) if extension == "png" => png::to_png(picture),
        _ => write_graph(picture).map(String::into_bytes),
    }
}

/// In pixels, where whole numbers are the centres of pixels.
enum Figure<'a> {
    /// Two points or more, with round ends and joints.
    Line {
        points: &'a [Point],
        width: f64,
    },
    Outline {
        frame: Frame,
        width: f64,
    },
    Area(Frame),
    Label(Label<'a>),
}

/// Hands `paint` the figures of the picture in order, with lines that meet joined into one.
fn for_each_figure(
    picture: &Picture,
    mut paint: impl FnMut(Figure, Colour) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut points: Vec<Point> = Vec::new();
    let mut style = (0.0, Colour::Plain);
    for steps in picture.layers() {
        let mut pen = Pen::default();
        for step in steps {
            limits::poll()?;
            let Some(Mark { shape, colour, thick }) = trace(&mut pen, step, picture.scale()) else {
                continue;
            };
            let width = if thick { 3.0 } else { 1.0 };
            let joins = matches!(shape, Shape::Line(from, _) if points.last() == Some(&from))
                && style == (width, colour)
                && points.len() < MOST_POINTS_IN_A_LINE;
            if !joins && !points.is_empty() {
                paint(Figure::Line { points: &points, width: style.0 }, style.1)?;
                points.clear();
            }
            style = (width, colour);
            match shape {
                Shape::Line(_, to) if joins => points.push(to),
                Shape::Line(from, to) => points.extend([from, to]),
                Shape::Rectangle { frame, hollow } => paint(boxed(frame, hollow, width), colour)?,
                Shape::Marker { centre, reach, hollow } => {
                    let frame = grown(Frame { top_left: centre, bottom_right: centre }, reach);
                    paint(boxed(frame, hollow, width), colour)?;
                }
                Shape::Label(label) => paint(Figure::Label(label), colour)?,
            }
        }
    }
    if points.is_empty() {
        return Ok(());
    }
    paint(Figure::Line { points: &points, width: style.0 }, style.1)
}

fn boxed(frame: Frame, hollow: bool, width: f64) -> Figure<'static> {
    let Frame { top_left, bottom_right } = frame;
    match hollow {
        true if (bottom_right.x - top_left.x).min(bottom_right.y - top_left.y) > width => {
            Figure::Outline { frame, width }
        }
        true => Figure::Area(grown(frame, width / 2.0)),
        false => Figure::Area(grown(frame, 0.5)),
    }
}

fn grown(Frame { top_left, bottom_right }: Frame, by: f64) -> Frame {
    Frame {
        top_left: Point { x: top_left.x - by, y: top_left.y - by },
        bottom_right: Point { x: bottom_right.x + by, y: bottom_right.y + by },
    }
}
