//! The commonest cases of the smallest predefined funcs, which cost less than calling them would.

use crate::isetl::value::{Short, Shortcut, Value};

/// The arguments and the result own nothing, and nothing is called.
#[inline(always)]
pub fn take_shortcut(shortcut: Shortcut, arguments: &[Value]) -> Option<Value> {
    use Value::{Float, Int};
    Some(match (shortcut, arguments) {
        (Shortcut::Abs, [Int(n)]) => Int(n.checked_abs()?),
        (Shortcut::Abs, [Float(x)]) => x.get().abs().into(),
        (Shortcut::Even, [Int(n)]) => (n % 2 == 0).into(),
        (Shortcut::Odd, [Int(n)]) => (n % 2 != 0).into(),
        (Shortcut::Ord, [Value::Short(short)]) if let code @ 1..256 = u64::from_le(short.0) => {
            Int(code as i64)
        }
        (Shortcut::Char, &[Int(code @ 1..256)]) => Value::Short(Short((code as u64).to_le())),
        (Shortcut::Sqrt, [Float(x)]) if x.get() >= 0.0 => x.get().sqrt().into(),
        (Shortcut::Sqrt, &[Int(n @ 0..)]) => (n as f64).sqrt().into(),
        (Shortcut::Float, &[Int(n)]) => (n as f64).into(),
        // Truncation is the floor of what is not negative, and needs no call.
        (Shortcut::Floor, [Float(x)]) if (0.0..1e18).contains(&x.get()) => Int(x.get() as i64),
        (Shortcut::Max, [Float(a), Float(b)]) => Float(if a.get() < b.get() { *b } else { *a }),
        (Shortcut::Min, [Float(a), Float(b)]) => Float(if a.get() < b.get() { *a } else { *b }),
        (Shortcut::Max, [Int(a), Int(b)]) => Int(*a.max(b)),
        (Shortcut::Min, [Int(a), Int(b)]) => Int(*a.min(b)),
        _ => return None,
    })
}
