//! The picture as data, and everything that is made from it. Nothing here sees a terminal.
//!
//! A [`Picture`] is a list of steps in the user's coordinates, and changes only through
//! [`Change`]s, so a language and a screen can each keep a copy. Replaying the steps gives marks on
//! a virtual screen of 640 by 480 pixels. The [`Raster`] turns those into character cells, and
//! `export` into SVG and PNG.

mod colour;
mod crosshair;
mod digraph;
mod export;
mod graph_file;
mod mark;
mod picture;
mod raster;
mod scale;
mod step;

pub use colour::Colour;
pub use crosshair::{Crosshair, Direction};
pub use digraph::digraph;
pub use export::{file_contents, to_svg};
pub use graph_file::read_graph;
pub use picture::{Change, Picture};
pub use raster::{Cell, CellKind, Raster};
pub use scale::{Point, Scale};
pub use step::{Align, Step};

/// The virtual screen, in pixels.
const WIDTH: i32 = 640;
const HEIGHT: i32 = 480;
const LAST_COLUMN: f64 = (WIDTH - 1) as f64;
const LAST_ROW: f64 = (HEIGHT - 1) as f64;

#[cfg(test)]
mod testing;
