//! The command line of `pdacert-check`, and the parts of it that the prover's command line shares.
//!
//! The program itself needs the feature `cli`; the shared parts do not.

mod files;
#[cfg(feature = "cli")]
mod program;
mod units;
mod wording;

use std::fmt::{self, Display, Formatter};
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

pub use self::files::{
    Model, find_models, parse_model, read_any_certificate, read_bytes, read_certificate, read_model,
    read_model_with_warnings, select_claims, show_path,
};
#[cfg(feature = "cli")]
pub use self::program::{command, main};
pub use self::units::{parse_bytes, parse_seconds, show_bytes};
pub use self::wording::{any_json, describe_any, describe_evidence, describe_relation, evidence_json};

/// How a command ends. The greater is the graver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Exit status 0.
    Success,
    /// Exit status 3: a claim has no verdict.
    Unknown,
    /// Exit status 1: a claim is false, or a certificate is not valid.
    Failed,
    /// Exit status 2: bad usage or bad input.
    Usage,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Success => 0,
            Status::Failed => 1,
            Status::Usage => 2,
            Status::Unknown => 3,
        })
    }
}

/// Why a command cannot go on. The message is safe to show on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// How the command ends.
    pub status: Status,
    /// The cause, and the file where there is one.
    pub message: String,
}

impl Failure {
    fn in_file(status: Status, path: &Path, cause: impl Display) -> Self {
        Self { status, message: format!("{}: {cause}", show_path(path)) }
    }
}

impl Display for Failure {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}

/// Writes to standard output. A reader that has gone away is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure { status: Status::Usage, message: format!("cannot write the output: {error}") })
        }
        _ => Ok(()),
    }
}
