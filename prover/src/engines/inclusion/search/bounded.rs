//! One search for a proof among the goals up to a size.
//!
//! Each goal is assumed until all its steps have failed. The search walks the chosen steps from the roots, and chooses
//! one where there is none. When a goal fails, so do the steps that cite it. Once a walk finds nothing to choose, the
//! chosen steps are a proof, since no step is chosen that would close a cycle of unguarded premises.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::goals::{GoalId, Goals, Sequent, Step};
use super::tactics::Tactic;
use crate::engine::meter::{Meter, Metered};

/// How a search goes about its goals.
#[derive(Clone, Copy)]
pub struct Plan {
    /// In the order in which they are tried.
    pub tactics: &'static [Tactic],
    /// A goal may exceed the limit by this much, but then gets only the tactics that shrink it.
    pub slack: usize,
}

#[derive(Default)]
struct Standing {
    chosen: Option<Rc<Step>>,
    has_failed: bool,
    /// The next step to try is this one of the tactic at this position; [`Tactic::Simplify`] comes before the plan.
    next_tactic: usize,
    next_step: usize,
    /// The goals whose chosen steps cite it, or once did.
    users: Vec<GoalId>,
    /// The last walk that passed it.
    walk: u64,
}

pub(super) struct BoundedSearch {
    roots: Vec<GoalId>,
    plan: Plan,
    limit: usize,
    standings: HashMap<GoalId, Standing>,
    walk: u64,
    /// The goals that the present walk has yet to visit.
    pending: Vec<GoalId>,
    /// Whether a higher limit would have allowed more.
    has_met_limit: bool,
}

impl BoundedSearch {
    pub fn new(roots: Vec<GoalId>, plan: Plan, limit: usize) -> Self {
        let pending = roots.clone();
        Self { roots, plan, limit, standings: HashMap::default(), walk: 1, pending, has_met_limit: false }
    }

    /// The same search with the next higher limit, if that can make a difference.
    pub fn widened(&self) -> Option<Self> {
        self.has_met_limit.then(|| Self::new(self.roots.clone(), self.plan, self.limit + 1))
    }

    /// Whether the roots are proved. It goes on where the meter stopped it. Whatever it has proved is noted in `goals`.
    pub fn run(&mut self, goals: &mut Goals, meter: &mut Meter) -> Metered<bool> {
        while let Some(&goal) = self.pending.last() {
            meter.spend(2)?;
            let standing = self.standings.entry(goal).or_default();
            if standing.walk == self.walk || goals.proof(goal).is_some() {
                self.pending.pop();
            } else if standing.has_failed {
                break;
            } else if let Some(step) = &standing.chosen {
                standing.walk = self.walk;
                self.pending.pop();
                // The largest premise is the likeliest to fail, so it goes first.
                let first = self.pending.len();
                self.pending.extend(step.premises.iter().map(|premise| premise.goal));
                self.pending[first..].sort_by_key(|&premise| goals.size_of(premise));
            } else if let Some(step) = self.next_step(goal, goals, meter)? {
                step.premises.iter().for_each(|premise| self.standing(premise.goal).users.push(goal));
                self.standing(goal).chosen = Some(step);
            } else {
                self.fail(goal);
            }
        }
        self.keep_finished_proofs(goals);
        Ok(self.pending.is_empty())
    }

    fn standing(&mut self, goal: GoalId) -> &mut Standing {
        self.standings.entry(goal).or_default()
    }

    /// Takes back the steps that cite the goal, and begins a new walk.
    fn fail(&mut self, goal: GoalId) {
        self.standing(goal).has_failed = true;
        for user in std::mem::take(&mut self.standing(goal).users) {
            self.standing(user).chosen.take_if(|step| step.premises.iter().any(|premise| premise.goal == goal));
        }
        self.walk += 1;
        self.pending.clone_from(&self.roots);
    }

