//! Unification up to bisimilarity: one attempt at a tableau, with a few lemmas for each pair of heads.
//!
//! docs/search.md describes the method. All here is guesswork; only the checker makes a proof of it.

mod blame;
mod citing;
mod grades;
mod graph;
mod judge;
mod matching;
mod reduce;
mod repair;
mod solution;
mod steps;
mod tableau;
mod walk;

use foldhash::{HashMap, HashSet};
use pdacert_certs::proof::Proof;

use self::graph::{GoalId, Graph, LemmaId, Link, Reason};
use super::game::Game;
use super::oracle::{Class, Oracle};
use super::profile::Distances;
use super::space::{CLOSED, Conf, Space};
use crate::engine::meter::{Meter, Metered};
use crate::pda::{State, Symbol};

/// How an attempt makes its guesses.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    /// How deep every goal is tested, and for how many steps at most.
    pub glance: (u32, u64),
    /// The same for a choice among several answers.
    pub study: (u32, u64),
    /// How many of Defender's silent successors are considered.
    pub reach: usize,
    /// Whether a head is stripped wherever its silent pop seems inert.
    pub strips: bool,
    /// Whether Defender would rather stay, or pop, than follow Attacker.
    pub is_lazy: bool,
    /// How tall a closed term may be to stand in for others of its class.
    pub grounds: Option<u32>,
    /// Up to how much chance adds to the cost of an answer.
    pub noise: u32,
    pub seed: u64,
}

impl Style {
    pub fn new(effort: u32, seed: u32) -> Self {
        let first = Self {
            glance: (2, 200),
            study: (5, 1000),
            reach: 8,
            strips: seed & 1 == 1,
            is_lazy: seed & 2 == 2,
            grounds: [None, None, Some(1), None, Some(3), None, Some(u32::MAX)][seed as usize % 7],
            noise: [0, 4, 16, 48][seed as usize / 4 % 4],
            seed: seed.into(),
        };
        (0..effort.min(32)).fold(first, |style, _| style.deeper())
    }

    fn deeper(self) -> Self {
        Self {
            glance: (self.glance.0 + 1, self.glance.1.saturating_mul(2)),
            study: (self.study.0 + 2, self.study.1.saturating_mul(2)),
            reach: self.reach.saturating_mul(2),
            ..self
        }
    }
}

/// An attempt fails rather than starve the other engines: one goal may take this many steps, or as many as
/// have been spent on the claim so far.
const OVERTIME: u64 = 1 << 20;

/// A stack of more symbols than this is treated with an eye to time and memory per symbol.
const LONG: u32 = 256;

pub enum Outcome {
    Proved(Proof),
    /// The claim is false, or a guess was wrong that could not be traced.
    Failed,
    Unfinished,
}

/// What an attempt keeps from turn to turn.
pub struct Attempt {
    style: Style,
    claim: [Conf; 2],
    claim_height: usize,
    claim_lemma: LemmaId,
    graph: Graph,
    /// The living lemmas on two heads, in ascending order.
    on_heads: HashMap<[(State, Symbol); 2], Vec<LemmaId>>,
    /// For each head that vanishes, the lemma that it equals its argument.
    vanishing: HashMap<(State, Symbol), LemmaId>,
    /// Closed pairs that led to a clash, in ascending order.
    distinct: HashSet<[Conf; 2]>,
    representatives: HashMap<(Class, Distances), Conf>,
    clashes: u32,
    chance: fastrand::Rng,
    next_sweep: usize,
    has_failed: bool,
}

/// An attempt at work.
struct Search<'s, 'a, 'w> {
    attempt: &'s mut Attempt,
    oracle: &'s mut Oracle<'a>,
    game: &'s mut Game,
    meter: &'s mut Meter<'w>,
}

impl Attempt {
    pub fn new(space: &Space, claim: [Conf; 2], style: Style) -> Self {
        let mut graph = Graph::default();
        let claim_lemma = graph.add_lemma(claim, [CLOSED; 2], None);
        let (on_heads, vanishing, distinct, representatives) = Default::default();
        let chance = fastrand::Rng::with_seed(style.seed);
        Self {
            style,
            claim,
            claim_height: claim.iter().map(|&side| space.height(side) as usize).sum(),
            claim_lemma,
            graph,
            on_heads,
            vanishing,
            distinct,
            representatives,
            clashes: 0,
            chance,
            next_sweep: 256,
            has_failed: false,
        }
    }

    /// Works for about this many steps. The meter's turn must have no end, for a goal cannot be left half done.
    pub fn work(&mut self, oracle: &mut Oracle, game: &mut Game, meter: &mut Meter, steps: u64) -> Metered<Outcome> {
        let (end, for_one_goal) = (meter.spent().saturating_add(steps), steps.max(meter.spent()).max(OVERTIME));
        while meter.spent() < end && !self.has_failed {
            if let Some(goal) = self.graph.next_goal() {
                let work = |meter: &mut Meter| Search { attempt: self, oracle, game, meter }.work_on(goal);
                self.has_failed |= meter.within(for_one_goal, work)?.is_none();
                continue;
            }
            let mut search = Search { attempt: self, oracle, game, meter };
            if search.settle_grades()? {
                return search.write().map(Outcome::Proved);
            }
        }
        Ok(if self.has_failed { Outcome::Failed } else { Outcome::Unfinished })
    }

    /// Whether it looks set to end: about one lemma serves each pair of heads, and each has few goals.
    pub fn is_on_course(&self) -> bool {
        let (lemmas, heads) = (self.graph.lemmas.len(), self.on_heads.len() + self.vanishing.len());
        lemmas <= heads + heads / 4 + 2 && self.graph.goals.len() <= 256 * lemmas + 16 * self.claim_height
    }

    fn root(&self) -> Link {
        self.graph.lemma(self.claim_lemma).root
    }
}

impl Search<'_, '_, '_> {
    fn work_on(&mut self, goal: GoalId) -> Metered<()> {
        self.meter.spend(4)?;
        let graph = &self.attempt.graph;
        match graph.goal(goal).reason {
            _ if !graph.lemma(graph.goal(goal).lemma).is_alive => Ok(()),
            Reason::Open => self.reduce(goal),
            Reason::Lemma { .. } => self.catch_up(goal),
            _ => Ok(()),
        }?;
        self.oracle.space.pay(self.meter)?;
        self.sweep()
    }

    /// A goal in the same lemma as `parent`.
    fn subgoal(&mut self, parent: GoalId, pair: [Conf; 2]) -> Link {
        let size = self.oracle.space.height(pair[0]) + self.oracle.space.height(pair[1]);
        let graph = &mut self.attempt.graph;
        graph.link(graph.goal(parent).lemma, pair, size, Some(parent))
    }
}
