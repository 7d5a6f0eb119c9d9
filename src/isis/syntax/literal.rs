//! The spelling of names, numbers and characters.

use crate::isis::value::Value;

/// What a name may hold besides letters and digits.
pub const NAME_SIGNS: &str = "+-*/%<>=!?&|^~_.:@$";

pub fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || NAME_SIGNS.contains(character)
}

pub fn named_constant(name: &str) -> Option<Value> {
    match name {
        "True" => Some(Value::boolean(true)),
        "False" => Some(Value::boolean(false)),
        "Null" => Some(Value::Null),
        _ => None,
    }
}

/// The character that a backslash and `letter` stand for.
pub fn escaped(letter: char) -> Option<char> {
    Some(match letter {
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0B',
        '\'' | '"' | '\\' => letter,
        _ => return None,
    })
}

/// The number or address that starts `text`, and its length.
pub fn number(text: &str) -> Option<(Value, usize)> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let sign = text.len() - unsigned.len();
    let whole = |digits: &str, radix: u32| {
        let add = |sum: u64, digit: u32| sum.wrapping_mul(radix.into()).wrapping_add(digit.into());
        let size = digits.chars().map_while(|digit| digit.to_digit(radix)).fold(0, add);
        if text.starts_with('-') { size.wrapping_neg() } else { size }
    };
    let prefixed = |prefixes: [&str; 2], radix: u32| {
        let digits = prefixes.iter().find_map(|prefix| unsigned.strip_prefix(prefix))?;
        let length = digit_count(digits, radix);
        (length > 0).then(|| (whole(digits, radix), sign + 2 + length))
    };
    if let Some((address, length)) = prefixed(["0x", "0X"], 16) {
        return Some((Value::Address(address), length));
    }
    if let Some((bits, length)) = prefixed(["0b", "0B"], 2) {
        return Some((Value::integer(bits as i32), length));
    }

    let before_point = digit_count(unsigned, 10);
    let after_point = unsigned[before_point..].strip_prefix('.').map(|rest| digit_count(rest, 10));
    if before_point + after_point.unwrap_or(0) == 0 {
        return None;
    }
    let mantissa = sign + before_point + after_point.map_or(0, |digits| 1 + digits);
    let length = mantissa + exponent_length(&text[mantissa..]);
    if length == sign + before_point {
        return Some((Value::integer(whole(unsigned, 10) as i32), length));
    }
    Some((Value::real(text[..length].parse().ok()?), length))
}

fn digit_count(text: &str, radix: u32) -> usize {
    text.chars().take_while(|digit| digit.is_digit(radix)).count()
}

fn exponent_length(text: &str) -> usize {
    let Some(signed) = text.strip_prefix(['e', 'E']) else { return 0 };
    let digits = signed.strip_prefix(['+', '-']).unwrap_or(signed);
    match digit_count(digits, 10) {
        0 => 0,
        count => text.len() - digits.len() + count,
    }
}
