//! Settles one claim: the engines take ever longer turns until the checker accepts a proof.

use pdacert_certs::proof::Proof;
use pdacert_certs::statement::{Claim, Statement, Verdict};
use pdacert_check::{Checker, Evidence, Rejection};

use crate::engine::meter::{Halt, Limit, Meter, Watch};
pub use crate::engine::{Engine, Knowledge, Learnt, Options, Question, Turn};
use crate::pda::Pda;

/// The length of the first turn, in steps. Each round doubles it.
const FIRST_TURN: u64 = 1 << 12;

pub struct Settled {
    pub verdict: Verdict,
    pub evidence: Evidence,
    pub proof: Proof,
    pub engine: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unknown {
    Limit(Limit),
    /// Every engine has resigned.
    Exhausted,
    /// The checker refused the proof that was found, for this reason, and no other was found.
    Rejected(String),
}

type Family = for<'a> fn(Question<'a>, Options) -> Vec<Box<dyn Engine + 'a>>;

const FAMILIES: [Family; 5] = [
    crate::engines::finite::engines,
    crate::engines::norms::engines,
    crate::engines::search::engines,
    crate::engines::words::engines,
    crate::engines::capped::engines,
];

pub fn settle(checker: &Checker, pda: &Pda, claim: &Claim, options: Options, watch: Watch) -> Result<Settled, Unknown> {
    settle_by(&|proof| verify(checker, claim, proof), (pda.statement, &|| pda), claim, options, watch)
}

/// The checker's answer to a proof.
pub(crate) type Judgement = Result<(Verdict, Evidence), Rejection>;

pub(crate) fn verify(checker: &Checker, claim: &Claim, proof: &Proof) -> Judgement {
    checker.check(claim, proof).map(|verified| (verified.verdict, verified.evidence))
}

/// As [`settle`], for a caller that has something to do beside [`verify`], and compiles the statement on demand.
pub(crate) fn settle_by<'a>(
    judge: &dyn Fn(&Proof) -> Judgement,
    (statement, pda): (&Statement, &dyn Fn() -> &'a Pda<'a>),
    claim: &Claim,
    options: Options,
    watch: Watch,
) -> Result<Settled, Unknown> {
    let meter = &mut Meter::new(watch);
    let flat = crate::engines::finite::flat_engine(statement, [&claim.left, &claim.right], options);
    let has_tried_finite = flat.is_some();
    let first = run(flat.into_iter().collect(), judge, meter);
    if matches!(first, Ok(_) | Err(Unknown::Limit(_))) {
        return first;
    }
    let pda = pda();
    let (left, right) = (pda.start(&claim.left), pda.start(&claim.right));
    let question = Question { pda, left: &left, right: &right };
    let families = FAMILIES[usize::from(has_tried_finite)..].iter();
    let second = run(families.flat_map(|family| family(question, options)).collect(), judge, meter);
    if second.is_err() && matches!(first, Err(Unknown::Rejected(_))) { first } else { second }
}

/// Runs just these engines.
pub fn take_turns(
    engines: Vec<Box<dyn Engine + '_>>,
    checker: &Checker,
    claim: &Claim,
    watch: Watch,
) -> Result<Settled, Unknown> {
    run(engines, &|proof| verify(checker, claim, proof), &mut Meter::new(watch))
}

fn run(
    mut engines: Vec<Box<dyn Engine + '_>>,
    judge: &dyn Fn(&Proof) -> Judgement,
    meter: &mut Meter,
) -> Result<Settled, Unknown> {
    let mut rejected = None;
    for round in 0.. {
        let mut position = 0;
        while let Some(engine) = engines.get_mut(position) {
            let steps = (FIRST_TURN << u32::min(round, 40)) * engine.weight();
            meter.start_turn(engine.name(), round, steps);
            match engine.take_turn(meter) {
                Ok(Turn::Found(proof)) => match judge(&proof) {
                    Ok((verdict, evidence)) => {
                        return Ok(Settled { verdict, evidence, proof, engine: engine.name() });
                    }
                    Err(rejection) => {
                        rejected = Some(Unknown::Rejected(format!("{}: {rejection}", engine.name())));
                        engines.remove(position);
                    }
                },
                Ok(Turn::Resign) => _ = engines.remove(position),
                Ok(Turn::Pass) | Err(Halt::TurnOver) => position += 1,
                Err(Halt::Limit(limit)) => return Err(rejected.unwrap_or(Unknown::Limit(limit))),
            }
        }
        if engines.is_empty() {
            break;
        }
    }
    Err(rejected.unwrap_or(Unknown::Exhausted))
}
