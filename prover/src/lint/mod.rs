//! Warnings about a model that is legal, but may not say what its reader thinks.
//!
//! They are those of [`pdacert_certs::warnings`], which the checker gives too.

mod diagnostic;

use pdacert_certs::Statement;
pub(crate) use pdacert_certs::warnings::{IDLE_FINAL, MOST_WARNINGS, means_nothing};
use pdacert_certs::warnings::{Warning, about_comparison, about_model, about_statement};

pub use self::diagnostic::{Diagnostic, Place};

/// The warnings about `text`, which parses to `statement`. [`model_warnings`] also sees what decoding has dropped.
pub fn warnings(file: &str, text: &str, statement: &Statement) -> Vec<Diagnostic> {
    model_warnings(file, text.as_bytes(), statement)
}

/// The warnings about the file with these bytes, which parses to `statement`.
pub fn model_warnings(file: &str, bytes: &[u8], statement: &Statement) -> Vec<Diagnostic> {
    in_file(file, about_model(bytes, statement))
}

/// The warnings about a statement that has no model file, such as an imported or a combined one.
pub fn statement_warnings(file: &str, statement: &Statement) -> Vec<Diagnostic> {
    in_file(file, about_statement(statement))
}

/// As [`statement_warnings`], for the combined model of two files, by whose names the messages call the sides.
pub fn comparison_warnings(file: &str, statement: &Statement, sides: [&str; 2]) -> Vec<Diagnostic> {
    in_file(file, about_comparison(statement, sides))
}

fn in_file(file: &str, warnings: Vec<Warning>) -> Vec<Diagnostic> {
    warnings.into_iter().map(|warning| Diagnostic::of_warning(file, warning)).collect()
}

pub(crate) fn omission(file: &str, omitted: usize) -> Option<Diagnostic> {
    (omitted > 0).then(|| Diagnostic::new(file, format!("further warnings not shown: {omitted}")))
}
