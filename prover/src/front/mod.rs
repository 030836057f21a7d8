//! The front door of the library: parse, prove, check and explain.

mod checked;
mod prover;

use pdacert_certs::{FileError, Malformed, Statement, SyntaxError, printable, text};
use pdacert_check::{AnyRejection, Rejection};

pub use self::checked::{Checked, check};
pub use self::prover::{Finding, Findings, Prover};

/// Why a statement cannot be worked on, or a certificate is not valid.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The statement was built by a program, and is not as the parser would give it.
    #[error(transparent)]
    Malformed(#[from] Malformed),
    /// The statement is beyond the checker's limits.
    #[error("the checker refuses {0}")]
    Statement(#[from] Rejection),
    /// The bytes are not an intact certificate.
    #[error(transparent)]
    File(#[from] FileError),
    /// The checker does not accept the proof of the claim with this name.
    #[error("the proof of `{name}` is invalid: {why}", name = printable(.0), why = .1)]
    Proof(String, AnyRejection),
}

/// Reads the text, or the bytes, of a model. [`crate::import::Reader`] reads the other kinds of file.
pub fn parse(model: impl AsRef<[u8]>) -> Result<Statement, SyntaxError> {
    pdacert_certs::parse(&text::decode(model.as_ref())?)
}
