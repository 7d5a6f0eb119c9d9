//! Strings, indexed by character in constant time.
//!
//! A string takes one byte for each character while all codes are below 256, and four otherwise.
//! The four are big-endian, so that comparing bytes compares codes. No character has code 0.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;

use super::Value;
use super::shared::Shared;
use crate::limits::{self, Stop};

const WIDE: usize = 4;

/// Up to eight one-byte characters, padded with zeros.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Short(pub u64);

impl Short {
    const CAPACITY: usize = 8;

    #[inline(always)]
    fn len(self) -> usize {
        Self::CAPACITY - (u64::from_le(self.0).leading_zeros() / 8) as usize
    }

    #[inline(always)]
    pub fn view(&self) -> Str<'_> {
        Str { bytes: &bytemuck::bytes_of(&self.0)[..self.len()], wide: false }
    }

    #[inline(always)]
    fn from_bytes(bytes: &[u8]) -> Self {
        // Two loads that may overlap, since a loop's length would be mispredicted.
        let tail_shift = |width: usize| 8 * (bytes.len() - width);
        let word = match (bytes.first_chunk(), bytes.last_chunk(), bytes) {
            (Some(&head), Some(&tail), _) => {
                u64::from(u32::from_le_bytes(head))
                    | u64::from(u32::from_le_bytes(tail)) << tail_shift(4)
            }
            (_, _, &[first, .., last]) => {
                u64::from(first) | u64::from(bytes[1]) << 8 | u64::from(last) << tail_shift(1)
            }
            _ => bytes.first().map_or(0, |&only| only.into()),
        };
        Self(word.to_le())
    }

    /// The order of the strings.
    #[inline(always)]
    pub fn compare(self, other: Self) -> Ordering {
        u64::from_be(self.0).cmp(&u64::from_be(other.0))
    }

    #[inline(always)]
    pub fn joined(self, other: Self) -> Option<Self> {
        let tail = u64::from_le(other.0).unbounded_shl(8 * self.len() as u32);
        (self.len() + other.len() <= Self::CAPACITY).then_some(Self(self.0 | tail.to_le()))
    }
}

/// A string that is too long or too wide to be [`Short`].
#[derive(Clone)]
pub struct Text(pub(super) Shared<bool, u8>);

/// The characters of a string in either form.
#[derive(Clone, Copy)]
pub struct Str<'a> {
    bytes: &'a [u8],
    wide: bool,
}

impl<'a> Str<'a> {
    #[inline(always)]
    fn width(self) -> usize {
        if self.wide { WIDE } else { 1 }
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        if self.wide { self.bytes.len() / WIDE } else { self.bytes.len() }
    }

    #[inline(always)]
    pub fn char_at(self, position: usize) -> Option<char> {
        if self.wide {
            char::from_u32(u32::from_be_bytes(*self.bytes.as_chunks().0.get(position)?))
        } else {
            self.bytes.get(position).map(|&byte| byte.into())
        }
    }

    /// The character as a value, where that is quick.
    #[inline(always)]
    pub fn narrow_at(self, position: usize) -> Option<Value> {
        let byte = self.bytes.get(position).filter(|_| !self.wide)?;
        Some(Value::Short(Short(u64::from(*byte).to_le())))
    }

    pub fn chars(self) -> impl DoubleEndedIterator<Item = char> + 'a {
        (0..self.len()).filter_map(move |position| self.char_at(position))
    }

    /// The character, if there is exactly one.
    #[inline(always)]
    pub fn single(self) -> Option<char> {
        self.char_at(0).filter(|_| self.len() == 1)
    }

    #[inline(always)]
    pub fn slice(self, range: Range<usize>) -> Self {
        Self { bytes: &self.bytes[range.start * self.width()..range.end * self.width()], ..self }
    }

    /// The same as a value, if the string is narrow and the slice is within it and short.
    #[inline(always)]
    pub fn short_slice(self, range: Range<usize>) -> Option<Short> {
        let is_short = |bytes: &&[u8]| !self.wide && bytes.len() <= Short::CAPACITY;
        self.bytes.get(range).filter(is_short).map(Short::from_bytes)
    }

    /// One byte for each character, if all fit.
    #[inline]
    pub(super) fn narrow(self) -> Option<Cow<'a, [u8]>> {
        if !self.wide {
            return Some(self.bytes.into());
        }
        self.chars().map(|c| u8::try_from(c).ok()).collect()
    }

    pub(super) fn widened(self) -> Cow<'a, [u8]> {
        if self.wide {
            return self.bytes.into();
        }
        self.bytes.iter().flat_map(|&byte| [0, 0, 0, byte]).collect()
    }

    #[inline]
    fn encoded(self, wide: bool) -> Cow<'a, [u8]> {
        if wide { self.widened() } else { self.bytes.into() }
    }

    #[inline(always)]
    fn as_short(self) -> Option<Short> {
        match self.len() {
            ..=Short::CAPACITY if !self.wide => Some(Short::from_bytes(self.bytes)),
            ..=Short::CAPACITY => self.narrow().map(|bytes| Short::from_bytes(&bytes)),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn to_value(self) -> Result<Value, Stop> {
        match self.as_short() {
            Some(short) => Ok(Value::Short(short)),
            None => Self::join([self]),
        }
    }

    #[inline(always)]
    pub fn join<const N: usize>(parts: [Self; N]) -> Result<Value, Stop> {
        let wide = parts.iter().any(|part| part.wide);
        let len: usize = parts.iter().map(|part| part.len()).sum();
        let bytes = if wide { len * WIDE } else { len };
        let mut text = Text(Shared::with_capacity(wide, bytes.next_multiple_of(16))?);
        for part in parts {
            text.append(part)?;
        }
        Ok(text.into_value())
    }

    pub fn repeated(self, times: usize) -> Result<Value, Stop> {
        let mut text =
            Text(Shared::with_capacity(self.wide, self.bytes.len().saturating_mul(times))?);
        for _ in 0..if self.bytes.is_empty() { 0 } else { times } {
            limits::poll()?;
            text.0.extend(self.bytes)?;
        }
        Ok(text.into_value())
    }

    #[inline]
    pub fn compare(self, other: Self) -> Ordering {
        if self.wide == other.wide {
            self.bytes.cmp(other.bytes)
        } else {
            self.chars().cmp(other.chars())
        }
    }

    #[inline]
    pub fn equals(self, other: Self) -> bool {
        self.len() == other.len() && self.compare(other).is_eq()
    }

    pub fn contains(self, part: Self) -> bool {
        if self.wide {
            // A match that starts inside a character is no match, so search as UTF-8.
            return self.to_string().contains(&part.to_string());
        }
        part.narrow().is_some_and(|part| match *part {
            [byte] => self.bytes.contains(&byte),
            _ => memchr::memmem::find(self.bytes, &part).is_some(),
        })
    }
}

impl fmt::Display for Str<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.chars().try_for_each(|c| fmt::Write::write_char(out, c))
    }
}

