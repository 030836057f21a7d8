//! Reduces a goal to smaller ones, or to a condition of its lemma.

use super::descent::{Descent, Origin};
use super::graph::{GoalId, Link, Reason};
use super::lemma::LemmaId;
use super::{CLAIM, Unifier};
use crate::engine::meter::Metered;
use crate::engines::search::terms::Term;

impl Unifier<'_, '_, '_> {
    pub(super) fn reduce(&mut self, goal: GoalId) -> Metered<()> {
        let (lemma, [u, v]) = self.state.statement_of(goal);
        if self.has_clashed(lemma, [u, v])? {
            return self.clash(goal);
        }
        let values = [u, v].map(|side| self.state.graph.lemma(lemma).value(side));
        match values {
            _ if values[0] == Some(v) || values[1] == Some(u) => self.state.graph.goal_mut(goal).reason = Reason::Bound,
            [Some(value), _] => self.look_up(goal, 0, value),
            [_, Some(value)] => self.look_up(goal, 1, value),
            _ if self.share(goal) => {}
            _ if self.state.graph.goal(goal).in_base => self.match_pair(goal)?,
            _ if self.normalise(goal) => {}
            _ => self.reduce_normal(goal)?,
        }
        Ok(())
    }

    /// Goes on with the value of the variable on this side.
    fn look_up(&mut self, goal: GoalId, side: usize, value: Term) {
        let sides = self.state.graph.goal(goal).sides;
        let above = &self.state.graph.goal(goal).descent;
        let descent = match above.origin.clone().filter(|origin| origin.opened == sides[side]) {
            Some(origin) => above.with(Some(Origin { opened: value, ..origin })),
            None => Descent::FRESH,
        };
        let links = [[sides[0], value], [value, sides[1]]].map(|pair| self.premise(goal, pair, || descent.clone()));
        let graph = &mut self.state.graph;
        graph.goal_mut(goal).reason = Reason::Via(links);
        if let (true, Some((rest, _))) = (graph.goal(goal).in_base, links[1 - side]) {
            graph.move_to_base(rest);
        }
    }

    /// Hands a goal without variables to the claim's lemma, so that it is derived only once.
    fn share(&mut self, goal: GoalId) -> bool {
        let (lemma, sides) = self.state.statement_of(goal);
        if lemma == CLAIM || !sides.iter().all(|&side| self.oracle.grammar.terms.is_closed(side)) {
            return false;
        }
        let size = self.size(sides);
        let graph = &mut self.state.graph;
        let descent = graph.goal(goal).descent.clone();
        let shared = graph.link(CLAIM, sides, Some(goal), || (size, descent));
        if let (true, Some((shared, _))) = (graph.goal(goal).in_base, shared) {
            graph.move_to_base(shared);
        }
        graph.goal_mut(goal).reason = Reason::Via([shared, None]);
        graph.lemma_mut(CLAIM).users.push(goal);
        true
    }

    fn normalise(&mut self, goal: GoalId) -> bool {
        let sides = self.state.graph.goal(goal).sides;
        let normal = sides.map(|side| self.oracle.grammar.normal_form(side));
        if normal != sides {
            let link = self.subgoal(goal, normal);
            self.state.graph.goal_mut(goal).reason = Reason::Normalised([link]);
        }
        normal != sides
    }

    /// Both sides are in normal form, and neither is a bound variable.
    fn reduce_normal(&mut self, goal: GoalId) -> Metered<()> {
        self.weigh(goal);
        if self.decompose(goal)? || self.ground(goal)? {
            return Ok(());
        }
        if self.state.graph.goal(goal).sides.iter().any(|side| side.is_variable()) {
            return self.unify(goal);
        }
        let generalisations = self.generalisations(goal);
        if !self.use_lemma(goal, &generalisations)? && !self.sift(goal, &generalisations)? {
            self.start_lemma(goal, &generalisations[0]);
        }
        Ok(())
    }

    pub(super) fn go_via(&mut self, goal: GoalId, middle: Term) -> [Link; 2] {
        let [u, v] = self.state.graph.goal(goal).sides;
        let links = [self.subgoal(goal, [u, middle]), self.subgoal(goal, [middle, v])];
        self.state.graph.goal_mut(goal).reason = Reason::Via(links);
        links
    }

    /// The pairs of arguments, if both sides have the same head and the pairs seem to hold.
    pub(super) fn like_arguments(&mut self, lemma: LemmaId, [u, v]: [Term; 2]) -> Metered<Option<Vec<[Term; 2]>>> {
        let terms = &self.oracle.grammar.terms;
        if u.is_variable() || terms.shape(u) != terms.shape(v) {
            return Ok(None);
        }
        let pairs: Vec<[Term; 2]> = terms.arguments(u).iter().zip(terms.arguments(v)).map(|(&a, &b)| [a, b]).collect();
        for &pair in &pairs {
            if !self.glance(lemma, pair)? {
                return Ok(None);
            }
        }
        Ok(Some(pairs))
    }

    fn decompose(&mut self, goal: GoalId) -> Metered<bool> {
        let (lemma, sides) = self.state.statement_of(goal);
        let Some(pairs) = self.like_arguments(lemma, sides)?.filter(|_| !self.is_cyclic(goal)) else {
            return Ok(false);
        };
        let above = self.state.graph.goal(goal).descent.clone();
        let premise = |(position, pair): (usize, [Term; 2])| {
            let inner = above.origin.as_ref().and_then(|origin| {
                let value = *self.oracle.grammar.terms.arguments(origin.value).get(position)?;
                let opened = pair[usize::from(origin.opened != sides[0])];
                Some(Origin { opened, value, instance: origin.instance.clone() })
            });
            self.premise(goal, pair, || above.with(inner))
        };
        let premises = pairs.into_iter().enumerate().map(premise).collect();
        self.state.graph.goal_mut(goal).reason = Reason::Decompose(premises);
        Ok(true)
    }

    /// Goes by way of a small closed term that seems equivalent. Where the automaton has few classes, that keeps
    /// the values of variables small, and the lemmas few.
    fn ground(&mut self, goal: GoalId) -> Metered<bool> {
        if !self.state.habits.grounds {
            return Ok(false);
        }
        let (lemma, sides) = self.state.statement_of(goal);
        let Some(small) = self.representative(lemma, sides)? else { return Ok(false) };
        let terms = &self.oracle.grammar.terms;
        let is_as_good = |&side: &Term| terms.is_closed(side) && terms.height(side) <= terms.height(small);
        if sides.iter().any(is_as_good) || !self.study(lemma, [sides[0], small])? {
            return Ok(false);
        }
        self.go_via(goal, small);
        Ok(true)
    }
}
