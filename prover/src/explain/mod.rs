//! Shows a checked certificate to a person.

use std::fmt::{self, Display, Formatter};

use pdacert_certs::{Certificate, printable};
use pdacert_check::{Checker, Rejection};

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
    let mut text = String::new();
    for claim in statement.claims.iter().filter(|c| options.claims.is_empty() || options.claims.contains(&c.name)) {
        let outcome = match certificate.proofs.get(&claim.name).map(|proof| checker.check(claim, proof)) {
            Some(Ok(verified)) => verified.evidence.to_string(),
            Some(Err(why)) => return Err(Error::Rejected(Some(claim.name.clone()), why)),
            None => "unknown".to_owned(),
        };
        text += &format!("{}\n  {outcome}\n", statement.show_claim(claim));
    }
    Ok(text)
}
