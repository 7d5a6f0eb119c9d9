//! The C types in which values are kept in memory, little end first.

use crate::isis::fault::Fault;
use crate::isis::value::Value;

#[derive(Clone, Copy)]
enum Reading {
    Signed,
    Unsigned,
    Character,
    Real,
    Pointer,
}

#[derive(Clone, Copy)]
pub struct MemoryType {
    pub size: usize,
    reading: Reading,
}

pub const BYTE: MemoryType = of(1, Reading::Unsigned);

/// To a program, a type is its index here.
const TYPES: [(&str, MemoryType); 24] = [
    ("c-byte", BYTE),
    ("c-char", of(1, Reading::Character)),
    ("c-uchar", of(1, Reading::Unsigned)),
    ("c-short", of(2, Reading::Signed)),
    ("c-ushort", of(2, Reading::Unsigned)),
    ("c-int", of(4, Reading::Signed)),
    ("c-uint", of(4, Reading::Unsigned)),
    ("c-long", of(8, Reading::Signed)),
    ("c-ulong", of(8, Reading::Unsigned)),
    ("c-longlong", of(8, Reading::Signed)),
    ("c-ulonglong", of(8, Reading::Unsigned)),
    ("c-float", of(4, Reading::Real)),
    ("c-double", of(8, Reading::Real)),
    ("c-pointer", of(8, Reading::Pointer)),
    ("int8", of(1, Reading::Signed)),
    ("int16", of(2, Reading::Signed)),
    ("int32", of(4, Reading::Signed)),
    ("int64", of(8, Reading::Signed)),
    ("uint8", of(1, Reading::Unsigned)),
    ("uint16", of(2, Reading::Unsigned)),
    ("uint32", of(4, Reading::Unsigned)),
    ("uint64", of(8, Reading::Unsigned)),
    ("real32", of(4, Reading::Real)),
    ("real64", of(8, Reading::Real)),
];

const fn of(size: usize, reading: Reading) -> MemoryType {
    MemoryType { size, reading }
}

/// The name of each type, and `sizeof`.
pub fn constants() -> impl Iterator<Item = (&'static str, Value)> {
    let sizes = TYPES.iter().map(|(_, kind)| Value::count(kind.size)).collect();
    let types = TYPES.iter().enumerate().map(|(index, (name, _))| (*name, Value::count(index)));
    types.chain([("sizeof", sizes)])
}

impl MemoryType {
    pub fn numbered(number: i32) -> Option<Self> {
        Some(TYPES.get(usize::try_from(number).ok()?)?.1)
    }

    /// `bytes` has the type's size.
    pub fn read(self, bytes: &[u8]) -> Value {
        let bits = bytes.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte));
        let unused = 64 - 8 * self.size;
        match self.reading {
            Reading::Signed => Value::integer(((bits << unused) as i64 >> unused) as i32),
            Reading::Unsigned => Value::integer(bits as i32),
            Reading::Character => Value::character(bits as i32),
            Reading::Real if self.size == 4 => Value::real(f32::from_bits(bits as u32).into()),
            Reading::Real => Value::real(f64::from_bits(bits)),
            Reading::Pointer => Value::Address(bits),
        }
    }

    /// The bytes of `value` in this type, of which the first `size` count.
    pub fn encode(self, value: &Value) -> Result<[u8; 8], Fault> {
        let bits = match (self.reading, value) {
            (_, Value::Bool(truth)) => return self.encode(&Value::integer(truth.get().into())),
            (Reading::Real, _) if self.size == 4 => {
                value.to_real().map(|real| (real as f32).to_bits().into())
            }
            (Reading::Real, _) => value.to_real().map(f64::to_bits),
            _ => value.to_whole().map(|whole| whole as u64),
        };
        bits.map(u64::to_le_bytes).ok_or(Fault::Memory("memPoke: Incompatible type."))
    }
}
