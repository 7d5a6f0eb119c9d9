//! Equality as sets and tuples see it. Unlike the `=` operator, it holds between two NaNs.

use std::cmp::Ordering;
use std::rc::Rc;

use hashbrown::HashSet;

use super::order::compare_quickly;
use super::{Key, Set, Tuple, Value};
use crate::limits;

/// Nested comparisons after which proven pairs are remembered.
const PATIENCE: usize = 4096;

/// One comparison. Values that share their parts can be exponentially large as trees, so a long
/// comparison starts to remember which parts it has matched.
#[derive(Default)]
struct Comparison {
    nested: usize,
    proven: Option<Box<HashSet<(usize, usize)>>>,
}

impl Comparison {
    #[inline(always)]
    fn parts(&mut self, a: &Value, b: &Value) -> bool {
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Pair(a), Value::Pair(b)) => a == b,
            _ => self.other_parts(a, b),
        }
    }

    fn other_parts(&mut self, a: &Value, b: &Value) -> bool {
        let addresses = match (a, b) {
            (Value::Tuple(a), Value::Tuple(b)) => (a.address(), b.address()),
            (Value::Set(a), Value::Set(b)) => (a.address(), b.address()),
            _ => return simple(a, b),
        };
        if addresses.0 == addresses.1 {
            return true;
        }
        self.nested += 1;
        if self.nested < 32 {
            return self.wholes(a, b);
        }
        if self.proven.as_ref().is_some_and(|proven| proven.contains(&addresses)) {
            return true;
        }
        let equal = limits::deep(|| self.wholes(a, b));
        let shared = |value: &Value| value.storage().is_some_and(|(_, owners)| owners > 1);
        if equal && self.nested > PATIENCE && (shared(a) || shared(b)) {
            self.proven.get_or_insert_default().insert(addresses);
        }
        equal
    }

    #[inline]
    fn wholes(&mut self, a: &Value, b: &Value) -> bool {
        match (a, b) {
            (Value::Tuple(a), Value::Tuple(b)) => self.tuples(a, b),
            (Value::Set(a), Value::Set(b)) => self.sets(a, b),
            _ => simple(a, b),
        }
    }

    #[inline]
    fn tuples(&mut self, a: &Tuple, b: &Tuple) -> bool {
        a.len() == b.len()
            && a.origin() == b.origin()
            && (a.address() == b.address()
                || a.items().iter().zip(b.items()).all(|(a, b)| self.parts(a, b)))
    }

    fn sets(&mut self, a: &Set, b: &Set) -> bool {
        if a.len() != b.len() || a.address() == b.address() {
            return a.len() == b.len();
        }
        if let Some(bits) = a.as_bits() {
            return b.as_bits() == Some(bits);
        }
        a.hash() == b.hash()
            && a.items().iter().all(|item| b.contains_by(item, |other| self.parts(item, other)))
    }
}

fn simple(a: &Value, b: &Value) -> bool {
    use Value::*;
    match (a, b) {
        (Short(a), Short(b)) => a == b,
        (Pair(a), Pair(b)) => a == b,
        (Pair(pair), Tuple(tuple)) | (Tuple(tuple), Pair(pair)) => {
            Key::Parts { items: tuple.items(), origin: tuple.origin() }.is_pair(*pair)
        }
        (Text(a), Text(b)) => a.view().equals(b.view()),
        (Om | Silent, Om | Silent) | (True, True) | (False, False) => true,
        (Float(a), Float(b)) => a.get() == b.get() || (a.get().is_nan() && b.get().is_nan()),
        (Ratio(a), Ratio(b)) => a == b,
        (Int(_) | Big(_) | Ratio(_) | Float(_), _) => {
            compare_quickly(a, b) == Some(Ordering::Equal)
        }
        (Patched(a), Patched(b)) => Rc::ptr_eq(a, b),
        (Name(a), Name(b)) => a.identity() == b.identity(),
        (Atom(_), Atom(_))
        | (Func(_), Func(_))
        | (Predefined(_), Predefined(_))
        | (File(_), File(_)) => a.identity() == b.identity(),
        _ => false,
    }
}

impl Value {
    #[inline(always)]
    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Short(a), Self::Short(b)) => a == b,
            (Self::Pair(a), Self::Pair(b)) => a == b,
            _ => self.equals_other(other),
        }
    }

    #[inline(never)]
    fn equals_other(&self, other: &Self) -> bool {
        if let (Self::Tuple(a), Self::Tuple(b)) = (self, other) {
            if a.len() != b.len() || a.origin() != b.origin() {
                return false;
            }
            // Most tuples hold integers, and need nothing set up.
            let mut parts = a.items().iter().zip(b.items());
            match parts.find(|parts| !matches!(parts, (Self::Int(a), Self::Int(b)) if a == b)) {
                None => return true,
                Some((Self::Int(_), Self::Int(_))) => return false,
                Some(_) => {}
            }
        }
        if let (Self::Text(a), Self::Text(b)) = (self, other) {
            return a.view().equals(b.view());
        }
        self.equals_nested(other)
    }

    #[inline(never)]
    fn equals_nested(&self, other: &Self) -> bool {
        Comparison::default().wholes(self, other)
    }

    /// What tells apart, and orders, values of a kind that has no contents.
    pub(super) fn identity(&self) -> usize {
        match self {
            Self::Atom(number) => *number as usize,
            Self::Func(closure) => closure.number as usize,
            Self::Patched(patched) => patched.closure.number as usize,
            Self::Predefined(predefined) => predefined.index,
            Self::File(file) => file.number,
            Self::Name(name) => name.identity(),
            _ => 0,
        }
    }
}
