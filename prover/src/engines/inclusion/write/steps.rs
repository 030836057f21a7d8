//! Proves the steps of the search.

use std::ops::Range;

use super::super::grammar::{End, Form, Sum, Symbol};
use super::super::search::goals::{GoalId, Inference, Sequent};
use super::facts::Fact;
use super::{Lemma, Writer};
use crate::engine::meter::Metered;

impl Writer<'_, '_> {
    pub(super) fn found(&mut self, goal: GoalId) -> Fact {
        let Sequent { left, right } = self.goals.sequent(goal).clone();
        self.cite(Lemma::Found(goal), left, &right)
    }

    /// The premise among these that has this left side.
    fn about(&mut self, premises: &[GoalId], left: Form) -> Metered<Fact> {
        self.meter.spend(premises.len())?;
        let premise = premises.iter().find(|&&premise| self.goals.sequent(premise).left == left);
        Ok(self.found(*premise.expect("a step has a premise for each case")))
    }

    pub(super) fn prove_found(&mut self, goal: GoalId) -> Metered<Fact> {
        let Sequent { left, right } = self.goals.sequent(goal).clone();
        let step = self.goals.proof(goal).expect("a proof cites only proved goals").clone();
        let premises: Vec<GoalId> = step.premises.iter().map(|premise| premise.goal).collect();
        match step.inference.clone() {
            Inference::Trivial => self.empty_in(&right),
            Inference::Weaken => Ok(self.found(premises[0])),
            Inference::Match => self.prove_match(left, &right, &premises),
            Inference::Split(end) => self.prove_split(end, &premises),
            Inference::Rewrite(positions) => self.prove_rewrite(left, positions, &premises),
            Inference::Cases(position) => self.by_cases(left, position, |writer, body| {
                let case = writer.grammar().splice(left, position..position + 1, body);
                writer.about(&premises, case)
            }),
            Inference::Induct => {
                let nonterminal = self.grammar().view(left)[0];
                let hypothesis = self.found(goal);
                self.induct(left, |writer, body| {
                    let bounded = writer.everywhere(body, nonterminal, &hypothesis)?;
                    writer.chain(bounded, |writer, form| writer.about(&premises, form))
                })
            }
            Inference::Unfold(form, position) => self.prove_unfold(&right, form, position, premises[0]),
            Inference::Lower(upper) => self.prove_lower(&right, upper, &premises),
        }
    }

    fn empty_in(&mut self, right: &Sum) -> Metered<Fact> {
        let nullable = right.iter().find(|&&form| self.goals.grammar.is_nullable(form));
        self.vanishes(*nullable.expect("the search has seen a nullable form"))
    }

    /// The product of `fact` for each occurrence of the symbol in the form, and of the other symbols as they are.
    fn everywhere(&mut self, form: Form, symbol: Symbol, fact: &Fact) -> Metered<Fact> {
        let symbols = self.grammar().symbols(form);
        let factor =
            |&other: &Symbol| if other == symbol { fact.clone() } else { Fact::same(self.grammar().single(other)) };
        let factors: Vec<Fact> = symbols.iter().map(factor).collect();
        self.product(factors)
    }

    fn prove_match(&mut self, left: Form, right: &Sum, premises: &[GoalId]) -> Metered<Fact> {
        let replies = self.goals.grammar.derivatives(End::Front, right, self.meter)?;
        let opened = self.open(left)?;
        self.chain(opened, |writer, form| {
            let Some(&first) = writer.grammar().view(form).first() else { return writer.empty_in(right) };
            let (letter, after) = writer.grammar().cut(End::Front, form, 1);
            let (_, reply) = &replies[replies.partition_point(|reply| reply.0 < first)];
            let premise = writer.goals.goal(after, reply.clone());
            debug_assert!(premises.contains(&premise));
            let premise = writer.found(premise);
            let answered = writer.within(letter, premise, Form::EMPTY)?;
            writer.chain(answered, |writer, opening| writer.close(opening, right))
        })
    }

    fn prove_split(&mut self, end: End, premises: &[GoalId]) -> Metered<Fact> {
        let cover = self.goals.sequent(premises[0]).right.clone();
        let far = self.goals.sequent(premises[1]).left;
        let near = self.found(premises[0]);
        let case = |form| premises[1 + cover.partition_point(|&other| other < form)];
        match end {
            End::Front => self.compose(near, far, |writer, form| Ok(writer.found(case(form)))),
            End::Back if cover.len() == 1 => {
                let far = self.found(premises[1]);
                self.product([far, near])
            }
            End::Back => {
                let chosen = self.within(far, near, Form::EMPTY)?;
                let count = self.grammar().len(far);
                self.chain(chosen, |writer, whole| {
                    let (_, form) = writer.grammar().cut(End::Front, whole, count);
                    let far = writer.found(case(form));
                    writer.within(Form::EMPTY, far, form)
                })
            }
        }
    }

    /// The fact in place of the form's symbols at these positions.
    fn in_place(&mut self, form: Form, positions: Range<usize>, fact: Fact) -> Metered<Fact> {
        let (before, _) = self.grammar().cut(End::Front, form, positions.start);
        let (_, after) = self.grammar().cut(End::Front, form, positions.end);
        self.within(before, fact, after)
    }

    fn prove_rewrite(&mut self, left: Form, positions: Range<usize>, premises: &[GoalId]) -> Metered<Fact> {
        let factor = self.found(premises[0]);
        let rewritten = self.in_place(left, positions, factor)?;
        self.chain(rewritten, |writer, form| writer.about(&premises[1..], form))
    }

    fn prove_unfold(&mut self, right: &Sum, folded: Form, position: usize, premise: GoalId) -> Metered<Fact> {
        let symbols = self.grammar().symbols(folded);
        let nonterminal = self.grammar().single(symbols[position]);
        let premise = self.found(premise);
        self.chain(premise, |writer, form| {
            if right.contains(&form) {
                return Ok(Fact::same(form));
            }
            let unfolded = writer.grammar().symbols(form);
            let body = writer.grammar().form(&unfolded[position..position + unfolded.len() + 1 - symbols.len()]);
            let rule = writer.rule(body, nonterminal)?;
            writer.in_place(folded, position..position + 1, rule)
        })
    }

    fn prove_lower(&mut self, right: &Sum, upper: Symbol, premises: &[GoalId]) -> Metered<Fact> {
        let inclusion = self.found(premises[0]);
        let lowered = self.found(premises[1]);
        self.chain(lowered, |writer, form| {
            let original = right.iter().find(|&&other| writer.grammar().replace(other, upper, inclusion.left) == form);
            writer.everywhere(*original.expect("each lowered form comes from one"), upper, &inclusion)
        })
    }
}
