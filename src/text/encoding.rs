//! Bytes to text and back: encodings, byte-order marks, line ends and DOS's end mark.

use std::borrow::Cow;
use std::io;

use super::code_page::{CodePage, Evidence};

/// Ctrl-Z, with which DOS ends a text file.
pub const END_MARK: char = '\x1A';
const BYTE_ORDER_MARK: char = '\u{FEFF}';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf16 {
        big_endian: bool,
    },
    Legacy(CodePage),
}

impl Encoding {
    /// The encoding that the first bytes give away, and the length of its byte-order mark.
    pub fn announced(start: &[u8]) -> Option<(Self, usize)> {
        match start {
            [0xEF, 0xBB, 0xBF, ..] => Some((Self::Utf8, 3)),
            [0xFF, 0xFE, ..] => Some((Self::Utf16 { big_endian: false }, 2)),
            [0xFE, 0xFF, ..] => Some((Self::Utf16 { big_endian: true }, 2)),
            _ => {
                // Source text is mostly ASCII, whose UTF-16 form has a zero in every other byte.
                let pairs = start[..start.len().min(1024)].chunks_exact(2);
                let mostly = |zero: usize| {
                    let fitting = pairs.clone().filter(|p| p[zero] == 0 && p[1 - zero] != 0);
                    fitting.count() * 2 > pairs.len()
                };
                let big_endian = mostly(0);
                (big_endian || mostly(1)).then_some((Self::Utf16 { big_endian }, 0))
            }
        }
    }

    pub fn suggested_by(evidence: &Evidence) -> Self {
        evidence.code_page().map_or(Self::Utf8, Self::Legacy)
    }

    /// Never fails: a stray byte in UTF-8 is taken as Windows-1252.
    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            Self::Utf8 => {
                let mut text = String::with_capacity(bytes.len());
                for chunk in bytes.utf8_chunks() {
                    text.push_str(chunk.valid());
                    text.push_str(&CodePage::Windows1252.decode(chunk.invalid()));
                }
                text
            }
            Self::Utf16 { big_endian } => {
                let decoder =
                    if big_endian { encoding_rs::UTF_16BE } else { encoding_rs::UTF_16LE };
                // DOS tools add their end mark as one byte, whatever the encoding.
                let bytes = match bytes {
                    [units @ .., 0x1A] if units.len() % 2 == 0 => units,
                    _ => bytes,
                };
                decoder.decode_without_bom_handling(bytes).0.into_owned()
            }
            Self::Legacy(page) => page.decode(bytes),
        }
    }

    fn encode(self, text: String) -> io::Result<Vec<u8>> {
        match self {
            Self::Utf8 => Ok(text.into_bytes()),
            Self::Utf16 { big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Ok(text.encode_utf16().flat_map(bytes).collect())
            }
            Self::Legacy(page) => {
                let lacks = |c| {
                    let cause = format!("the file's encoding, {}, has no '{c}'", page.name());
                    io::Error::new(io::ErrorKind::InvalidData, cause)
                };
                page.encode(&text).map_err(lacks)
            }
        }
    }
}

/// All that must be known to write a text as it was found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Format {
    pub encoding: Encoding,
    byte_order_mark: bool,
    line_end: &'static str,
    end_mark: bool,
}

impl Default for Format {
    fn default() -> Self {
        let line_end = if cfg!(windows) { "\r\n" } else { "\n" };
        Self { encoding: Encoding::Utf8, byte_order_mark: false, line_end, end_mark: false }
    }
}

impl Format {
    /// Fails with [`io::ErrorKind::InvalidData`] if the encoding lacks a character.
    pub fn encode(&self, text: &str) -> io::Result<Vec<u8>> {
        let mut whole = String::from_iter(self.byte_order_mark.then_some(BYTE_ORDER_MARK));
        whole.push_str(&text.replace('\n', self.line_end));
        whole.extend(self.end_mark.then_some(END_MARK));
        self.encoding.encode(whole)
    }
}

