//! Gives the variables of a lemma their terms: the solution of its conditions, with its recursive constants.

use std::rc::Rc;

use pdacert_certs::proof::{Answer, AuxHead, BasePair, Head, Node, Step, StepRef, TermRef};

use super::Writer;
use crate::engines::search::conf_terms::ConfTerms;
use crate::engines::search::lemmas::graph::LemmaId;
use crate::engines::search::lemmas::solution::Solution;
use crate::engines::search::space::Conf;
use crate::pda::Label;

pub struct Scope {
    solved: Rc<Solved>,
    known: ConfTerms,
}

pub struct Solved {
    pub solution: Solution,
    /// One for each constant.
    pub definitions: Vec<Definition>,
}

/// The equation of a recursive constant.
pub struct Definition {
    pub hole: u32,
    pub context: TermRef,
    /// The step that the constant solves it.
    pub unfolded: StepRef,
}

impl Writer<'_, '_, '_> {
    pub(super) fn term(&mut self, lemma: LemmaId, conf: Conf) -> TermRef {
        let mut scope = self.take_scope(lemma);
        let term = scope.known.term(&mut self.terms, self.space, conf);
        self.scopes[lemma as usize] = Some(scope);
        term
    }

    pub(super) fn solved(&mut self, lemma: LemmaId) -> Rc<Solved> {
        let scope = self.take_scope(lemma);
        Rc::clone(&self.scopes[lemma as usize].insert(scope).solved)
    }

    fn take_scope(&mut self, lemma: LemmaId) -> Scope {
        self.scopes[lemma as usize].take().unwrap_or_else(|| self.new_scope(lemma))
    }

    fn new_scope(&mut self, lemma: LemmaId) -> Scope {
        let solution = Solution::new(self.graph.lemma(lemma), self.space);
        let parameters: Vec<TermRef> =
            (0..solution.parameters as u32).map(|number| self.terms.intern(Node::Var(number))).collect();
        let (first_head, count) = (self.auxiliary.len(), solution.constants.len());
        self.auxiliary.resize(first_head + count, AuxHead { arity: parameters.len() as u32, rules: Vec::new() });
        let heads = first_head as u32..(first_head + count) as u32;
        let constants: Vec<TermRef> = heads.map(|head| self.terms.apply(Head::Aux(head), parameters.clone())).collect();
        // No lemma has more variables than this, so a hole is never taken for one.
        let first_hole = 2 * self.space.pda.states;
        let holes: Vec<TermRef> = (first_hole..).take(count).map(|hole| self.terms.intern(Node::Var(hole))).collect();
        let mut known = self.define(lemma, &solution, &constants);
        let mut with_holes = if count == 0 { ConfTerms::default() } else { self.define(lemma, &solution, &holes) };
        let mut definitions = Vec::new();
        for (position, &variable) in solution.constants.iter().enumerate() {
            let context = self.right_side(lemma, &solution, variable, &mut with_holes);
            let right = self.right_side(lemma, &solution, variable, &mut known);
            self.auxiliary[first_head + position].rules = match self.graph.lemma(lemma).value(variable) {
                Some(value) => {
                    let moves = self.space.moves(value).into_iter();
                    moves.map(|(label, target)| (label, known.term(&mut self.terms, self.space, target))).collect()
                }
                None => self.terms.arguments(right).iter().map(|&option| (Label::Tau, option)).collect(),
            };
            let unfolded = self.steps.add(Step::Unfold(constants[position], right));
            definitions.push(Definition { hole: first_hole + position as u32, context, unfolded });
        }
        Scope { solved: Rc::new(Solved { solution, definitions }), known }
    }

    /// The terms of all variables, given those of the constants.
    fn define(&mut self, lemma: LemmaId, solution: &Solution, constants: &[TermRef]) -> ConfTerms {
        let mut known = ConfTerms::default();
        (0..)
            .zip(&solution.free)
            .for_each(|(number, &variable)| known.define(variable, self.terms.intern(Node::Var(number))));
        solution.constants.iter().zip(constants).for_each(|(&variable, &term)| known.define(variable, term));
        for &variable in &solution.substituted {
            let term = known.term(&mut self.terms, self.space, self.graph.lemma(lemma).values[&variable]);
            known.define(variable, term);
        }
        known
    }

    /// The value of a constant, or, if it absorbs, the choice among what it absorbs and its own parameter.
    fn right_side(&mut self, lemma: LemmaId, solution: &Solution, variable: Conf, known: &mut ConfTerms) -> TermRef {
        let lemma = self.graph.lemma(lemma);
        let Some(parameter) = solution.free.iter().position(|&free| free == variable) else {
            return known.term(&mut self.terms, self.space, lemma.values[&variable]);
        };
        let mut options: Vec<TermRef> =
            lemma.absorbed(variable).map(|absorbed| known.term(&mut self.terms, self.space, absorbed)).collect();
        options.push(self.terms.intern(Node::Var(parameter as u32)));
        let (head, _) = self.choice(options.len());
        self.terms.apply(head, options)
    }

    /// A head `S` that silently becomes any of its arguments, with the step `x = S(x, …, x)`.
    pub(super) fn choice(&mut self, arity: usize) -> (Head, StepRef) {
        if let Some(&known) = self.choices.get(&arity) {
            return known;
        }
        let head = Head::Aux(self.auxiliary.len() as u32);
        let rules = (0..arity as u32).map(|number| (Label::Tau, self.terms.intern(Node::Var(number)))).collect();
        self.auxiliary.push(AuxHead { arity: arity as u32, rules });
        let left = self.terms.intern(Node::Var(0));
        let right = self.terms.apply(head, vec![left; arity]);
        let right_moves = vec![Answer::Stay { after: self.steps.add(Step::Refl(left)) }; arity];
        let left_moves = self.replay(left, &[0]);
        self.base.push(BasePair { left, right, lockstep: false, left_moves, right_moves });
        let step = self.steps.add(Step::Base(self.base.len() as u32 - 1));
        self.choices.insert(arity, (head, step));
        (head, step)
    }
}
