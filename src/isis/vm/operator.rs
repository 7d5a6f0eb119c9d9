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
    // These take one operand.
    Not,
    Length,
    Head,
}

impl Operator {
    pub const ALL: [(Self, &str); 14] = [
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
        (Self::Not, "not"),
        (Self::Length, "length"),
        (Self::Head, "head"),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(_, sign)| *sign == name).map(|(operator, _)| *operator)
    }

    pub fn operands(self) -> usize {
        if matches!(self, Self::Not | Self::Length | Self::Head) { 1 } else { 2 }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal)
    }

    /// For a comparison, the cases in which it is true.
    #[inline(always)]
    pub fn orderings(self) -> Option<Orderings> {
        Some(Orderings(match self {
            Self::Less => LESS,
            Self::AtMost => LESS | EQUAL,
            Self::Greater => GREATER,
            Self::AtLeast => GREATER | EQUAL,
            Self::Equal => EQUAL,
            Self::Unequal => !EQUAL,
            _ => return None,
        }))
    }

    /// `None` for a comparison, and for a division by zero.
    #[inline(always)]
    pub fn on_integers(self, a: i32, b: i32) -> Option<i32> {
        // Two short runs of tests are faster than one jump through a table.
        #[inline(never)]
        fn rarer(operator: Operator, a: i32, b: i32) -> Option<i32> {
            match operator {
                Operator::Divide if b != 0 => Some(a.wrapping_div(b)),
                Operator::Remainder if b != 0 => Some(a.wrapping_rem(b)),
                _ => None,
            }
        }
        match self {
            Self::Add => Some(a.wrapping_add(b)),
            Self::Subtract => Some(a.wrapping_sub(b)),
            Self::Multiply => Some(a.wrapping_mul(b)),
            _ => rarer(self, a, b),
        }
    }

    /// `None` for a comparison.
    #[inline(always)]
    pub fn on_reals(self, a: f64, b: f64) -> Option<f64> {
        #[inline(never)]
        fn rarer(operator: Operator, a: f64, b: f64) -> Option<f64> {
            match operator {
                Operator::Divide => Some(a / b),
                Operator::Remainder => Some(a % b),
                _ => None,
            }
        }
        match self {
            Self::Add => Some(a + b),
            Self::Subtract => Some(a - b),
            Self::Multiply => Some(a * b),
            _ => rarer(self, a, b),
        }
    }

    /// Whether a comparison is true.
    #[inline(always)]
    pub fn holds<T: PartialOrd>(self, a: T, b: T) -> bool {
        self.orderings().is_some_and(|orderings| orderings.include(a, b))
    }

    /// The result for one operand, unless it is an error.
    #[inline(always)]
    pub fn on_one(self, operand: &Value) -> Option<Value> {
        match self {
            Self::Length => Some(Value::count(operand.as_list()?.len())),
            Self::Head => operand.as_list()?.first().map(Value::share),
            _ => Some(Value::boolean(!operand.is_true())),
        }
    }

    /// The result for two operands, in the cases that cannot fail and take no time.
    #[inline(always)]
    pub fn on_two(self, a: &Value, b: &Value) -> Option<Value> {
        match (a, b) {
            (Value::List(_), _) => None,
            _ if self.is_equality() => Some(Value::boolean(a.is_same(b) == (self == Self::Equal))),
            _ if self.orderings().is_some() => {
                Some(Value::boolean(self.holds(a.as_number()?, b.as_number()?)))
            }
            (Value::Int(a), _) => self.on_integers(a.get(), b.as_integer()?).map(Value::integer),
            (Value::Real(a), _) => self.on_reals(a.get(), b.as_number()?).map(Value::real),
            (Value::Address(address), _) if self == Self::Add => {
                Some(Value::Address(address.wrapping_add_signed(b.as_integer()?.into())))
            }
            _ => None,
        }
    }

    /// The same for arithmetic on one or more operands.
    #[inline(never)]
    pub fn on_many(self, operands: &[Value]) -> Option<Value> {
        let (first, others) = operands.split_first()?;
        match first {
            Value::Int(first) => {
                let step = |total, other: &Value| self.on_integers(total, other.as_integer()?);
                others.iter().try_fold(first.get(), step).map(Value::integer)
            }
            Value::Real(first) => {
                let step = |total, other: &Value| self.on_reals(total, other.as_number()?);
                others.iter().try_fold(first.get(), step).map(Value::real)
            }
            _ => others.iter().try_fold(first.share(), |total, other| self.on_two(&total, other)),
        }
    }
}

/// Some of the ways in which two numbers can stand. The lowest bit is for those that have no order.
#[derive(Clone, Copy)]
pub struct Orderings(u8);

const LESS: u8 = 1 << 1;
const GREATER: u8 = 1 << 2;
const EQUAL: u8 = 1 << 3;

impl Orderings {
    pub fn opposite(self) -> Self {
        Self(!self.0)
    }

    #[inline(always)]
    pub fn include<T: PartialOrd>(self, a: T, b: T) -> bool {
        self.0 >> (u8::from(a <= b) + 2 * u8::from(a >= b)) & 1 != 0
    }
}
