//! The pen's colours: few and named, so that any terminal can tell them apart.

/// The numbers are those of graph files, and so must never change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Colour {
    /// The terminal's own foreground; black on paper.
    #[default]
    Plain = 0,
    Blue = 1,
    Red = 2,
    Green = 3,
    Orange = 4,
    Purple = 5,
    Cyan = 6,
    Grey = 7,
    /// A pale blue for areas. In cells its fills are stippled, so that lines over them still show.
    Shade = 8,
}

impl Colour {
    pub const ALL: [Self; 9] = [
        Self::Plain,
        Self::Blue,
        Self::Red,
        Self::Green,
        Self::Orange,
        Self::Purple,
        Self::Cyan,
        Self::Grey,
        Self::Shade,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Blue => "blue",
            Self::Red => "red",
            Self::Green => "green",
            Self::Orange => "orange",
            Self::Purple => "purple",
            Self::Cyan => "cyan",
            Self::Grey => "grey",
            Self::Shade => "shade",
        }
    }

    /// Red, green and blue, for a white background.
    pub(super) fn on_paper(self) -> [u8; 3] {
        match self {
            Self::Plain => [0x00, 0x00, 0x00],
            Self::Blue => [0x1a, 0x5f, 0xb4],
            Self::Red => [0xc8, 0x28, 0x28],
            Self::Green => [0x1e, 0x8a, 0x46],
            Self::Orange => [0xe0, 0x7b, 0x00],
            Self::Purple => [0x8a, 0x3f, 0xb0],
            Self::Cyan => [0x00, 0x94, 0xa6],
            Self::Grey => [0x90, 0x90, 0x90],
            Self::Shade => [0xcf, 0xe2, 0xf7],
        }
    }
}
