//! The state of the things that boxes are made of. They know neither the IDE nor the screen.

mod field;
pub mod files;
mod menu;
mod pager;
mod picker;
pub mod value;

pub use field::Field;
pub use menu::{Menu, MenuItem};
pub use pager::Pager;
pub use picker::{Item, Picker};
