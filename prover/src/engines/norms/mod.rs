//! Engines for what is too long to walk through: exponential norms and long stacks. See docs/norms.md.

mod distance;
mod primes;
#[cfg(test)]
mod testing;

use crate::engine::meter::Meter;
use crate::engine::{Engine, Options, Question, Turn};
use crate::pda::TopId;

/// Most claims are settled before this round, and so pay nothing for these engines.
const FIRST_ROUND: u32 = 1;
/// Until this round, what is short enough for the general search is left to it, since its proofs read better.
const PATIENCE: u32 = 7;
/// The height from which a stack in the model counts as long.
const LONG_STACK: u64 = 256;

pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    let mut engines: Vec<Box<dyn Engine + 'a>> = vec![Box::new(primes::Prover::new(question))];
    if question.takes_any_refutation(options) {
        engines.push(Box::new(distance::Refuter::new(question)));
    }
    engines
}

/// What to do with a turn that comes too early, or for a claim that has nothing long about it.
fn decline(question: Question, meter: &Meter) -> Option<Turn> {
    if meter.round() < FIRST_ROUND && long_stack_symbols(question) == 0 {
        return Some(Turn::Pass);
    }
    let pda = question.pda;
    // Without pops the system is finite, and no way is longer than the list of rules.
    (0..pda.tops.len() as TopId).all(|top| pda.exits(top).is_empty()).then_some(Turn::Resign)
}

/// The symbols of the long stacks in the claim and the rules.
fn long_stack_symbols(Question { pda, left, right }: Question) -> u64 {
    let stacks = pda.statement.rules.iter().map(|rule| &rule.target).chain([left, right]);
    stacks.map(|config| config.stack.len() as u64).filter(|&length| length >= LONG_STACK).sum()
}

/// For work that is done once, and is about linear in a long input. Waiting for a turn of that length would let
/// every other engine spend as much, several times over.
fn lengthen_turn(meter: &mut Meter, engine: &'static str, steps: u64) {
    meter.start_turn(engine, meter.round(), meter.left_in_turn() + steps);
}
