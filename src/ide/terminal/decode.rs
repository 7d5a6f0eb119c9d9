//! Turns the bytes of a Unix terminal into events.
//!
//! crossterm's reader loses what we need: it reads ESC and an arrow that arrive together as ESC and
//! two letters, stalls in a long unbracketed paste, and spins when the terminal closes.

use memchr::memmem;

use crate::ide::event::{Event, Mouse, MouseAction};
use crate::ide::key::{Code, Key};

const ESC: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Default)]
pub struct Decoder {
    pending: Vec<u8>,
    /// How much of an unfinished paste has been searched for its end.
    searched: usize,
    after_return: bool,
}

/// The bytes used and their event, if they have one. `None` means that more must come.
type Step = Option<(usize, Option<Event>)>;

impl Decoder {
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Event> {
        self.pending.extend(bytes);
        let (mut events, mut used) = (Vec::new(), 0);
        while let Some((length, event)) = self.step(used) {
            // CR LF in an unbracketed paste is one line end.
            let first = self.pending[used];
            if !(std::mem::replace(&mut self.after_return, first == b'\r') && first == b'\n') {
                events.extend(event);
            }
            used += length;
        }
        self.pending.drain(..used);
        self.after_return &= bytes.len() > 1;
        events
    }

    /// Whether [`Self::give_up`] is due if nothing more comes.
    pub fn is_waiting(&self) -> bool {
        !self.pending.is_empty()
    }

    pub fn is_pasting(&self) -> bool {
        self.pending.starts_with(PASTE_START)
    }

    /// The rest of a sequence did not come, so its ESC was a key.
    pub fn give_up(&mut self) -> Vec<Event> {
        if self.is_pasting() {
            return self.feed(PASTE_END);
        }
        match std::mem::take(&mut self.pending).split_first() {
            Some((&ESC, rest)) => key(Code::Escape).into_iter().chain(self.feed(rest)).collect(),
            _ => Vec::new(),
        }
    }

    fn step(&mut self, start: usize) -> Step {
        let bytes = &self.pending[start..];
        if let Some(body) = bytes.strip_prefix(PASTE_START) {
            let Some(offset) = memmem::find(&body[self.searched..], PASTE_END) else {
                self.searched = body.len().saturating_sub(PASTE_END.len());
                return None;
            };
            let length = std::mem::take(&mut self.searched) + offset;
            let text = String::from_utf8_lossy(&body[..length]).into_owned();
            return Some((PASTE_START.len() + length + PASTE_END.len(), Some(Event::Paste(text))));
        }
        match bytes {
            [] | [ESC] | [ESC, b'O'] | [ESC, b'[', b'['] => None,
            // The Linux console's F1 to F5.
            [ESC, b'[', b'[', last @ b'A'..=b'E', ..] => {
                Some((4, key(Code::Function(last - b'@'))))
            }
            [ESC, b'[', b'M', rest @ ..] => {
                let report = rest.first_chunk::<3>()?.map(|byte| byte.saturating_sub(32).into());
                Some((6, mouse(&report, true)))
            }
            [ESC, b'[', rest @ ..] => {
                let length = rest.iter().position(|byte| !(b' '..=b'?').contains(byte))?;
                Some((length + 3, sequence(&rest[..length], rest[length])))
            }
            [ESC, b'O', last, ..] if lettered(*last).is_some() => Some((3, sequence(&[], *last))),
            [byte @ ..0x80, ..] => Some((1, Some(Event::Key(ascii(*byte))))),
            _ => match bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next() {
                Some(character) => Some((character.len_utf8(), key(Code::Char(character)))),
                None => {
                    str::from_utf8(&bytes[..bytes.len().min(4)]).err()?.error_len()?;
                    // Not UTF-8, so most likely a Latin-1 terminal.
                    Some((1, key(Code::Char(bytes[0].into()))))
                }
            },
        }
    }
}

fn key(code: Code) -> Option<Event> {
    Some(Event::Key(Key::plain(code)))
}

fn ascii(byte: u8) -> Key {
    match byte {
        b'\r' => Key::plain(Code::Return),
        b'\t' => Key::plain(Code::Tab),
        ESC => Key::plain(Code::Escape),
        0x08 | 0x7f => Key::plain(Code::Backspace),
        0 => Key::ctrl(' '),
        _ if byte < b' ' => Key::ctrl(char::from(byte + b'@').to_ascii_lowercase()),
        _ => Key::plain(Code::Char(byte.into())),
    }
}

fn lettered(last: u8) -> Option<Code> {
    Some(match last {
        b'A' => Code::Up,
        b'B' => Code::Down,
        b'C' => Code::Right,
        b'D' => Code::Left,
        b'F' => Code::End,
        b'H' => Code::Home,
        b'M' => Code::Return,
        b'P'..=b'S' => Code::Function(last - b'O'),
        _ => return None,
    })
}

