//! Decodes input that arrives in pieces, as on a pipe, into lines.
//!
//! A line is ready as soon as its end has arrived, so a program that converses through a pipe is
//! never kept waiting. The code page is therefore judged from what has been seen so far.

use super::code_page::Evidence;
use super::encoding::{END_MARK, Encoding, plain_line_ends};

#[derive(Debug, Default)]
pub struct LineStream {
    /// Bytes after the last line end.
    undecoded: Vec<u8>,
    /// Whole lines, of which the first `taken` bytes are used up.
    decoded: String,
    taken: usize,
    started: bool,
    announced: Option<Encoding>,
    evidence: Evidence,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    after_return: bool,
    ended: bool,
}

impl LineStream {
    pub fn feed(&mut self, bytes: &[u8]) {
        let known = self.undecoded.len();
        self.undecoded.extend_from_slice(bytes);
        let search_from = if self.started { known } else { 0 };
        if !self.started {
            if memchr::memchr2(b'\n', b'\r', bytes).is_none() {
                return;
            }
            self.start();
        }
        if let Some(end) = self.last_line_end(search_from) {
            self.decode(end);
        }
    }

    /// No more bytes will come: what is left is the last line.
    pub fn finish(&mut self) {
        if !self.started {
            self.start();
        }
        self.decode(self.undecoded.len());
        self.ended = true;
    }

    pub fn next_line(&mut self) -> Option<String> {
        let line = self.decoded[self.taken..].split_inclusive('\n').next()?;
        self.taken += line.len();
        Some(line.strip_suffix('\n').unwrap_or(line).to_owned())
    }

    /// Whether the lines that are ready are the last.
    pub fn has_ended(&self) -> bool {
        self.ended
    }

    /// The size of the line that is still arriving.
    pub fn unfinished_bytes(&self) -> usize {
        self.undecoded.len()
    }

    fn start(&mut self) {
        self.started = true;
        if let Some((encoding, mark_length)) = Encoding::announced(&self.undecoded) {
            self.announced = Some(encoding);
            self.undecoded.drain(..mark_length);
        }
    }

    fn last_line_end(&self, from: usize) -> Option<usize> {
        let Some(Encoding::Utf16 { big_endian }) = self.announced else {
            return memchr::memrchr2(b'\n', b'\r', &self.undecoded[from..]).map(|at| from + at + 1);
        };
        let low = usize::from(big_endian);
        let ends_line = |unit: &[u8]| matches!(unit[low], b'\n' | b'\r') && unit[1 - low] == 0;
        let from = from - from % 2;
        self.undecoded[from..].chunks_exact(2).rposition(ends_line).map(|at| from + 2 * at + 2)
    }

    fn decode(&mut self, length: usize) {
        if self.ended || length == 0 {
            return;
        }
        let bytes = &self.undecoded[..length];
        let encoding = self.announced.unwrap_or_else(|| {
            self.evidence.add(bytes);
            Encoding::suggested_by(&self.evidence)
        });
        let text = encoding.decode(bytes);
        self.undecoded.drain(..length);

        let mut fresh = text.strip_prefix('\n').filter(|_| self.after_return).unwrap_or(&text);
        self.after_return = text.ends_with('\r');
        if let Some((before, _)) = fresh.split_once(END_MARK) {
            fresh = before;
            self.ended = true;
        }
        self.decoded.drain(..std::mem::take(&mut self.taken));
        self.decoded.push_str(&plain_line_ends(fresh));
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::encoding::decode;
    use super::super::encoding::tests::{SAMPLE, every_format};
    use super::*;
    use crate::engine::testing::fuzz;

    #[test]
    fn every_format_gives_the_same_lines_in_pieces_of_any_size() {
        for format in every_format() {
            let bytes = format.encode(SAMPLE).unwrap();
            for size in [1, 2, 3, 7, bytes.len()] {
                let lines = lines_of(&bytes, size);
                assert_eq!(lines, SAMPLE.lines().collect::<Vec<_>>(), "{format:?} by {size}");
            }
        }
    }

    #[test]
    fn a_line_is_ready_as_soon_as_it_ends() {
        let mut stream = LineStream::default();
        stream.feed(b"\n");
        assert_eq!(stream.next_line().as_deref(), Some(""));
        stream.feed(b"1;\r");
        assert_eq!(stream.next_line().as_deref(), Some("1;"));
        stream.feed(b"\n2");
        assert_eq!(stream.next_line(), None);
        stream.finish();
        assert_eq!(stream.next_line().as_deref(), Some("2"));
    }

    fn lines_of(bytes: &[u8], size: usize) -> Vec<String> {
        let mut stream = LineStream::default();
        bytes.chunks(size).for_each(|piece| stream.feed(piece));
        stream.finish();
        std::iter::from_fn(|| stream.next_line()).collect()
    }

    proptest! {
        #![proptest_config(fuzz::config(256))]

        #[test]
        fn unicode_reads_as_a_file_does(
            text in "[a\r\né∈\u{A0A}\u{D00}😀]{0,30}",
            utf16: bool,
            size in 1..9_usize,
        ) {
            let text = format!("\u{FEFF}{text}");
            let wide = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let bytes = if utf16 { wide } else { text.into_bytes() };
            let (whole, _) = decode(&bytes);
            prop_assert_eq!(lines_of(&bytes, size), Vec::from_iter(whole.lines()));
        }

        #[test]
        fn any_bytes_give_plain_lines(bytes: Vec<u8>, size in 1..200_usize) {
            prop_assert!(!lines_of(&bytes, size).concat().contains(['\r', '\n', END_MARK]));
            prop_assert!(!decode(&bytes).0.contains('\r'));
        }
    }
}
