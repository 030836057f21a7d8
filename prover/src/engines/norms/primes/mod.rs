//! Proves automata equivalent whatever their norms, by decomposing their symbols into primes.
//!
//! The automaton is read as a [`grammar`]. Its normed symbols get equations ([`factors`]), which a [`base`] of pairs
//! must bear out. An equation that has no Match is withdrawn, and there are only so many. What stands is then
//! [written](mod@write) as a tableau.

mod base;
mod factors;
mod fingerprint;
mod grammar;
#[cfg(test)]
mod tests;
mod write;

use self::base::{BaseSearch, Failure};
use self::factors::{Banned, Factors};
use self::grammar::{Grammar, Sym};
use super::tuning::PATIENCE;
use super::tuning::primes::{HEAD_START, LAST_ROUND, LONG_NORM, SPARE_PAIRS, STEPS_PER_SYMBOL};
use super::{decline, lengthen_turn, long_stack_symbols};
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Question, Turn};

pub struct Prover<'a> {
    question: Question<'a>,
    /// The readings of the automaton that may still lead to a proof, once it has been read.
    decompositions: Option<Vec<Decomposition>>,
    has_begun: bool,
    has_long_norm: bool,
}

/// The search for a proof in one reading of the automaton.
struct Decomposition {
    grammar: Grammar,
    banned: Banned,
    /// What follows from the grammar and from `banned`, if a turn has got so far.
    factors: Option<Factors>,
    /// Whether a failure may be due to the limit on pairs.
    was_crowded: bool,
}

impl<'a> Prover<'a> {
    pub fn new(question: Question<'a>) -> Self {
        Self { question, decompositions: None, has_begun: false, has_long_norm: false }
    }

    /// Each grammar comes first with inert silent moves skipped, then with all silent moves matched one to one.
    fn read(&mut self, meter: &mut Meter) -> Metered<Vec<Decomposition>> {
        let mut grammars = Vec::new();
        for grammar in grammar::readings(self.question, meter)? {
            let literal = grammar.without_skipping();
            grammars.extend([grammar].into_iter().chain(literal));
        }
        if let Some(literal) = grammars.last_mut() {
            literal.analyse(meter)?;
            let greatest = literal.normed.last().map(std::slice::from_ref);
            let mut words = literal.claim.iter().map(Vec::as_slice).chain(greatest);
            self.has_long_norm = words.any(|word| literal.norm(word) >= LONG_NORM);
        }
        let start = |grammar| Decomposition { grammar, banned: Banned::default(), factors: None, was_crowded: false };
        Ok(grammars.into_iter().map(start).collect())
    }
}

impl Engine for Prover<'_> {
    fn name(&self) -> &'static str {
        "primes"
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        if !self.has_begun {
            if let Some(turn) = decline(self.question, meter) {
                return Ok(turn);
            }
            self.has_begun = true;
            lengthen_turn(meter, self.name(), STEPS_PER_SYMBOL * long_stack_symbols(self.question));
        }
        if self.decompositions.is_none() {
            self.decompositions = Some(self.read(meter)?);
            lengthen_turn(meter, self.name(), if self.has_long_norm { HEAD_START } else { 0 });
        }
        let decompositions = self.decompositions.get_or_insert_default();
        let is_due = self.has_long_norm || meter.round() >= PATIENCE;
        let mut position = 0;
        while let Some(decomposition) = decompositions.get_mut(position).filter(|_| is_due) {
            match decomposition.take_turn(meter) {
                Ok(Turn::Pass) => position += 1,
                Ok(Turn::Resign) => _ = decompositions.remove(position),
                Ok(found) => return Ok(found),
                Err(halt) => {
                    // A reading that uses up every turn must not keep the others from theirs.
                    decompositions.rotate_left(position + 1);
                    return Err(halt);
                }
            }
        }
        Ok(if decompositions.is_empty() { Turn::Resign } else { Turn::Pass })
    }
}

impl Decomposition {
    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let pair_limit = 2 * self.grammar.symbols.len() + (SPARE_PAIRS << (meter.round().min(LAST_ROUND) / 2));
        loop {
            let factors = match &mut self.factors {
                Some(factors) => factors,
                none => {
                    self.grammar.analyse(meter)?;
                    none.insert(Factors::find(&self.grammar, &self.banned, meter)?)
                }
            };
            let mut search = BaseSearch::new(&self.grammar, factors, pair_limit, meter);
            let outcome = search.run()?;
            self.was_crowded |= search.is_crowded;
            match outcome {
                Ok(()) => {
                    let base = search.into_base();
                    meter.extend_turn();
                    return write::proof(&self.grammar, factors.clone(), &base, meter).map(Turn::Found);
                }
                Err(Failure::Equations(symbols)) => self.withdraw(&symbols),
                Err(Failure::Claim) if self.was_crowded && meter.round() < LAST_ROUND => {
                    self.banned.clear();
                    self.factors = None;
                    self.was_crowded = false;
                    return Ok(Turn::Pass);
                }
                Err(Failure::Claim) => return Ok(Turn::Resign),
            }
        }
    }

    /// Withdraws the equations of these symbols. Those of transient ones go first, since the norms depend on them.
    fn withdraw(&mut self, symbols: &[Sym]) {
        let factors = self.factors.take().expect("the equations come from a decomposition");
        let transient: Vec<Sym> =
            symbols.iter().copied().filter(|&x| self.grammar.about(x).transient.is_some()).collect();
        if transient.is_empty() {
            self.banned.extend(symbols.iter().filter_map(|&x| Some((x, factors.of(x).parts.as_ref()?[0]))));
        } else {
            transient.into_iter().for_each(|symbol| self.grammar.keep_silent_move(symbol));
            self.banned.clear();
        }
    }
}
