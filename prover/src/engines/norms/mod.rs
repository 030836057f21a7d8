//! Engines for what is too long to walk through: exponential norms and long stacks. See docs/norms.md.

mod distance;
mod primes;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod towers;
mod tuning;

use self::tuning::{FIRST_ROUND, LONG_STACK};
use crate::engine::meter::Meter;
use crate::engine::{Engine, Options, Question, Turn};

/// The engine `primes`, and `distance` if a refutation would settle the question.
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
    // Without pops the system is finite, and no way is longer than the list of rules.
    (!question.pda.has_pops()).then_some(Turn::Resign)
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
