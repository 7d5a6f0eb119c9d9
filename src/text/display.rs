//! Text for people's eyes: control characters made harmless, and errors in plain words.

use std::borrow::Cow;
use std::io::{self, ErrorKind};

/// `text` with each control character but `\n` and `\t` spelt out, as `^[` or `<9B>`.
pub fn visible(text: &str) -> Cow<'_, str> {
    let is_hidden = |c: char| c.is_control() && c != '\n' && c != '\t';
    if !text.contains(is_hidden) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for character in text.chars() {
        match character {
            _ if !is_hidden(character) => shown.push(character),
            '\0'..='\x7F' => shown.extend(['^', char::from(character as u8 ^ 0x40)]),
            _ => shown.push_str(&format!("<{:02X}>", u32::from(character))),
        }
    }
    shown.into()
}

/// The cause of an error, worded to follow a colon: `Cannot save a.stl: the disk is full`.
pub fn describe(error: &io::Error) -> String {
    if let Some(own_words) = error.get_ref() {
        return own_words.to_string();
    }
    let words = match error.kind() {
        ErrorKind::NotFound => "no such file or folder",
        ErrorKind::PermissionDenied => "permission denied",
        ErrorKind::IsADirectory => "it is a folder",
        ErrorKind::NotADirectory => "part of the path is not a folder",
        ErrorKind::StorageFull => "the disk is full",
        ErrorKind::QuotaExceeded => "the disk quota is used up",
        ErrorKind::ReadOnlyFilesystem => "the disk is read-only",
        ErrorKind::FileTooLarge => "the file is too large",
        ErrorKind::OutOfMemory => "it does not fit in the memory limit",
        ErrorKind::Interrupted => "interrupted",
        _ => {
            let text = error.to_string();
            return text.split(" (os error").next().unwrap_or_default().to_lowercase();
        }
    };
    words.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelt_out() {
        assert_eq!(visible("a\x1B[2J\x07\r\x7F\u{9B}\té\n"), "a^[[2J^G^M^?<9B>\té\n");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn errors_carry_no_numbers() {
        assert_eq!(describe(&io::Error::from_raw_os_error(28)), "the disk is full");
        assert_eq!(describe(&io::Error::from_raw_os_error(5)), "input/output error");
    }
}
