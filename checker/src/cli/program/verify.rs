//! Checks one certificate, with or without its model, and reports each thing as it is found.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use pdacert_certs::file::{LATEST_VERSION, Opened};
use pdacert_certs::statement::Claim;
use pdacert_certs::{AnyCertificate, AnyProof, Statement, warnings};

use super::differences::differences;
use super::outcome::{ClaimOutcome, Finding, News, Standing, Subject};
use super::parallel;
use crate::cli::files::{bad_certificate, parse_borrowed, read_certificate_bytes};
use crate::cli::{
    Failure, Status, any_json, describe_any, describe_relation, read_any_certificate, read_bytes, select_claims,
    show_path,
};
use crate::{Checker, Limits, Stop};

/// The files of one check.
#[derive(Clone)]
pub(super) struct Files {
    pub model: Option<PathBuf>,
    pub certificate: PathBuf,
}

impl Files {
    /// The file that the statement is read from.
    pub fn source(&self) -> &Path {
        self.model.as_ref().unwrap_or(&self.certificate)
    }
}

pub(super) struct Options {
    /// The claims to check, or none for all.
    pub names: Vec<String>,
    pub wants_statement: bool,
    pub jobs: usize,
}

/// What keeps the proofs from being checked at all.
type Obstacle = (Standing, Failure);

struct Verification<'a> {
    files: &'a Files,
    options: &'a Options,
    jobs: usize,
    stop: &'a Stop,
    report: &'a (dyn Fn(News) + Sync),
}

/// Reports [`News::Finished`] exactly once, and last.
pub(super) fn verify(files: &Files, options: &Options, jobs: usize, stop: &Stop, report: &(dyn Fn(News) + Sync)) {
    let verification = Verification { files, options, jobs, stop, report };
    let result = match &files.model {
        Some(model) => verification.with_model(model),
        None => verification.without_model(),
    };
    if let Err((standing, failure)) = result {
        report(News::Failure(standing, failure));
        report(News::Finished);
    }
}

impl Verification<'_> {
    /// Checks the certificate against the statement inside it.
    fn without_model(&self) -> Result<(), Obstacle> {
        let AnyCertificate { statement, statement_hash, proofs, .. } =
            read_any_certificate(&self.files.certificate).map_err(|failure| (Standing::Invalid, failure))?;
        (self.report)(News::Warnings(warnings::about_statement(&statement)));
        let claims = self.claims(&statement)?;
        self.check_proofs(&statement, statement_hash.to_string(), &claims, &proofs)
    }

    /// Checks the certificate against the model's statement, of which it must hold the canonical text.
    fn with_model(&self, model: &Path) -> Result<(), Obstacle> {
        let bytes = read_bytes(model).map_err(|failure| (Standing::Unusable, failure))?;
        let (_, statement) = parse_borrowed(model, &bytes).map_err(|failure| (Standing::Unusable, failure))?;
        (self.report)(News::Warnings(warnings::about_model(&bytes, &statement)));
        drop(bytes);
        let claims = self.claims(&statement)?;

        let path = &self.files.certificate;
        if !path.exists() {
            let cause = format!("there is no such certificate; `pdacert prove {}` writes one", show_path(model));
            return Err((Standing::Missing, Failure::in_file(Status::Usage, path, cause)));
        }
        let invalid = |error| (Standing::Invalid, bad_certificate(path, error));
        let bytes = read_certificate_bytes(path).map_err(|failure| (Standing::Invalid, failure))?;
        let certificate = Opened::new(&bytes, LATEST_VERSION).map_err(invalid)?;
        if !certificate.is_about(&statement) {
            let differences = differences(&statement, &certificate.with_own_statement().map_err(invalid)?.statement);
            let model = show_path(model);
            let cause = format!("the certificate is of another statement than {model}; prove it again{differences}");
            return Err((Standing::Stale, Failure::in_file(Status::Failed, path, cause)));
        }
        let hash = certificate.statement_hash().to_string();
        let proofs = certificate.proofs_of(&statement).map_err(invalid)?;
        drop(bytes);
        self.check_proofs(&statement, hash, &claims, &proofs)
    }

    fn claims<'s>(&self, statement: &'s Statement) -> Result<Vec<&'s Claim>, Obstacle> {
        let claims = select_claims(statement, &self.options.names, self.files.source());
        let claims = claims.map_err(|failure| (Standing::Unusable, failure))?;
        (self.report)(News::Claims(claims.iter().map(|claim| ClaimOutcome::unchecked(claim)).collect()));
        Ok(claims)
    }

    fn check_proofs(
        &self,
        statement: &Statement,
        hash: String,
        claims: &[&Claim],
        proofs: &BTreeMap<String, AnyProof>,
    ) -> Result<(), Obstacle> {
        let checker = Checker::stoppable(statement, Limits::default(), Arc::clone(self.stop))
            .map_err(|why| (Standing::Invalid, Failure::in_file(Status::Failed, &self.files.certificate, why)))?;
        let names = || statement.claims.iter().map(|claim| claim.name.clone()).collect();
        let in_full = self.options.wants_statement.then(|| (statement.to_string(), names()));
        (self.report)(News::Subject(Subject { hash, relation: describe_relation(statement), in_full }));
        parallel::for_each(claims, self.jobs, |position, claim| {
            let finding = match proofs.get(&claim.name).map(|proof| (proof, checker.check_any(claim, proof))) {
                None => Finding::NoProof,
                Some((_, Err(rejection))) => Finding::Rejected(rejection),
                Some((proof, Ok(verified))) => Finding::Proved {
                    verdict: verified.verdict(),
                    in_words: describe_any(statement, proof, &verified),
                    in_json: any_json(statement, proof, &verified),
                },
            };
            (self.report)(News::Finding(position, finding));
        });
        // Freeing a large statement takes a tenth of the time, and need not be waited for.
        (self.report)(News::Finished);
        Ok(())
    }
}
