//! The work on one model: its claims, the proofs of an earlier run, and the new certificate.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::Duration;

use pdacert_certs::print::quote;
use pdacert_certs::statement::{Claim, Verdict};
use pdacert_certs::{AnyProof, Statement, file, printable};
use pdacert_check::cli::{Failure, any_json, describe_any, read_any_certificate, read_bytes};
use pdacert_check::{AnyRejection, Checker, Rejection};

use super::draft::Draft;
use super::output;
use super::parallel;
use super::supervisor::{Attempt, Supervisor, Watched};
use super::system::machine::Machine;
use crate::analysis::classify::Class;
use crate::engine::Options;
use crate::engine::meter::{Limit, Meter, Progress};
use crate::pda::Pda;
use crate::settle::{self, Found, Refusal, Unknown};

/// Marks a model as made by `compare`, which may therefore replace it.
pub(super) const COMBINED_HEADER: &str =
    "# Written by `pdacert compare`, which replaces this file when it is run again.\n";

/// What the user has asked for, for one model.
pub(super) struct Order {
    pub statement: Statement,
    /// Positions in the statement's claims.
    pub claims: Vec<usize>,
    /// The file that has the statement, or under `compare` is to get it.
    pub model: PathBuf,
    pub writes_model: bool,
    pub certificate: PathBuf,
    /// Whether a valid proof in an up-to-date certificate spares the search.
    pub updates: bool,
    pub options: Options,
}

impl Order {
    /// Whether preparing the statement, or writing it, is worth a second thread.
    pub fn is_large(&self) -> bool {
        self.statement.rules.len() >= 10_000
    }
}

/// A proof that the checker has accepted.
pub(super) struct Proved {
    pub verdict: Verdict,
    pub proof: AnyProof,
    pub in_words: String,
    pub in_json: serde_json::Value,
    /// None if it comes from the earlier certificate.
    pub engine: Option<&'static str>,
}

pub(super) enum Obstacle {
    Search(Unknown),
    /// The statement is beyond the checker's limits.
    Statement(Rejection),
    Panic,
}

pub(super) struct Finding {
    pub result: Result<Proved, Obstacle>,
    pub spent: Duration,
}

/// What became of the certificate's file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Saved {
    /// `dropped` proofs of the older file hold no longer, and have no new one in their place.
    Written {
        dropped: usize,
    },
    UpToDate,
    /// The run was interrupted before it had a proof.
    Skipped,
}

/// The verdict, and its evidence in words and in JSON.
type Judgement = (Verdict, String, serde_json::Value);

struct Earlier {
    proofs: BTreeMap<String, AnyProof>,
    same_statement: bool,
}

/// The files of an order, before they are put in their places.
struct Drafts {
    model: Option<Draft>,
    /// None if the file has these bytes already.
    certificate: Option<Draft>,
}

/// An order, with what is computed once for all its claims, by whichever thread needs it first.
pub(super) struct Job<'a> {
    pub order: &'a Order,
    checker: OnceLock<Result<Checker<'a>, Rejection>>,
    pda: OnceLock<Pda<'a>>,
    canonical_text: OnceLock<String>,
    earlier: OnceLock<Option<Earlier>>,
    class: OnceLock<Class>,
    /// Of the accepted proof of the statement's only claim.
    drafts: Mutex<Option<Drafts>>,
}

impl<'a> Job<'a> {
    pub fn new(order: &'a Order) -> Self {
        Self {
            order,
            checker: OnceLock::new(),
            pda: OnceLock::new(),
            canonical_text: OnceLock::new(),
            earlier: OnceLock::new(),
            class: OnceLock::new(),
            drafts: Mutex::default(),
        }
    }

    /// Computes what a search needs last, so that another thread can compute what it needs first.
    pub fn prepare(&self) {
        _ = self.checker();
        self.canonical_text();
    }

