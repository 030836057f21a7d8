//! The statement (model files) and the certificate (proof types, bytes, hashes). Data only: no semantics.
#![forbid(unsafe_code)]

pub mod file;
pub mod lexer;
pub mod limits;
mod messages;
mod parser;
pub mod print;
mod process;
pub mod proof;
pub mod statement;
pub mod text;

pub use file::{Certificate, FileError};
pub use messages::{excerpt, printable};
pub use parser::parse;
pub use statement::Statement;
pub use text::{Problem, SyntaxError};
