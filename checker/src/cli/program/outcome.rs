//! What was found out about one certificate, and the exit status that follows from it.

use pdacert_certs::statement::{Claim, Verdict};
use pdacert_certs::warnings::Warning;

use super::verify::Files;
use crate::AnyRejection;
use crate::cli::{Failure, Status};

/// All that was found out about one certificate.
pub(super) struct Outcome {
    pub files: Files,
    pub warnings: Vec<Warning>,
    pub claims: Vec<ClaimOutcome>,
    /// The statement, once it is known to be the one that the proofs are about.
    pub subject: Option<Subject>,
    /// What kept the proofs from being checked at all.
    pub failure: Option<(Standing, Failure)>,
    /// The limit that ended the check early.
    pub cut: Option<Cut>,
}

/// What the reports say of a statement.
pub(super) struct Subject {
    pub hash: String,
    pub relation: String,
    /// For `--statement`: the canonical text, and the names of all claims.
    pub in_full: Option<(String, Vec<String>)>,
}

/// A limit of the run that was reached.
#[derive(Clone)]
pub(super) struct Cut {
    pub limit: &'static str,
    pub reason: String,
}

/// One step in the making of an [`Outcome`].
pub(super) enum News {
    Warnings(Vec<Warning>),
    Claims(Vec<ClaimOutcome>),
    Subject(Subject),
    /// About the claim at this position.
    Finding(usize, Finding),
    Failure(Standing, Failure),
    Finished,
}

pub(super) struct ClaimOutcome {
    pub name: String,
    pub expected: Option<Verdict>,
    pub finding: Finding,
}

pub(super) enum Finding {
    Proved { verdict: Verdict, in_words: String, in_json: serde_json::Value },
    Rejected(AnyRejection),
    NoProof,
    NotChecked,
    CutOff(Cut),
}

/// A certificate in one word. Of several that apply, the greatest is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Verified,
    Incomplete,
    False,
    Invalid,
    Stale,
    Missing,
    /// The model is unreadable or malformed, or has none of the claims asked for.
    Unusable,
}

impl Outcome {
    pub fn new(files: Files) -> Self {
        Self { files, warnings: Vec::new(), claims: Vec::new(), subject: None, failure: None, cut: None }
    }

    pub fn note(&mut self, news: News) {
        match news {
            News::Warnings(warnings) => self.warnings = warnings,
            News::Claims(claims) => self.claims = claims,
            News::Subject(subject) => self.subject = Some(subject),
            News::Finding(position, finding) => self.claims[position].finding = finding,
            News::Failure(standing, failure) => self.failure = Some((standing, failure)),
            News::Finished => {}
        }
    }

    /// What has been found stands. The rest gets no verdict.
    pub fn cut_short(&mut self, cut: &Cut) {
        let is_open = |claim: &ClaimOutcome| matches!(claim.finding, Finding::NotChecked);
        let has_more_to_do = self.claims.is_empty() || self.claims.iter().any(is_open);
        if self.failure.is_none() && self.cut.is_none() && has_more_to_do {
            for claim in self.claims.iter_mut().filter(|claim| is_open(claim)) {
                claim.finding = Finding::CutOff(cut.clone());
            }
            self.cut = Some(cut.clone());
        }
    }

    pub fn standing(&self) -> Standing {
        match &self.failure {
            Some((standing, _)) => *standing,
            None => self.claims.iter().map(ClaimOutcome::standing).max().unwrap_or(Standing::Incomplete),
        }
    }

    pub fn status(&self) -> Status {
        match (&self.failure, self.standing()) {
            (Some((_, failure)), _) => failure.status,
            (None, Standing::Verified) => Status::Success,
            (None, Standing::Incomplete) => Status::Unknown,
            (None, _) => Status::Failed,
        }
    }
}

impl ClaimOutcome {
    pub fn unchecked(claim: &Claim) -> Self {
        Self { name: claim.name.clone(), expected: claim.expected, finding: Finding::NotChecked }
    }

    pub fn standing(&self) -> Standing {
        match self.finding {
            Finding::Proved { verdict, .. } if self.expected.is_none_or(|claimed| claimed == verdict) => {
                Standing::Verified
            }
            Finding::Proved { .. } => Standing::False,
            Finding::Rejected(_) => Standing::Invalid,
            Finding::NoProof | Finding::NotChecked | Finding::CutOff(_) => Standing::Incomplete,
        }
    }
}