    fn next_step(&mut self, goal: GoalId, goals: &mut Goals, meter: &mut Meter) -> Metered<Option<Rc<Step>>> {
        loop {
            let Standing { next_tactic, next_step, .. } = *self.standing(goal);
            let Some(&tactic) = [Tactic::Simplify].iter().chain(self.plan.tactics).nth(next_tactic) else {
                return Ok(None);
            };
            let size = goals.size_of(goal);
            let slack = if tactic.shrinks() { self.plan.slack } else { 0 };
            let applies = tactic == Tactic::Simplify || self.fits(size, slack);
            // Match loses nothing, so a goal without that step is false.
            let may_match =
                tactic != Tactic::Simplify && size <= self.limit && self.plan.tactics.contains(&Tactic::Match);
            if may_match && goals.steps(goal, Tactic::Match, meter)?.is_empty() {
                return Ok(None);
            }
            let step = if applies { goals.steps(goal, tactic, meter)?.get(next_step).cloned() } else { None };
            let Some(step) = step else {
                self.standing(goal).next_tactic += 1;
                self.standing(goal).next_step = 0;
                continue;
            };
            let is_open = self.is_open(goal, &step, goals, meter)?;
            self.standing(goal).next_step += 1;
            if is_open {
                return Ok(Some(step));
            }
        }
    }

    fn fits(&mut self, size: usize, slack: usize) -> bool {
        self.has_met_limit |= size > self.limit + slack;
        size <= self.limit + slack
    }

    /// Whether the goal may take this step now. Only here do its premises meet all their samples.
    fn is_open(&mut self, goal: GoalId, step: &Step, goals: &mut Goals, meter: &mut Meter) -> Metered<bool> {
        meter.spend(2 + 2 * step.premises.len())?;
        for premise in step.premises.iter().map(|premise| premise.goal) {
            let has_failed = self.standings.get(&premise).is_some_and(|standing| standing.has_failed);
            if has_failed && goals.proof(premise).is_none()
                || !self.fits(goals.weight(premise, meter)?, self.plan.slack)
            {
                return Ok(false);
            }
        }
        for premise in &step.premises {
            let Sequent { left, right } = goals.sequent(premise.goal).clone();
            if !goals.believes(left, &right, meter)? {
                return Ok(false);
            }
        }
        Ok(!self.closes_cycle(goal, step, goals, meter)?)
    }

    /// Whether unguarded premises lead from the step back to the goal.
    fn closes_cycle(&self, goal: GoalId, step: &Step, goals: &Goals, meter: &mut Meter) -> Metered<bool> {
        let unguarded = |step: &Step| {
            step.premises.iter().filter(|premise| !premise.is_guarded).map(|premise| premise.goal).collect::<Vec<_>>()
        };
        let mut seen = HashSet::default();
        let mut pending = unguarded(step);
        while let Some(next) = pending.pop() {
            meter.spend(2)?;
            if next == goal {
                return Ok(true);
            }
            if let Some(Standing { chosen: Some(step), .. }) = self.standings.get(&next)
                && goals.proof(next).is_none()
                && seen.insert(next)
            {
                pending.extend(unguarded(step));
            }
        }
        Ok(false)
    }

    /// Notes the chosen steps from which no goal without a step can be reached. Later searches use them as lemmas.
    fn keep_finished_proofs(&mut self, goals: &mut Goals) {
        let is_open = |goal: GoalId, standing: &Standing| standing.chosen.is_none() && goals.proof(goal).is_none();
        let mut open: Vec<GoalId> =
            self.standings.iter().filter(|(goal, standing)| is_open(**goal, standing)).map(|(goal, _)| *goal).collect();
        while let Some(goal) = open.pop() {
            for user in std::mem::take(&mut self.standing(goal).users) {
                let cites = |step: &mut Rc<Step>| step.premises.iter().any(|premise| premise.goal == goal);
                if self.standing(user).chosen.take_if(cites).is_some() && goals.proof(user).is_none() {
                    open.push(user);
                }
            }
        }
        for (goal, standing) in self.standings.drain() {
            let proof = &mut goals.notes[goal].proof;
            *proof = proof.take().or(standing.chosen);
        }
    }
}
