//! Equality of languages by inclusion both ways: goals `s ≤ T` that may cite each other in cycles.
//!
//! `goals` has the rules, and `guards` says where they may use any goal. `rejection` only words the faults.

mod goals;
mod guards;
mod rejection;

use std::fmt::{self, Display, Formatter};

use pdacert_certs::inclusion::Inclusion;
use pdacert_certs::statement::{Claim, Relation};

use self::goals::Goals;
use self::guards::Guards;
use self::rejection::{At, require};
pub use self::rejection::{Fault, Place, Rejection};
use crate::{Checker, Grammar, Term, count};

/// An accepted proof that both sides of a claim accept the same words.
#[non_exhaustive]
pub struct Verified<'a> {
    /// The terms and moves that the proof speaks of.
    pub grammar: Grammar<'a>,
    /// The terms of the proof, by their positions in it.
    pub terms: Vec<Term>,
    /// The number of its goals.
    pub goals: usize,
}

impl Display for Verified<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "inclusion both ways, {}", count(self.goals, "goal"))
    }
}

impl Checker<'_> {
    /// Checks that the two sides of one of the statement's claims accept the same words.
    pub fn check_inclusion(&self, claim: &Claim, proof: &Inclusion) -> Result<Verified<'_>, Rejection> {
        let mut grammar = self.grammar();
        require(grammar.automaton.statement.relation == Relation::Language, Fault::NotLanguages)
            .at(Place::Conclusion)?;
        grammar.load_inclusion(proof)?;
        let guards = Guards::check(&mut grammar, proof)?;
        Goals::new(&mut grammar, guards, &proof.goals).check(claim, proof.forward, proof.backward)?;
        Ok(Verified { terms: std::mem::take(&mut grammar.listed), grammar, goals: proof.goals.len() })
    }
}
