//! The IDE's copy of the picture, the pane that shows it, and the crosshair of `get_coord`.

use ratatui::layout::{Position, Rect};

use super::modal::Modal;
use super::{App, Outcome};
use crate::engine::Pick;
use crate::engine::thread::Reply;
use crate::graphics::{Cell, CellKind, Change, Direction, Picture, Raster};
use crate::ide::html::Figure;
use crate::ide::key::{Code, Key};

/// How many steps the pictures that are kept for the HTML export may have. The oldest go first.
const GALLERY_STEPS: usize = 2_000_000;

/// A finished picture that has since been wiped.
struct Exhibit {
    figure: Figure,
    steps: usize,
}

#[derive(Default)]
pub struct Plot {
    pub picture: Picture,
    /// The pane is on the screen.
    pub open: bool,
    /// The user closed it.
    hidden: bool,
    /// The picture fills the screen until the next key.
    pub full: bool,
    /// With the room that it was made for.
    raster: Option<(Raster, (u16, u16))>,
    /// The raster has not caught up with the picture.
    pub behind: bool,
    /// The input that finished the picture. `None` while it is being drawn.
    finished_by: Option<u64>,
    /// The changes since the picture was last wiped.
    steps: usize,
    gallery: Vec<Exhibit>,
}

impl Plot {
    pub(super) fn apply(&mut self, change: Change) {
        self.steps += 1;
        if change.wipes_picture() {
            self.keep_for_export();
        }
        // A picture that the user hid during a run stays hidden until the next input draws.
        self.hidden &= self.finished_by.take().is_none();
        self.open =
            change != Change::Close && (self.open || !self.hidden && change.shows_picture());
        self.picture.apply(change);
    }

    /// The session has come to a prompt after the input of this number.
    pub(super) fn settle(&mut self, number: u64) {
        self.finished_by.get_or_insert(number);
    }

    fn keep_for_export(&mut self) {
        let steps = std::mem::take(&mut self.steps);
        if let Some(finished_by) =
            self.finished_by.filter(|_| steps <= GALLERY_STEPS && !self.picture.is_blank())
        {
            let figure = Figure { picture: self.picture.clone(), after: finished_by };
            self.gallery.push(Exhibit { figure, steps });
        }
        while self.gallery.iter().map(|exhibit| exhibit.steps).sum::<usize>() > GALLERY_STEPS {
            self.gallery.remove(0);
        }
    }

    pub(super) fn figures(&self) -> Vec<Figure> {
        let present = || Figure {
            picture: self.picture.clone(),
            after: self.finished_by.unwrap_or(u64::MAX),
        };
        let kept = self.gallery.iter().map(|exhibit| exhibit.figure.clone());
        kept.chain((!self.picture.is_blank()).then(present)).collect()
    }

    /// The picture in at most this room, as far as one frame's work gets it.
    pub fn cells(&mut self, room: (u16, u16), kind: CellKind, crosshair: bool) -> Vec<Vec<Cell>> {
        self.raster.take_if(|raster| raster.1 != room);
        let (raster, _) =
            self.raster.get_or_insert_with(|| (Raster::new(room.0, room.1, kind), room));
        self.behind = !raster.advance(&self.picture, Raster::FRAME_BUDGET);
        if crosshair { raster.cells_with_crosshair(&self.picture) } else { raster.cells() }
    }

    /// Moves the crosshair if the key is an arrow.
    pub(super) fn steer(&mut self, key: Key) -> bool {
        self.picture.crosshair.nudge(match key.code {
            Code::Left => Direction::Left,
            Code::Right => Direction::Right,
            Code::Up => Direction::Up,
            Code::Down => Direction::Down,
            _ => return false,
        });
        true
    }
}

impl App {
    pub(super) fn show_picture(&mut self) -> Outcome {
        self.plot.full = true;
        Ok(())
    }

    pub(super) fn toggle_pane(&mut self) -> Outcome {
        (self.plot.open, self.plot.hidden) = (!self.plot.open, self.plot.open);
        Ok(())
    }

    pub(super) fn press_at_crosshair(&mut self, key: Key) -> Outcome {
        self.modal = Some(Modal::Crosshair);
        if self.config.keymap.command(key) == Some("graphics") {
            return self.show_picture();
        }
        let character = match key.code {
            Code::Char(letter) if key.ctrl => char::from(letter as u8 & 0x1f),
            Code::Char(character) => character,
            Code::Return => '\r',
            Code::Tab => '\t',
            Code::Escape => '\x1b',
            Code::Backspace => '\x08',
            _ => '\0',
        };
        if !self.plot.steer(key) && character != '\0' {
            self.pick_point(self.plot.picture.crosshair.pixel(), Some(character));
        }
        Ok(())
    }

    pub(super) fn click_point(&mut self, grid: Rect, cell: Position) {
        if let Some((raster, _)) = &self.plot.raster {
            let pixel = raster.pixel_at(cell.x - grid.x, cell.y - grid.y);
            self.pick_point(pixel, None);
        }
    }

    fn pick_point(&mut self, pixel: (i32, i32), key: Option<char>) {
        self.plot.picture.crosshair.place(pixel);
        (self.modal, self.plot.full) = (None, false);
        self.sessions.reply(Reply::Point(Pick { pixel, key }));
    }
}