    fn checker(&self) -> Result<&Checker<'a>, &Rejection> {
        self.checker.get_or_init(|| Checker::new(&self.order.statement)).as_ref()
    }

    fn canonical_text(&self) -> &str {
        self.canonical_text.get_or_init(|| self.order.statement.to_string())
    }

    pub fn class(&self) -> &Class {
        self.class.get_or_init(|| Class::of(&self.order.statement))
    }

    fn read_earlier(&self) -> Option<Earlier> {
        let path = Some(&self.order.certificate).filter(|path| path.is_file())?;
        let certificate = read_any_certificate(path).ok()?;
        Some(Earlier { same_statement: certificate.statement == self.order.statement, proofs: certificate.proofs })
    }

    fn earlier(&self) -> Option<&Earlier> {
        self.earlier.get_or_init(|| self.read_earlier()).as_ref()
    }

    fn verify(&self, claim: &Claim, proof: &AnyProof) -> Result<Judgement, AnyRejection> {
        let statement = &self.order.statement;
        let verified = self.checker().map_err(Rejection::clone)?.check_any(claim, proof)?;
        Ok((verified.verdict(), describe_any(statement, proof, &verified), any_json(statement, proof, &verified)))
    }

    /// The earlier proof of the claim, if the checker accepts it for today's statement.
    fn kept(&self, claim: &Claim) -> Option<Proved> {
        let proof = self.earlier()?.proofs.get(&claim.name)?;
        let (verdict, in_words, in_json) = self.verify(claim, proof).ok()?;
        Some(Proved { verdict, proof: proof.clone(), in_words, in_json, engine: None })
    }

    /// The earlier proof, if it is all that the order asks for.
    pub fn up_to_date(&self, claim: &Claim) -> Option<Finding> {
        if !self.order.updates || !self.earlier()?.same_statement {
            return None;
        }
        let may_be_shortened = |kept: &Proved| self.order.options.shortest && kept.verdict == Verdict::Inequivalent;
        let kept = self.kept(claim).filter(|kept| !may_be_shortened(kept))?;
        Some(Finding { result: Ok(kept), spent: Duration::ZERO })
    }

    pub fn search(
        &self,
        claim: &Claim,
        supervisor: &Supervisor,
        attempt: Attempt,
    ) -> Watched<Result<Proved, Obstacle>> {
        let not_begun = |obstacle| Watched { result: Err(obstacle), spent: attempt.spent, gave_way: false };
        if supervisor.interrupt.has_come() {
            return not_begun(Obstacle::Search(Unknown::Limit(Limit::Interrupt)));
        }
        let pda = || self.pda.get_or_init(|| Pda::new(&self.order.statement));
        // Preparing is not part of the search's time. A flat statement needs none before the search, and passes no limit.
        if !crate::engines::finite::is_flat(&self.order.statement) {
            pda();
            if let Err(rejection) = self.checker() {
                return not_begun(Obstacle::Statement(rejection.clone()));
            }
        }
        supervisor.watch(&printable(&quote(&claim.name)), attempt, |watch| {
            if let Some(limit) = watch(Progress::default()) {
                return Err(Obstacle::Search(Unknown::Limit(limit)));
            }
            // A fault in one search must not cost the proofs of the other claims.
            let Order { statement, options, .. } = self.order;
            let judge = |proof: &AnyProof| self.judge(claim, proof, &supervisor.machine);
            let settled = catch_unwind(AssertUnwindSafe(|| {
                settle::search(statement, &pda, claim, *options, &judge, &mut Meter::new(watch))
            }));
            let settled = settled.map_err(|_| Obstacle::Panic)?.map_err(Obstacle::Search)?;
            let Found { proof, judgement: (verdict, in_words, in_json), engine } = settled;
            Ok(Proved { verdict, proof, in_words, in_json, engine: Some(engine) })
        })
    }

    /// If the proof would complete a large certificate, the files are drafted while it is checked.
    fn judge(&self, claim: &Claim, proof: &AnyProof, machine: &Machine) -> Result<Judgement, Refusal> {
        let order = self.order;
        if !order.is_large() || order.statement.claims.len() > 1 || output::is_stream(&order.certificate) {
            return Ok(self.verify(claim, proof)?);
        }
        let draft = || self.draft(&file::encode_any(self.canonical_text(), &[(&claim.name, proof)]));
        let (judgement, drafts) = parallel::join(machine, || self.verify(claim, proof), draft);
        // A failure to write will come again when the files are saved, and is reported then.
        *self.drafts.lock().unwrap_or_else(PoisonError::into_inner) = drafts.ok().filter(|_| judgement.is_ok());
        Ok(judgement?)
    }

    fn draft(&self, certificate: &[u8]) -> Result<Drafts, Failure> {
        let (path, text) = (&self.order.certificate, [COMBINED_HEADER, self.canonical_text()].map(str::as_bytes));
        let model = self.order.writes_model.then(|| Draft::new(&self.order.model, &text)).transpose()?;
        let has_length = path.metadata().is_ok_and(|found| found.is_file() && found.len() == certificate.len() as u64);
        let is_there = has_length && read_bytes(path).is_ok_and(|older| older == certificate);
        Ok(Drafts { model, certificate: (!is_there).then(|| Draft::new(path, &[certificate])).transpose()? })
    }

    /// Falls back on the earlier proof if the search found none.
    pub fn conclude(&self, claim: &Claim, searched: Watched<Result<Proved, Obstacle>>) -> Finding {
        Finding { result: searched.result.or_else(|obstacle| self.kept(claim).ok_or(obstacle)), spent: searched.spent }
    }

    /// Writes these proofs, and the valid ones of the other claims that the file has by now.
    pub fn save(&self, proofs: &mut BTreeMap<String, AnyProof>, interrupted: bool) -> Result<Saved, Failure> {
        if interrupted && proofs.is_empty() {
            return Ok(Saved::Skipped);
        }
        let written = Saved::Written { dropped: self.add_earlier_proofs(proofs) };
        let listed: Vec<_> = proofs.iter().map(|(name, proof)| (name.as_str(), proof)).collect();
        let (path, encode) = (&self.order.certificate, || file::encode_any(self.canonical_text(), &listed));
        if output::is_stream(path) {
            return output::write(path, &[&encode()]).map(|()| written);
        }
        let drafts = self.drafts.lock().unwrap_or_else(PoisonError::into_inner).take();
        let Drafts { model, certificate } = drafts.map_or_else(|| self.draft(&encode()), Ok)?;
        model.map(Draft::commit).transpose()?;
        certificate.map_or(Ok(Saved::UpToDate), |draft| draft.commit().map(|()| written))
    }

    /// Gives the number of those that hold no longer.
    fn add_earlier_proofs(&self, proofs: &mut BTreeMap<String, AnyProof>) -> usize {
        let statement = &self.order.statement;
        if proofs.len() == statement.claims.len() {
            return 0;
        }
        // Another run may have added to the file during the search.
        let Some(earlier) = self.read_earlier() else { return 0 };
        let mut dropped = 0;
        for (name, proof) in earlier.proofs {
            let Some(claim) = statement.claim(&name).filter(|_| !proofs.contains_key(&name)) else { continue };
            if self.checker().is_ok_and(|checker| checker.check_any(claim, &proof).is_ok()) {
                proofs.insert(name, proof);
            } else {
                dropped += 1;
            }
        }
        dropped
    }
}
