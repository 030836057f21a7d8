//! The commands that turn one file into one text: `explain`, `classify`, `import` and `minsky`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use pdacert_certs::file::MAGIC;
use pdacert_certs::{Statement, text};
use pdacert_check::cli::{Failure, Status, print, read_any_certificate, read_bytes, read_model, show_path};

use super::arguments::{Classify, Import, Minsky};
use super::output::{deliver, is_stream, spare_automata, starts_with, usage_failure};
use super::reading::ReadingArguments;
use super::{malformed, warn};
use crate::analysis::classify::Profile;
use crate::explain::{self, AnyError, Format};
use crate::import::minsky;
use crate::lint::Diagnostic;

/// The endings of files that a viewer would refuse if they held plain text.
const PICTURES_AND_DOCUMENTS: [&str; 14] =
    ["pdf", "ps", "eps", "dvi", "png", "jpg", "jpeg", "gif", "webp", "svg", "doc", "docx", "odt", "epub"];

#[derive(Args)]
pub(super) struct Explain {
    /// The certificate
    #[arg(value_name = "CERT")]
    pub certificate: PathBuf,
    /// Show this claim only; may be repeated
    #[arg(long = "claim", value_name = "NAME")]
    pub claims: Vec<String>,
    /// The form of the explanation [default: as the extension of -o says, else text]
    #[arg(long, value_enum)]
    pub format: Option<Output>,
    /// Show a large proof whole, in place of its beginning and a summary
    #[arg(long)]
    pub full: bool,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Output {
    /// Plain text for a terminal
    #[default]
    Text,
    /// A document for pdflatex, whose body can be pasted into an appendix
    Latex,
    /// One self-contained page, with the diagram and a game against the certified strategy
    Html,
    /// A graph for Graphviz
    Dot,
    /// All of the certificate, for programs
    Json,
    /// Each claim as a theorem that coqc checks, by running the verified checker
    Coq,
}

impl Output {
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Text => &["txt"],
            Self::Latex => &["tex", "latex"],
            Self::Html => &["html", "htm"],
            Self::Dot => &["dot", "gv"],
            Self::Json => &["json"],
            Self::Coq => &["v"],
        }
    }
}

pub(super) fn explain(arguments: &Explain) -> Result<(), Failure> {
    let path = &arguments.certificate;
    let output = arguments.output.as_deref();
    if let Some(output) = output {
        spare_automata(output, "explanation")?;
        refuse_other_kinds(output, &[], "for a PDF, write a .tex file and run pdflatex on it, or print an .html file")?;
    }
    let fits = |format: &Output| output.is_some_and(|output| has_extension(output, format.extensions()));
    let chosen = arguments.format.or_else(|| Output::value_variants().iter().copied().find(fits));
    let certificate = read_any_certificate(path)?;
    warn(changed_model(path, &certificate.statement).as_slice());
    let format = match chosen.unwrap_or_default() {
        Output::Text => Format::Text,
        Output::Latex => Format::Latex,
        Output::Html => Format::Html,
        Output::Dot => Format::Dot,
        Output::Json => Format::Json,
        Output::Coq => {
            let theorems = explain::coq_theorems(&certificate, &arguments.claims);
            return deliver(&theorems.map_err(|error| unexplained(path, error))?, output, path);
        }
    };
    let options = explain::Options { format, claims: arguments.claims.clone(), full: arguments.full };
    let shown = explain::document(&certificate, &options).map_err(|error| unexplained(path, error))?;
    deliver(shown.text(), output, path)
}

/// A warning, if a model lies beside the certificate and no longer says what was certified.
fn changed_model(certificate: &Path, certified: &Statement) -> Option<Diagnostic> {
    let model = certificate.with_extension("pda");
    if !model.is_file() || model == certificate || read_model(&model).is_ok_and(|model| model.statement == *certified) {
        return None;
    }
    let message = format!(
        "this model has changed since {} was written, and the explanation is of the old one; run `pdacert prove` again",
        show_path(certificate)
    );
    Some(Diagnostic::new(&show_path(&model), message))
}

pub(super) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// Refuses an output whose name promises a kind of picture or document that the command does not write.
pub(super) fn refuse_other_kinds(output: &Path, written: &[&str], advice: &str) -> Result<(), Failure> {
    if has_extension(output, &PICTURES_AND_DOCUMENTS) && !has_extension(output, written) {
        return Err(usage_failure(output, format_args!("cannot write this kind of file; {advice}")));
    }
    Ok(())
}

pub(super) fn unexplained(certificate: &Path, error: impl Into<AnyError>) -> Failure {
    let error = error.into();
    let is_usage = matches!(error, AnyError::Version1(explain::Error::NoSuchClaim(_)));
    Failure { status: if is_usage { Status::Usage } else { Status::Failed }, ..usage_failure(certificate, error) }
}

/// The statement of a certificate or of a file of any other kind, and the warnings about it, which are printed.
pub(super) fn read_statement(path: &Path, reading: &ReadingArguments) -> Result<(Statement, Vec<Diagnostic>), Failure> {
    if !is_stream(path) && starts_with(path, &MAGIC) {
        return Ok((read_any_certificate(path)?.statement, Vec::new()));
    }
    let imported = reading.reader().read(path).map_err(malformed)?;
    warn(&imported.warnings);
    Ok((imported.statement, imported.warnings))
}

pub(super) fn classify(arguments: &Classify) -> Result<(), Failure> {
    let imported = arguments.reading.reader().read(&arguments.model).map_err(malformed)?;
    warn(&imported.warnings);
    let profile = Profile::of(&imported.statement);
    if !arguments.json {
        return print(&profile.to_string());
    }
    let mut report = profile.to_json();
    report["warnings"] = imported.warnings.iter().map(Diagnostic::to_json).collect();
    print(&format!("{report:#}\n"))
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
