//! The statement (model files) and the certificate (proof types, bytes, hashes). Data only: no semantics.
//!
//! Reading is trusted. The messages, the warnings and the encoder can accept nothing.
//!
//! ```
//! let model = "X -a-> X\nY -a-> Y Y\nclaim same: X ~ Y\n";
//! let statement = pdacert_certs::parse(model)?;
//! assert_eq!(statement.symbols, ["X", "Y"]);
//! assert!(pdacert_certs::warnings::about_model(model.as_bytes(), &statement).is_empty());
//!
//! let bytes = pdacert_certs::file::encode_any(&statement.to_string(), &[]);
//! assert_eq!(pdacert_certs::file::decode_any(&bytes)?.statement, statement);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]
#![deny(missing_docs)]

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
