//! The predefined funcs, one file for each family. The built-in help describes them.

mod collections;
mod files;
mod graphics;
mod graphics_files;
mod numbers;
mod real;
mod settings;
mod shortcut;
mod strings;
mod types;

use std::ops::RangeInclusive;
use std::sync::LazyLock;

pub use collections::subsets_of;
pub use shortcut::take_shortcut;

use crate::isetl::value::{Failure, Outcome, Predefined, Shortcut, Value};
use crate::isetl::world::World;

const FAMILIES: &[&[Builtin]] = &[
    collections::FUNCS,
    files::FUNCS,
    graphics::FUNCS,
    graphics_files::FUNCS,
    numbers::FUNCS,
    real::FUNCS,
    settings::FUNCS,
    strings::FUNCS,
    types::FUNCS,
];

pub struct Builtin {
    pub name: &'static str,
    pub arguments: RangeInclusive<usize>,
    pub run: fn(&mut World, &[Value]) -> Outcome,
    /// Not in ISETL 3.0. Its name is neither locked nor listed, so old programs may use it.
    pub is_new: bool,
    shortcut: Option<Shortcut>,
}

impl Builtin {
    const fn new(
        name: &'static str,
        arguments: RangeInclusive<usize>,
        run: fn(&mut World, &[Value]) -> Outcome,
    ) -> Self {
        Self { name, arguments, run, is_new: false, shortcut: None }
    }

    const fn with(self, shortcut: Shortcut) -> Self {
        Self { shortcut: Some(shortcut), ..self }
    }
}

/// Every predefined func, and the value that stands for it.
pub static ALL: LazyLock<Vec<(&Builtin, Predefined)>> = LazyLock::new(|| {
    let builtins = || FAMILIES.iter().copied().flatten();
    let value = |name| {
        let found = builtins().enumerate().find(|(_, builtin)| builtin.name == name);
        let (index, builtin) = found.expect("a synonym stands for a predefined func");
        Predefined { name, index, shortcut: builtin.shortcut }
    };
    builtins().map(|builtin| (builtin, value(true_name(builtin.name)))).collect()
});

/// `arb` and `random` are one func under two names.
fn true_name(name: &str) -> &str {
    if name == "arb" { "random" } else { name }
}

#[inline]
pub fn call(world: &mut World, func: &Predefined, arguments: &[Value]) -> Outcome {
    let builtin = ALL[func.index].0;
    if !builtin.arguments.contains(&arguments.len()) {
        return Err(Failure::PredefinedArity(builtin.name).into());
    }
    (builtin.run)(world, arguments)
}

/// The one way to refuse arguments: with the classic message.
#[cold]
fn refuse<T>(message: &'static str, arguments: &[Value]) -> Outcome<T> {
    Err(Failure::Refused(message, arguments.to_vec()).into())
}

/// Whether the value is the predefined func that this name started with.
pub fn is_own_name(value: &Value, name: &str) -> bool {
    matches!(value, Value::Predefined(func) if func.name == true_name(name))
}
