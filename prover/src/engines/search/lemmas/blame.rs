//! Traces a false goal back through the goals that called for it, and refutes those that are false too.

use foldhash::HashSet;

use super::Search;
use super::graph::{GoalId, Reason};
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};
use crate::engines::search::game::{Player, WinId};
use crate::engines::search::space::{Conf, Stack};

/// A goal that is false on a witness, with the refutation of that instance if one was found.
#[derive(Clone, Copy)]
struct Fault {
    goal: GoalId,
    witness: [Stack; 2],
    win: Option<WinId>,
}

/// The instances of goals that have been traced, for a condition may have arisen from its own instance.
type Traced = HashSet<(GoalId, [Stack; 2])>;

/// A refutation may take this many times the steps of a study.
const CONFIRMING: u64 = 64;

impl Search<'_, '_, '_> {
    /// The goals that are false on the witnesses of their lemmas, given that this one is.
    pub(super) fn blame(&mut self, goal: GoalId) -> Metered<Vec<GoalId>> {
        let witness = self.witness_of(goal);
        let mut fault = Fault { goal, witness, win: self.confirm(goal, witness, None)? };
        let (mut blamed, mut traced) = (Vec::new(), Traced::default());
        loop {
            fault = self.trace(fault, &mut blamed, &mut traced)?;
            // The goal that started a lemma, or handed a goal to the claim's lemma, has the same instance.
            let graph = &self.attempt.graph;
            let lemma = graph.goal(fault.goal).lemma;
            let is_caller = |&caller: &GoalId| {
                let is_elsewhere = graph.goal(caller).lemma != lemma && graph.lemma(graph.goal(caller).lemma).is_alive;
                is_elsewhere && !traced.contains(&(caller, self.witness_of(caller)))
            };
            let Some(caller) = graph.goal(fault.goal).parent.filter(is_caller) else { return Ok(blamed) };
            fault = Fault { goal: caller, witness: self.witness_of(caller), win: fault.win };
        }
    }

    fn witness_of(&self, goal: GoalId) -> [Stack; 2] {
        self.attempt.graph.lemma(self.attempt.graph.goal(goal).lemma).witness
    }

    /// Goes up as far as it can within one lemma.
    fn trace(&mut self, mut fault: Fault, blamed: &mut Vec<GoalId>, traced: &mut Traced) -> Metered<Fault> {
        loop {
            blamed.push(fault.goal);
            self.meter.spend(4)?;
            traced.insert((fault.goal, fault.witness));
            match self.cause(fault, traced)?.filter(|cause| !traced.contains(&(cause.goal, cause.witness))) {
                Some(cause) => fault = cause,
                None => return Ok(fault),
            }
        }
    }

    fn cause(&mut self, Fault { goal, witness, win }: Fault, traced: &mut Traced) -> Metered<Option<Fault>> {
        let graph = &self.attempt.graph;
        let cites = |&parent: &GoalId| {
            graph.goal(parent).lemma == graph.goal(goal).lemma && graph.cited(parent).any(|cited| cited == goal)
        };
        let Some(parent) = graph.goal(goal).parent.filter(cites) else { return Ok(None) };
        let win = match graph.goal(parent).reason {
            Reason::Via([Some((first, _)), Some((second, _))]) => {
                let sibling = if first == goal { second } else { first };
                return self.one_of(parent, sibling, witness, win);
            }
            Reason::Lemma { .. } if win.is_some() => {
                self.through_lemma(parent, Fault { goal, witness, win }, traced)?
            }
            Reason::Match(_) | Reason::Decompose(_) if win.is_some() => self.confirm(parent, witness, None)?,
            _ => None,
        };
        Ok(win.map(|_| Fault { goal: parent, witness, win }))
    }

    /// Transitivity involves no choice, so if one of its three pairs is false, another is.
    fn one_of(
        &mut self,
        parent: GoalId,
        sibling: GoalId,
        witness: [Stack; 2],
        like: Option<WinId>,
    ) -> Metered<Option<Fault>> {
        let [u, v] = self.attempt.graph.goal(sibling).sides;
        if self.without_vanishing(u) == Some(v) || self.without_vanishing(v) == Some(u) {
            return Ok(Some(Fault { goal: parent, witness, win: self.confirm(parent, witness, like)? }));
        }
        for goal in [parent, sibling] {
            if let win @ Some(_) = self.confirm(goal, witness, like)? {
                return Ok(Some(Fault { goal, witness, win }));
            }
        }
        Ok(Some(Fault { goal: if self.attempt.chance.bool() { parent } else { sibling }, witness, win: None }))
    }

    /// A premise of `user` is false, so a condition of its lemma fails here. Retraces how the condition arose.
    fn through_lemma(&mut self, user: GoalId, premise: Fault, traced: &mut Traced) -> Metered<Option<WinId>> {
        let graph = &self.attempt.graph;
        let Reason::Lemma { lemma, is_flipped, premises } = &graph.goal(user).reason else { return Ok(None) };
        let (lemma, space) = (graph.lemma(*lemma), &mut self.oracle.space);
        let mut conditions = lemma.conditions.iter().zip(premises);
        let failed = conditions.find(|(_, link)| link.is_some_and(|link| link.0 == premise.goal));
        let Some(goal) = failed.and_then(|(condition, _)| lemma.goal([condition.variable, condition.value])) else {
            return Ok(None);
        };
        let closed = graph.goal(user).sides.map(|side| space.graft(side, premise.witness));
        let mut witness = closed.map(|side| space.below(side.stack));
        witness.rotate_left((*is_flipped).into());
        let root = lemma.root;
        if traced.contains(&(goal, witness)) {
            return Ok(None);
        }
        let last = deeper(|| self.trace(Fault { goal, witness, win: premise.win }, &mut Vec::new(), traced))?;
        Ok(last.win.filter(|_| root.is_some_and(|root| root.0 == last.goal)))
    }

    /// Tries to refute an instance of the goal for good.
    fn confirm(&mut self, goal: GoalId, witness: [Stack; 2], like: Option<WinId>) -> Metered<Option<WinId>> {
        let closed: [Conf; 2] = self.attempt.graph.goal(goal).sides.map(|side| self.oracle.space.graft(side, witness));
        let (test, game, oracle) = (self.attempt.style.study, &mut *self.game, &mut *self.oracle);
        let confirm = |meter: &mut Meter| Player { game, oracle, meter }.confirm(closed, like, test);
        Ok(self.meter.within(test.1.saturating_mul(CONFIRMING), confirm)?.flatten())
    }
}
