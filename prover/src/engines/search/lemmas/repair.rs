//! Learns from a goal that has turned out false, and drops the work that rested on it.

use super::graph::{GoalId, Reason};
use super::lemma::LemmaId;
use super::{CLAIM, Unifier};
use crate::engine::meter::Metered;
use crate::engines::search::tuning::CLASHES_BEFORE_DEEPENING;

impl Unifier<'_, '_, '_> {
    /// Remembers that the goal is false on its witness, and starts its lemma again. Whatever chose the goal will
    /// then choose otherwise, or clash in its turn.
    pub(super) fn clash(&mut self, goal: GoalId) -> Metered<()> {
        if self.needs_no_tests() && self.oracle.grammar.is_for_language() {
            // The languages differ, which no strategy would show.
            self.state.has_failed = true;
            return Ok(());
        }
        let mut closed_goals = Vec::new();
        for goal in self.blame(goal)? {
            let (lemma, sides) = self.state.statement_of(goal);
            let closed = self.closed(lemma, sides);
            self.state.lessons.learn(closed, self.oracle, self.meter)?;
            if lemma == CLAIM {
                closed_goals.push(goal);
            } else {
                self.drop_lemma(lemma);
            }
        }
        if !closed_goals.is_empty() {
            self.withdraw(&closed_goals)?;
        }
        self.state.has_failed |= self.has_clashed(CLAIM, self.state.graph.lemma(CLAIM).sides)?;
        self.state.clashes += 1;
        if self.state.clashes >= CLASHES_BEFORE_DEEPENING && self.state.clashes.is_power_of_two() {
            self.state.rigour = self.state.rigour.deeper();
        }
        Ok(())
    }

    fn drop_lemma(&mut self, id: LemmaId) {
        let lemma = self.state.graph.lemma_mut(id);
        lemma.is_alive = false;
        if let Some(place) = lemma.place.take() {
            self.state.index.remove(place, id);
        }
        self.state.graph.alert_users(id);
    }

    /// False goals without variables have bound nothing, so only those that cite them start again.
    fn withdraw(&mut self, blamed: &[GoalId]) -> Metered<()> {
        let graph = &mut self.state.graph;
        for &goal in blamed {
            let sides = graph.goal(goal).sides;
            graph.lemma_mut(CLAIM).goals.remove(&sides);
            graph.goal_mut(goal).reason = Reason::Dormant;
        }
        let candidates = graph.lemma(CLAIM).goals.values().chain(&graph.lemma(CLAIM).users);
        let mut citing: Vec<GoalId> =
            candidates.copied().filter(|&goal| graph.cited(goal).any(|cited| blamed.contains(&cited))).collect();
        citing.sort_unstable();
        citing.into_iter().for_each(|goal| graph.reopen(goal));
        self.meter.spend((graph.lemma(CLAIM).goals.len() + graph.lemma(CLAIM).users.len()) / 2)
    }

    /// Each time the goals have grown by half, lets those rest that the claim no longer needs.
    pub(super) fn sweep(&mut self) -> Metered<()> {
        let state = &mut *self.state;
        if state.graph.goals.len() < state.next_sweep || !std::mem::take(&mut state.graph.has_leftovers) {
            return Ok(());
        }
        state.next_sweep = state.graph.goals.len() * 3 / 2;
        let is_needed = state.graph.needed(state.root());
        let unneeded = state.graph.goals.iter_mut().zip(is_needed).filter(|(_, is_needed)| !is_needed);
        unneeded.for_each(|(goal, _)| goal.reason = Reason::Dormant);
        self.meter.spend(state.graph.goals.len())
    }
}
