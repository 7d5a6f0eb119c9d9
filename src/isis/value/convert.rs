//! Conversions among integers, reals, characters and addresses, as C makes them.

use super::Value;

/// How a character code is written. A code that Unicode lacks gets the replacement character.
pub fn character(code: i32) -> char {
    char::from_u32(code as u32).unwrap_or(char::REPLACEMENT_CHARACTER)
}

impl Value {
    /// An integer or a real.
    #[inline]
    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Int(integer) => Some(integer.get().into()),
            Self::Real(real) => Some(real.get()),
            _ => None,
        }
    }

    /// A number, character or address, as a real.
    pub fn to_real(&self) -> Option<f64> {
        match *self {
            Self::Char(code) => Some(code.get().into()),
            Self::Address(address) => Some(address as f64),
            _ => self.as_number(),
        }
    }

    /// A number, character or address, cut towards zero and wrapped round to 64 bits.
    pub fn to_whole(&self) -> Option<i64> {
        const WRAP: f64 = (1_u128 << 64) as f64;
        match *self {
            Self::Int(code) | Self::Char(code) => Some(code.get().into()),
            Self::Address(address) => Some(address as i64),
            Self::Real(real) => Some((real.get() % WRAP) as i128 as i64),
            _ => None,
        }
    }

    /// This value in the type of `model`, if both are numbers, characters or addresses.
    pub fn converted_like(&self, model: &Self) -> Option<Self> {
        match model {
            Self::Int(_) => Some(Self::integer(self.to_whole()? as i32)),
            Self::Char(_) => Some(Self::character(self.to_whole()? as i32)),
            Self::Address(_) => Some(Self::Address(self.to_whole()? as u64)),
            Self::Real(_) => self.to_real().map(Self::real),
            _ => None,
        }
    }
}
