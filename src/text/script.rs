//! Recognises the old encodings of scripts other than Latin: Cyrillic, Greek, Chinese and so on.
//!
//! Their words are made of bytes above 127, where a Western word has one or two. Only such text is
//! put to the detector, which knows nothing of CP437 and would misjudge a few accents or a frame.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

/// So many bytes above 127 in one word are more than accents.
const FOREIGN_WORD: usize = 4;

/// The encoding of `sample`, if that is mostly in another script.
pub fn foreign_encoding(sample: &[u8]) -> Option<&'static Encoding> {
    let (mut foreign, mut western) = (0, 0);
    for word in words(sample).iter().filter(|word| !is_frame(word) && !is_dos_greek(word)) {
        *(if word.len() >= FOREIGN_WORD { &mut foreign } else { &mut western }) += word.len();
    }
    if foreign <= western {
        return None;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    Some(detector.guess(None, Utf8Detection::Deny)).filter(|encoding| !is_latin(encoding))
}

/// The bytes above 127 of each word, with repeats, such as a row of no-break spaces, taken once.
fn words(sample: &[u8]) -> Vec<Vec<u8>> {
    let mut words: Vec<Vec<u8>> = Vec::new();
    for (at, &byte) in sample.iter().enumerate().filter(|(_, byte)| !byte.is_ascii()) {
        match (&sample[..at], words.last_mut()) {
            ([.., last], _) if *last == byte => {}
            // The second byte of a Japanese character may be in ASCII.
            ([.., 128..=255] | [.., 128..=255, b'@'..=b'~'], Some(word)) => word.push(byte),
            _ => words.push(vec![byte]),
        }
    }
    words
}

/// Whether CP437 reads it as pieces of a frame, of which a third are plain lines or shades.
fn is_frame(word: &[u8]) -> bool {
    let is_plain = |byte: &&u8| matches!(byte, 0xB0..=0xB3 | 0xBA | 0xC4 | 0xCD | 0xDB..=0xDF);
    word.iter().all(|byte| (0xB0..=0xDF).contains(byte))
        && word.iter().filter(is_plain).count() * 3 >= word.len()
}

/// Whether CP437 reads it as some of its Greek letters, such as a course takes for an alphabet.
fn is_dos_greek(word: &[u8]) -> bool {
    word.iter().all(|byte| (0xE0..=0xEE).contains(byte))
}

fn is_latin(encoding: &Encoding) -> bool {
    use encoding_rs::*;
    let windows = [WINDOWS_1250, WINDOWS_1252, WINDOWS_1254, WINDOWS_1257, WINDOWS_1258];
    windows.contains(&encoding) || [ISO_8859_2, ISO_8859_4, ISO_8859_13].contains(&encoding)
}
