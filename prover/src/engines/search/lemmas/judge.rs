//! Whether a pair seems equivalent on the witness of its lemma.

use super::Unifier;
use super::lemma::{Instance, LemmaId, Witness};
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::terms::{Images, Term};
use crate::engines::search::tuning::{STEPS_PER_EXACT_TEST, TALL_TERM, share};

impl Unifier<'_, '_, '_> {
    /// In a deterministic automaton every goal follows from the claim, so nothing is a guess.
    pub(super) fn needs_no_tests(&self) -> bool {
        self.oracle.grammar.profile.is_deterministic && self.state.clashes == 0
    }

    pub(super) fn witness(&mut self, lemma: LemmaId) -> Instance {
        let closed: Instance = match &self.state.graph.lemma(lemma).witness {
            Witness::Closed(witness, _) => return witness.clone(),
            &Witness::Within(caller, ref instance) => {
                instance.clone().iter().map(|&term| deeper(|| self.close(caller, term))).collect()
            }
        };
        self.state.graph.lemma_mut(lemma).witness = Witness::Closed(closed.clone(), Images::default());
        closed
    }

    fn close(&mut self, lemma: LemmaId, term: Term) -> Term {
        if let Witness::Closed(witness, images) = &mut self.state.graph.lemma_mut(lemma).witness {
            return self.oracle.grammar.terms.substitute_again(term, witness, images);
        }
        self.witness(lemma);
        self.close(lemma, term)
    }

    /// The instance of a pair at the witness, in ascending order.
    pub(super) fn closed(&mut self, lemma: LemmaId, pair: [Term; 2]) -> [Term; 2] {
        let [u, v] = pair.map(|term| self.close(lemma, term));
        [u.min(v), u.max(v)]
    }

    pub(super) fn has_clashed(&mut self, lemma: LemmaId, pair: [Term; 2]) -> Metered<bool> {
        if self.state.lessons.is_empty() {
            return Ok(false);
        }
        let closed = self.closed(lemma, pair);
        self.state.lessons.tell_apart(closed, self.oracle, self.meter)
    }

    /// The quick test that every goal passes.
    pub(super) fn glance(&mut self, lemma: LemmaId, pair: [Term; 2]) -> Metered<bool> {
        self.meter.spend(2)?;
        if self.needs_no_tests() || pair[0] == pair[1] || self.state.graph.lemma(lemma).goal(pair).is_some() {
            return Ok(true);
        }
        let is_tall = pair.iter().any(|&side| self.oracle.grammar.terms.height(side) > TALL_TERM);
        self.test(lemma, pair, if is_tall && self.state.clashes == 0 { (0, 0) } else { self.state.rigour.glance })
    }

    /// The thorough test, for a choice among several ways.
    pub(super) fn study(&mut self, lemma: LemmaId, pair: [Term; 2]) -> Metered<bool> {
        Ok(self.needs_no_tests() || self.test(lemma, pair, self.state.rigour.study)?)
    }

    /// Asks the exact classes. Once a guess has failed, they may take more than these steps, up to their share.
    fn exact_test(&mut self, closed: [Term; 2], steps: u64) -> Metered<Option<bool>> {
        let credit = (self.state.spent / share::EXACT_CLASSES).saturating_sub(self.state.spent_exactly);
        let credit = credit.min(if self.state.clashes == 0 { steps } else { STEPS_PER_EXACT_TEST });
        let before = self.meter.spent();
        let oracle = &mut *self.oracle;
        // Two steps look up classes that are known.
        let are_alike = self.meter.within(credit.max(2), |meter| oracle.are_alike(closed, meter))?;
        self.state.spent_exactly += self.meter.spent() - before;
        Ok(are_alike.flatten())
    }

    /// The smallest closed term met so far that looks like the pair's witness.
    pub(super) fn representative(&mut self, lemma: LemmaId, pair: [Term; 2]) -> Metered<Option<Term>> {
        let closed = self.closed(lemma, pair);
        let (depth, steps) = self.state.rigour.study;
        let oracle = &mut *self.oracle;
        let Some(class) = self.meter.within(steps, |meter| oracle.class(closed[0], depth, meter))? else {
            return Ok(None);
        };
        let smallest =
            self.state.representatives.entry((class, oracle.distances(closed[0], self.meter)?)).or_insert(closed[0]);
        let known = [*smallest, closed[0], closed[1]].into_iter();
        *smallest = known.min_by_key(|&term| oracle.grammar.terms.height(term)).unwrap_or(closed[0]);
        Ok(Some(*smallest))
    }

    /// False only for a pair that differs, or that has led to a clash.
    fn test(&mut self, lemma: LemmaId, pair: [Term; 2], (depth, steps): (u32, u64)) -> Metered<bool> {
        self.meter.spend(4)?;
        let closed = self.closed(lemma, pair);
        if closed[0] == closed[1] {
            return Ok(true);
        }
        if self.state.lessons.tell_apart(closed, self.oracle, self.meter)? {
            return Ok(false);
        } else if let Some(are_alike) = self.exact_test(closed, steps)? {
            return Ok(are_alike);
        }
        let oracle = &mut *self.oracle;
        if self.scores.strategy.win_on(closed).is_some()
            || oracle.distances(closed[0], self.meter)? != oracle.distances(closed[1], self.meter)?
        {
            return Ok(false);
        }
        oracle.grammar.pay(self.meter)?;
        Ok(depth == 0 || self.meter.within(steps, |meter| oracle.separation(closed, depth, meter))?.flatten().is_none())
    }
}
