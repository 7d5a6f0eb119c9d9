//! The primitives that have instructions of their own, and their commonest cases.
//!
//! An operator is still an ordinary global that a program may set or trace. From then on, and for
//! any operands that are not handled here, its instruction makes an ordinary call.

use crate::isis::value::Value;

/// The number of each is also the slot of its global.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Operator {
    pub const ALL: [(Self, &str); 11] = [
        (Self::Add, "+"),
        (Self::Subtract, "-"),
        (Self::Multiply, "*"),
        (Self::Divide, "/"),
        (Self::Remainder, "%"),
        (Self::Less, "<"),
        (Self::AtMost, "<="),
        (Self::Greater, ">"),
        (Self::AtLeast, ">="),
        (Self::Equal, "="),
        (Self::Unequal, "!="),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, sign)| *sign == name).map(|(operator, _)| *operator)
    }

    pub fn compares(self) -> bool {
        self as u8 >= Self::Less as u8
    }

    /// `None` for a division by zero.
    #[inline(always)]
    pub fn on_integers(self, a: i32, b: i32) -> Option<Value> {
        Some(Value::Int(match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide | Self::Remainder if b == 0 => return None,
            Self::Divide => a.wrapping_div(b),
            Self::Remainder => a.wrapping_rem(b),
            _ => return Some(Value::Bool(self.holds(a, b))),
        }))
    }

    #[inline(always)]
    pub fn on_reals(self, a: f64, b: f64) -> Value {
        Value::Real(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Remainder => a % b,
            _ => return Value::Bool(self.holds(a, b)),
        })
    }

    /// Whether a comparison is true. A table, because a second jump on the operator is slow.
    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, a: T, b: T) -> bool {
        // Bit 0: the operands have no order. Bits 1, 2, 3: less, equal, greater.
        let accepted: u8 = match self {
            Self::Less => 0b0010,
            Self::AtMost => 0b0110,
            Self::Greater => 0b1000,
            Self::AtLeast => 0b1100,
            Self::Equal => 0b0100,
            _ => 0b1011,
        };
        let found = u8::from(a < b) + 2 * u8::from(a == b) + 3 * u8::from(a > b);
        accepted >> found & 1 != 0
    }

    /// The result, in the cases that cannot fail and take no time.
    #[inline(always)]
    pub fn quickly(self, a: &Value, b: &Value) -> Option<Value> {
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => self.on_integers(*a, *b),
            (Value::Real(a), Value::Real(b)) => Some(self.on_reals(*a, *b)),
            _ => self.on_others(a, b),
        }
    }

    fn on_others(self, a: &Value, b: &Value) -> Option<Value> {
        match (self, a, b) {
            (_, Value::List(_), _) => None,
            (Self::Equal, ..) => Some(Value::Bool(a.is_same(b))),
            (Self::Unequal, ..) => Some(Value::Bool(!a.is_same(b))),
            (_, Value::Real(a), Value::Int(b)) => Some(self.on_reals(*a, f64::from(*b))),
            (Self::Add, Value::Address(address), Value::Int(offset)) => {
                Some(Value::Address(address.wrapping_add_signed((*offset).into())))
            }
            _ => None,
        }
    }
}
