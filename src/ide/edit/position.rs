//! Places in a text, and how they move when the text changes.

/// A line, from 0, and a byte offset in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pos {
    pub line: usize,
    pub byte: usize,
}

impl Pos {
    pub fn new(line: usize, byte: usize) -> Self {
        Self { line, byte }
    }

    /// Where `text` ends if it is inserted here.
    pub fn after(self, text: &str) -> Self {
        match text.rfind('\n') {
            Some(last) => Self::new(self.line + text.matches('\n').count(), text.len() - last - 1),
            None => Self::new(self.line, self.byte + text.len()),
        }
    }
}

/// The shape of a change: what lay from `from` to `to` now lies from `from` to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Splice {
    pub from: Pos,
    pub to: Pos,
    pub end: Pos,
}

impl Splice {
    pub fn inverse(self) -> Self {
        Self { from: self.from, to: self.end, end: self.to }
    }

    /// Where a place goes that belongs to the text after it.
    pub fn push(self, place: Pos) -> Pos {
        if place < self.to {
            place.min(self.from)
        } else if place.line == self.to.line {
            Pos::new(self.end.line, self.end.byte + (place.byte - self.to.byte))
        } else {
            Pos::new(place.line - self.to.line + self.end.line, place.byte)
        }
    }

    /// Where a place goes that belongs to the text before it.
    pub fn hold(self, place: Pos) -> Pos {
        if place <= self.from { place } else { self.push(place) }
    }

    /// Where a mark on a line goes: down with its line, but not along it.
    pub fn carry(self, place: Pos) -> Pos {
        if self.end.line > self.from.line && self.end.byte == 0 && place.byte == 0 {
            self.push(place)
        } else {
            self.hold(place)
        }
    }
}
