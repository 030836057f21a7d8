//! Reads models, JFLAP files and Aldebaran files, and joins two of them for `compare`. Nothing here is trusted.

pub mod aut;
mod combine;
mod jflap;
pub(crate) mod minsky;
mod recast;

use std::path::Path;

use pdacert_certs::file::MAGIC;
use pdacert_certs::statement::Relation;
use pdacert_certs::{Statement, lexer, parse, text};

pub use self::combine::combine;
use crate::lint::{self, Diagnostic, Place};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Overrides what the files say.
    pub relation: Option<Relation>,
    /// The silent labels of an `.aut` file, if not `i` and `tau`.
    pub silent: Option<Vec<String>>,
    pub acceptance: Acceptance,
}

/// How a JFLAP automaton accepts. Its file does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Acceptance {
    #[default]
    FinalState,
    EmptyStack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Format {
    Model,
    Aldebaran,
    Jflap,
}

#[derive(Clone, Debug)]
pub struct Imported {
    /// Canonical, as the parser would give it.
    pub statement: Statement,
    pub warnings: Vec<Diagnostic>,
    file: String,
    format: Format,
    /// Whether a `relation` line chose the relation.
    states_relation: bool,
    /// A text of the statement that is easier to read than the canonical one.
    commented: Option<String>,
}

impl Imported {
    fn new(file: &str, format: Format, statement: Statement, warnings: Vec<Diagnostic>) -> Self {
        Self { statement, warnings, file: file.to_owned(), format, states_relation: false, commented: None }
    }

    /// A model file that parses to the statement.
    pub fn to_model(&self) -> String {
        self.commented.clone().unwrap_or_else(|| self.statement.to_string())
    }

    fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(Diagnostic::new(&self.file, message));
    }

    /// Puts the automaton under a relation. Doing so twice changes nothing more.
    fn set_relation(&mut self, relation: Relation) {
        self.statement.relation = relation;
        if self.format == Format::Aldebaran && relation == Relation::Language && self.statement.finals.is_none() {
            recast::give_states(&mut self.statement);
            self.statement.finals = Some(vec![0]);
            self.warn("an .aut file has no final states, so all count as final, and its language is its traces");
        }
    }
}

/// Reads a `.pda`, `.aut` or `.jff` file. Only a `.pda` file can lack a start.
pub fn read(path: &Path, options: &Options) -> Result<Imported, Diagnostic> {
    let file = path.display().to_string();
    let bytes = pdacert_check::cli::read_bytes(path).map_err(|failure| {
        let message = failure.to_string();
        Diagnostic::new(&file, message.strip_prefix(&format!("{file}: ")).unwrap_or(&message))
    })?;
    read_bytes(&file, &bytes, options)
}

/// Like [`read`], for a file of this name that is in memory.
pub fn read_bytes(file: &str, bytes: &[u8], options: &Options) -> Result<Imported, Diagnostic> {
    if bytes.starts_with(&MAGIC) {
        return Err(Diagnostic::new(file, "this is a certificate; expected a .pda, .aut or .jff file"));
    }
    match format(file, bytes) {
        Format::Model => read_model(file, bytes, options),
        Format::Aldebaran => read_aldebaran(file, bytes, options),
        Format::Jflap => jflap::read(file, bytes, options),
    }
}

/// A beginning that no model can have decides; else the extension does.
fn format(file: &str, bytes: &[u8]) -> Format {
    // Dropping all but printable ASCII sees through byte-order marks, UTF-16 and blanks.
    let beginning: Vec<u8> = bytes.iter().filter(|byte| byte.is_ascii_graphic()).take(16).copied().collect();
    let beginning = beginning.to_ascii_lowercase();
    let extension = Path::new(file).extension().unwrap_or_default().to_ascii_lowercase();
    let is_header = beginning.strip_prefix(b"des(").is_some_and(|rest| rest.first().is_some_and(u8::is_ascii_digit));
    match extension.to_str() {
        _ if [&b"<?xml"[..], b"<!--", b"<structure>"].iter().any(|tag| beginning.starts_with(tag)) => Format::Jflap,
        Some("pda") => Format::Model,
        _ if is_header => Format::Aldebaran,
        Some("aut") => Format::Aldebaran,
        Some("jff" | "jflap") => Format::Jflap,
        _ => Format::Model,
    }
}

fn read_model(file: &str, bytes: &[u8], options: &Options) -> Result<Imported, Diagnostic> {
    let text = text::decode(bytes).map_err(|error| Diagnostic::syntax(file, error))?;
    let mut statement = parse(&text).map_err(|error| Diagnostic::syntax(file, error))?;
    statement.relation = options.relation.unwrap_or(statement.relation);
    let warnings = lint::warnings(file, &text, &statement);
    let states_relation =
        lexer::lines(&text).flatten().any(|line| lint::directive(&line).as_deref() == Some("relation"));
    Ok(Imported { states_relation, ..Imported::new(file, Format::Model, statement, warnings) })
}

fn read_aldebaran(file: &str, bytes: &[u8], options: &Options) -> Result<Imported, Diagnostic> {
    let lts = match &options.silent {
        Some(silent) => aut::read(bytes, silent),
        None => aut::read(bytes, &aut::DEFAULT_SILENT),
    };
    let lts = lts.map_err(|aut::Error { line, column, source_line, message }| {
        Diagnostic::at(file, Place { line, column, source_line }, message)
    })?;
    let warnings = lts.warnings.into_iter().map(|message| Diagnostic::new(file, message)).collect();
    let mut imported = Imported::new(file, Format::Aldebaran, lts.statement, warnings);
    imported.set_relation(options.relation.unwrap_or_default());
    Ok(imported)
}
