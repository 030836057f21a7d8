//! The command line of `pdacert-check`, and the parts of it that the prover's command line shares.
//!
//! The program itself needs the feature `cli`; the shared parts do not.

mod files;
#[cfg(feature = "cli")]
mod folder;
#[cfg(feature = "cli")]
mod outcome;
#[cfg(feature = "cli")]
mod parallel;
#[cfg(feature = "cli")]
mod program;
#[cfg(feature = "cli")]
mod report;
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
pub use self::wording::{any_json, describe_any, describe_evidence, describe_relation, evidence_json};

/// How a command ends. The greater is the graver.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    Unknown,
    Failed,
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
    pub status: Status,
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
