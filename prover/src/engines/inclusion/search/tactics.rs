//! The ways to reduce a goal to others. Each proposes steps; those whose premises the oracle believes are kept.

use std::rc::Rc;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::super::grammar::{End, Form, Sum, Symbol, sum};
use super::super::tuning::{FIRST_SAMPLES, MOST_INDUCTION_CASES};
use super::goals::{GoalId, Goals, Inference, Premise, Sequent, Step};
use crate::engine::meter::{Meter, Metered};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tactic {
    /// Ends at once, or drops forms of the right side.
    Simplify,
    /// Replaces a right side that is one nonterminal by one of its bodies.
    Narrow,
    /// Reads a letter on both sides.
    Match,
    /// Cuts both sides in two.
    Split,
    /// Replaces some symbols of the left side by one.
    Fold,
    /// Replaces some symbols of the left side by a sum of the right side's symbols, where no single one is enough.
    Distribute,
    /// Replaces one or two symbols of the left side by short forms of the right side's symbols with the same words.
    Exchange,
    /// Replaces a part of the left side by what the right side has after a shortest word of the other part.
    Quotient,
    /// Replaces a nonterminal of the left side by each of its bodies.
    Cases,
    /// Shows that the right side is closed under the rules of the left side's nonterminal.
    Induct,
    /// Replaces a nonterminal of the right side by its bodies.
    Unfold,
    /// Replaces a nonterminal of the right side by a smaller one of the left side.
    Lower,
}

impl Tactic {
    /// Whether its premises are seldom larger than the goal.
    pub fn shrinks(self) -> bool {
        matches!(self, Self::Simplify | Self::Narrow | Self::Split | Self::Fold | Self::Distribute)
    }
}

/// A step whose premises are yet to be tested. Each comes with whether it is guarded.
pub(super) struct Proposal {
    pub inference: Inference,
    pub premises: Vec<(Form, Sum, bool)>,
}

pub(super) type Proposals = Metered<Vec<Proposal>>;

impl Goals {
    /// The tactic's steps for the goal, the lightest first.
    pub(super) fn steps(&mut self, goal: GoalId, tactic: Tactic, meter: &mut Meter) -> Metered<Rc<[Rc<Step>]>> {
        if let Some((_, steps)) = self.notes[goal].steps.iter().find(|(other, _)| *other == tactic) {
            return Ok(steps.clone());
        }
        let Sequent { left, right } = self.sequent(goal).clone();
        let proposals = match tactic {
            Tactic::Simplify => self.simplify(left, &right, meter)?,
            Tactic::Narrow => self.narrow(left, &right),
            Tactic::Match => self.read_letter(left, &right, meter)?,
            Tactic::Split => self.split(left, &right, meter)?,
            Tactic::Fold => self.fold(left, &right, meter)?,
            Tactic::Distribute => self.distribute(left, &right, meter)?,
            Tactic::Exchange => self.exchange(left, &right, meter)?,
            Tactic::Quotient => self.quotient(left, &right, meter)?,
            Tactic::Cases => self.cases(left, &right),
            Tactic::Induct => self.induct(left, &right),
            Tactic::Unfold => self.unfold(left, &right),
            Tactic::Lower => self.lower(left, &right, meter)?,
        };
        let mut weighed = Vec::new();
        for proposal in proposals {
            weighed.extend(self.test(goal, proposal, meter)?);
        }
        weighed.sort_by_key(|&(cost, _)| cost);
        let steps: Rc<[_]> = weighed.into_iter().map(|(_, step)| Rc::new(step)).collect();
        self.notes[goal].steps.push((tactic, steps.clone()));
        Ok(steps)
    }

