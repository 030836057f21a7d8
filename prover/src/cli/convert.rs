//! The commands that turn one file into one text: `explain`, `classify`, `import` and `minsky`.

use std::path::Path;

use clap::ValueEnum;
use pdacert_certs::text;
use pdacert_check::cli::{Failure, Status, print, read_bytes, read_certificate, show_path};

use super::arguments::{Classify, Explain, Import, Minsky};
use super::output::{deliver, spare_automata, usage_failure};
use super::{malformed, warn};
use crate::analysis::classify::Profile;
use crate::explain::{self, Format};
use crate::import::minsky;

pub(super) fn explain(arguments: &Explain) -> Result<(), Failure> {
    let (path, output) = (&arguments.certificate, arguments.output.as_deref());
    output.map_or(Ok(()), |output| spare_automata(output, "explanation"))?;
    let format = arguments.format.or_else(|| format_by_extension(output?)).unwrap_or_default();
    let options = explain::Options { format, claims: arguments.claims.clone(), full: arguments.full };
    let shown = explain::render(&read_certificate(path)?, &options).map_err(|error| unexplained(path, error))?;
    deliver(&shown, output, path)
}

fn format_by_extension(path: &Path) -> Option<Format> {
    let extension = path.extension()?;
    Format::value_variants().iter().copied().find(|format| extension.eq_ignore_ascii_case(format.extension()))
}

pub(super) fn unexplained(certificate: &Path, error: explain::Error) -> Failure {
    let status = if matches!(error, explain::Error::Rejected(..)) { Status::Failed } else { Status::Usage };
    Failure { status, ..usage_failure(certificate, error) }
}

pub(super) fn classify(arguments: &Classify) -> Result<(), Failure> {
    let imported = arguments.reading.reader().read(&arguments.model).map_err(malformed)?;
    warn(&imported.warnings);
    let profile = Profile::of(&imported.statement);
    print(&if arguments.json { format!("{:#}\n", profile.to_json()) } else { profile.to_string() })
}

pub(super) fn import(arguments: &Import) -> Result<(), Failure> {
    let imported = arguments.reading.reader().read(&arguments.file).map_err(malformed)?;
    warn(&imported.warnings);
    deliver(&imported.to_model(), arguments.output.as_deref(), &arguments.file)
}

pub(super) fn minsky(arguments: &Minsky) -> Result<(), Failure> {
    let path = &arguments.program;
    let program = text::decode(&read_bytes(path)?)
        .and_then(|source| minsky::Program::parse(&source))
        .map_err(|error| Failure { status: Status::Usage, message: error.render(&show_path(path)) })?;
    let question = if arguments.any_run { minsky::Question::AnyRun } else { minsky::Question::Recurrence };
    deliver(&minsky::model(&program, question), arguments.output.as_deref(), path)
}
