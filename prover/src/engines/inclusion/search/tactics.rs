//! The ways to reduce a goal to others. Each proposes steps; those whose premises the oracle believes are kept.

use std::ops::Range;
use std::rc::Rc;

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::super::grammar::{End, Form, Sum, Symbol, sum};
use super::super::tuning::{LONGEST_FACTOR, MOST_QUOTIENTS};
use super::goals::{GoalId, Goals, Inference, Premise, Sequent, Step};
use crate::engine::meter::{Meter, Metered};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tactic {
    /// Ends at once, or drops forms of the right side.
    Simplify,
    /// Reads a letter on both sides.
    Match,
    /// Cuts both sides in two.
    Split,
    /// Replaces some symbols of the left side by one.
    Fold,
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

/// A step whose premises are yet to be tested. Each comes with whether it is guarded.
struct Proposal {
    inference: Inference,
    premises: Vec<(Form, Sum, bool)>,
}

type Proposals = Metered<Vec<Proposal>>;

impl Goals {
    /// The tactic's steps for the goal, the lightest first.
    pub(super) fn steps(&mut self, goal: GoalId, tactic: Tactic, meter: &mut Meter) -> Metered<Rc<[Rc<Step>]>> {
        if let Some((_, steps)) = self.notes[goal].steps.iter().find(|(other, _)| *other == tactic) {
            return Ok(steps.clone());
        }
        let Sequent { left, right } = self.sequent(goal).clone();
        let proposals = match tactic {
            Tactic::Simplify => self.simplify(left, &right, meter)?,
            Tactic::Match => self.read_letter(left, &right, meter)?,
            Tactic::Split => self.split(left, &right, meter)?,
            Tactic::Fold => self.fold(left, &right, meter)?,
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

    /// The step and a guess at its cost, unless a premise is false or begs the question.
    fn test(&mut self, goal: GoalId, proposal: Proposal, meter: &mut Meter) -> Metered<Option<(u64, Step)>> {
        for (left, right, _) in &proposal.premises {
            meter.spend(4 + 4 * right.len())?;
            if !self.believes(*left, right, meter)? {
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

    fn rewrite(&mut self, left: Form, positions: Range<usize>, by: Sum, right: &Sum) -> Proposal {
        let factor = self.grammar.form(&self.grammar.symbols(left)[positions.clone()]);
        let context = self.grammar.splice(left, positions.clone(), Form::EMPTY);
        let mut premises = vec![(factor, by.clone(), !self.grammar.is_nullable(context))];
        premises.extend(by.iter().map(|&by| (self.grammar.splice(left, positions.clone(), by), right.clone(), false)));
        Proposal { inference: Inference::Rewrite(positions), premises }
    }

    fn bounds(&mut self, form: Form, meter: &mut Meter) -> Metered<Rc<[Form]>> {
        if let Some(bounds) = self.bounds.get(&form) {
            return Ok(bounds.clone());
        }
        let mut bounds = Vec::new();
        for position in 0..=self.vocabulary.len() {
            let bound = self.vocabulary.get(position).map_or(Form::EMPTY, |&symbol| self.grammar.single(symbol));
            if self.grammar.least(bound) <= self.grammar.least(form) && self.believes(form, &[bound], meter)? {
                bounds.push(bound);
            }
        }
        Ok(self.bounds.entry(form).or_insert(bounds.into()).clone())
    }

    /// A single nonterminal is replaced only to bring the left side into the right side's vocabulary.
    fn fold(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        let symbols = self.grammar.symbols(left);
        let native = self.reach(right, meter)?;
        let mut proposals = Vec::new();
        for length in (1..symbols.len().min(LONGEST_FACTOR + 1)).rev() {
            for (start, factor) in symbols.windows(length).enumerate() {
                if length == 1 && (self.grammar.is_letter(factor[0]) || native.contains(factor[0] as usize)) {
                    continue;
                }
                let factor = self.grammar.form(factor);
                let mut bounds = self.bounds(factor, meter)?.to_vec();
                if length == 1 {
                    bounds.retain(|&bound| {
                        self.grammar.view(bound).iter().all(|&symbol| native.contains(symbol as usize))
                    });
                    bounds.extend(right);
                }
                for bound in sum(bounds) {
                    proposals.push(self.rewrite(left, start..start + length, sum([bound]), right));
                }
            }
        }
        Ok(proposals)
    }

    /// After Korenjak and Hopcroft: if `x y ≤ T`, then `y` is included in what `T` has after any word of `x`.
    fn quotient(&mut self, left: Form, right: &Sum, meter: &mut Meter) -> Proposals {
        let symbols = self.grammar.symbols(left);
        let mut proposals = Vec::new();
        for end in [End::Front, End::Back] {
            let mut quotient = right.clone();
            for count in 1..symbols.len() {
                let (symbol, far) = match end {
                    End::Front => (symbols[count - 1], count..symbols.len()),
                    End::Back => (symbols[symbols.len() - count], 0..symbols.len() - count),
                };
                quotient = self.after_shortest_word(end, symbol, quotient, meter)?;
                let factor = self.grammar.form(&symbols[far.clone()]);
                if self.believes(factor, &quotient, meter)? {
                    for cover in self.covers(factor, &quotient, meter)? {
                        proposals.push(self.rewrite(left, far.clone(), cover, right));
                    }
                }
            }
        }
        Ok(proposals)
    }

    /// What the forms have after a shortest word of the symbol; nothing if that is too much to be of use.
    fn after_shortest_word(&mut self, end: End, symbol: Symbol, mut forms: Sum, meter: &mut Meter) -> Metered<Sum> {
        let Some(mut word) = self.oracle.shortest_word(&mut self.grammar, symbol, meter)? else {
            return Ok(Sum::new());
        };
        if end == End::Back {
            word.reverse();
        }
        for letter in word {
            let found = self.grammar.derivatives(end, &forms, meter)?.into_iter().find(|(other, _)| *other == letter);
            forms = found.map(|(_, forms)| forms).filter(|forms| forms.len() <= MOST_QUOTIENTS).unwrap_or_default();
        }
        Ok(forms)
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
        let (&[nonterminal], &[bound]) = (self.grammar.view(left), &right[..]) else { return Vec::new() };
        let bodies = self.grammar.bodies(nonterminal);
        if !bodies.iter().any(|&body| self.grammar.view(body).contains(&nonterminal)) {
            return Vec::new();
        }
        let premise = |&body| (self.grammar.replace(body, nonterminal, bound), right.clone(), false);
        vec![Proposal { inference: Inference::Induct, premises: bodies.iter().map(premise).collect() }]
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
