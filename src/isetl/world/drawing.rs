//! The session's picture, which the host mirrors, and the points that the user picks on it.

use super::World;
use crate::engine::{Inspect, Pick, Scope, View};
use crate::graphics::{Change, Picture};
use crate::isetl::input::Role;
use crate::isetl::value::{Failure, Fault, Outcome};
use crate::limits;

/// Enough for any script that pauses between pictures; few enough to end one that waits for a key.
const MOST_KEYS_MADE_UP: usize = 1000;

#[derive(Default)]
pub struct Drawing {
    picture: Picture,
    keys_made_up: usize,
}

impl World<'_> {
    pub fn picture(&self) -> &Picture {
        &self.drawing.picture
    }

    pub fn draw(&mut self, change: Change) -> Outcome<()> {
        limits::poll()?;
        if let Change::Step(_) = change {
            limits::reserve(self.picture().next_growth())?;
        }
        self.host.draw(&change);
        self.drawing.picture.apply(change);
        Ok(())
    }

    /// Without a screen the crosshair stays where it is, and the key comes from the input.
    pub fn pick_point(&mut self) -> Outcome<Pick> {
        match self.host.pick_point()? {
            Some(pick) => Ok(pick),
            None => {
                Ok(Pick { pixel: self.picture().crosshair.pixel(), key: Some(self.next_key()?) })
            }
        }
    }

    /// The keyboard's next character, so that a script in a file does not eat its own text.
    /// Once the keyboard has ended, Return stands in.
    fn next_key(&mut self) -> Outcome<char> {
        let sources = &mut self.input.sources;
        let typed = sources.iter().take_while(|source| source.role() == Role::Keyboard).count();
        let files = sources.split_off(typed);
        let key = self.next_character(&MidRun, |_| true);
        self.input.sources.extend(files);
        match key {
            Ok(Some('\n')) => return Ok('\r'),
            Ok(Some(key)) => return Ok(key),
            Ok(None) => {}
            Err(fault) if matches!(*fault.0, Failure::Quit) => self.input.keyboard = false,
            Err(fault) => return Err(fault),
        }
        self.drawing.keys_made_up += 1;
        if self.drawing.keys_made_up > MOST_KEYS_MADE_UP {
            return Err(Fault::message("get_coord: the input has ended"));
        }
        Ok('\r')
    }
}

/// A predefined func cannot see the variables, so a line editor has no names to complete.
struct MidRun;

impl Inspect for MidRun {
    fn scope(&self) -> Scope {
        Scope::default()
    }

    fn names(&self) -> Vec<String> {
        Vec::new()
    }

    fn signature(&self, _name: &str) -> Option<String> {
        None
    }

    fn view(&self, _name: &str) -> Option<View> {
        None
    }
}
