//! The steps of a tableau with what each concludes, and new steps added to them.

use pdacert_certs::proof::{Head, Step, StepRef, TermRef};
use pdacert_check::{Fact, Grammar, Shape, Term};

/// The highest grade, and so no limit.
pub(super) const ANY_GRADE: u8 = 2;

pub(super) struct Line {
    pub step: Step,
    pub fact: Fact,
    /// How many pairs a reader has to apply to verify it.
    pub cost: u32,
}

pub(super) struct Lines<'a> {
    pub grammar: Grammar<'a>,
    /// What a [`TermRef`] in a step stands for.
    terms: Vec<Term>,
    lines: Vec<Line>,
}

impl<'a> Lines<'a> {
    pub fn new(grammar: Grammar<'a>, terms: Vec<Term>, steps: &[Step], facts: &[Fact]) -> Self {
        let mut lines = Self { grammar, terms, lines: Vec::new() };
        for (step, &fact) in steps.iter().zip(facts) {
            lines.add(step.clone(), fact);
        }
        lines
    }

    pub fn len(&self) -> usize {
        self.lines.len()
    }

    pub fn get(&self, step: StepRef) -> &Line {
        &self.lines[step as usize]
    }

    pub fn term(&self, term: TermRef) -> Term {
        self.terms[term as usize]
    }

    /// None for a variable.
    pub fn head(&self, term: Term) -> Option<Head> {
        if let Shape::App(head) = self.grammar.terms.shape(term) { Some(head) } else { None }
    }

    fn list(&mut self, term: Term) -> TermRef {
        self.terms.push(term);
        self.terms.len() as TermRef - 1
    }

    pub fn add(&mut self, step: Step, fact: Fact) -> StepRef {
        let cost = match &step {
            _ if fact.left == fact.right => 0,
            Step::Sym(_) | Step::Instance(..) | Step::Trans(..) | Step::Decompose(..) => {
                premises(&step).into_iter().map(|premise| self.get(premise).cost).fold(0, u32::saturating_add)
            }
            Step::Refl(_) | Step::Unfold(..) | Step::Base(_) | Step::Cancel(_) | Step::Component(..) => 1,
        };
        self.lines.push(Line { step, fact, cost });
        self.lines.len() as StepRef - 1
    }

    pub fn refl(&mut self, term: Term) -> StepRef {
        let step = Step::Refl(self.list(term));
        self.add(step, Fact { left: term, right: term, grade: 0 })
    }

    pub fn sym(&mut self, premise: StepRef) -> StepRef {
        let &Line { ref step, fact, .. } = self.get(premise);
        match *step {
            Step::Sym(straight) => straight,
            _ => self.add(Step::Sym(premise), Fact { left: fact.right, right: fact.left, ..fact }),
        }
    }

    /// `sides` are those of the premise with the `values` put in.
    pub fn instance(&mut self, premise: StepRef, values: &[(u32, Term)], [left, right]: [Term; 2]) -> StepRef {
        let mut changed = values.to_vec();
        changed.retain(|&(variable, value)| self.grammar.terms.shape(value) != Shape::Var(variable));
        if changed.is_empty() {
            return premise;
        }
        changed.sort_unstable();
        let substitution = changed.into_iter().map(|(variable, value)| (variable, self.list(value))).collect();
        self.add(Step::Instance(premise, substitution), Fact { left, right, ..self.get(premise).fact })
    }

    pub fn trans(&mut self, first: StepRef, second: StepRef) -> StepRef {
        let [start, end] = [first, second].map(|step| self.get(step).fact);
        if start.left == start.right {
            return second;
        }
        if end.left == end.right {
            return first;
        }
        let grade = ANY_GRADE.min(start.grade + end.grade);
        self.add(Step::Trans(first, second), Fact { left: start.left, right: end.right, grade })
    }
}

/// The steps that a step cites.
pub(super) fn premises(step: &Step) -> Vec<StepRef> {
    match step {
        Step::Refl(_) | Step::Unfold(..) | Step::Base(_) => Vec::new(),
        Step::Sym(premise) | Step::Instance(premise, _) | Step::Component(premise, _) => vec![*premise],
        Step::Trans(first, second) => vec![*first, *second],
        Step::Decompose(_, premises) => premises.clone(),
        Step::Cancel(equations) => equations.iter().flat_map(|equation| [equation.given, equation.constant]).collect(),
    }
}
