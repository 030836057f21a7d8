//! Verifies proofs against a statement. It lists every move itself and does no search; spec.md gives each rule.
#![forbid(unsafe_code)]

mod automaton;
mod budget;
mod cancel;
pub mod cli;
mod derivation;
mod distance;
mod fault;
mod formula;
mod grammar;
mod messages;
mod partition;
mod refutation;
mod summary;
mod tableau;
mod terms;
mod word;

use pdacert_certs::proof::{Argument, Proof};
use pdacert_certs::statement::{Claim, Relation, Statement, Verdict};

use crate::automaton::Automaton;
pub use crate::budget::Limits;
pub use crate::derivation::Fact;
pub use crate::distance::Distances;
use crate::fault::{At, require};
pub use crate::fault::{Fault, Place, Rejection};
pub use crate::grammar::{Action, Grammar};
pub use crate::messages::{count, rule_name};
pub use crate::terms::{Shape, Term, Terms};

/// A statement, prepared for checking any number of proofs on any number of threads.
pub struct Checker<'a> {
    automaton: Automaton<'a>,
    limits: Limits,
}

/// An accepted proof, with what the checker computed on the way.
pub struct Verified<'a> {
    pub verdict: Verdict,
    pub evidence: Evidence,
    pub grammar: Grammar<'a>,
    /// The terms of the proof, by their positions in it.
    pub terms: Vec<Term>,
}

#[derive(Clone, Debug)]
pub enum Evidence {
    /// `facts` has what each step concludes.
    Tableau {
        pairs: usize,
        facts: Vec<Fact>,
    },
    Partition {
        classes: usize,
        members: usize,
    },
    /// `rounds` is the n of the inequivalence, unless Distance or Alike cuts the game short. `distances` has the
    /// pairs that Distance refutes.
    Refutation {
        rounds: u32,
        pairs: usize,
        distances: Vec<(u32, Distances)>,
        uses_alike: bool,
    },
    Word {
        letters: usize,
    },
    /// `left` is whether the formula holds of the claim's left side, or else of the right.
    Formula {
        modalities: usize,
        left: bool,
    },
}

impl<'a> Checker<'a> {
    /// The statement must be as the parser gives it.
    pub fn new(statement: &'a Statement) -> Result<Self, Rejection> {
        Self::with_limits(statement, Limits::default())
    }

    pub fn with_limits(statement: &'a Statement, limits: Limits) -> Result<Self, Rejection> {
        // Terms and their arguments are numbered in 32 bits.
        let limits = Limits { work: limits.work, cells: limits.cells.min(u32::MAX.into()) };
        Ok(Self { automaton: Automaton::new(statement, limits).at(Place::Statement)?, limits })
    }

    /// The statement's terms and moves, without any proof.
    pub fn grammar(&self) -> Grammar<'_> {
        Grammar::new(&self.automaton, self.limits)
    }

    /// Checks a proof of one of the statement's claims. What the claim expects plays no part.
    pub fn check(&self, claim: &Claim, proof: &Proof) -> Result<Verified<'_>, Rejection> {
        let mut grammar = self.grammar();
        let terms = grammar.load(proof)?;
        let language = self.automaton.statement.relation == Relation::Language;
        let (verdict, evidence) = match &proof.argument {
            Argument::Tableau(tableau) => (Verdict::Equivalent, tableau::check(&mut grammar, &terms, tableau, claim)?),
            Argument::Partition(partition) => {
                (Verdict::Equivalent, partition::check(&mut grammar, &terms, partition, claim)?)
            }
            Argument::Refutation(refutation) => {
                // Automata that are not bisimilar may still accept the same words.
                require(!language, Fault::NeedsWord).at(Place::Conclusion)?;
                (Verdict::Inequivalent, refutation::check(&mut grammar, &terms, refutation, claim)?)
            }
            Argument::Formula(modalities) => {
                require(!language, Fault::NeedsWord).at(Place::Conclusion)?;
                (Verdict::Inequivalent, formula::check(&mut grammar, &terms, modalities, claim)?)
            }
            Argument::Word(word) => {
                require(language, Fault::NeedsLanguage).at(Place::Word)?;
                (Verdict::Inequivalent, word::check(&self.automaton, self.limits, word, claim).at(Place::Word)?)
            }
        };
        Ok(Verified { verdict, evidence, grammar, terms })
    }
}
