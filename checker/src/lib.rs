//! Verifies proofs against a statement. It lists every move itself and does no search; spec.md gives each rule.
//!
//! `semantics` says what a statement means, and `rules` has a file for each kind of argument. Both count their work in a
//! `budget`. All is trusted but `messages`, which words the results. [`cli`] is the command line.
//!
//! ```no_run
//! let certificate = pdacert_certs::file::decode_any(&std::fs::read("model.cert")?)?;
//! let checker = pdacert_check::Checker::new(&certificate.statement)?;
//! for claim in &certificate.statement.claims {
//!     match certificate.proofs.get(&claim.name) {
//!         Some(proof) => println!("{}: {}", claim.name, checker.check_any(claim, proof)?.verdict()),
//!         None => println!("{}: no proof", claim.name),
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![forbid(unsafe_code)]
#![deny(missing_docs)]

mod any;
mod budget;
mod checked;
pub mod cli;
mod messages;
mod rules;
mod semantics;

use pdacert_certs::proof::{Argument, Proof};
use pdacert_certs::statement::Verdict::{self, Equivalent, Inequivalent};
use pdacert_certs::statement::{Claim, Relation, Statement};

pub use crate::any::{AnyRejection, AnyVerified};
use crate::budget::Budget;
pub use crate::budget::{Limits, Stop};
use crate::checked::At;
pub use crate::messages::{Evidence, Fault, Place, Rejection, count, rule_name};
pub use crate::rules::derivation::Fact;
pub use crate::rules::distance::Distances;
pub use crate::rules::inclusion;
use crate::rules::{formula, partition, refutation, tableau, word};
use crate::semantics::automaton::Automaton;
pub use crate::semantics::grammar::{Action, Grammar};
pub use crate::semantics::terms::{Shape, Term, Terms};

/// A statement, prepared for checking any number of proofs on any number of threads.
pub struct Checker<'a> {
    automaton: Automaton<'a>,
    /// Each claim starts with a copy of it.
    budget: Budget,
}

/// An accepted proof of format version 1, with what the checker computed on the way.
pub struct Verified<'a> {
    /// What the proof shows.
    pub verdict: Verdict,
    /// The size of the proof, and what its parts conclude.
    pub evidence: Evidence,
    /// The terms and moves that the proof speaks of.
    pub grammar: Grammar<'a>,
    /// The terms of the proof, by their positions in it.
    pub terms: Vec<Term>,
}

impl<'a> Checker<'a> {
    /// A checker with the limits of spec.md. A statement that [`Statement::validate`] refuses is rejected.
    pub fn new(statement: &'a Statement) -> Result<Self, Rejection> {
        Self::with_limits(statement, Limits::default())
    }

    /// A checker that may spend this much on each claim.
    pub fn with_limits(statement: &'a Statement, limits: Limits) -> Result<Self, Rejection> {
        Self::stoppable(statement, limits, std::sync::Arc::new(|| false))
    }

    /// A checker that polls `stop` all through its work. Once that says true, the work ends with [`Fault::WorkLimit`].
    pub fn stoppable(statement: &'a Statement, limits: Limits, stop: Stop) -> Result<Self, Rejection> {
        let budget = Budget::new(limits, stop);
        Ok(Self { automaton: Automaton::new(statement, &mut budget.clone()).at(Place::Statement)?, budget })
    }

    /// The statement's terms and moves, without any proof.
    pub fn grammar(&self) -> Grammar<'_> {
        Grammar::new(&self.automaton, self.budget.clone())
    }

    /// Checks a proof of format version 1 of one of the statement's claims. What the claim expects plays no part.
    pub fn check(&self, claim: &Claim, proof: &Proof) -> Result<Verified<'_>, Rejection> {
        let mut grammar = self.grammar();
        if !matches!(proof.argument, Argument::Word(_)) {
            grammar.prepare(claim).at(Place::Statement)?;
        }
        grammar.load(proof)?;
        let is_language = self.automaton.statement.relation == Relation::Language;
        let (verdict, evidence) = match &proof.argument {
            Argument::Tableau(tableau) => (Equivalent, tableau::check(&mut grammar, tableau, claim)?),
            Argument::Partition(partition) => (Equivalent, partition::check(&mut grammar, partition, claim)?),
            Argument::Word(word) => (Inequivalent, word::check(&mut grammar, word, claim).at(Place::Word)?),
            // Automata that are not bisimilar may still accept the same words.
            _ if is_language => return Err(Fault::NeedsWord).at(Place::Conclusion),
            Argument::Refutation(refutation) => (Inequivalent, refutation::check(&mut grammar, refutation, claim)?),
            Argument::Formula(modalities) => (Inequivalent, formula::check(&mut grammar, modalities, claim)?),
        };
        Ok(Verified { verdict, evidence, terms: std::mem::take(&mut grammar.listed), grammar })
    }
}
