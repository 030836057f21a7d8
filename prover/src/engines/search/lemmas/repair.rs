//! Learns from a goal that has turned out false, and drops the work that rested on it.

use super::Search;
use super::graph::{GoalId, LemmaId, Reason};
use crate::engine::meter::Metered;

/// After this many clashes, and each time that their number doubles, the tests go deeper.
const PATIENCE: u32 = 8;

impl Search<'_, '_, '_> {
    /// Remembers that the goal is false on its witness, and starts its lemma again. Whatever chose the goal will
    /// then choose otherwise, or clash in its turn.
    pub(super) fn clash(&mut self, goal: GoalId) -> Metered<()> {
        let (mut closed_goals, claim_lemma) = (Vec::new(), self.attempt.claim_lemma);
        for goal in self.blame(goal)? {
            let lemma = self.attempt.graph.goal(goal).lemma;
            let closed = self.closed(lemma, self.attempt.graph.goal(goal).sides);
            self.attempt.distinct.insert(closed);
            if lemma == claim_lemma {
                closed_goals.push(goal);
            } else if self.attempt.graph.lemma(lemma).is_alive {
                self.drop_lemma(lemma);
            }
        }
        if !closed_goals.is_empty() {
            self.withdraw(&closed_goals)?;
        }
        self.attempt.has_failed |= self.has_clashed(claim_lemma, self.attempt.claim);
        self.attempt.clashes += 1;
        if self.attempt.clashes >= PATIENCE && self.attempt.clashes.is_power_of_two() {
            self.attempt.style = self.attempt.style.deeper();
        }
        Ok(())
    }

    fn drop_lemma(&mut self, lemma: LemmaId) {
        let attempt = &mut *self.attempt;
        attempt.graph.lemma_mut(lemma).is_alive = false;
        let heads = attempt.graph.lemma(lemma).sides.map(|side| self.oracle.space.head(side));
        attempt.on_heads.entry(heads).or_default().retain(|&other| other != lemma);
        attempt.vanishing.retain(|_, &mut other| other != lemma);
        attempt.graph.users(lemma).into_iter().for_each(|user| attempt.graph.reopen(user));
    }

    /// False goals without variables have bound nothing, so only those that cite them start again.
    fn withdraw(&mut self, blamed: &[GoalId]) -> Metered<()> {
        let (graph, lemma) = (&mut self.attempt.graph, self.attempt.claim_lemma);
        for &goal in blamed {
            let sides = graph.goal(goal).sides;
            graph.lemma_mut(lemma).goals.remove(&sides);
            graph.goal_mut(goal).reason = Reason::Dormant;
        }
        let candidates = graph.lemma(lemma).goals.values().chain(&graph.lemma(lemma).users);
        let mut citing: Vec<GoalId> =
            candidates.copied().filter(|&goal| graph.cited(goal).any(|cited| blamed.contains(&cited))).collect();
        citing.sort_unstable();
        citing.into_iter().for_each(|goal| graph.reopen(goal));
        self.meter.spend((graph.lemma(lemma).goals.len() + graph.lemma(lemma).users.len()) / 2)
    }

    /// Each time the goals have grown by half, lets those rest that the claim no longer needs.
    pub(super) fn sweep(&mut self) -> Metered<()> {
        let attempt = &mut *self.attempt;
        if attempt.graph.goals.len() < attempt.next_sweep || !std::mem::take(&mut attempt.graph.has_leftovers) {
            return Ok(());
        }
        attempt.next_sweep = attempt.graph.goals.len() * 3 / 2;
        let is_needed = attempt.graph.needed(attempt.root());
        let unneeded = attempt.graph.goals.iter_mut().zip(is_needed).filter(|(_, is_needed)| !is_needed);
        unneeded.for_each(|(goal, _)| goal.reason = Reason::Dormant);
        self.meter.spend(attempt.graph.goals.len())
    }
}
