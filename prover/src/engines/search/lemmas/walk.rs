//! Where Defender can go by silent moves, through the values of variables too.

use foldhash::HashSet;

use super::Search;
use super::graph::GoalId;
use crate::engine::meter::Metered;
use crate::engines::search::space::Conf;
use crate::pda::Label;

/// A place that Defender reaches silently.
pub struct Waypoint {
    /// As the move leaves it, so perhaps a bound variable.
    pub reached: Conf,
    pub resolved: Conf,
    /// The waypoint before it, and the move from there.
    from: Option<(usize, u32)>,
}

/// A breadth-first walk along silent moves.
pub struct Walk {
    pub waypoints: Vec<Waypoint>,
    seen: HashSet<Conf>,
    pub expanded: usize,
}

impl Walk {
    pub fn new(start: Conf) -> Self {
        let waypoints = vec![Waypoint { reached: start, resolved: start, from: None }];
        Self { waypoints, seen: HashSet::default(), expanded: 0 }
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

impl Search<'_, '_, '_> {
    /// The moves from `start` to a variable that it is known to reach silently.
    pub(super) fn silent_path(&mut self, goal: GoalId, start: Conf, variable: Conf) -> Metered<Vec<u32>> {
        let (lemma, mut walk) = (self.attempt.graph.goal(goal).lemma, Walk::new(start));
        while walk.waypoints[walk.expanded].resolved != variable {
            self.expand(goal, &mut walk, |search, next| {
                Ok(next == variable || search.silent_pop_toward(lemma, next, variable)?.is_some())
            })?;
        }
        Ok(walk.path(walk.expanded))
    }

    /// Adds the silent successors of the next waypoint that pass a test.
    pub(super) fn expand(
        &mut self,
        goal: GoalId,
        walk: &mut Walk,
        passes: impl Fn(&mut Self, Conf) -> Metered<bool>,
    ) -> Metered<()> {
        let (lemma, from) = (self.attempt.graph.goal(goal).lemma, walk.waypoints[walk.expanded].resolved);
        let mut moves = self.oracle.space.moves(from);
        if from.is_leaf() {
            moves.extend(self.attempt.graph.lemma(lemma).absorbed(from).map(|absorbed| (Label::Tau, absorbed)));
            if !moves.is_empty() {
                self.attempt.graph.lemma_mut(lemma).need_free.push((from, goal));
            }
        }
        for (position, (label, reached)) in (0..).zip(moves) {
            self.meter.spend(2)?;
            let resolved = self.attempt.graph.lemma(lemma).resolve(reached);
            let is_new = self.oracle.profile.is_silent(label)
                && resolved != walk.waypoints[0].resolved
                && walk.seen.insert(resolved);
            if is_new && passes(self, resolved)? {
                walk.waypoints.push(Waypoint { reached, resolved, from: Some((walk.expanded, position)) });
            }
        }
        walk.expanded += 1;
        Ok(())
    }
}
