//! Traces a false goal back through the goals that called for it, and refutes those that are false too.

use foldhash::HashSet;

use super::Unifier;
use super::graph::{GoalId, Reason};
use super::lemma::Instance;
use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};
use crate::engines::search::game::{Player, WinId};
use crate::engines::search::terms::{Images, Term};
use crate::engines::search::tuning::{STUDIES_PER_REFUTATION, share};

/// A goal that is false on a witness, with the refutation of that instance if one was found.
struct Fault {
    goal: GoalId,
    witness: Instance,
    win: Option<WinId>,
}

/// The instances of goals that have been traced, for a condition may have arisen from its own instance.
type Traced = HashSet<(GoalId, Instance)>;

impl Unifier<'_, '_, '_> {
    /// The goals that are false on the witnesses of their lemmas, given that this one is.
    pub(super) fn blame(&mut self, goal: GoalId) -> Metered<Vec<GoalId>> {
        let witness = self.witness(self.state.graph.goal(goal).lemma);
        let mut fault = Fault { win: self.confirm(goal, &witness, None)?, goal, witness };
        let mut blamed = Vec::new();
        let mut traced = Traced::default();
        loop {
            fault = self.trace(fault, &mut blamed, &mut traced)?;
            // The goal that started a lemma, or handed a goal to the claim's lemma, has the same instance.
            let graph = &self.state.graph;
            let Some(caller) = graph.goal(fault.goal).parent else { return Ok(blamed) };
            let lemma = graph.goal(caller).lemma;
            if lemma == graph.goal(fault.goal).lemma || !graph.lemma(lemma).is_alive {
                return Ok(blamed);
            }
            let witness = self.witness(lemma);
            if traced.contains(&(caller, witness.clone())) {
                return Ok(blamed);
            }
            let win = if fault.win.is_some() { self.confirm(caller, &witness, fault.win)? } else { None };
            fault = Fault { goal: caller, witness, win };
        }
    }

    /// Goes up as far as it can within one lemma.
    fn trace(&mut self, mut fault: Fault, blamed: &mut Vec<GoalId>, traced: &mut Traced) -> Metered<Fault> {
        loop {
            blamed.push(fault.goal);
            self.meter.spend(4)?;
            traced.insert((fault.goal, fault.witness.clone()));
            match self.cause(&fault, traced)?.filter(|cause| !traced.contains(&(cause.0, fault.witness.clone()))) {
                Some((goal, win)) => fault = Fault { goal, win, ..fault },
                None => return Ok(fault),
            }
        }
    }

    /// A goal beside or above the fault that is false on the same witness.
    fn cause(&mut self, fault: &Fault, traced: &mut Traced) -> Metered<Option<(GoalId, Option<WinId>)>> {
        let graph = &self.state.graph;
        let cites = |&parent: &GoalId| {
            graph.goal(parent).lemma == graph.goal(fault.goal).lemma
                && graph.cited(parent).any(|cited| cited == fault.goal)
        };
        let Some(parent) = graph.goal(fault.goal).parent.filter(cites) else { return Ok(None) };
        let win = match graph.goal(parent).reason {
            Reason::Via([Some((first, _)), Some((second, _))]) => {
                let sibling = if first == fault.goal { second } else { first };
                return self.one_of([parent, sibling], fault).map(Some);
            }
            Reason::Normalised(_) => return Ok(Some((parent, self.confirm(parent, &fault.witness, fault.win)?))),
            _ if fault.win.is_none() => None,
            Reason::Cites(_) => self.through_lemma(parent, fault, traced)?,
            Reason::Match(_) | Reason::Decompose(_) => self.confirm(parent, &fault.witness, None)?,
            _ => None,
        };
        Ok(win.map(|_| (parent, win)))
    }

    /// Transitivity involves no choice, so if one of its three pairs is false, another is.
    fn one_of(&mut self, others: [GoalId; 2], fault: &Fault) -> Metered<(GoalId, Option<WinId>)> {
        for goal in others {
            if let win @ Some(_) = self.confirm(goal, &fault.witness, fault.win)? {
                return Ok((goal, win));
            }
        }
        Ok((others[usize::from(self.state.chance.bool())], None))
    }

    /// A premise of `user` is false, so a condition of its lemma fails here. Retraces how the condition arose.
    fn through_lemma(&mut self, user: GoalId, premise: &Fault, traced: &mut Traced) -> Metered<Option<WinId>> {
        let graph = &self.state.graph;
        let Reason::Cites(citation) = &graph.goal(user).reason else { return Ok(None) };
        let lemma = graph.lemma(citation.lemma);
        let mut conditions = lemma.conditions.iter().zip(&citation.premises);
        let failed = conditions.find(|(_, link)| link.is_some_and(|link| link.0 == premise.goal));
        let Some(goal) = failed.and_then(|(condition, _)| lemma.goal([condition.variable, condition.value])) else {
            return Ok(None);
        };
        let images = &mut Images::default();
        let close = |&term: &Term| self.oracle.grammar.terms.substitute_again(term, &premise.witness, images);
        let witness: Instance = citation.instance.iter().map(close).collect();
        let root = lemma.root;
        if traced.contains(&(goal, witness.clone())) {
            return Ok(None);
        }
        let last = deeper(|| self.trace(Fault { goal, witness, win: premise.win }, &mut Vec::new(), traced))?;
        match last.win {
            Some(win) if root.is_some_and(|root| root.0 == last.goal) => {
                self.confirm(user, &premise.witness, Some(win))
            }
            _ => Ok(None),
        }
    }

    /// Tries to refute an instance of the goal for good.
    fn confirm(&mut self, goal: GoalId, witness: &[Term], like: Option<WinId>) -> Metered<Option<WinId>> {
        let closed = self.state.graph.goal(goal).sides.map(|side| self.oracle.grammar.terms.substitute(side, witness));
        let test = self.state.rigour.study;
        let (scores, oracle) = (&mut *self.scores, &mut *self.oracle);
        let confirm = |meter: &mut Meter| Player { scores, oracle, meter }.confirm(closed, like, test);
        let credit = (self.state.spent / share::VAIN_REFUTATIONS).saturating_sub(self.state.spent_in_vain);
        let steps = credit.max(test.1.saturating_mul(STUDIES_PER_REFUTATION));
        let finished = self.meter.within(steps, confirm)?;
        self.state.spent_in_vain += if finished.is_none() { steps } else { 0 };
        Ok(finished.flatten())
    }
}
