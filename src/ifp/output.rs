//! The two ways in which text leaves a session: as whole lines, or as a short excerpt.

use crate::engine::{Host, Pieces, Preview, Sink, Tone};
use crate::limits::Stop;

/// Writes whole lines. One that is cut short is still ended.
pub fn say(
    host: &mut dyn Host,
    tone: Tone,
    write: impl FnOnce(&mut Pieces) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut mid_line = false;
    let written = Pieces::of(write, |piece| {
        host.write(tone, piece);
        mid_line = !piece.ends_with('\n');
        Ok(())
    });
    if mid_line {
        host.write(tone, "\n");
    }
    written
}

/// About a line of the text.
pub fn excerpt(write: impl FnOnce(&mut Preview) -> Result<(), Stop>) -> String {
    Preview::of(80, write)
}

/// An excerpt of `words` with one blank between them.
pub fn excerpt_of_words<'a>(words: impl Iterator<Item = &'a str>) -> String {
    excerpt(|sink| words.flat_map(|word| [" ", word]).skip(1).try_for_each(|piece| sink.put(piece)))
}
