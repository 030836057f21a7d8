//! A certificate whose proofs the checker has accepted.

use std::collections::BTreeMap;

use pdacert_certs::statement::Verdict;
use pdacert_certs::warnings::{Warning, about_statement};
use pdacert_certs::{AnyCertificate, Statement, file};
use pdacert_check::Checker;

use super::Error;
use crate::explain::{self, Format};

/// A certificate all of whose proofs are valid. Only [`check`] makes one.
#[derive(Clone, Debug)]
pub struct Checked {
    certificate: AnyCertificate,
    verdicts: BTreeMap<String, Verdict>,
}

/// Verifies every proof in the bytes of a certificate, against the statement inside it.
///
/// A valid proof may contradict what its claim expects, and a claim may have none: see [`Checked::is_as_stated`].
pub fn check(bytes: &[u8]) -> Result<Checked, Error> {
    let certificate = file::decode_any(bytes)?;
    let verdicts = verdicts(&certificate)?;
    Ok(Checked { certificate, verdicts })
}

fn verdicts(certificate: &AnyCertificate) -> Result<BTreeMap<String, Verdict>, Error> {
    let checker = Checker::new(&certificate.statement)?;
    let mut verdicts = BTreeMap::new();
    for claim in &certificate.statement.claims {
        if let Some(proof) = certificate.proofs.get(&claim.name) {
            let verified = checker.check_any(claim, proof).map_err(|why| Error::Proof(claim.name.clone(), why))?;
            verdicts.insert(claim.name.clone(), verified.verdict());
        }
    }
    Ok(verdicts)
}

impl Checked {
    /// What the proofs are about. Compare it with your own, if the certificate comes from someone else.
    pub fn statement(&self) -> &Statement {
        &self.certificate.statement
    }

    /// What is proved of the claim with this name. None if there is no such claim, or it has no proof.
    pub fn verdict(&self, claim: &str) -> Option<Verdict> {
        self.verdicts.get(claim).copied()
    }

    /// Whether there are claims, and each has a proof that agrees with its `~` or `!~`.
    pub fn is_as_stated(&self) -> bool {
        let claims = &self.statement().claims;
        let agrees = |expected: Option<Verdict>, found| expected.is_none_or(|expected| expected == found);
        !claims.is_empty()
            && claims.iter().all(|claim| self.verdict(&claim.name).is_some_and(|found| agrees(claim.expected, found)))
    }

    /// In what the statement may mislead its reader.
    pub fn warnings(&self) -> Vec<Warning> {
        about_statement(self.statement())
    }

    /// All the proofs, for a person. [`explain::document`] has more options.
    pub fn explain(&self, format: Format) -> Result<String, explain::AnyError> {
        let options = explain::Options { format, ..explain::Options::default() };
        explain::document(&self.certificate, &options).map(explain::Explanation::into_text)
    }
}
