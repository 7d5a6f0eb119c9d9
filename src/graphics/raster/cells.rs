//! The three ways to show a few dots as one character.

use crate::graphics::Colour;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    /// Two dots by four.
    Braille,
    /// One by two, for fonts without braille.
    HalfBlocks,
    /// One by two, for terminals without Unicode.
    Ascii,
}

/// A wide letter covers the cell after it, which is blank.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    /// Never a control character.
    pub symbol: char,
    pub colour: Colour,
}

impl CellKind {
    /// The dots across and down one cell.
    pub(super) fn dots(self) -> (usize, usize) {
        match self {
            Self::Braille => (2, 4),
            Self::HalfBlocks | Self::Ascii => (1, 2),
        }
    }

    pub(super) fn letter(self, symbol: char, colour: Colour) -> Cell {
        let symbol = if self == Self::Ascii && !symbol.is_ascii() { '?' } else { symbol };
        Cell { symbol, colour }
    }

    pub(super) fn cell(
        self,
        column: usize,
        row: usize,
        dot: impl Fn(usize, usize) -> Option<Colour>,
    ) -> Cell {
        const BRAILLE_BITS: [[u32; 4]; 2] = [[0x01, 0x02, 0x04, 0x40], [0x08, 0x10, 0x20, 0x80]];
        let (across, down) = self.dots();
        let mut bits = 0;
        let mut colours = None;
        for (x, column_bits) in BRAILLE_BITS.iter().enumerate().take(across) {
            for (y, bit) in column_bits.iter().enumerate().take(down) {
                if let Some(colour) = dot(column * across + x, row * down + y) {
                    bits |= bit;
                    colours = colours.into_iter().chain([colour]).max_by_key(prominence);
                }
            }
        }
        let symbol = match self {
            _ if bits == 0 => ' ',
            Self::Braille => char::from_u32(0x2800 + bits).unwrap_or(' '),
            Self::HalfBlocks => ['▀', '▄', '█'][bits as usize - 1],
            Self::Ascii => ['\'', '.', ':'][bits as usize - 1],
        };
        Cell { symbol, colour: colours.unwrap_or_default() }
    }
}

/// A cell has one colour, so a curve wins over the axes, and both over a grid or a shaded area.
fn prominence(colour: &Colour) -> u8 {
    match colour {
        Colour::Shade => 0,
        Colour::Grey => 1,
        Colour::Plain => 2,
        Colour::Blue => 3,
        _ => 4,
    }
}
