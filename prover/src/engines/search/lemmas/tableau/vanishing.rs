//! Proves that a term equals its normal form, from one base pair for each head that vanishes.

use pdacert_certs::proof::Answer;

use super::{Duty, Writer};
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::terms::Term;
use crate::proof::steps::Derived;

impl Writer<'_, '_, '_> {
    /// Its grade is 0 if no head that vanishes can be reached silently.
    pub(super) fn normalisation(&mut self, term: Term) -> Derived {
        if self.grammar.normal_form(term) == term {
            return None;
        } else if let Some(&derived) = self.normalisations.get(&term) {
            return derived;
        }
        let arguments = self.grammar.terms.arguments(term).to_vec();
        let premises: Vec<Derived> =
            deeper(|| arguments.iter().map(|&argument| self.normalisation(argument)).collect());
        let derived = if self.grammar.traits(term).vanishes {
            let general = self.grammar.generalise(term, 0);
            let lemma = self.vanishing(general);
            let popped = self.instantiate(lemma, &arguments);
            self.steps.trans(popped, premises[0])
        } else {
            self.decompose(term, premises)
        };
        self.normalisations.insert(term, derived);
        derived
    }

    /// That a term of vanishing heads over the variable 0 equals that variable, at grade 1.
    fn vanishing(&mut self, term: Term) -> Derived {
        if term.is_variable() { None } else { self.base_step([term, Term::variable(0)], Duty::Vanishing(term)) }
    }

    pub(super) fn answer_vanishing(&mut self, term: Term) -> Metered<[Vec<Answer>; 2]> {
        let variable = Term::variable(0);
        let moves = self.grammar.moves(term).into_iter();
        let stays =
            moves.map(|(_, moved)| Answer::Stay { after: self.vanishing(moved).unwrap_or_else(|| self.refl(moved)) });
        let stays = stays.collect();
        // Every run of such a term ends at its variable, so the first move will always do.
        let mut path = Vec::new();
        let mut place = term;
        while place != variable {
            self.meter.spend(4)?;
            place = self.grammar.follow(place, 0);
            path.push(0);
        }
        Ok([stays, self.replay(variable, &path)])
    }
}
