//! Shows a checked certificate to a person.
//!
//! Each kind of proof is turned into one `Document`, which each format then writes without knowing the calculus.

mod chapter;
mod compose;
mod document;
mod formats;
mod formula;
mod inclusion;
mod legend;
mod modalities;
mod names;
mod partition;
mod phrase;
mod printer;
mod refutation;
#[cfg(feature = "cli")]
pub(crate) mod shipped;
mod tableau;
mod trace;
mod tuning;
mod word;

use std::fmt::{self, Display, Formatter};

use pdacert_certs::{AnyCertificate, Certificate, printable};
use pdacert_check::{AnyRejection, Rejection};

#[cfg(feature = "cli")]
pub(crate) use self::formats::coq::write as coq_theorems;

/// The forms that an explanation can take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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

/// What to explain, and how.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The form of the explanation.
    pub format: Format,
    /// The names of the claims to show; all of them if it is empty.
    pub claims: Vec<String>,
    /// Show a large proof whole, in place of its beginning and a summary.
    pub full: bool,
}

/// Why a certificate of format version 1 is not explained.
#[derive(Clone, Debug)]
pub enum Error {
    /// The options name a claim that the statement lacks.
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

/// Why a certificate of any format version is not explained.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AnyError {
    /// What can go wrong in format version 1 too.
    #[error(transparent)]
    Version1(#[from] Error),
    /// The checker refused the proof of this claim, which is of a later kind.
    #[error("the proof of `{name}` is invalid: {why}", name = printable(.0), why = .1)]
    Rejected(String, AnyRejection),
}

impl AnyError {
    fn rejected(claim: &str, why: AnyRejection) -> Self {
        match why {
            AnyRejection::Version1(why) => Error::Rejected(Some(claim.to_owned()), why).into(),
            why => Self::Rejected(claim.to_owned(), why),
        }
    }
}

/// A certificate written out in one format.
#[derive(Clone, Debug)]
pub struct Explanation {
    text: String,
    is_abridged: bool,
}

impl Explanation {
    /// The contents of the file.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The same, without a copy.
    pub fn into_text(self) -> String {
        self.text
    }

    /// Whether some part of a proof is left out. The text then says so too.
    pub fn is_abridged(&self) -> bool {
        self.is_abridged
    }
}

/// Checks the proofs of the chosen claims, and explains them. A claim without a proof is shown as unknown.
pub fn document(certificate: &AnyCertificate, options: &Options) -> Result<Explanation, AnyError> {
    let document = compose::compose(certificate, options)?;
    let text = match options.format {
        Format::Text => formats::text::write(&document),
        Format::Latex => formats::latex::write(&document),
        Format::Html => formats::html::write(&document),
        Format::Dot => formats::dot::write(&document),
        Format::Json => formats::json::write(&document, certificate),
    };
    Ok(Explanation { text, is_abridged: document.is_abridged() })
}

/// The text of [`document`], for a certificate of format version 1.
pub fn render(certificate: &Certificate, options: &Options) -> Result<String, Error> {
    match document(&certificate.clone().into(), options) {
        Ok(explanation) => Ok(explanation.text),
        Err(AnyError::Version1(error)) => Err(error),
        Err(AnyError::Rejected(..)) => unreachable!("version 1 has no proofs of later kinds"),
    }
}