fn numbered(number: u16) -> Option<Code> {
    Some(match u8::try_from(number).ok()? {
        1 | 7 => Code::Home,
        2 => Code::Insert,
        3 => Code::Delete,
        4 | 8 => Code::End,
        5 => Code::PageUp,
        6 => Code::PageDown,
        number @ 11..=15 => Code::Function(number - 10),
        number @ 17..=21 => Code::Function(number - 11),
        number @ 23..=24 => Code::Function(number - 12),
        _ => return None,
    })
}

/// The event of `ESC [`, `parameters` and `last`.
fn sequence(parameters: &[u8], last: u8) -> Option<Event> {
    let parameters = str::from_utf8(parameters).ok()?;
    let numbers: Vec<u16> = parameters
        .trim_start_matches('<')
        .split(';')
        .map(|text| text.parse().unwrap_or(0))
        .collect();
    if parameters.starts_with('<') {
        return mouse(&numbers, last == b'M');
    }
    let modifiers = numbers.get(1).map_or(0, |number| number.saturating_sub(1));
    let code = match last {
        // `^` is rxvt's Ctrl.
        b'~' | b'^' => numbered(numbers[0])?,
        b'Z' => Code::Tab,
        _ => lettered(last)?,
    };
    let (ctrl, shift) = (modifiers & 4 != 0 || last == b'^', modifiers & 1 != 0 || last == b'Z');
    Some(Event::Key(Key { code, ctrl, shift }))
}

fn mouse(report: &[u16], pressed: bool) -> Option<Event> {
    const MODIFIERS: u16 = 4 | 8 | 16;
    let &[button, column, row] = report else { return None };
    let action = match button & !MODIFIERS {
        0 if pressed => MouseAction::Click,
        32 => MouseAction::Drag,
        64 => MouseAction::Wheel(-1),
        65 => MouseAction::Wheel(1),
        _ => return None,
    };
    Some(Event::Mouse(Mouse { action, x: column.saturating_sub(1), y: row.saturating_sub(1) }))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn describe(events: Vec<Event>) -> Vec<String> {
        let word = |event| match event {
            Event::Key(key) => key.character().map_or(key.to_string(), String::from),
            other => format!("{other:?}"),
        };
        events.into_iter().map(word).collect()
    }

    fn decode(bytes: &[u8]) -> String {
        let mut decoder = Decoder::default();
        let mut events = decoder.feed(bytes);
        events.extend(decoder.give_up());
        describe(events).join(" ")
    }

    #[test]
    fn escape_stays_a_key_whatever_follows_at_once() {
        assert_eq!(decode(b"\x1bc"), "ESC c");
        assert_eq!(decode(b"\x1b\x1b[A\x1bOA\r"), "ESC Up Up Return");
        assert_eq!(decode(b"\x1bO"), "ESC O");
        assert_eq!(decode(b"\x1b"), "ESC");
    }

    #[test]
    fn keys_of_several_terminals_are_known() {
        assert_eq!(decode(b"\x1bOP\x1b[[A\x1b[11~\x1b[20~"), "F1 F1 F1 F9");
        assert_eq!(
            decode(b"\x1b[5;5~\x1b[1;2D\x1b[Z\x14"),
            "Ctrl-PgUp Shift-Left Shift-Tab Ctrl-T"
        );
        assert_eq!(decode(b"a\r\nb\n"), "a Return b Ctrl-J");
        assert_eq!(decode(b"\xc3\xa9\xe9!"), "é é !");
    }

    #[test]
    fn clicks_count_from_zero_and_releases_are_dropped() {
        let click = "Mouse(Mouse { action: Click, x: 4, y: 1 })";
        assert_eq!(decode(b"\x1b[<0;5;2M\x1b[<0;5;2m"), click);
        assert_eq!(decode(b"\x1b[M %\""), click);
    }

    #[test]
    fn a_paste_is_one_event_however_it_is_cut() {
        let mut decoder = Decoder::default();
        let bytes = "\x1b[200~é\r\x1b[A\x1b[201~x".as_bytes();
        let events = bytes.iter().flat_map(|&byte| decoder.feed(&[byte])).collect();
        assert_eq!(describe(events), ["Paste(\"é\\r\\u{1b}[A\")", "x"]);
    }

    proptest! {
        #![proptest_config(crate::engine::testing::fuzz::config(256))]

        #[test]
        fn typing_works_after_any_bytes(
            bytes in prop::collection::vec(prop_oneof![Just(ESC), Just(b'['), any::<u8>()], 0..40)
        ) {
            let mut decoder = Decoder::default();
            decoder.feed(&bytes);
            while decoder.is_waiting() {
                decoder.give_up();
            }
            prop_assert_eq!(describe(decoder.feed(b"x")), ["x"]);
        }
    }
}
