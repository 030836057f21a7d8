//! Engines for what is too long to walk through: exponential norms and long stacks. See docs/norms.md.

mod distance;
mod length;
mod primes;
#[cfg(test)]
mod testing;

use pdacert_certs::statement::Relation;

use crate::meter::{Meter, Metered};
use crate::pda::TopId;
use crate::settle::{Engine, Options, Question, Turn};

/// Most claims are settled before this round, and so pay nothing for these engines.
const FIRST_ROUND: u32 = 2;
/// Until this round, what is short enough for the general search is left to it, since its proofs read better.
const PATIENCE: u32 = 7;

pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    let mut engines: Vec<Box<dyn Engine + 'a>> = vec![Box::new(primes::Prover::new(question))];
    if !options.shortest && question.pda.statement.relation != Relation::Language {
        engines.push(Box::new(distance::Refuter::new(question)));
    }
    engines
}

/// Charges for reading the claim and the rules, or says what to do with the turn if they are not to be read now.
fn admit(Question { pda, left, right }: Question, meter: &mut Meter) -> Metered<Option<Turn>> {
    let size = pda.statement.rules.len() + left.stack.len() + right.stack.len();
    if meter.round() < FIRST_ROUND || meter.left_in_turn() < size as u64 {
        return Ok(Some(Turn::Pass));
    }
    // Without pops the system is finite, and no way is longer than the list of rules.
    if (0..pda.tops.len() as TopId).all(|top| pda.exits(top).is_empty()) {
        return Ok(Some(Turn::Resign));
    }
    meter.spend(size).map(|()| None)
}
