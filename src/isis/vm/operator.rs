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

    /// `None` for a division by zero.
    #[inline(always)]
    fn on_integers(self, a: i32, b: i32) -> Option<Value> {
        // Two short runs of tests are faster than one jump through a table.
        #[inline(never)]
        fn rarer(operator: Operator, a: i32, b: i32) -> Option<Value> {
            match operator {
                Operator::Divide => (b != 0).then(|| Value::integer(a.wrapping_div(b))),
                Operator::Remainder => (b != 0).then(|| Value::integer(a.wrapping_rem(b))),
                _ => Some(Value::boolean(operator.holds(a, b))),
            }
        }
        Some(Value::integer(match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            _ => return rarer(self, a, b),
        }))
    }

    #[inline(always)]
    fn on_reals(self, a: f64, b: f64) -> Value {
        #[inline(never)]
        fn rarer(operator: Operator, a: f64, b: f64) -> Value {
            match operator {
                Operator::Divide => Value::real(a / b),
                Operator::Remainder => Value::real(a % b),
                _ => Value::boolean(operator.holds(a, b)),
            }
        }
        Value::real(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            _ => return rarer(self, a, b),
        })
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

    /// The result, in the cases that cannot fail and take no time.
    #[inline(always)]
    pub fn quickly(self, a: &Value, b: &Value) -> Option<Value> {
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => self.on_integers(a.get(), b.get()),
            (Value::Real(a), Value::Real(b)) => Some(self.on_reals(a.get(), b.get())),
            _ => self.on_others(a, b),
        }
    }

    fn on_others(self, a: &Value, b: &Value) -> Option<Value> {
        match (self, a, b) {
            (_, Value::List(_), _) => None,
            (Self::Equal, ..) => Some(Value::boolean(a.is_same(b))),
            (Self::Unequal, ..) => Some(Value::boolean(!a.is_same(b))),
            (_, Value::Real(a), Value::Int(b)) => Some(self.on_reals(a.get(), b.get().into())),
            (Self::Add, Value::Address(address), Value::Int(offset)) => {
                Some(Value::Address(address.wrapping_add_signed(offset.get().into())))
            }
            _ => None,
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
