//! What the user has asked for, for one model.

use std::path::PathBuf;

use pdacert_certs::Statement;
use pdacert_certs::statement::{Claim, Verdict};
use pdacert_check::cli::{Failure, show_path};

use super::tuning::LARGE_STATEMENT;
use crate::engine::Options;
use crate::import::Imported;

/// A model, or a pair of files, that has not been read yet.
pub(super) struct Request {
    pub subject: Subject,
    /// The size of its files.
    pub bytes: u64,
    pub read: Read,
}

/// Reads the subject's files, and makes sure that its results can be written.
pub(super) type Read = Box<dyn FnOnce(Subject) -> Result<Order, Failure> + Send>;

/// The files that a report is about.
#[derive(Clone)]
pub(super) struct Subject {
    /// The file that has the statement, or under `compare` is to get it.
    pub model: PathBuf,
    pub certificate: PathBuf,
    pub comparison: Option<Comparison>,
    /// The names of the claims that were asked for; none for all.
    pub claims: Vec<String>,
}

impl Subject {
    /// The model's file, or both files of a comparison.
    pub fn title(&self) -> String {
        if self.comparison.is_some() { self.sides().join(" against ") } else { show_path(&self.model) }
    }

    /// What the left and the right side of a claim are called.
    pub fn sides(&self) -> [String; 2] {
        match &self.comparison {
            Some(comparison) => comparison.inputs.each_ref().map(|path| show_path(path)),
            None => ["the left side".into(), "the right side".into()],
        }
    }
}

#[derive(Clone)]
pub(super) struct Comparison {
    /// The left and the right file.
    pub inputs: [PathBuf; 2],
    pub expected: Option<Verdict>,
}

pub(super) enum Source {
    /// A model, with the bytes of its file.
    Model(Statement, Vec<u8>),
    Combined(Imported),
}

/// A request whose files have been read.
pub(super) struct Order {
    pub subject: Subject,
    pub source: Source,
    /// Positions in the statement's claims. There is at least one.
    pub claims: Vec<usize>,
    /// Whether a valid proof in an up-to-date certificate spares the search.
    pub updates: bool,
    pub options: Options,
    /// Whether a distinguishing word, once found, is to be replaced by a shortest one.
    pub shortens_words: bool,
}

impl Order {
    pub fn statement(&self) -> &Statement {
        match &self.source {
            Source::Model(statement, _) => statement,
            Source::Combined(combined) => &combined.statement,
        }
    }

    pub fn combined(&self) -> Option<&Imported> {
        match &self.source {
            Source::Model(..) => None,
            Source::Combined(combined) => Some(combined),
        }
    }

    /// The claim at this position among those that were asked for.
    pub fn claim(&self, position: usize) -> &Claim {
        &self.statement().claims[self.claims[position]]
    }

    pub fn is_large(&self) -> bool {
        self.statement().rules.len() >= LARGE_STATEMENT
    }
}
