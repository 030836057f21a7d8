//! The statement (model files) and the certificate (proof types, bytes, hashes). Data only: no semantics.
//!
//! Reading is trusted. The messages, the printer and the encoder can accept nothing.
#![forbid(unsafe_code)]

mod certificate;
pub mod limits;
mod messages;
mod model;
mod version1;

pub use certificate::any::{AnyCertificate, AnyProof};
pub use certificate::file::{Certificate, FileError};
pub use certificate::{file, inclusion, proof};
pub use messages::{excerpt, printable};
pub use model::parser::parse;
pub use model::statement::Statement;
pub use model::text::{Problem, SyntaxError};
pub use model::validate::Malformed;
pub use model::{lexer, print, statement, text, warnings};