/// The text of a whole file, with `\n` line ends and without a final end mark.
pub fn decode(bytes: &[u8]) -> (String, Format) {
    let (encoding, mark_length) = Encoding::announced(bytes).unwrap_or_else(|| {
        let mut evidence = Evidence::default();
        evidence.add(bytes);
        (Encoding::suggested_by(&evidence), 0)
    });
    let mut text = encoding.decode(&bytes[mark_length..]);
    let padding_start = text.trim_end_matches([END_MARK, '\0', '\r', '\n']).len();
    let end_mark = text[padding_start..].find(END_MARK);
    text.truncate(end_mark.map_or(text.len(), |at| padding_start + at));
    let format = Format {
        encoding,
        byte_order_mark: mark_length > 0,
        line_end: usual_line_end(&text).unwrap_or(Format::default().line_end),
        end_mark: end_mark.is_some(),
    };
    if let Cow::Owned(plain) = plain_line_ends(&text) {
        text = plain;
    }
    (text, format)
}

fn usual_line_end(text: &str) -> Option<&'static str> {
    let count = |pattern: &str| memchr::memmem::find_iter(text.as_bytes(), pattern).count();
    let pairs = count("\r\n");
    let counts = [(count("\r") - pairs, "\r"), (count("\n") - pairs, "\n"), (pairs, "\r\n")];
    let (most, line_end) = counts.into_iter().max_by_key(|&(count, _)| count)?;
    (most > 0).then_some(line_end)
}

pub fn plain_line_ends(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    pub const SAMPLE: &str = "$ Gödel's café\nx := \"año\";\n\ny := 2;\n";

    pub fn every_format() -> Vec<Format> {
        let unicode = [
            Encoding::Utf8,
            Encoding::Utf16 { big_endian: false },
            Encoding::Utf16 { big_endian: true },
        ];
        let legacy = [CodePage::Windows1252, CodePage::Cp437].map(Encoding::Legacy);
        let marked = unicode.map(|encoding| (encoding, true));
        let unmarked = unicode.into_iter().chain(legacy).map(|encoding| (encoding, false));
        let mut formats = Vec::new();
        for (encoding, byte_order_mark) in unmarked.chain(marked) {
            for line_end in ["\n", "\r\n", "\r"] {
                for end_mark in [false, true] {
                    formats.push(Format { encoding, byte_order_mark, line_end, end_mark });
                }
            }
        }
        formats
    }

    #[test]
    fn every_format_gives_the_same_text_and_is_recognised() {
        for format in every_format() {
            assert_eq!(decode(&format.encode(SAMPLE).unwrap()), (SAMPLE.to_owned(), format));
        }
    }

    #[test]
    fn known_bytes_give_known_text() {
        let text = |bytes: &[u8]| decode(bytes).0;
        assert_eq!(text(b"caf\x82\r\n\x1A\x1A\0"), "café\n");
        assert_eq!(text(b"caf\xE9\ra\r\nb\n"), "café\na\nb\n");
        assert_eq!(text(b"\xFF\xFE\xE9\0\x1A"), "é");
        assert_eq!(text(b"Zo\xEB, caf\xC3\xA9"), "Zoë, café");
        assert_eq!(text(b"a\x1Ab"), "a\x1Ab");
        assert_eq!(text(b""), "");
    }

    #[test]
    fn japanese_with_a_backslash_in_a_character_is_read_and_written_back() {
        let bytes = b"\"\x8F\x57\x8D\x87\x82\xCC\x95\x5C\x8E\xA6\";\r\n";
        let (text, format) = decode(bytes);
        assert_eq!(text, "\"集合の表示\";\n");
        assert_eq!(format.encode(&text).unwrap(), bytes);
        let error = format.encode("é").unwrap_err();
        assert_eq!(error.to_string(), "the file's encoding, Shift_JIS, has no 'é'");
    }

    #[test]
    fn a_character_that_the_code_page_lacks_is_named() {
        let error = decode(b"caf\x82").1.encode("x ∈ S").unwrap_err();
        assert_eq!(error.to_string(), "the file's encoding, CP437, has no '∈'");
    }
}
