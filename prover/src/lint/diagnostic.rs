//! Errors and warnings about an input file.

use std::fmt::{self, Display, Formatter};

use pdacert_certs::{SyntaxError, excerpt, printable};

/// It is displayed as a compiler would, and is safe to show on a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub file: String,
    pub place: Option<Place>,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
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
