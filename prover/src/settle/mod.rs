//! Settles one claim: the engines take ever longer turns until the checker accepts a proof.
//!
//! [`Prover`](crate::Prover) is the easier way in.

mod released;
mod turns;

use pdacert_certs::statement::{Claim, Verdict};
use pdacert_certs::{AnyProof, Statement};
use pdacert_check::Checker;

pub use self::released::{Settled, settle, take_turns};
pub use self::turns::Unknown;
pub(crate) use self::turns::{Found, Judge, Refusal};
use crate::engine::meter::{Halt, Meter, Watch};
pub use crate::engine::{Engine, Knowledge, Learnt, Options, Question, Turn};
use crate::pda::Pda;
use crate::proof::shorten::shorten;

type Family = for<'a> fn(Question<'a>, Options) -> Vec<Box<dyn Engine + 'a>>;

/// In the order of their turns. The first is skipped where its flat form has been tried.
const FAMILIES: &[Family] = &[
    crate::engines::finite::engines,
    crate::engines::norms::engines,
    crate::engines::search::engines,
    crate::engines::words::engines,
    crate::engines::capped::engines,
    crate::engines::inclusion::engines,
];

/// A proof, of any format version, that the checker has accepted.
#[derive(Clone, Debug)]
pub struct Accepted(Found<Verdict>);

impl Accepted {
    /// What the proof shows.
    pub fn verdict(&self) -> Verdict {
        self.0.judgement
    }

    /// The proof itself.
    pub fn proof(&self) -> &AnyProof {
        &self.0.proof
    }

    /// The name of the engine that found it.
    pub fn engine(&self) -> &'static str {
        self.0.engine
    }
}

/// Runs just these engines.
pub fn run_engines(
    engines: Vec<Box<dyn Engine + '_>>,
    checker: &Checker,
    claim: &Claim,
    watch: Watch,
) -> Result<Accepted, Unknown> {
    let judge = |proof: &AnyProof| Ok(checker.check_any(claim, proof)?.verdict());
    turns::run(engines, &judge, &mut Meter::new(watch)).map(Accepted)
}

/// Runs all engines. `compile` is called only if they need the compiled automaton.
pub(crate) fn search<'a, T>(
    statement: &Statement,
    compile: &dyn Fn() -> &'a Pda<'a>,
    claim: &Claim,
    options: Options,
    judge: Judge<T>,
    meter: &mut Meter,
) -> Result<Found<T>, Unknown> {
    let flat = crate::engines::finite::flat_engine(statement, [&claim.left, &claim.right], options);
    let has_tried_finite = flat.is_some();
    let first = turns::run(flat.into_iter().collect(), judge, meter);
    if matches!(first, Ok(_) | Err(Unknown::Limit(_))) {
        return first;
    }
    let pda = compile();
    let left = pda.start(&claim.left);
    let right = pda.start(&claim.right);
    meter.extend_turn();
    if let Err(Halt::Limit(limit)) = pda.prepare(&[&left, &right], meter) {
        return Err(Unknown::Limit(limit));
    }
    let question = Question { pda, left: &left, right: &right };
    let families = FAMILIES[usize::from(has_tried_finite)..].iter();
    let second = turns::run(families.flat_map(|family| family(question, options)).collect(), judge, meter);
    if second.is_err() && matches!(first, Err(Unknown::Rejected(_))) { first } else { second }
}

/// A shorter form of the proof, if there is one and the judge accepts it too.
pub(crate) fn shortened<T>(found: Found<T>, checker: &Checker, claim: &Claim, judge: Judge<T>) -> Found<T> {
    let shorter = found.proof.as_version1().and_then(|proof| shorten(checker, claim, proof)).map(AnyProof::from);
    let judged = shorter.and_then(|proof| Some(Found { judgement: judge(&proof).ok()?, proof, engine: found.engine }));
    judged.unwrap_or(found)
}
