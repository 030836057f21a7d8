//! Shows a checked certificate to a person.
//!
//! Each kind of proof is turned into one `Document`, which each format then writes without knowing the calculus.

mod chapter;
mod document;
mod formats;
mod formula;
mod legend;
mod modalities;
mod names;
mod partition;
mod phrase;
mod printer;
mod refutation;
mod tableau;
mod trace;
mod word;

use std::fmt::{self, Display, Formatter};

use pdacert_certs::{Certificate, printable};
use pdacert_check::{Checker, Rejection};

use self::document::{Document, Room};
use self::names::{Devices, Names};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// Plain text for a terminal
    #[default]
    Text,
    /// A document for pdflatex, whose body can be pasted into an appendix
    Latex,
    /// One self-contained page, with a game against the certified strategy
    Html,
    /// A graph for Graphviz
    Dot,
    /// All of the certificate, for programs
    Json,
}

impl Format {
    /// The usual ending of a file in this format, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Latex => "tex",
            Self::Html => "html",
            Self::Dot => "dot",
            Self::Json => "json",
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub format: Format,
    /// The names of the claims to show; all of them if it is empty.
    pub claims: Vec<String>,
    /// Show a large proof whole, in place of its beginning and a summary.
    pub full: bool,
}

impl Options {
    fn room(&self) -> Room {
        let (rows, positions) = match self.format {
            Format::Text | Format::Dot | Format::Json => (120, 0),
            Format::Latex => (250, 0),
            Format::Html => (1000, 300),
        };
        // A game may have no end, so even a whole proof comes with a bounded one.
        if self.full {
            Room { rows: usize::MAX, items: usize::MAX, positions: 10 * positions }
        } else {
            Room { rows, items: 18, positions }
        }
    }
}

#[derive(Clone, Debug)]
pub enum Error {
    NoSuchClaim(String),
    /// The checker refused the proof of this claim or, with none, the statement.
    Rejected(Option<String>, Rejection),
}

impl Display for Error {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::NoSuchClaim(name) => write!(out, "the certificate has no claim `{}`", printable(name)),
            Self::Rejected(Some(name), why) => write!(out, "the proof of `{}` is invalid: {why}", printable(name)),
            Self::Rejected(None, why) => write!(out, "{why}"),
        }
    }
}

impl std::error::Error for Error {}

/// Checks the proofs of the chosen claims, and explains them. A claim without a proof is shown as unknown.
pub fn render(certificate: &Certificate, options: &Options) -> Result<String, Error> {
    let statement = &certificate.statement;
    if let Some(name) = options.claims.iter().find(|name| statement.claim(name).is_none()) {
        return Err(Error::NoSuchClaim(name.clone()));
    }
    let checker = Checker::new(statement).map_err(|why| Error::Rejected(None, why))?;
    let (names, mut devices, mut chapters) = (Names { statement, room: options.room() }, Devices::new(), Vec::new());
    for claim in statement.claims.iter().filter(|c| options.claims.is_empty() || options.claims.contains(&c.name)) {
        let chapter = chapter::chapter(&checker, names, claim, certificate.proofs.get(&claim.name), &mut devices);
        chapters.push(chapter.map_err(|why| Error::Rejected(Some(claim.name.clone()), why))?);
    }
    let preface = legend::preface(names, &certificate.statement_hash.to_hex());
    let document = Document { preface, model: legend::model(names), chapters, legend: legend::legend(names, &devices) };
    Ok(match options.format {
        Format::Text => formats::text::write(&document),
        Format::Latex => formats::latex::write(&document),
        Format::Html => formats::html::write(&document),
        Format::Dot => formats::dot::write(&document),
        Format::Json => formats::json::write(&document, certificate),
    })
}
