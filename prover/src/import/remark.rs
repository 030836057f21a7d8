//! Errors and warnings that know their place only as an offset in the text that is being read.

use crate::lint::{Diagnostic, MOST_WARNINGS, Place, omission};

/// An error or a warning, with its offset in bytes if it has one.
pub(super) struct Remark(pub Option<usize>, pub String);

impl Remark {
    /// About the file as a whole.
    pub fn new(message: impl Into<String>) -> Self {
        Self(None, message.into())
    }

    pub fn at(offset: usize, message: impl Into<String>) -> Self {
        Self(Some(offset), message.into())
    }

    pub fn diagnose(self, file: &str, text: &str) -> Diagnostic {
        let place = self.0.map(|offset| Place::in_text(text, text.floor_char_boundary(offset)));
        Diagnostic { place, ..Diagnostic::new(file, self.1) }
    }
}

/// The first remarks as warnings, and a count of the rest.
pub(super) fn warnings(file: &str, text: &str, remarks: Vec<Remark>) -> Vec<Diagnostic> {
    let omitted = remarks.len().saturating_sub(MOST_WARNINGS);
    let listed = remarks.into_iter().take(MOST_WARNINGS).map(|remark| remark.diagnose(file, text));
    listed.chain(omission(file, omitted)).collect()
}

/// The first names in backticks, and a count of the rest.
pub(super) fn listed(names: &[&str]) -> String {
    const MOST_LISTED: usize = 10;
    let shown: Vec<String> = names.iter().take(MOST_LISTED).map(|name| format!("`{name}`")).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
