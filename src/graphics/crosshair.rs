//! How the crosshair of `get_coord` moves: slowly at first, and faster while one arrow repeats.

use super::{HEIGHT, WIDTH};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Crosshair {
    pixel: (i32, i32),
    /// The last arrow, and how many times in a row it was pressed.
    streak: Option<(Direction, i32)>,
}

impl Default for Crosshair {
    fn default() -> Self {
        Self { pixel: ((WIDTH - 1) / 2, (HEIGHT - 1) / 2), streak: None }
    }
}

impl Crosshair {
    /// From the top left corner of the virtual screen.
    pub fn pixel(&self) -> (i32, i32) {
        self.pixel
    }

    /// Puts it on a pixel, and makes the next arrow a first press.
    pub fn place(&mut self, (column, row): (i32, i32)) {
        *self =
            Self { pixel: (column.clamp(0, WIDTH - 1), row.clamp(0, HEIGHT - 1)), streak: None };
    }

    /// One press of an arrow. A step that would leave the screen is not taken.
    pub fn nudge(&mut self, direction: Direction) {
        let earlier = match self.streak {
            Some((last, presses)) if last == direction => presses,
            _ => 0,
        };
        let distance = 1.1_f64.powi(earlier).min(f64::from(WIDTH)) as i32;
        let (column, row) = self.pixel;
        let (column, row) = match direction {
            Direction::Left => (column - distance, row),
            Direction::Right => (column + distance, row),
            Direction::Up => (column, row - distance),
            Direction::Down => (column, row + distance),
        };
        if (0..WIDTH).contains(&column) && (0..HEIGHT).contains(&row) {
            self.pixel = (column, row);
        }
        self.streak = Some((direction, earlier.saturating_add(1)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeated_arrows_speed_up_and_a_turn_starts_again() {
        let mut crosshair = Crosshair::default();
        (0..13).for_each(|_| crosshair.nudge(Direction::Right));
        assert_eq!(crosshair.pixel(), (319 + 8 + 4 * 2 + 3, 239));
        crosshair.nudge(Direction::Up);
        assert_eq!(crosshair.pixel(), (338, 238));
    }

    #[test]
    fn a_step_off_the_screen_is_not_taken() {
        let mut crosshair = Crosshair::default();
        crosshair.place((9, 0));
        (0..10_000).for_each(|_| crosshair.nudge(Direction::Left));
        crosshair.nudge(Direction::Up);
        assert_eq!(crosshair.pixel(), (1, 0));
    }
}
