//! Errors and warnings about an input file.

use std::fmt::{self, Display, Formatter};

use pdacert_certs::warnings::Warning;
use pdacert_certs::{SyntaxError, excerpt, printable};

/// An error or a warning. It is displayed as a compiler would, and is safe to show on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The name of the file, as the user gave it.
    pub file: String,
    /// None if it is about the file as a whole.
    pub place: Option<Place>,
    /// The cause, and the cure where one is known.
    pub message: String,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The whole line.
    pub source_line: String,
}

impl Place {
    /// The place of a byte offset in a text.
    pub(crate) fn in_text(text: &str, offset: usize) -> Self {
        let start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
        Self {
            line: text[..start].matches('\n').count() + 1,
            column: text[start..offset].chars().count() + 1,
            source_line: text[start..].lines().next().unwrap_or_default().to_owned(),
        }
    }
}

impl Diagnostic {
    /// A warning of [`pdacert_certs::warnings`] about this file.
    pub fn of_warning(file: &str, warning: Warning) -> Self {
        let place = warning.place.map(|at| Place { line: at.line, column: at.column, source_line: at.source_line });
        Self { file: file.to_owned(), place, message: warning.message }
    }

    /// An entry of the list `warnings` that `--json` gives. Without a place, `line` and `column` are null.
    pub fn to_json(&self) -> serde_json::Value {
        let line = self.place.as_ref().map(|place| place.line);
        let column = self.place.as_ref().map(|place| place.column);
        serde_json::json!({ "message": self.message, "file": self.file, "line": line, "column": column })
    }

    /// About a file as a whole.
    pub(crate) fn new(file: &str, message: impl Into<String>) -> Self {
        Self { file: file.to_owned(), place: None, message: message.into() }
    }

    pub(crate) fn at(file: &str, place: Place, message: impl Into<String>) -> Self {
        Self { place: Some(place), ..Self::new(file, message) }
    }

    pub(crate) fn syntax(file: &str, error: SyntaxError) -> Self {
        let message = error.message();
        Self::at(file, Place { line: error.line, column: error.column, source_line: error.source_line }, message)
    }
}

impl Display for Diagnostic {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (file, message) = (printable(&self.file), printable(&self.message));
        match &self.place {
            Some(Place { line, column, source_line }) => {
                write!(out, "{file}:{line}:{column}: {message}\n{}", excerpt(source_line, *column))
            }
            None => write!(out, "{file}: {message}"),
        }
    }
}

impl std::error::Error for Diagnostic {}
