//! Proved inclusions between forms, and the ways to combine them.

use pdacert_certs::inclusion::{Case, GoalRef, Premise, Widening};

use super::super::draft::{Guarded, Method};
use super::super::grammar::{End, Form, Sum, Symbol, sum};
use super::{Lemma, Writer};
use crate::engine::meter::Metered;

/// `left ≤ right`, with its proof.
#[derive(Clone)]
pub(super) struct Fact {
    pub left: Form,
    /// In the order in which the goal lists them.
    pub right: Sum,
    /// None if the right side is just the left.
    pub goal: Premise,
}

impl Fact {
    pub fn same(form: Form) -> Self {
        Self { left: form, right: sum([form]), goal: None }
    }
}

impl Writer<'_, '_> {
    fn fact(&mut self, left: Form, right: Sum, method: Method) -> Metered<Fact> {
        self.meter.spend(16 + 8 * right.len())?;
        let left_term = self.term(left);
        let right_terms = self.terms(&right);
        Ok(Fact { left, right, goal: Some(self.draft.add(left_term, right_terms, method)) })
    }

    /// The fact's goal, which is made if it needs none.
    pub(super) fn goal_of(&mut self, fact: &Fact) -> GoalRef {
        fact.goal.unwrap_or_else(|| {
            let term = self.term(fact.left);
            self.draft.add(term, vec![term], Method::weaken(None))
        })
    }

    /// `body ≤ nonterminal`, where the second form is a single nonterminal with that body, or the body itself.
    pub(super) fn rule(&mut self, body: Form, nonterminal: Form) -> Metered<Fact> {
        if body == nonterminal {
            return Ok(Fact::same(body));
        }
        let method = Method::weaken(None).widened([Widening::Unfold(self.term(nonterminal))]);
        self.fact(body, sum([nonterminal]), method)
    }

    /// Transitivity: `then` goes on from each form on the right of `first`. Only `first` may be an induction hypothesis.
    pub(super) fn chain(
        &mut self,
        first: Fact,
        mut then: impl FnMut(&mut Self, Form) -> Metered<Fact>,
    ) -> Metered<Fact> {
        if first.goal.is_none() {
            return then(self, first.left);
        }
        let later: Vec<Fact> = first.right.iter().map(|&form| then(self, form)).collect::<Metered<_>>()?;
        let lemmas: Vec<Widening> = later.iter().filter_map(|fact| fact.goal.map(Widening::Lemma)).collect();
        if lemmas.is_empty() {
            return Ok(first);
        }
        let right = sum(later.into_iter().flat_map(|fact| fact.right));
        self.fact(first.left, right, Method::weaken(first.goal).widened(lemmas))
    }

    /// Transitivity through a single form.
    pub(super) fn then(&mut self, first: Fact, second: Fact) -> Metered<Fact> {
        self.chain(first, |_, _| Ok(second.clone()))
    }

    /// Concatenation: for each form on the right of `front`, `back` includes the same form `tail` in something.
    pub(super) fn compose(
        &mut self,
        front: Fact,
        tail: Form,
        mut back: impl FnMut(&mut Self, Form) -> Metered<Fact>,
    ) -> Metered<Fact> {
        if front.left == Form::EMPTY && front.goal.is_none() {
            return back(self, Form::EMPTY);
        }
        let left = self.grammar().concat(&[front.left, tail]);
        let backs: Vec<Fact> = front.right.iter().map(|&form| back(self, form)).collect::<Metered<_>>()?;
        if backs.iter().all(|fact| fact.goal.is_none()) && (front.goal.is_none() || tail == Form::EMPTY) {
            return Ok(if front.goal.is_none() { Fact::same(left) } else { front });
        }
        let mut right = Vec::new();
        let mut cases = Vec::new();
        for (&form, fact) in front.right.iter().zip(backs) {
            right.extend(fact.right.iter().map(|&after| self.grammar().concat(&[form, after])));
            cases
                .push(Case::new(self.terms(&fact.right).into_iter().map(|term| vec![term]).collect(), vec![fact.goal]));
        }
        let guarded =
            Guarded { outer: !self.grammar().is_nullable(tail), inner: !self.grammar().is_nullable(front.left) };
        let method = Method::compose(self.goal_of(&front), vec![self.term(tail)], cases, guarded);
        self.fact(left, sum(right), method)
    }

    /// Concatenation of facts that do not depend on each other.
    pub(super) fn product(
        &mut self,
        facts: impl IntoIterator<Item = Fact, IntoIter: DoubleEndedIterator>,
    ) -> Metered<Fact> {
        facts
            .into_iter()
            .try_rfold(Fact::same(Form::EMPTY), |back, front| self.compose(front, back.left, |_, _| Ok(back.clone())))
    }

    /// The fact, between two forms that stay as they are.
    pub(super) fn within(&mut self, before: Form, fact: Fact, after: Form) -> Metered<Fact> {
        self.product([Fact::same(before), fact, Fact::same(after)])
    }

    /// Induction: `left` begins with a nonterminal, and `case` goes on from each body followed by the rest of `left`.
    /// It is given the body alone, and may use the conclusion as an induction hypothesis.
    pub(super) fn induct(
        &mut self,
        left: Form,
        mut case: impl FnMut(&mut Self, Form) -> Metered<Fact>,
    ) -> Metered<Fact> {
        let nonterminal = self.grammar().view(left)[0];
        let cases: Vec<Fact> =
            self.grammar().bodies(nonterminal).iter().map(|&body| case(self, body)).collect::<Metered<_>>()?;
        let method = Method::answer(cases.iter().map(|fact| (true, fact.goal)).collect());
        self.fact(left, sum(cases.into_iter().flat_map(|fact| fact.right)), method)
    }

    /// Cases on the nonterminal at this position. `case` is given a body, and goes on from `left` with that in place.
    pub(super) fn by_cases(
        &mut self,
        left: Form,
        position: usize,
        mut case: impl FnMut(&mut Self, Form) -> Metered<Fact>,
    ) -> Metered<Fact> {
        if position == 0 {
            return self.induct(left, case);
        }
        let (before, rest) = self.grammar().cut(End::Front, left, position);
        let (nonterminal, after) = self.grammar().cut(End::Front, rest, 1);
        let bodies = self.induct(nonterminal, |_, body| Ok(Fact::same(body)))?;
        let expanded = self.within(before, bodies, after)?;
        self.chain(expanded, |writer, form| {
            let symbols = writer.grammar().symbols(form);
            let end = symbols.len() - writer.grammar().len(after);
            let body = writer.grammar().form(&symbols[position..end]);
            case(writer, body)
        })
    }

    /// The empty form is included in this nullable form.
    pub(super) fn vanishes(&mut self, form: Form) -> Metered<Fact> {
        let mut facts = Vec::new();
        for nonterminal in self.grammar().symbols(form) {
            let single = self.grammar().single(nonterminal);
            facts.push(self.cite(Lemma::Vanishes(nonterminal), Form::EMPTY, &[single]));
        }
        self.product(facts)
    }

    pub(super) fn prove_vanishes(&mut self, nonterminal: Symbol) -> Metered<Fact> {
        let body = self.grammar().least_body(nonterminal);
        let single = self.grammar().single(nonterminal);
        let in_body = self.vanishes(body)?;
        self.chain(in_body, |writer, _| writer.rule(body, single))
    }
}
