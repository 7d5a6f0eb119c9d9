//! Every name that a session has met, numbered. The number is also the global variable's slot.

use std::rc::Rc;

use hashbrown::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Default)]
pub struct Names {
    symbols: HashMap<Rc<str>, Symbol>,
    texts: Vec<Rc<str>>,
}

impl Names {
    pub fn intern(&mut self, text: &str) -> Symbol {
        self.find(text).unwrap_or_else(|| {
            let symbol = Symbol(self.texts.len() as u32);
            self.texts.push(text.into());
            self.symbols.insert(self.text(symbol).clone(), symbol);
            symbol
        })
    }

    pub fn find(&self, text: &str) -> Option<Symbol> {
        self.symbols.get(text).copied()
    }

    pub fn text(&self, symbol: Symbol) -> &Rc<str> {
        &self.texts[symbol.index()]
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        (0..self.texts.len() as u32).map(Symbol)
    }
}
