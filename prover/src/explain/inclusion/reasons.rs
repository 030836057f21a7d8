//! What each goal of a checked proof rests on, in words. Premises that say nothing are left out.

use std::collections::BTreeSet;

use pdacert_certs::inclusion::{Case, Goal, GoalRef, Inclusion, Premise, Rule, Widening};
use pdacert_certs::proof::{Head, TermRef};
use pdacert_certs::statement::Label;
use pdacert_check::{Action, Fault, Shape, Term};

use super::forms::Forms;
use super::legend::Usage;
use crate::explain::document::{Board, Pile};
use crate::explain::names::Device;
use crate::explain::phrase::{Phrase, Sign, phrase};

const SHORTER: &str = ", for a shorter word";

/// One thing that a goal rests on.
pub struct Reason {
    pub lead: Phrase,
    pub text: Phrase,
    /// The goal that shows it, unless it can be seen at once.
    pub goal: Option<GoalRef>,
    pub remark: &'static str,
}

pub struct Reasons<'p, 'a> {
    pub forms: Forms<'p, 'a>,
    proof: &'p Inclusion,
    terms: &'p [Term],
}

impl<'p, 'a> Reasons<'p, 'a> {
    pub fn new(forms: Forms<'p, 'a>, proof: &'p Inclusion, terms: &'p [Term]) -> Self {
        Self { forms, proof, terms }
    }

    fn uses(&mut self, usage: Usage) {
        self.forms.printer.devices.insert(Device::Inclusion(usage));
    }

    fn goal(&self, goal: GoalRef) -> &'p Goal {
        &self.proof.goals[goal as usize]
    }

    fn load(&self, terms: &[TermRef]) -> Vec<Term> {
        terms.iter().map(|&term| self.terms[term as usize]).collect()
    }

    fn sides(&self, goal: GoalRef) -> (Term, Vec<Term>) {
        (self.terms[self.goal(goal).left as usize], self.load(&self.goal(goal).right))
    }

    /// The goal that a premise cites, unless that only says that a term includes itself.
    pub fn resolve(&self, premise: Premise) -> Premise {
        premise.filter(|&goal| {
            let (left, right) = self.sides(goal);
            !right.contains(&left)
        })
    }

    fn show(&mut self, goal: GoalRef) -> Phrase {
        let (left, right) = self.sides(goal);
        self.forms.inclusion(left, &right)
    }

    /// The goal, with variables of its own from here on.
    pub fn statement(&mut self, goal: GoalRef) -> Phrase {
        self.uses(Usage::Inclusion);
        self.forms.printer.scope = self.forms.printer.new_scope();
        self.show(goal)
    }

    pub fn board(&mut self, goal: GoalRef) -> Board {
        let (left, right) = self.sides(goal);
        let [left, right] = [self.forms.term(left), self.forms.sum(&right)];
        let pile = |cell| Pile { state: phrase![], cells: vec![cell] };
        Board { left: pile(left), right: Some((Sign::Included, pile(right))) }
    }

    /// The name of the goal's rule, and what it rests on.
    pub fn of(&mut self, goal: GoalRef) -> Result<(&'static str, Vec<Reason>), Fault> {
        let mut reasons = self.widenings(goal);
        let (usage, rule) = match &self.goal(goal).rule {
            Rule::Match(answers) => {
                self.add_moves(goal, answers, &mut reasons)?;
                (Usage::Match, "Match")
            }
            Rule::Compose { outer, cases, .. } => {
                self.add_parts(goal, *outer, cases, &mut reasons);
                (Usage::Compose, "Compose")
            }
            Rule::Weaken(premise) => {
                reasons.extend(self.cite("since", *premise, ""));
                (Usage::Cover, "Cover")
            }
            _ => unreachable!("the checker has accepted the rule"),
        };
        self.uses(usage);
        Ok((rule, reasons))
    }

    fn cite(&mut self, lead: &'static str, premise: Premise, remark: &'static str) -> Option<Reason> {
        let goal = self.resolve(premise)?;
        Some(Reason { lead: lead.into(), text: self.show(goal), goal: Some(goal), remark })
    }

    /// A row for each lemma, and one for each stretch of unfoldings.
    fn widenings(&mut self, goal: GoalRef) -> Vec<Reason> {
        let mut reasons = Vec::new();
        let unfolded = |widening: &Widening| if let Widening::Unfold(term) = widening { Some(*term) } else { None };
        for stretch in self.goal(goal).widenings.chunk_by(|a, b| unfolded(a).is_some() && unfolded(b).is_some()) {
            if let [Widening::Lemma(lemma)] = stretch {
                self.uses(Usage::Lemma);
                reasons.extend(self.cite("lemma", Some(*lemma), ""));
            } else {
                self.uses(Usage::Unfold);
                let members = self.load(&stretch.iter().filter_map(unfolded).collect::<Vec<_>>());
                reasons.push(Reason { lead: "unfold".into(), text: self.forms.sum(&members), goal: None, remark: "" });
            }
        }
        reasons
    }

    fn add_moves(&mut self, goal: GoalRef, answers: &[Premise], reasons: &mut Vec<Reason>) -> Result<(), Fault> {
        let left = self.sides(goal).0;
        for ((action, target), &answer) in self.forms.printer.grammar.moves(left)?.into_iter().zip(answers) {
            let lead = match action {
                Action::Label(Label::Tau | Label::Letter(_)) => self.forms.printer.arrow(action),
                Action::Label(Label::Exit(_)) | Action::Variable(_) => {
                    let lead = if let Action::Label(_) = action { "accepts" } else { "ends here" };
                    reasons.push(Reason {
                        lead: lead.into(),
                        text: phrase![],
                        goal: None,
                        remark: "so does the right",
                    });
                    continue;
                }
            };
            if self.forms.printer.grammar.terms.shape(target) == Shape::App(Head::Nil) {
                continue;
            }
            let is_silent = action == Action::Label(Label::Tau);
            reasons.push(match self.resolve(answer) {
                Some(goal) => Reason { lead, text: self.show(goal), goal: Some(goal), remark: "" },
                None => {
                    let remark = if is_silent { "is covered" } else { "so does the right" };
                    Reason { lead, text: self.forms.term(target), goal: None, remark }
                }
            });
        }
        Ok(())
    }

    fn add_parts(&mut self, goal: GoalRef, outer: GoalRef, cases: &[Case], reasons: &mut Vec<Reason>) {
        // The checker has accepted the proof, so a premise that does not come first is guarded. The others close no circle.
        let order = |goal: GoalRef| (self.proof.goals[goal as usize].rank, goal);
        let remark = |premise: GoalRef| if order(premise) < order(goal) { "" } else { SHORTER };
        let inner: BTreeSet<GoalRef> = cases.iter().flat_map(|case| &case.inner).flatten().copied().collect();
        let inner: Vec<_> = inner.into_iter().map(|premise| (premise, remark(premise))).collect();
        let outer_remark = remark(outer);

        // The outer goal's variables are not those of this goal.
        let scope = self.forms.printer.scope;
        self.forms.printer.scope = self.forms.printer.new_scope();
        reasons.extend(self.cite("front", Some(outer), outer_remark));
        self.forms.printer.scope = scope;
        reasons.extend(inner.into_iter().filter_map(|(premise, remark)| self.cite("rest", Some(premise), remark)));
    }
}