impl Text {
    #[inline(always)]
    pub fn view(&self) -> Str<'_> {
        Str { bytes: self.0.items(), wide: *self.0.meta() }
    }

    pub fn owners(&self) -> usize {
        self.0.owners()
    }

    pub fn address(&self) -> usize {
        self.0.address()
    }

    #[inline(always)]
    fn into_value(self) -> Value {
        match self.view().as_short() {
            Some(short) => Value::Short(short),
            None => Value::Text(self),
        }
    }

    /// Whether `other` can be added without recoding or copying this text.
    #[inline]
    pub fn can_take(&self, other: Str) -> bool {
        self.0.is_unique() && (self.view().wide || !other.wide)
    }

    /// Needs [`can_take`](Self::can_take).
    #[inline(always)]
    pub fn append(&mut self, other: Str) -> Result<(), Stop> {
        if self.view().wide { self.append_wide(other) } else { self.0.extend(other.bytes) }
    }

    #[inline(never)]
    fn append_wide(&mut self, other: Str) -> Result<(), Stop> {
        self.0.extend(&other.widened())
    }

    /// Needs [`can_take`](Self::can_take).
    pub fn prepend(&mut self, other: Str) -> Result<(), Stop> {
        self.0.prepend(&other.encoded(self.view().wide))
    }
}

impl Value {
    /// A string of these characters. Code 0, which no string may hold, becomes U+FFFD.
    pub fn string(text: &str) -> Result<Self, Stop> {
        if text.bytes().all(|byte| matches!(byte, 1..128)) {
            return Str { bytes: text.as_bytes(), wide: false }.to_value();
        }
        if text.len() > 1024 {
            limits::reserve(text.len().saturating_mul(WIDE))?;
        }
        let code = |c| u32::from(if c == '\0' { char::REPLACEMENT_CHARACTER } else { c });
        let bytes: Vec<u8> = text.chars().flat_map(|c| code(c).to_be_bytes()).collect();
        let wide = Str { bytes: &bytes, wide: true };
        wide.narrow()
            .map_or_else(|| wide.to_value(), |bytes| Str { bytes: &bytes, wide: false }.to_value())
    }

    /// Replaces the characters `range` of a string, in place where the length stays or an end goes.
    pub fn splice_string(&mut self, range: Range<usize>, new: Str) -> Result<(), Stop> {
        if let Self::Text(text) = self
            && text.can_take(new)
            && text.view().len() - range.len() > Short::CAPACITY
        {
            let (len, width) = (text.view().len(), text.view().width());
            if range.len() == new.len() {
                let bytes = new.encoded(text.view().wide);
                text.0.parts_mut().1[range.start * width..range.end * width]
                    .copy_from_slice(&bytes);
                return Ok(());
            } else if range.end == len {
                text.0.reserve(new.len() * width)?;
                (0..range.len() * width).for_each(|_| _ = text.0.pop());
                return text.append(new);
            } else if range.start == 0 && new.len() == 0 {
                (0..range.len() * width).for_each(|_| _ = text.0.pop_front());
                return Ok(());
            }
        }
        if let Some(old) = self.as_str() {
            *self = Str::join([old.slice(0..range.start), new, old.slice(range.end..old.len())])?;
        }
        Ok(())
    }
}

impl From<char> for Value {
    #[inline]
    fn from(c: char) -> Self {
        match u8::try_from(c) {
            Ok(byte @ 1..) => Self::Short(Short(u64::from(byte).to_le())),
            _ => Self::string(c.encode_utf8(&mut [0; 4])).unwrap_or_default(),
        }
    }
}
