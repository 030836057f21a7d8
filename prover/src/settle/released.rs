//! The functions of release 0.1, whose results can hold only proofs of format version 1.

use pdacert_certs::AnyProof;
use pdacert_certs::proof::Proof;
use pdacert_certs::statement::{Claim, Verdict};
use pdacert_check::{AnyRejection, Checker, Evidence};

use super::turns::{self, Found, Refusal, Unknown};
use crate::engine::meter::{Meter, Watch};
use crate::engine::{Engine, Options};
use crate::pda::Pda;

/// A proof of format version 1 that the checker has accepted.
pub struct Settled {
    /// What the proof shows.
    pub verdict: Verdict,
    /// What the checker computed on the way.
    pub evidence: Evidence,
    /// The proof itself.
    pub proof: Proof,
    /// The name of the engine that found it.
    pub engine: &'static str,
}

/// Runs all engines until the checker accepts a proof of format version 1. [`crate::Prover`] finds the other kinds too.
pub fn settle(checker: &Checker, pda: &Pda, claim: &Claim, options: Options, watch: Watch) -> Result<Settled, Unknown> {
    let judge = |proof: &AnyProof| judge(checker, claim, proof);
    let found = super::search(pda.statement, &|| pda, claim, options, &judge, &mut Meter::new(watch))?;
    Ok(settled(super::shortened(found, checker, claim, &judge)))
}

/// Runs just these engines, until the checker accepts a proof of format version 1.
pub fn take_turns(
    engines: Vec<Box<dyn Engine + '_>>,
    checker: &Checker,
    claim: &Claim,
    watch: Watch,
) -> Result<Settled, Unknown> {
    turns::run(engines, &|proof| judge(checker, claim, proof), &mut Meter::new(watch)).map(settled)
}

fn judge(checker: &Checker, claim: &Claim, proof: &AnyProof) -> Result<(Verdict, Evidence), Refusal> {
    let verified = checker.check(claim, proof.as_version1().ok_or(Refusal::Unwanted)?).map_err(AnyRejection::from)?;
    Ok((verified.verdict, verified.evidence))
}

fn settled(found: Found<(Verdict, Evidence)>) -> Settled {
    let Found { proof: AnyProof::Version1(proof), judgement: (verdict, evidence), engine } = found else {
        unreachable!("the judge accepts version 1 alone")
    };
    Settled { verdict, evidence, proof, engine }
}
