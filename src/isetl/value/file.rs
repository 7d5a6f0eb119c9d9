//! File values. Copies share one state.

use std::cell::RefCell;
use std::io::BufWriter;

use crate::isetl::input::Stream;

pub struct File {
    pub number: usize,
    /// As the program gave it, for messages.
    pub name: String,
    /// `r`, `w` or `a`.
    pub mode: char,
    pub state: RefCell<FileState>,
}

pub enum FileState {
    Reading {
        stream: Stream,
        past_end: bool,
    },
    Writing(BufWriter<std::fs::File>),
    /// `"CONSOLE"` opened for writing.
    Screen,
    Closed,
}

impl File {
    pub fn is_open(&self) -> bool {
        !matches!(*self.state.borrow(), FileState::Closed)
    }
}
