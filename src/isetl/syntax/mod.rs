//! From text to a syntax tree. Nothing here reads input: tokens are pulled from whoever has them.

pub mod ast;
mod lexer;
mod names;
mod nesting;
mod operator;
mod outline;
mod parser;
mod source;
mod token;

pub use lexer::{Lexeme, Lexer, is_name};
pub use names::{Names, Symbol};
pub use nesting::Nesting;
pub use operator::{Binary, Bracket, End, Quantifier, Unary};
pub use outline::{closes_block, opens_block, statement_at, tokens_of};
pub use parser::{Abort, MAX_NESTING, Tokens, parse_input};
pub use source::{Line, Lines, Span};
pub use token::{KEYWORDS, Keyword, Literal, Sign, Token};