    /// The step and a guess at its cost, unless a premise fails on its first samples or begs the question.
    fn test(&mut self, goal: GoalId, proposal: Proposal, meter: &mut Meter) -> Metered<Option<(u64, Step)>> {
        for (left, right, _) in &proposal.premises {
            meter.spend(4 + 4 * right.len())?;
            if !self.oracle.passes(&mut self.grammar, *left, right, FIRST_SAMPLES, meter)? {
                return Ok(None);
            }
        }
        let mut cost: u64 = 0;
        let mut premises = Vec::new();
        for (left, right, is_guarded) in proposal.premises {
            let premise = Premise { goal: self.goal(left, right), is_guarded };
            if premise.goal == goal && !is_guarded {
                return Ok(None);
            }
            cost = cost.saturating_add(2u64.saturating_pow(self.weight(premise.goal, meter)? as u32));
            premises.push(premise);
        }
        Ok(Some((cost, Step { inference: proposal.inference, premises })))
    }

    fn accepts_empty(&self, forms: &[Form]) -> bool {
        forms.iter().any(|&form| self.grammar.is_nullable(form))
    }

    fn simplify(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        if right.contains(&left) || left == Form::EMPTY && self.accepts_empty(right) {
            return Ok(vec![Proposal { inference: Inference::Trivial, premises: Vec::new() }]);
        }
        for &form in right {
            if let &[nonterminal] = self.grammar.view(form)
                && self.grammar.bodies(nonterminal).contains(&left)
            {
                let premises = vec![(left, sum([left]), false)];
                return Ok(vec![Proposal { inference: Inference::Unfold(form, 0), premises }]);
            }
        }
        let weaken = |cover| Proposal { inference: Inference::Weaken, premises: vec![(left, cover, false)] };
        Ok(self.covers(left, right, meter)?.into_iter().map(weaken).collect())
    }

    fn narrow(&mut self, left: Form, right: &Sum) -> Vec<Proposal> {
        let &[form] = &right[..] else { return Vec::new() };
        let &[nonterminal] = self.grammar.view(form) else { return Vec::new() };
        let narrow =
            |&body| Proposal { inference: Inference::Unfold(form, 0), premises: vec![(left, sum([body]), false)] };
        self.grammar.bodies(nonterminal).iter().map(narrow).collect()
    }

    fn read_letter(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        if self.grammar.is_nullable(left) && !self.accepts_empty(right) {
            return Ok(Vec::new());
        }
        let replies = self.grammar.derivatives(End::Front, right, meter)?;
        let mut premises = Vec::new();
        for (letter, forms) in self.grammar.derivatives(End::Front, &[left], meter)? {
            let Ok(found) = replies.binary_search_by_key(&letter, |reply| reply.0) else { return Ok(Vec::new()) };
            meter.spend(forms.len() * replies[found].1.len())?;
            premises.extend(forms.into_iter().map(|form| (form, replies[found].1.clone(), true)));
        }
        Ok(vec![Proposal { inference: Inference::Match, premises }])
    }

    fn split(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        let mut proposals = Vec::new();
        for end in [End::Front, End::Back] {
            // With one form on the right, both ends give the same steps.
            if self.grammar.len(left) < 2 || end == End::Back && right.len() == 1 {
                break;
            }
            let mut remainders: IndexMap<Form, Vec<Form>, FixedState> = IndexMap::default();
            for &form in right {
                for count in 0..=self.grammar.len(form) {
                    meter.spend(4)?;
                    let (near, far) = self.grammar.cut(end, form, count);
                    remainders.entry(near).or_default().push(far);
                }
            }
            for count in 1..self.grammar.len(left) {
                let (near, far) = self.grammar.cut(end, left, count);
                let mut candidates = Vec::new();
                for (&candidate, remainders) in &remainders {
                    candidates.extend(self.believes(far, remainders, meter)?.then_some(candidate));
                }
                if !self.believes(near, &candidates, meter)? {
                    continue;
                }
                for cover in self.covers(near, &candidates, meter)? {
                    let mut premises = vec![(near, cover.clone(), !self.grammar.is_nullable(far))];
                    for &form in &cover {
                        // From the back, a case is chosen by first putting its form in place of `near`.
                        let guard = if end == End::Back && cover.len() > 1 { form } else { near };
                        premises.push((far, sum(remainders[&form].iter().copied()), !self.grammar.is_nullable(guard)));
                    }
                    proposals.push(Proposal { inference: Inference::Split(end), premises });
                }
            }
        }
        Ok(proposals)
    }

