//! Whether a pair seems equivalent on the witness of its lemma.

use super::graph::LemmaId;
use super::{LONG, Search};
use crate::engine::meter::Metered;
use crate::engines::search::space::Conf;

impl Search<'_, '_, '_> {
    /// The instance of a pair at the witness, in ascending order.
    pub(super) fn closed(&mut self, lemma: LemmaId, pair: [Conf; 2]) -> [Conf; 2] {
        let witness = self.attempt.graph.lemma(lemma).witness;
        let [u, v] = pair.map(|conf| self.oracle.space.graft(conf, witness));
        [u.min(v), u.max(v)]
    }

    pub(super) fn has_clashed(&mut self, lemma: LemmaId, pair: [Conf; 2]) -> bool {
        if self.attempt.distinct.is_empty() {
            return false;
        }
        let closed = self.closed(lemma, pair);
        self.attempt.distinct.contains(&closed)
    }

    /// The quick test that every goal passes.
    pub(super) fn glance(&mut self, lemma: LemmaId, pair: [Conf; 2]) -> Metered<bool> {
        self.meter.spend(2)?;
        if pair[0] == pair[1] || self.attempt.graph.lemma(lemma).goal(pair).is_some() {
            return Ok(true);
        }
        // Down a long stack the same lemmas serve again and again, and distances are test enough until one fails.
        let is_routine = self.attempt.clashes == 0 && pair.iter().any(|&side| self.oracle.space.height(side) > LONG);
        self.test(lemma, pair, if is_routine { (0, 0) } else { self.attempt.style.glance })
    }

    pub(super) fn study(&mut self, lemma: LemmaId, pair: [Conf; 2]) -> Metered<bool> {
        self.test(lemma, pair, self.attempt.style.study)
    }

    /// The smallest closed configuration met so far that looks like the pair's witness.
    pub(super) fn representative(&mut self, lemma: LemmaId, pair: [Conf; 2]) -> Metered<Option<Conf>> {
        let (closed, (depth, steps)) = (self.closed(lemma, pair), self.attempt.style.study);
        let oracle = &mut *self.oracle;
        let Some(class) = self.meter.within(steps, |meter| oracle.class(closed[0], depth, meter))? else {
            return Ok(None);
        };
        let smallest =
            self.attempt.representatives.entry((class, oracle.distances(closed[0], self.meter)?)).or_insert(closed[0]);
        *smallest = [*smallest, closed[0], closed[1]]
            .into_iter()
            .min_by_key(|&conf| oracle.space.height(conf))
            .unwrap_or(closed[0]);
        Ok(Some(*smallest))
    }

    /// False only for a pair that differs, or that has led to a clash.
    pub(super) fn test(&mut self, lemma: LemmaId, pair: [Conf; 2], (depth, steps): (u32, u64)) -> Metered<bool> {
        self.meter.spend(4)?;
        let closed = self.closed(lemma, pair);
        if closed[0] == closed[1] {
            return Ok(true);
        }
        let oracle = &mut *self.oracle;
        if self.attempt.distinct.contains(&closed)
            || self.game.strategy.win_on(closed).is_some()
            || oracle.distances(closed[0], self.meter)? != oracle.distances(closed[1], self.meter)?
        {
            return Ok(false);
        }
        oracle.space.pay(self.meter)?;
        Ok(depth == 0 || self.meter.within(steps, |meter| oracle.separation(closed, depth, meter))?.flatten().is_none())
    }
}
