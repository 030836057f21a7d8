//! Proves grammars equivalent whatever their norms, by decomposing their symbols into primes.

mod base;
mod factors;
mod fingerprint;
mod grammar;
#[cfg(test)]
mod tests;
mod write;

use self::base::{Failure, Search};
use self::factors::{Banned, Factors};
use self::grammar::Grammar;
use super::{PATIENCE, decline, lengthen_turn, long_stack_symbols};
use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Question, Turn};

/// With a norm as great as this, the engine does not wait for the general search.
const LONG: Length = Length::Small(1 << 12);
/// The steps that its first turn then gains, and what it gains for each symbol of a long stack.
const HEAD_START: u64 = 1 << 22;
const STEPS_PER_SYMBOL: u64 = 64;
/// After this round, a base that keeps growing is given up.
const LAST_ROUND: u32 = 14;

pub struct Prover<'a> {
    question: Question<'a>,
    /// The readings of the automaton that may still lead to a proof, once it has been read.
    attempts: Option<Vec<Attempt>>,
    is_long: bool,
}

struct Attempt {
    grammar: Grammar,
    banned: Banned,
    /// What follows from `banned`, if a turn has got so far.
    factors: Option<Factors>,
    /// Whether a failure may be due to the limit on pairs.
    was_crowded: bool,
}

impl<'a> Prover<'a> {
    pub fn new(question: Question<'a>) -> Self {
        Self { question, attempts: None, is_long: false }
    }

    /// First with silent steps skipped where they are the only move, then with all of them matched one to one.
    fn read(&mut self) -> Vec<Attempt> {
        let Some(skipping) = Grammar::new(self.question, true) else { return Vec::new() };
        let literal = if skipping.has_transients { Grammar::new(self.question, false) } else { None };
        let counted = literal.as_ref().unwrap_or(&skipping);
        let greatest = counted.normed.last().map(std::slice::from_ref);
        self.is_long = counted.claim.iter().map(Vec::as_slice).chain(greatest).any(|word| counted.norm(word) >= LONG);
        let attempt = |grammar| Attempt { grammar, banned: Banned::default(), factors: None, was_crowded: false };
        [skipping].into_iter().chain(literal).map(attempt).collect()
    }
}

impl Engine for Prover<'_> {
    fn name(&self) -> &'static str {
        "primes"
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        if self.attempts.is_none() {
            if let Some(turn) = decline(self.question, meter) {
                return Ok(turn);
            }
            self.attempts = Some(self.read());
            if self.is_long {
                lengthen_turn(meter, self.name(), HEAD_START + STEPS_PER_SYMBOL * long_stack_symbols(self.question));
            }
        }
        let attempts = self.attempts.get_or_insert_default();
        let mut position = 0;
        while let Some(attempt) = attempts.get_mut(position).filter(|_| self.is_long || meter.round() >= PATIENCE) {
            match attempt.take_turn(meter)? {
                Turn::Pass => position += 1,
                Turn::Resign => _ = attempts.remove(position),
                found => return Ok(found),
            }
        }
        Ok(if attempts.is_empty() { Turn::Resign } else { Turn::Pass })
    }
}

impl Attempt {
    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let grammar = &self.grammar;
        // It grows more slowly than the turns, so that a base without end cannot use up each of them.
        let pair_limit = 2 * grammar.symbols.len() + (8 << (meter.round().min(LAST_ROUND) / 2));
        loop {
            let factors = match &mut self.factors {
                Some(factors) => factors,
                none => none.insert(Factors::find(grammar, &self.banned, meter)?),
            };
            let mut search = Search::new(grammar, factors, pair_limit, meter);
            let outcome = search.run()?;
            self.was_crowded |= search.is_crowded;
            match outcome {
                Ok(()) => {
                    let base = search.into_base();
                    meter.extend_turn();
                    return write::proof(grammar, factors.clone(), &base, meter).map(Turn::Found);
                }
                Err(Failure::Equations(symbols)) if symbols.iter().all(|&x| grammar.about(x).transient.is_none()) => {
                    self.banned.extend(symbols.into_iter().filter_map(|x| Some((x, factors.of(x).parts.as_ref()?[0]))));
                    self.factors = None;
                }
                Err(_) if self.was_crowded && meter.round() < LAST_ROUND => {
                    (self.banned, self.factors, self.was_crowded) = Default::default();
                    return Ok(Turn::Pass);
                }
                Err(_) => return Ok(Turn::Resign),
            }
        }
    }
}
