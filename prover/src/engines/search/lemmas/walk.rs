//! Where Defender can go by silent moves, through the values of variables too.

use foldhash::HashSet;

use super::Unifier;
use super::graph::GoalId;
use crate::engine::meter::Metered;
use crate::engines::search::terms::{HeadId, Term};

/// A place that Defender reaches silently.
pub struct Waypoint {
    /// As the move leaves it, so perhaps a bound variable.
    pub reached: Term,
    pub resolved: Term,
    /// The waypoint before it, and the move from there.
    from: Option<(usize, u32)>,
}

/// A breadth-first walk along silent moves.
pub struct Walk {
    pub waypoints: Vec<Waypoint>,
    /// Whether it takes the move that stands for acceptance, which leads to nothing but an exit.
    seeks_exit: bool,
    seen: HashSet<Term>,
    /// The forced heads that it has passed. Only if one comes again can forced moves go on for ever.
    forced: HashSet<HeadId>,
    pub expanded: usize,
    /// How many of the expanded waypoints could lead on without end.
    pub risked: usize,
}

impl Walk {
    pub fn new(start: Term, seeks_exit: bool) -> Self {
        let waypoints = vec![Waypoint { reached: start, resolved: start, from: None }];
        Self { waypoints, seeks_exit, seen: HashSet::default(), forced: HashSet::default(), expanded: 0, risked: 0 }
    }

    pub fn is_complete(&self) -> bool {
        self.expanded == self.waypoints.len()
    }

    /// The first waypoint that passes a test.
    pub fn find(&self, passes: impl Fn(Term) -> bool) -> Option<usize> {
        self.waypoints.iter().position(|waypoint| passes(waypoint.resolved))
    }

    pub fn path(&self, mut waypoint: usize) -> Vec<u32> {
        let mut path = Vec::new();
        while let Some((before, position)) = self.waypoints[waypoint].from {
            path.push(position);
            waypoint = before;
        }
        path.reverse();
        path
    }
}

impl Unifier<'_, '_, '_> {
    /// The moves from `start` to a variable that it is known to reach silently.
    pub(super) fn silent_path(&mut self, goal: GoalId, start: Term, variable: Term) -> Metered<Vec<u32>> {
        let lemma = self.state.graph.goal(goal).lemma;
        let mut walk = Walk::new(start, false);
        while walk.waypoints[walk.expanded].resolved != variable {
            self.expand(goal, &mut walk, |unifier, next| {
                Ok(next == variable || unifier.silent_pop_toward(lemma, next, variable)?.is_some())
            })?;
        }
        Ok(walk.path(walk.expanded))
    }

    /// Adds the silent successors of the next waypoint that pass a test.
    pub(super) fn expand(
        &mut self,
        goal: GoalId,
        walk: &mut Walk,
        passes: impl Fn(&mut Self, Term) -> Metered<bool>,
    ) -> Metered<()> {
        let lemma = self.state.graph.goal(goal).lemma;
        let from = walk.waypoints[walk.expanded].resolved;
        for (position, reached) in self.silent_moves(goal, from, walk.seeks_exit) {
            self.meter.spend(2)?;
            let resolved = self.state.graph.lemma(lemma).resolve(reached);
            if resolved != walk.waypoints[0].resolved && walk.seen.insert(resolved) && passes(self, resolved)? {
                walk.waypoints.push(Waypoint { reached, resolved, from: Some((walk.expanded, position)) });
            }
        }
        let grammar = &self.oracle.grammar;
        let traits = grammar.traits(from);
        let is_safe =
            traits.is_forced && (traits.vanishes || grammar.head(from).is_some_and(|head| walk.forced.insert(head)));
        walk.risked += usize::from(!is_safe);
        walk.expanded += 1;
        self.oracle.grammar.pay(self.meter)
    }

    /// Each with its position among the moves.
    fn silent_moves(&mut self, goal: GoalId, from: Term, seeks_exit: bool) -> Vec<(u32, Term)> {
        if from.is_variable() {
            let lemma = self.state.graph.lemma_mut(self.state.graph.goal(goal).lemma);
            let absorbed: Vec<(u32, Term)> = (0..).zip(lemma.absorbed(from)).collect();
            lemma.need_free.extend((!absorbed.is_empty()).then_some((from, goal)));
            return absorbed;
        }
        let grammar = &mut self.oracle.grammar;
        let rules = grammar.rules(from);
        let usable = rules.len() - usize::from(grammar.traits(from).accepts && !seeks_exit);
        let silent: Vec<usize> =
            (0..usable).filter(|&position| grammar.profile.is_silent(rules[position].label)).collect();
        silent.into_iter().map(|position| (position as u32, grammar.follow(from, position))).collect()
    }
}
