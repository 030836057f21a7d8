//! Warnings about a model that is legal, but may not say what its reader thinks.
//!
//! Nothing here takes part in accepting a proof.

mod characters;
mod claims;
mod items;
mod names;
mod reach;
mod roles;
mod runs;
mod spelling;
mod traces;
mod tuning;
mod twins;

use crate::model::text;
use crate::{Statement, excerpt, printable};

pub(crate) use self::characters::is_hidden;
pub use self::spelling::means_nothing;
pub use self::tuning::MOST_WARNINGS;
pub use self::twins::look_alikes;

/// The message about a `final` line under a bisimilarity.
pub const IDLE_FINAL: &str = "`final` has an effect only under `relation language`";
/// The message about an `empty-stack` line under `relation language`.
pub const IDLE_EMPTY_STACK: &str = "`empty-stack` has no effect under `relation language`";

/// Something in a model that may mislead.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What it is about.
    pub kind: Kind,
    /// One sentence, with the likely cause or the cure. It may hold the model's names; see [`printable`].
    pub message: String,
    /// Where it is in the file, if there is a file and one place.
    pub place: Option<Place>,
}

/// What a warning is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// A character or an encoding because of which the file is shown otherwise than it is read.
    Character,
    /// A name that looks like a slip, or like something that it is not.
    Name,
    /// A line without effect.
    IdleLine,
    /// A side of a claim accepts no word, or neither side can move.
    EmptySide,
    /// The sides of a claim seem to differ only in the state in which the stack empties.
    ExitName,
    /// The count of the warnings that are not listed.
    Omission,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The whole line.
    pub source_line: String,
}

impl Warning {
    /// The place, the message, and the line with a caret under the place. It is safe to show on a terminal.
    pub fn render(&self, file: &str) -> String {
        let file = printable(file);
        let message = printable(&self.message);
        match &self.place {
            Some(Place { line, column, source_line }) => {
                format!("{file}:{line}:{column}: {message}\n{}", excerpt(source_line, *column))
            }
            None => format!("{file}: {message}"),
        }
    }
}

/// The warnings about the file with these bytes, which parses to `statement`.
///
/// Decoding loses some of what misleads, such as a lone carriage return, so the bytes must be the file's own.
pub fn about_model(bytes: &[u8], statement: &Statement) -> Vec<Warning> {
    let mut found = Found::default();
    characters::check_encoding(bytes, &mut found);
    if let Ok(characters) = text::characters(bytes) {
        characters::check(&characters, &mut found);
    }
    let Ok(text) = text::decode_borrowed(bytes) else { return found.into_list() };
    characters::check_direction(&text, &mut found);
    if statement.validate().is_ok() {
        items::check_file(&text, statement, &mut found);
        claims::check(statement, Some(&text), None, &mut found);
    }
    found.into_list()
}

/// The warnings about a statement that has no file, such as the one inside a certificate. They have no places.
pub fn about_statement(statement: &Statement) -> Vec<Warning> {
    without_file(statement, None)
}

/// As [`about_statement`], for one claim that compares two files. The messages call its sides by these names.
pub fn about_comparison(statement: &Statement, sides: [&str; 2]) -> Vec<Warning> {
    without_file(statement, Some(sides))
}

fn without_file(statement: &Statement, sides: Option<[&str; 2]>) -> Vec<Warning> {
    let mut found = Found::default();
    if statement.validate().is_ok() {
        items::check_statement(statement, &mut found);
        claims::check(statement, None, sides, &mut found);
    }
    found.into_list()
}

/// The warnings about invisible and control characters in a text of any format.
pub fn about_characters(text: &str) -> Vec<Warning> {
    let mut found = Found::default();
    characters::check(text, &mut found);
    found.into_list()
}

/// A line's number, its text, and a byte offset in it.
type Spot<'a> = (usize, &'a str, usize);

/// The warnings so far. Each kind has a limit of its own, so that a flood of one cannot hide another.
#[derive(Default)]
struct Found {
    listed: Vec<Warning>,
    omitted: usize,
}

impl Found {
    fn add(&mut self, kind: Kind, spot: Option<Spot>, message: impl Into<String>) {
        if self.listed.iter().filter(|warning| warning.kind == kind).count() == MOST_WARNINGS {
            self.omitted += 1;
            return;
        }
        let place = spot.map(|(line, source, offset)| Place {
            line,
            column: source[..offset].chars().count() + 1,
            source_line: source.to_owned(),
        });
        self.listed.push(Warning { kind, message: message.into(), place });
    }

    fn into_list(mut self) -> Vec<Warning> {
        if self.omitted > 0 {
            self.add(Kind::Omission, None, format!("further warnings not shown: {}", self.omitted));
        }
        self.listed
    }
}
