//! Goals with a free variable as a side: the variable is bound to the other side, or absorbs it.

use foldhash::HashSet;

use super::Unifier;
use super::graph::{Answers, GoalId, Reason, Reply, Route};
use super::lemma::{Condition, Kind, LemmaId};
use crate::collections::recursion::deeper;
use crate::engine::meter::Metered;
use crate::engines::search::terms::Term;

impl Unifier<'_, '_, '_> {
    /// Makes a goal with a free variable a condition.
    pub(super) fn unify(&mut self, goal: GoalId) -> Metered<()> {
        let (lemma, [u, v]) = self.state.statement_of(goal);
        let absorbs = |variable| self.state.graph.lemma(lemma).absorbed(variable).next().is_some();
        let (variable, value) = if !u.is_variable() || (v.is_variable() && !absorbs(v)) { (v, u) } else { (u, v) };
        if let Some(nearer) = self.silent_pop_toward(lemma, value, variable)? {
            return self.absorb(goal, variable, value, nearer);
        }
        self.state.graph.goal_mut(goal).reason = Reason::Bound;
        self.add_condition(lemma, Condition { variable, value, kind: Kind::Binds });
        Ok(())
    }

    /// Keeps the absorbed terms few: what lies under the top is absorbed first, and one term serves for its head.
    fn absorb(&mut self, goal: GoalId, variable: Term, value: Term, nearer: Term) -> Metered<()> {
        let lemma = self.state.graph.goal(goal).lemma;
        let nearer = self.state.graph.lemma(lemma).resolve(nearer);
        if let Some((inner, _)) = self.subgoal(goal, [variable, nearer])
            && matches!(self.state.graph.goal(inner).reason, Reason::Open)
        {
            deeper(|| self.reduce(inner))?;
        }
        let absorbed: Vec<Term> = self.state.graph.lemma(lemma).absorbed(variable).collect();
        for &known in absorbed.iter().filter(|_| !absorbed.contains(&value)) {
            if self.like_arguments(lemma, [value, known])?.is_some() {
                self.go_via(goal, known);
                return Ok(());
            }
        }
        self.state.graph.move_to_base(goal);
        self.reduce(goal)
    }

    /// An argument that the term reaches silently, and from which more silent pops lead to the variable.
    pub(super) fn silent_pop_toward(&mut self, lemma: LemmaId, term: Term, variable: Term) -> Metered<Option<Term>> {
        let mut seen = HashSet::default();
        for first in self.oracle.grammar.silent_arguments(term) {
            let mut pending = vec![first];
            while let Some(next) = pending.pop() {
                self.meter.spend(1)?;
                let next = self.state.graph.lemma(lemma).resolve(next);
                if next == variable {
                    return Ok(Some(first));
                } else if !self.oracle.grammar.terms.is_closed(next) && seen.insert(next) {
                    pending.extend(self.oracle.grammar.silent_arguments(next));
                }
            }
        }
        Ok(None)
    }

    /// Match for a term against a free variable. If it reaches that silently, it vanishes or is absorbed.
    pub(super) fn match_variable(&mut self, goal: GoalId, side: usize) -> Metered<()> {
        let (lemma, sides) = self.state.statement_of(goal);
        let (variable, term) = (sides[side], sides[1 - side]);
        if self.silent_pop_toward(lemma, term, variable)?.is_none() {
            self.add_condition(lemma, Condition { variable, value: term, kind: Kind::Binds });
            self.state.graph.reopen(goal);
            return Ok(());
        } else if self.oracle.grammar.profile.lockstep {
            self.state.has_failed = true;
            return Ok(());
        }
        let mut rest = term;
        while self.oracle.grammar.traits(rest).vanishes {
            rest = self.state.graph.lemma(lemma).resolve(self.oracle.grammar.terms.arguments(rest)[0]);
        }
        let of_term =
            if rest == variable { self.stand_still(goal, variable, term) } else { self.replay(lemma, variable, term) };
        let mut answers = [Answers::Reached(self.silent_path(goal, term, variable)?), of_term];
        answers.rotate_left(side);
        self.state.graph.lemma_mut(lemma).need_free.push((variable, goal));
        self.state.graph.goal_mut(goal).reason = Reason::Match(Box::new(answers));
        Ok(())
    }

    /// The variable answers each move of a term that vanishes by doing nothing.
    fn stand_still(&mut self, goal: GoalId, variable: Term, term: Term) -> Answers {
        let targets = self.oracle.grammar.tidy_targets(term);
        let stay =
            |&moved| Reply { route: Route::empty(variable), reply: None, after: self.subgoal(goal, [moved, variable]) };
        Answers::Each { replies: targets.iter().map(stay).collect(), sinks: None }
    }

    /// The variable absorbs the term, and so can silently become it and make the same move.
    fn replay(&mut self, lemma: LemmaId, variable: Term, term: Term) -> Answers {
        let absorbed: Vec<Term> = self.state.graph.lemma(lemma).absorbed(variable).collect();
        let position = absorbed.iter().position(|&known| known == term).unwrap_or_else(|| {
            self.add_condition(lemma, Condition { variable, value: term, kind: Kind::Absorbs });
            absorbed.len()
        });
        let route = Route { path: vec![position as u32], place: term, before: None };
        let moves = 0..self.oracle.grammar.rules(term).len() as u32;
        let replies = moves.map(|reply| Reply { route: route.clone(), reply: Some(reply), after: None }).collect();
        Answers::Each { replies, sinks: self.oracle.grammar.has_sinks(term).then_some(route) }
    }
}
