//! The global variables. The compiler turns each name into a slot, so running code looks up none.

use std::rc::Rc;

use hashbrown::HashMap;

use super::primitives;
use super::value::Value;
use super::vm::Operator;

pub struct Globals {
    /// `None` for a name that has been mentioned but never set.
    values: Vec<Option<Value>>,
    names: Vec<Rc<str>>,
    slots: HashMap<Rc<str>, u32>,
    /// The first values of the first slots.
    predefined: Vec<Option<Value>>,
    /// One bit for each operator whose instruction may no longer stand in for a call.
    diverted: u32,
}

impl Globals {
    pub fn new(command_line_args: Value) -> Self {
        let (values, names, predefined) = (Vec::new(), Vec::new(), Vec::new());
        let mut globals = Self { values, names, slots: HashMap::new(), predefined, diverted: 0 };
        for (_, sign) in Operator::ALL {
            globals.slot(&sign.into());
        }
        for (name, value) in primitives::predefined(command_line_args) {
            let slot = globals.slot(&name.into());
            globals.values[slot as usize] = Some(value);
        }
        globals.predefined = globals.values.clone();
        globals
    }

    pub fn slot(&mut self, name: &Rc<str>) -> u32 {
        *self.slots.entry(name.clone()).or_insert_with(|| {
            self.values.push(None);
            self.names.push(name.clone());
            self.names.len() as u32 - 1
        })
    }

    pub fn name(&self, slot: u32) -> &str {
        &self.names[slot as usize]
    }

    #[inline(always)]
    pub fn get(&self, slot: u32) -> Option<&Value> {
        self.values[slot as usize].as_ref()
    }

    pub fn find(&self, name: &str) -> Option<&Value> {
        self.get(*self.slots.get(name)?)
    }

    #[inline(always)]
    pub fn set(&mut self, slot: u32, value: Value) {
        if slot < Operator::ALL.len() as u32 {
            self.diverted |= 1 << slot;
        }
        self.values[slot as usize].get_or_insert_default().set(value);
    }

    /// Whether the operator's name still means the primitive, and nobody watches its calls.
    #[inline(always)]
    pub fn is_intact(&self, operator: Operator) -> bool {
        self.diverted >> operator as u32 & 1 == 0
    }

    /// From now on, the operator of this name, if there is one, makes ordinary calls.
    pub fn divert(&mut self, name: &str) {
        self.diverted |= Operator::named(name).map_or(0, |operator| 1 << operator as u32);
    }

    pub fn operator(&self, operator: Operator) -> Value {
        self.get(operator as u32).cloned().unwrap_or_default()
    }

    /// Every name that has a value.
    pub fn bound_names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().zip(&self.values).filter(|(_, v)| v.is_some()).map(|(name, _)| &**name)
    }

    /// The variables that the user has made or changed, sorted by name.
    pub fn users(&self) -> Vec<(&str, &Value)> {
        let users = self.values.iter().enumerate().filter_map(|(slot, value)| {
            let (value, first) =
                (value.as_ref()?, self.predefined.get(slot).and_then(Option::as_ref));
            first.is_none_or(|first| !first.is_same(value)).then(|| (&*self.names[slot], value))
        });
        let mut users: Vec<_> = users.collect();
        users.sort_by_key(|(name, _)| *name);
        users
    }
}
