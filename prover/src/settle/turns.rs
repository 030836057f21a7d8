//! Gives engines their turns, and has what they find judged.

use std::fmt::{self, Display, Formatter};

use pdacert_certs::{AnyProof, printable};
use pdacert_check::AnyRejection;

use crate::engine::meter::{Halt, Limit, Meter};
use crate::engine::{Engine, Learnt, Turn};

/// The length of the first turn, in steps. Each round doubles it.
const FIRST_TURN: u64 = 1 << 12;
/// After this round the turns grow no longer, so that their length fits its type.
const LAST_DOUBLING: u32 = 40;
/// Once a proof needs format version 2, the other engines get this many steps, and as many as all have had so far, to
/// find one that older checkers read too. It is some hundredths of a second.
const STEPS_FOR_VERSION1: u64 = 1 << 21;

/// Why a claim has no verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unknown {
    /// The search was ended from outside.
    Limit(Limit),
    /// Every engine has resigned.
    Exhausted,
    /// The checker refused the proof that was found, for this reason, and no other was found.
    Rejected(String),
}

impl Display for Unknown {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Limit(Limit::Time) => out.write_str("met the time limit"),
            Self::Limit(Limit::Memory) => out.write_str("met the memory limit"),
            Self::Limit(Limit::Interrupt) => out.write_str("interrupted"),
            Self::Exhausted => out.write_str("every method has given up; more time will not help"),
            Self::Rejected(why) => write!(out, "the checker refused the proof that was found: {}", printable(why)),
        }
    }
}

impl std::error::Error for Unknown {}

/// Why a proof does not end the search.
pub(crate) enum Refusal {
    /// The checker refuses it.
    Invalid(AnyRejection),
    /// The caller has no use for a proof of this kind.
    Unwanted,
}

impl From<AnyRejection> for Refusal {
    fn from(rejection: AnyRejection) -> Self {
        Self::Invalid(rejection)
    }
}

/// Runs the checker on a proof, and keeps what its caller needs of the answer.
pub(crate) type Judge<'a, T> = &'a dyn Fn(&AnyProof) -> Result<T, Refusal>;

/// A proof that the judge has accepted.
#[derive(Clone, Debug)]
pub(crate) struct Found<T> {
    pub proof: AnyProof,
    pub judgement: T,
    pub engine: &'static str,
}

pub(super) fn run<T>(
    mut engines: Vec<Box<dyn Engine + '_>>,
    judge: Judge<T>,
    meter: &mut Meter,
) -> Result<Found<T>, Unknown> {
    let mut rejected = None;
    let mut in_version2 = None;
    let mut last_step = u64::MAX;
    let mut cause = Unknown::Exhausted;
    let mut round = 0;
    let mut position = 0;
    while !engines.is_empty() && meter.spent() < last_step {
        if position == engines.len() {
            position = 0;
            round += 1;
        }
        if engines.iter().all(|engine| engine.only_refutes()) {
            meter.learn(Learnt::NoProofInSight);
        }
        let engine = &mut engines[position];
        let name = engine.name();
        let steps = (FIRST_TURN << u32::min(round, LAST_DOUBLING)) * engine.weight();
        meter.start_turn(name, round, steps.min(last_step - meter.spent()));
        let turn = engine.take_turn(meter);
        let proof = match (turn, meter.take_handed_in()) {
            (_, Some(proof)) => Some(proof),
            (Ok(Turn::Found(proof)), None) => Some(proof.into()),
            (Ok(Turn::Resign), None) => None,
            (Ok(Turn::Pass) | Err(Halt::TurnOver), None) => {
                position += 1;
                continue;
            }
            (Err(Halt::Limit(limit)), None) => {
                cause = Unknown::Limit(limit);
                break;
            }
        };
        engines.remove(position);
        let Some(proof) = proof else { continue };
        match judge(&proof) {
            Ok(judgement) if proof.as_version1().is_some() => return Ok(Found { proof, judgement, engine: name }),
            Ok(judgement) => {
                in_version2.get_or_insert(Found { proof, judgement, engine: name });
                last_step = last_step.min(2 * meter.spent() + STEPS_FOR_VERSION1);
                position -= engines[..position].iter().filter(|engine| engine.only_refutes()).count();
                engines.retain(|engine| !engine.only_refutes());
            }
            Err(Refusal::Invalid(why)) => rejected = Some(Unknown::Rejected(format!("{name}: {why}"))),
            Err(Refusal::Unwanted) => {}
        }
    }
    in_version2.ok_or(rejected.unwrap_or(cause))
}
