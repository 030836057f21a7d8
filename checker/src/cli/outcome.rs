//! Checks one certificate, and derives the exit status from what was found.

use std::path::Path;

use pdacert_certs::statement::{Claim, Verdict};
use pdacert_certs::{AnyCertificate, Statement};

use super::wording::{any_json, describe_any, differences};
use super::{Failure, Status, parallel, read_any_certificate, read_model, select_claims, show_path};
use crate::{AnyRejection, Checker};

/// All that was found out about one certificate.
pub(super) struct Outcome {
    /// The statement and its hash, once it is known to be the one that the proofs are about.
    pub statement: Option<(Statement, String)>,
    pub claims: Vec<ClaimOutcome>,
    /// What kept the proofs from being checked at all.
    pub failure: Option<(Standing, Failure)>,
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
    /// Checks a certificate against the statement inside it.
    pub fn of_certificate(path: &Path, names: &[String], jobs: usize) -> Self {
        match read_any_certificate(path) {
            Ok(certificate) => Self::of_proofs(certificate, path, names, jobs),
            Err(failure) => Self::failed(Standing::Invalid, failure, &[]),
        }
    }

    /// Checks a certificate, which must be of the very statement that the model makes.
    pub fn of_model(model_path: &Path, path: &Path, names: &[String], jobs: usize) -> Self {
        let statement = match read_model(model_path) {
            Ok(model) => model.statement,
            Err(failure) => return Self::failed(Standing::Unusable, failure, &[]),
        };
        let claims = match select_claims(&statement, names, model_path) {
            Ok(claims) => claims,
            Err(failure) => return Self::failed(Standing::Unusable, failure, &[]),
        };
        let certificate = match read_any_certificate(path) {
            Ok(certificate) => certificate,
            Err(failure) if path.exists() => return Self::failed(Standing::Invalid, failure, &claims),
            Err(_) => {
                let cause =
                    format!("there is no such certificate; `pdacert prove {}` writes one", show_path(model_path));
                return Self::failed(Standing::Missing, Failure::in_file(Status::Usage, path, cause), &claims);
            }
        };
        if certificate.statement != statement {
            let (model, differences) = (show_path(model_path), differences(&statement, &certificate.statement));
            let cause = format!("the certificate is of another statement than {model}; prove it again{differences}");
            return Self::failed(Standing::Stale, Failure::in_file(Status::Failed, path, cause), &claims);
        }
        drop(statement);
        Self::of_proofs(certificate, path, names, jobs)
    }

    fn of_proofs(certificate: AnyCertificate, path: &Path, names: &[String], jobs: usize) -> Self {
        let AnyCertificate { statement, statement_hash, proofs, .. } = certificate;
        let claims = match select_claims(&statement, names, path) {
            Ok(claims) => claims,
            Err(failure) => return Self::failed(Standing::Unusable, failure, &[]),
        };
        let checker = match Checker::new(&statement) {
            Ok(checker) => checker,
            Err(why) => return Self::failed(Standing::Invalid, Failure::in_file(Status::Failed, path, why), &claims),
        };
        let find = |claim: &Claim| {
            let Some(proof) = proofs.get(&claim.name) else { return Finding::NoProof };
            checker.check_any(claim, proof).map_or_else(Finding::Rejected, |verified| Finding::Proved {
                verdict: verified.verdict(),
                in_words: describe_any(&statement, proof, &verified),
                in_json: any_json(&statement, proof, &verified),
            })
        };
        let claims = parallel::map(&claims, jobs, |claim| ClaimOutcome::new(claim, find(claim)));
        Self { statement: Some((statement, statement_hash.to_string())), claims, failure: None }
    }

    fn failed(standing: Standing, failure: Failure, claims: &[&Claim]) -> Self {
        let claims = claims.iter().map(|claim| ClaimOutcome::new(claim, Finding::NotChecked)).collect();
        Self { statement: None, claims, failure: Some((standing, failure)) }
    }

    pub fn standing(&self) -> Standing {
        match &self.failure {
            Some((standing, _)) => *standing,
            None => self.claims.iter().map(ClaimOutcome::standing).max().unwrap_or(Standing::Unusable),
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
    fn new(claim: &Claim, finding: Finding) -> Self {
        Self { name: claim.name.clone(), expected: claim.expected, finding }
    }

    pub fn standing(&self) -> Standing {
        match self.finding {
            Finding::Proved { verdict, .. } if self.expected.is_none_or(|claimed| claimed == verdict) => {
                Standing::Verified
            }
            Finding::Proved { .. } => Standing::False,
            Finding::Rejected(_) => Standing::Invalid,
            Finding::NoProof | Finding::NotChecked => Standing::Incomplete,
        }
    }
}
