//! Where the text of a value goes as it is made.
//!
//! Values share their parts, so a small one can have an enormous text. That text is never held
//! whole: it is passed on in pieces, or cut short.

use crate::limits::{self, Stop};

/// Somewhere for text to go. It fails to stop the writer.
pub trait Sink {
    type Error: From<Stop>;

    fn put(&mut self, text: &str) -> Result<(), Self::Error>;

    /// If only the start of the text is wanted, how many more characters that may have.
    fn room(&self) -> Option<usize> {
        None
    }
}

/// Gathers text into pieces of a moderate size, and looks for Ctrl-C between them.
pub struct Pieces<'a, E = Stop> {
    pending: String,
    pass_on: &'a mut dyn FnMut(&str) -> Result<(), E>,
}

impl<E: From<Stop>> Pieces<'_, E> {
    const BYTES: usize = 8 << 10;

    /// Gives `pass_on` all that `write` puts, also if that ends in a failure.
    pub fn of(
        write: impl FnOnce(&mut Pieces<E>) -> Result<(), E>,
        mut pass_on: impl FnMut(&str) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut pieces = Pieces { pending: String::new(), pass_on: &mut pass_on };
        write(&mut pieces).and(pieces.flush())
    }

    fn flush(&mut self) -> Result<(), E> {
        let passed = if self.pending.is_empty() { Ok(()) } else { (self.pass_on)(&self.pending) };
        self.pending.clear();
        passed
    }
}

impl<E: From<Stop>> Sink for Pieces<'_, E> {
    type Error = E;

    fn put(&mut self, mut text: &str) -> Result<(), E> {
        while self.pending.len() + text.len() > Self::BYTES {
            let fitting = text.floor_char_boundary(Self::BYTES - self.pending.len());
            self.pending.push_str(&text[..fitting]);
            text = &text[fitting..];
            self.flush()?;
            limits::poll()?;
        }
        self.pending.push_str(text);
        Ok(())
    }
}

/// The start of a text, made in a time that does not depend on the rest.
pub struct Preview {
    text: String,
    room: usize,
}

impl Preview {
    /// The first `length` characters that `write` puts, and `...` if there are more.
    pub fn of(length: usize, write: impl FnOnce(&mut Self) -> Result<(), Stop>) -> String {
        let mut preview = Self { text: String::new(), room: length };
        let is_whole = write(&mut preview).is_ok();
        preview.text + if is_whole { "" } else { "..." }
    }
}

impl Sink for Preview {
    type Error = Stop;

    fn put(&mut self, text: &str) -> Result<(), Stop> {
        for character in text.chars() {
            self.room = self.room.checked_sub(1).ok_or(Stop::OutOfMemory)?;
            self.text.push(character);
        }
        Ok(())
    }

    fn room(&self) -> Option<usize> {
        Some(self.room)
    }
}

impl Sink for String {
    type Error = Stop;

    fn put(&mut self, text: &str) -> Result<(), Stop> {
        self.push_str(text);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_arrives_whole_in_bounded_pieces() {
        let (text, mut pieces) = ("añ€".repeat(10_000), Vec::new());
        let keep = |piece: &str| {
            pieces.push(piece.to_owned());
            Ok::<(), Stop>(())
        };
        assert_eq!(Pieces::of(|sink| sink.put(&text), keep), Ok(()));
        assert!(pieces.concat() == text);
        assert!(pieces.iter().all(|piece| piece.len() <= Pieces::<Stop>::BYTES));
    }

    #[test]
    fn a_preview_is_marked_only_if_it_is_cut() {
        let preview = |text| Preview::of(3, |sink| sink.put(text));
        assert_eq!(["año", "años"].map(preview), ["año", "año..."]);
    }
}
