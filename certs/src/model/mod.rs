//! Model files: their text, its tokens, the statement that they make, and its canonical text.

mod cursor;
pub mod lexer;
pub(crate) mod parser;
pub mod print;
mod process;
mod spelling;
pub mod statement;
pub mod text;
pub(crate) mod validate;
pub mod warnings;
