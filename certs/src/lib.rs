//! The statement (model files) and the certificate (proof types, bytes, hashes). Data only: no semantics.
//!
//! The files of this folder are trusted; those of its subfolders can accept nothing.
#![forbid(unsafe_code)]

pub mod file;
pub mod lexer;
pub mod limits;
mod messages;
mod parser;
mod process;
pub mod proof;
pub mod statement;
pub mod text;
mod write;

pub use file::{Certificate, FileError};
pub use messages::{excerpt, printable};
pub use parser::parse;
pub use statement::Statement;
pub use text::{Problem, SyntaxError};
pub use write::print;
