//! Reduces a goal to smaller ones, or to a condition of its lemma.

use foldhash::HashSet;

use super::Search;
use super::graph::{Condition, GoalId, Kind, LemmaId, Link, Reason};
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::oracle::Oracle;
use crate::engines::search::space::{CLOSED, Conf};

impl Search<'_, '_, '_> {
    pub(super) fn reduce(&mut self, goal: GoalId) -> Metered<()> {
        let (lemma, [u, v]) = (self.attempt.graph.goal(goal).lemma, self.attempt.graph.goal(goal).sides);
        if self.has_clashed(lemma, [u, v]) {
            return self.clash(goal);
        }
        let values = [u, v].map(|side| self.attempt.graph.lemma(lemma).value(side));
        if values[0] == Some(v) || values[1] == Some(u) {
            self.attempt.graph.goal_mut(goal).reason = Reason::Bound;
        } else if let Some(side) = values.iter().position(Option::is_some) {
            let links = self.go_via(goal, values[side].unwrap_or(u));
            if let (true, Some((rest, _))) = (self.attempt.graph.goal(goal).in_base, links[1 - side]) {
                self.attempt.graph.move_to_base(rest);
            }
        } else if !self.share(goal) {
            return self.reduce_resolved(goal);
        }
        Ok(())
    }

    /// Neither side is a bound variable.
    fn reduce_resolved(&mut self, goal: GoalId) -> Metered<()> {
        if self.attempt.graph.goal(goal).in_base {
            return self.match_pair(goal);
        }
        if self.decompose(goal)? || self.strip_vanishing(goal) || self.ground(goal)? {
            return Ok(());
        }
        if self.attempt.graph.goal(goal).sides.iter().any(|side| side.is_leaf()) {
            return self.unify(goal);
        }
        if !self.use_lemma(goal)? && !self.strip_inert(goal)? {
            self.start_lemma(goal);
        }
        Ok(())
    }

    /// Hands a goal without variables to the claim's lemma, so that it is derived only once.
    fn share(&mut self, goal: GoalId) -> bool {
        let (claim_lemma, space, graph) = (self.attempt.claim_lemma, &self.oracle.space, &mut self.attempt.graph);
        let (lemma, sides) = (graph.goal(goal).lemma, graph.goal(goal).sides);
        if lemma == claim_lemma || sides.iter().any(|side| space.end(side.stack) != CLOSED) {
            return false;
        }
        let shared = graph.link(claim_lemma, sides, space.height(sides[0]) + space.height(sides[1]), Some(goal));
        if let (true, Some((shared, _))) = (graph.goal(goal).in_base, shared) {
            graph.move_to_base(shared);
        }
        graph.goal_mut(goal).reason = Reason::Via([shared, None]);
        graph.lemma_mut(claim_lemma).users.push(goal);
        true
    }

    fn go_via(&mut self, goal: GoalId, middle: Conf) -> [Link; 2] {
        let [u, v] = self.attempt.graph.goal(goal).sides;
        let links = [self.subgoal(goal, [u, middle]), self.subgoal(goal, [middle, v])];
        self.attempt.graph.goal_mut(goal).reason = Reason::Via(links);
        links
    }

    /// The pairs of arguments, if both sides have the same head and the pairs seem to hold.
    pub(super) fn like_arguments(&mut self, lemma: LemmaId, [u, v]: [Conf; 2]) -> Metered<Option<Vec<[Conf; 2]>>> {
        if u.is_leaf() || v.is_leaf() || self.oracle.space.head(u) != self.oracle.space.head(v) {
            return Ok(None);
        }
        let mut pairs = Vec::new();
        for &exit in self.oracle.space.exits(u) {
            let pair = [u, v].map(|side| self.oracle.space.popped(side, exit));
            if !self.glance(lemma, pair)? {
                return Ok(None);
            }
            pairs.push(pair);
        }
        Ok(Some(pairs))
    }

    fn decompose(&mut self, goal: GoalId) -> Metered<bool> {
        let (lemma, sides) = (self.attempt.graph.goal(goal).lemma, self.attempt.graph.goal(goal).sides);
        let Some(pairs) = self.like_arguments(lemma, sides)? else { return Ok(false) };
        let premises = pairs.into_iter().map(|pair| self.subgoal(goal, pair)).collect();
        self.attempt.graph.goal_mut(goal).reason = Reason::Decompose(premises);
        Ok(true)
    }

    /// What is left of a configuration whose top vanishes.
    pub(super) fn without_vanishing(&mut self, conf: Conf) -> Option<Conf> {
        let Oracle { space, profile, .. } = &mut *self.oracle;
        (!conf.is_leaf() && profile.of(space.top(conf)).vanishes).then(|| space.popped(conf, space.exits(conf)[0]))
    }

    fn strip_vanishing(&mut self, goal: GoalId) -> bool {
        let sides = self.attempt.graph.goal(goal).sides;
        let rests = sides.map(|side| self.without_vanishing(side));
        if let Some(side) = (0..2).find(|&side| rests[side] == Some(sides[1 - side])) {
            let lemma = self.vanishing_lemma(sides[side]);
            self.cite(goal, lemma, side == 1);
        } else if let Some(rest) = rests[0].or(rests[1]) {
            self.go_via(goal, rest);
        }
        rests != [None; 2]
    }

    /// Where silent pops that seem inert take a configuration.
    fn after_inert_pops(&mut self, lemma: LemmaId, mut conf: Conf) -> Metered<Conf> {
        'popping: while self.oracle.profile.has_silence {
            for &exit in self.oracle.space.silent_exits(conf) {
                let popped = self.oracle.space.popped(conf, exit);
                if self.study(lemma, [conf, popped])? {
                    conf = self.attempt.graph.lemma(lemma).resolve(popped);
                    continue 'popping;
                }
            }
            break;
        }
        Ok(conf)
    }

    /// If both sides pop inertly, compares each with what is left of one.
    fn strip_inert(&mut self, goal: GoalId) -> Metered<bool> {
        if !self.attempt.style.strips {
            return Ok(false);
        }
        let (lemma, [u, v]) = (self.attempt.graph.goal(goal).lemma, self.attempt.graph.goal(goal).sides);
        let rests = [self.after_inert_pops(lemma, u)?, self.after_inert_pops(lemma, v)?];
        let both_pop = rests[0] != u && rests[1] != v;
        if both_pop {
            self.go_via(goal, rests[usize::from(rests[0].is_leaf())]);
        }
        Ok(both_pop)
    }

    /// Goes by way of a small closed term that seems equivalent. Where the automaton has few classes, that keeps
    /// the values of variables small, and the lemmas few.
    fn ground(&mut self, goal: GoalId) -> Metered<bool> {
        let Some(tallest) = self.attempt.style.grounds else { return Ok(false) };
        let (lemma, sides) = (self.attempt.graph.goal(goal).lemma, self.attempt.graph.goal(goal).sides);
        let Some(small) = self.representative(lemma, sides)? else { return Ok(false) };
        let space = &self.oracle.space;
        let is_as_good = |side: &Conf| space.end(side.stack) == CLOSED && space.height(*side) <= space.height(small);
        if space.height(small) > tallest || sides.iter().any(is_as_good) || !self.study(lemma, [sides[0], small])? {
            return Ok(false);
        }
        self.go_via(goal, small);
        Ok(true)
    }

    /// Makes a goal with a free variable a condition.
    fn unify(&mut self, goal: GoalId) -> Metered<()> {
        let (lemma, [u, v]) = (self.attempt.graph.goal(goal).lemma, self.attempt.graph.goal(goal).sides);
        let absorbs = |variable| self.attempt.graph.lemma(lemma).absorbed(variable).next().is_some();
        let (variable, value) = if !u.is_leaf() || (v.is_leaf() && !absorbs(v)) { (v, u) } else { (u, v) };
        if let Some(nearer) = self.silent_pop_toward(lemma, value, variable)? {
            return self.absorb(goal, variable, value, nearer);
        }
        let rest = if self.attempt.style.strips { self.after_inert_pops(lemma, value)? } else { value };
        if rest != value && !rest.is_leaf() {
            self.go_via(goal, rest);
        } else {
            self.attempt.graph.goal_mut(goal).reason = Reason::Bound;
            self.add_condition(lemma, Condition { variable, value, kind: Kind::Binds });
        }
        Ok(())
    }

    /// Keeps the absorbed terms few: what lies under the top is absorbed first, and one term serves for its head.
    fn absorb(&mut self, goal: GoalId, variable: Conf, value: Conf, nearer: Conf) -> Metered<()> {
        let lemma = self.attempt.graph.goal(goal).lemma;
        let nearer = self.attempt.graph.lemma(lemma).resolve(nearer);
        if let Some((inner, _)) = self.subgoal(goal, [variable, nearer])
            && matches!(self.attempt.graph.goal(inner).reason, Reason::Open)
        {
            deeper(|| self.reduce(inner))?;
        }
        let absorbed: Vec<Conf> = self.attempt.graph.lemma(lemma).absorbed(variable).collect();
        for &known in absorbed.iter().filter(|_| !absorbed.contains(&value)) {
            if self.like_arguments(lemma, [value, known])?.is_some() {
                self.go_via(goal, known);
                return Ok(());
            }
        }
        self.attempt.graph.move_to_base(goal);
        self.reduce(goal)
    }

    /// A silent pop of the top after which more of them lead to the variable.
    pub(super) fn silent_pop_toward(&mut self, lemma: LemmaId, conf: Conf, variable: Conf) -> Metered<Option<Conf>> {
        let mut seen = HashSet::default();
        for &first in self.oracle.space.silent_exits(conf) {
            let first = self.oracle.space.popped(conf, first);
            let mut pending = vec![first];
            while let Some(next) = pending.pop() {
                self.meter.spend(1)?;
                let (next, space) = (self.attempt.graph.lemma(lemma).resolve(next), &mut self.oracle.space);
                if next == variable {
                    return Ok(Some(first));
                } else if space.end(next.stack) != CLOSED && seen.insert(next) {
                    pending.extend(space.silent_exits(next).iter().map(|&exit| space.popped(next, exit)));
                }
            }
        }
        Ok(None)
    }

    pub(super) fn add_condition(&mut self, id: LemmaId, condition: Condition) {
        let graph = &mut self.attempt.graph;
        let lemma = graph.lemma_mut(id);
        if condition.kind == Kind::Binds {
            lemma.values.insert(condition.variable, condition.value);
            let earlier = lemma.conditions.iter_mut().filter(|earlier| earlier.variable == condition.variable);
            earlier.for_each(|earlier| earlier.kind = Kind::Retired);
            let outdated: Vec<_> = lemma.need_free.extract_if(.., |entry| entry.0 == condition.variable).collect();
            outdated.into_iter().for_each(|(_, goal)| graph.reopen(goal));
        }
        graph.lemma_mut(id).conditions.push(condition);
        graph.users(id).into_iter().for_each(|user| graph.enqueue(user));
    }
}
