//! Text as people have it: finding, decoding, tidying and saving files.
//!
//! Inside the program all text is UTF-8 with `\n` line ends. Every other form stops here.

mod code_page;
mod display;
mod encoding;
mod find;
mod marks;
mod paste;
mod read;
mod save;
mod script;
mod stream;
mod text_file;

pub use display::{describe, visible};
pub use encoding::{END_MARK, Encoding, decode};
pub use find::{find_file, is_spelt_as};
pub use marks::{SESSION_MARK, fold_mark, folded_lines};
pub use paste::{plain_form, tidy_paste};
pub use read::{read_bytes, read_file};
pub use save::{is_draft, save};
pub use stream::LineStream;
pub use text_file::{TextFile, append, save_text};