    /// The form's nonterminals, with their positions.
    fn nonterminals(&self, form: Form) -> Vec<(usize, Symbol)> {
        let symbols = self.grammar.view(form).iter().copied().enumerate();
        symbols.filter(|&(_, symbol)| !self.grammar.is_letter(symbol)).collect()
    }

    /// The form with each body of the nonterminal at this position in its place.
    fn expansions(&mut self, form: Form, position: usize) -> Vec<Form> {
        let bodies = self.grammar.bodies(self.grammar.view(form)[position]);
        bodies.iter().map(|&body| self.grammar.splice(form, position..position + 1, body)).collect()
    }

    fn cases(&mut self, left: Form, right: &Sum) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for (position, _) in self.nonterminals(left) {
            let premises =
                self.expansions(left, position).into_iter().map(|form| (form, right.clone(), false)).collect();
            proposals.push(Proposal { inference: Inference::Cases(position), premises });
        }
        proposals
    }

    fn induct(&mut self, left: Form, right: &Sum) -> Vec<Proposal> {
        let &[nonterminal] = self.grammar.view(left) else { return Vec::new() };
        let bodies = self.grammar.bodies(nonterminal);
        if !bodies.iter().any(|&body| self.grammar.view(body).contains(&nonterminal)) {
            return Vec::new();
        }
        let mut premises = Vec::new();
        for &body in bodies.iter() {
            let mut cases = vec![body];
            for (position, _) in self.nonterminals(body).into_iter().rev().filter(|found| found.1 == nonterminal) {
                if cases.len() * right.len() > MOST_INDUCTION_CASES {
                    return Vec::new();
                }
                let choices = cases.iter().flat_map(|&case| right.iter().map(move |&bound| (case, bound)));
                cases = choices.map(|(case, bound)| self.grammar.splice(case, position..position + 1, bound)).collect();
            }
            premises.extend(cases.into_iter().map(|case| (case, right.clone(), false)));
        }
        vec![Proposal { inference: Inference::Induct, premises }]
    }

    fn unfold(&mut self, left: Form, right: &Sum) -> Vec<Proposal> {
        let mut proposals = Vec::new();
        for &form in right {
            for (position, _) in self.nonterminals(form) {
                let others = right.iter().copied().filter(|&other| other != form);
                let premises = vec![(left, sum(others.chain(self.expansions(form, position))), false)];
                proposals.push(Proposal { inference: Inference::Unfold(form, position), premises });
            }
        }
        proposals
    }

    fn lower(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        let native = self.reach(&[left], meter)?;
        let mut foreign: Vec<Symbol> =
            right.iter().flat_map(|&form| self.nonterminals(form)).map(|(_, symbol)| symbol).collect();
        foreign.retain(|&symbol| !native.contains(symbol as usize));
        foreign.sort_unstable();
        foreign.dedup();
        let mut proposals = Vec::new();
        for upper in foreign {
            let upper_form = self.grammar.single(upper);
            for lower in native.ones().map(|symbol| symbol as Symbol) {
                let lower_form = self.grammar.single(lower);
                if self.grammar.is_letter(lower) || !self.believes(lower_form, &[upper_form], meter)? {
                    continue;
                }
                let mut is_guarded = true;
                for &form in right {
                    for (position, _) in self.nonterminals(form).into_iter().filter(|&(_, symbol)| symbol == upper) {
                        let context = self.grammar.splice(form, position..position + 1, Form::EMPTY);
                        let context = self.grammar.replace(context, upper, lower_form);
                        is_guarded &= !self.grammar.is_nullable(context);
                    }
                }
                let lowered = sum(right.iter().map(|&form| self.grammar.replace(form, upper, lower_form)));
                let premises = vec![(lower_form, sum([upper_form]), is_guarded), (left, lowered, false)];
                proposals.push(Proposal { inference: Inference::Lower(upper), premises });
            }
        }
        Ok(proposals)
    }
}
