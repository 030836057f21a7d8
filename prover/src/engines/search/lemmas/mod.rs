//! Unification up to bisimilarity: one attempt at a tableau, made of lemmas with conditions.
//!
//! docs/search.md describes the method. Only the checker makes a proof of what is found here.

mod blame;
mod choosing;
mod citing;
mod descent;
mod grades;
mod graph;
mod index;
mod judge;
mod lemma;
mod lessons;
mod matching;
mod reduce;
mod repair;
mod sifting;
mod solution;
mod tableau;
mod variables;
mod walk;

use foldhash::HashMap;
use pdacert_certs::proof::Proof;

use self::descent::Descent;
use self::graph::{GoalId, Graph, Link, Reason};
use self::index::Index;
use self::lemma::{Instance, Lemma, LemmaId, Witness};
use self::lessons::Lessons;
use super::game::Scoreboard;
use super::oracle::{Class, Oracle};
use super::profile::Distances;
use super::terms::{Images, Term};
use super::tuning::{FIRST_GLANCE, FIRST_REACH, FIRST_STUDY, FIRST_SWEEP, LAST_RESORT, STEPS_PER_GOAL};
use crate::engine::meter::{Meter, Metered};

/// Where a unification guesses otherwise than usual.
#[derive(Clone, Copy, Default)]
pub struct Habits {
    /// Whether goals go by way of small closed terms.
    pub grounds: bool,
    /// Whether Defender would rather stay, or pop, than follow Attacker.
    pub is_lazy: bool,
}

/// How hard guesses are tested.
#[derive(Clone, Copy)]
struct Rigour {
    /// How deep every goal is tested, and for how many steps at most.
    glance: (u32, u64),
    /// The same for a choice among several answers.
    study: (u32, u64),
    /// How many of Defender's silent successors are considered.
    reach: usize,
}

impl Rigour {
    const FIRST: Self = Self { glance: FIRST_GLANCE, study: FIRST_STUDY, reach: FIRST_REACH };

    fn deeper(self) -> Self {
        Self {
            glance: (self.glance.0 + 1, self.glance.1.saturating_mul(2)),
            study: (self.study.0 + 4, self.study.1.saturating_mul(2)),
            reach: self.reach.saturating_mul(2).min(usize::MAX / (8 * LAST_RESORT)),
        }
    }
}

/// The lemma whose sides are the claim's.
const CLAIM: LemmaId = 0;

pub enum Outcome {
    Proved(Proof),
    /// The claim is false, or a guess was wrong that could not be traced.
    Failed,
    Unfinished,
}

/// What a unification keeps from turn to turn.
pub struct Unification {
    habits: Habits,
    rigour: Rigour,
    graph: Graph,
    index: Index,
    lessons: Lessons,
    /// The lowest closed term that has been met in each seeming class.
    representatives: HashMap<(Class, Distances), Term>,
    clashes: u32,
    /// Decides whom to blame where nothing else does.
    chance: fastrand::Rng,
    /// The steps that it has taken, those that went into exact classes, and those of refutations that were cut off.
    spent: u64,
    spent_exactly: u64,
    spent_in_vain: u64,
    next_sweep: usize,
    has_failed: bool,
}

/// A unification at work.
struct Unifier<'s, 'a, 'w> {
    state: &'s mut Unification,
    oracle: &'s mut Oracle<'a>,
    scores: &'s mut Scoreboard,
    meter: &'s mut Meter<'w>,
}

impl Unification {
    /// The greater the effort, the deeper the tests with which it starts.
    pub fn new(claim: [Term; 2], habits: Habits, effort: u32) -> Self {
        let mut graph = Graph::default();
        graph.add_lemma(Lemma::new(claim, 0, Witness::Closed(Instance::default(), Images::default())), None);
        Self {
            habits,
            rigour: (0..effort).fold(Rigour::FIRST, |rigour, _| rigour.deeper()),
            graph,
            index: Index::default(),
            lessons: Lessons::default(),
            representatives: HashMap::default(),
            clashes: 0,
            chance: fastrand::Rng::with_seed(effort.into()),
            spent: 0,
            spent_exactly: 0,
            spent_in_vain: 0,
            next_sweep: FIRST_SWEEP,
            has_failed: false,
        }
    }

    /// Works for about this many steps. The meter's turn must have no end, for a goal cannot be left half done.
    pub fn work(
        &mut self,
        oracle: &mut Oracle,
        scores: &mut Scoreboard,
        meter: &mut Meter,
        steps: u64,
    ) -> Metered<Outcome> {
        let end = meter.spent().saturating_add(steps);
        let for_one_goal = steps.max(meter.spent()).max(STEPS_PER_GOAL);
        while meter.spent() < end && !self.has_failed {
            if let Some(goal) = self.graph.next_goal() {
                let before = meter.spent();
                let work = |meter: &mut Meter| Unifier { state: self, oracle, scores, meter }.work_on(goal);
                self.has_failed |= meter.within(for_one_goal, work)?.is_none();
                self.spent += meter.spent() - before;
                continue;
            }
            let mut unifier = Unifier { state: self, oracle, scores, meter };
            if unifier.settle_grades()? {
                return unifier.write().map(Outcome::Proved);
            }
        }
        Ok(if self.has_failed { Outcome::Failed } else { Outcome::Unfinished })
    }

    fn root(&self) -> Link {
        self.graph.lemma(CLAIM).root
    }

    /// What a goal says: its lemma and its sides.
    fn statement_of(&self, goal: GoalId) -> (LemmaId, [Term; 2]) {
        (self.graph.goal(goal).lemma, self.graph.goal(goal).sides)
    }
}

impl Unifier<'_, '_, '_> {
    fn work_on(&mut self, goal: GoalId) -> Metered<()> {
        self.meter.spend(4)?;
        let graph = &self.state.graph;
        match graph.goal(goal).reason {
            _ if !graph.lemma(graph.goal(goal).lemma).is_alive => Ok(()),
            Reason::Open => self.reduce(goal),
            Reason::Cites(_) => self.catch_up(goal),
            _ => Ok(()),
        }?;
        self.oracle.grammar.pay(self.meter)?;
        self.sweep()
    }

    fn size(&self, pair: [Term; 2]) -> u32 {
        pair.iter().map(|&side| self.oracle.grammar.terms.height(side)).sum()
    }

    /// A goal in the same lemma as `parent`, which starts a reduction of its own.
    fn subgoal(&mut self, parent: GoalId, pair: [Term; 2]) -> Link {
        self.premise(parent, pair, || Descent::FRESH)
    }

    /// A goal in the same lemma as `parent`.
    fn premise(&mut self, parent: GoalId, pair: [Term; 2], descent: impl FnOnce() -> Descent) -> Link {
        let terms = &self.oracle.grammar.terms;
        let graph = &mut self.state.graph;
        let describe = || (terms.height(pair[0]) + terms.height(pair[1]), descent());
        graph.link(graph.goal(parent).lemma, pair, Some(parent), describe)
    }
}
