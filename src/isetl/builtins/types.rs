//! The type testers.

use super::Builtin;
use crate::isetl::value::Value::*;

macro_rules! tester {
    ($name:literal, $pattern:pat $(if $guard:expr)?) => {
        Builtin::new($name, 1..=1, |_, arguments| Ok(matches!(&arguments[0], $pattern $(if $guard)?).into()))
    };
}

pub const FUNCS: &[Builtin] = &[
    tester!("is_atom", Atom(_) | Name(_)),
    tester!("is_boolean", True | False),
    tester!("is_defined", value if !value.is_om()),
    tester!("is_file", File(file) if file.is_open()),
    tester!("is_floating", Float(_)),
    tester!("is_func", Func(_) | Patched(_) | Predefined(_)),
    tester!("is_integer", Int(_) | Big(_)),
    tester!("is_map", Set(set) if set.is_map()),
    tester!("is_number", value if value.is_number()),
    tester!("is_om", Om | Silent),
    tester!("is_rational", Int(_) | Big(_) | Ratio(_)),
    tester!("is_set", Set(_)),
    tester!("is_string", Short(_) | Text(_)),
    tester!("is_tuple", value if value.is_tuple()),
];
