//! Reads every kind of file as a statement, and joins two of them for `compare`. Nothing here is trusted.
//!
//! [`Reader`] is the entry point. The free functions do the same with fewer options.

pub mod aut;
mod bnf;
mod builder;
mod combine;
mod difference;
mod format;
mod grammar;
mod jflap;
pub(crate) mod minsky;
mod reader;
mod recast;
mod remark;
mod yacc;

use std::path::Path;

use pdacert_certs::statement::Relation;
use pdacert_certs::{Statement, printable};

pub use self::difference::Difference;
use self::format::Format;
pub use self::format::is_readable;
pub use self::reader::{Dialect, JflapAcceptance, Reader};
use self::remark::{Remark, listed};
use crate::lint::Diagnostic;

/// The last letter of every word, in the combined model of two parsers.
pub const END_MARKER: &str = "$end";

/// Some of the options of a [`Reader`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Overrides what the files say.
    pub relation: Option<Relation>,
    /// The silent labels of an `.aut` file, if not `i` and `tau`.
    pub silent: Option<Vec<String>>,
    /// How JFLAP's pushdown automata accept.
    pub acceptance: Acceptance,
}

/// How a JFLAP automaton accepts. Its file does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Acceptance {
    /// In a final state, with any stack
    #[default]
    FinalState,
    /// With an empty stack, in any state
    EmptyStack,
}

/// A file that has been read, or two that have been combined.
#[derive(Clone, Debug)]
pub struct Imported {
    /// Canonical, as the parser would give it.
    pub statement: Statement,
    /// What is legal, but probably not read as its author meant it.
    pub warnings: Vec<Diagnostic>,
    file: String,
    format: Format,
    /// Whether a `relation` line chose the relation.
    states_relation: bool,
    /// A text of the statement that is easier to read than the canonical one.
    commented: Option<String>,
    /// Comment lines that explain the canonical text.
    legend: &'static str,
    /// One file, or the left and the right one.
    origins: Vec<Origin>,
    notes: Vec<String>,
    has_end_marker: bool,
    /// Whether the statement makes the derivations of a context-free grammar.
    is_grammar: bool,
    /// Those of an `.aut` file.
    labels: Option<aut::Vocabulary>,
}

/// A file that went into a statement.
#[derive(Clone, Debug)]
struct Origin {
    file: String,
    hash: blake3::Hash,
    parser: Option<yacc::Speller>,
}

impl Imported {
    fn new(file: &str, format: Format, statement: Statement, warnings: Vec<Diagnostic>) -> Self {
        Self {
            statement,
            warnings,
            file: file.to_owned(),
            format,
            states_relation: false,
            commented: None,
            legend: "",
            origins: Vec::new(),
            notes: Vec::new(),
            has_end_marker: false,
            is_grammar: false,
            labels: None,
        }
    }

    /// A model file that parses to the statement.
    pub fn to_model(&self) -> String {
        self.commented.clone().unwrap_or_else(|| format!("{}{}", self.legend, self.statement))
    }

    /// Comment lines with the name and the BLAKE3 hash of each file that was read, the left one first.
    pub fn provenance(&self) -> String {
        let line = |Origin { file, hash, .. }: &Origin| format!("# input blake3 {hash}  {}\n", printable(file));
        self.origins.iter().map(line).collect()
    }

    /// What a verdict on the statement takes for granted or leaves out. These are no faults of the files.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    fn warn(&mut self, message: impl Into<String>) {
        self.warnings.push(Diagnostic::new(&self.file, message));
    }

    /// Puts the automaton under a relation. Doing so twice changes nothing more.
    fn set_relation(&mut self, relation: Relation) {
        if self.format.is_language()
            && self.commented.is_none()
            && self.statement.relation == Relation::Language
            && relation != Relation::Language
        {
            self.warn("this file describes a language; bisimilarity compares the automaton that it is translated to");
        }
        self.statement.relation = relation;
        if self.format == Format::Aldebaran && relation == Relation::Language && self.statement.finals.is_none() {
            recast::give_states(&mut self.statement);
            self.statement.finals = Some(vec![0]);
            self.notes
                .push("an .aut file has no final states, so all count as final, and its language is its traces".into());
        }
    }
}

/// Reads a file of any kind. Only a `.pda` file can lack a start.
pub fn read(path: &Path, options: &Options) -> Result<Imported, Diagnostic> {
    Reader::from(options).read(path)
}

/// Like [`read`], for a file of this name that is in memory.
pub fn read_bytes(file: &str, bytes: &[u8], options: &Options) -> Result<Imported, Diagnostic> {
    Reader::from(options).read_bytes(file, bytes)
}

/// A statement with the one claim `compare`, about the starts of the two. Their own claims are dropped.
pub fn combine(left: Imported, right: Imported, options: &Options) -> Result<Imported, Diagnostic> {
    Reader::from(options).combine(left, right)
}
