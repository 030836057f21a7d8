//! What each goal of a checked proof rests on, in words. Premises that say nothing are left out.

use std::collections::BTreeSet;

use pdacert_certs::inclusion::{Case, Goal, GoalRef, Inclusion, Premise, Rule, Widening};
use pdacert_certs::proof::{Head, Node, TermRef};
use pdacert_certs::statement::Label;
use pdacert_check::{Action, Fault, Shape, Term};

use super::forms::Forms;
use super::legend::Usage;
use crate::explain::document::{Board, Pile};
use crate::explain::names::Device;
use crate::explain::phrase::{Phrase, Sign, phrase};
use crate::explain::printer::Scope;

const SHORTER: &str = ", for a shorter word";

/// One thing that a goal rests on.
pub struct Reason {
    pub lead: Phrase,
    pub text: Phrase,
    /// The goal that shows it, unless it can be seen at once.
    pub goal: Option<GoalRef>,
    pub remark: &'static str,
    /// The names of the variables in `text`.
    pub scope: Scope,
}

/// The kinds of head that occur in a term.
#[derive(Clone, Copy)]
struct Contents {
    model: bool,
    auxiliary: bool,
}

pub struct Reasons<'p, 'a> {
    pub forms: Forms<'p, 'a>,
    proof: &'p Inclusion,
    terms: &'p [Term],
    /// For each term of the proof.
    contents: Vec<Contents>,
}

impl<'p, 'a> Reasons<'p, 'a> {
    pub fn new(forms: Forms<'p, 'a>, proof: &'p Inclusion, terms: &'p [Term]) -> Self {
        let mut contents: Vec<Contents> = Vec::new();
        for node in &proof.terms {
            let (head, arguments) =
                if let Node::App(head, arguments) = node { (*head, &arguments[..]) } else { (Head::Nil, &[][..]) };
            let below = || arguments.iter().map(|&argument| contents[argument as usize]);
            let model = matches!(head, Head::Top(..)) || below().any(|argument| argument.model);
            let auxiliary = matches!(head, Head::Aux(_)) || below().any(|argument| argument.auxiliary);
            contents.push(Contents { model, auxiliary });
        }
        Self { forms, proof, terms, contents }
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

    /// Whether the goal's left side is reached from its right side by silent moves.
    pub fn is_immediate(&self, goal: GoalRef) -> bool {
        let goal = self.goal(goal);
        goal.rule == Rule::Weaken(None) && goal.widenings.iter().all(|widening| matches!(widening, Widening::Unfold(_)))
    }

    /// Whether the goal has both symbols of the model and symbols that the proof adds.
    pub fn is_bookkeeping(&self, goal: GoalRef) -> bool {
        let goal = self.goal(goal);
        let sides = || goal.right.iter().chain([&goal.left]).map(|&term| self.contents[term as usize]);
        sides().any(|contents| contents.model) && sides().any(|contents| contents.auxiliary)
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
        self.forms.printer.scope = self.forms.printer.new_scope();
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

    fn evident(&self, lead: impl Into<Phrase>, text: Phrase, remark: &'static str) -> Reason {
        Reason { lead: lead.into(), text, goal: None, remark, scope: self.forms.printer.scope }
    }

    fn cite(&mut self, lead: impl Into<Phrase>, premise: Premise, remark: &'static str) -> Option<Reason> {
        let goal = self.resolve(premise)?;
        let text = self.show(goal);
        Some(Reason { goal: Some(goal), ..self.evident(lead, text, remark) })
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
                let text = self.forms.sum(&members);
                reasons.push(self.evident("unfold", text, ""));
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
                    reasons.push(self.evident(lead, phrase![], "so does the right"));
                    continue;
                }
            };
            if self.forms.printer.grammar.terms.shape(target) == Shape::App(Head::Nil) {
                continue;
            }
            let remark = if action == Action::Label(Label::Tau) { "is on the right" } else { "so does the right" };
            reasons.push(self.cite(&lead, answer, "").unwrap_or_else(|| {
                let text = self.forms.term(target);
                self.evident(lead, text, remark)
            }));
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
