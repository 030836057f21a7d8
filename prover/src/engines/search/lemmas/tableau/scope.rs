//! Gives the variables of a lemma their terms: the solution of its conditions, with its recursive constants.

use std::rc::Rc;

use pdacert_certs::proof::{Answer, AuxHead, BasePair, Step, StepRef};

use super::Writer;
use crate::engines::search::lemmas::lemma::LemmaId;
use crate::engines::search::lemmas::solution::Solution;
use crate::engines::search::terms::{Images, Shape, Term};
use crate::pda::Label;

pub struct Scope {
    solved: Rc<Solved>,
    images: Images,
}

pub struct Solved {
    pub solution: Solution,
    /// By variable of the lemma: its term in the certificate. There the free variables are numbered anew.
    pub values: Rc<[Term]>,
    /// One for each constant.
    pub definitions: Vec<Definition>,
}

/// The equation of a recursive constant.
pub struct Definition {
    pub hole: u32,
    pub context: Term,
    /// The step that the constant solves it.
    pub unfolded: StepRef,
}

impl Writer<'_, '_, '_> {
    /// A term of a lemma as the certificate has it.
    pub(super) fn solved_term(&mut self, lemma: LemmaId, term: Term) -> Term {
        if let Some(scope) = &mut self.scopes[lemma as usize] {
            return self.grammar.terms.substitute_again(term, &scope.solved.values, &mut scope.images);
        }
        self.solved(lemma);
        self.solved_term(lemma, term)
    }

    pub(super) fn solved(&mut self, lemma: LemmaId) -> Rc<Solved> {
        if let Some(scope) = &self.scopes[lemma as usize] {
            return Rc::clone(&scope.solved);
        }
        let solved = Rc::new(self.solve_lemma(lemma));
        self.scopes[lemma as usize] = Some(Scope { solved: Rc::clone(&solved), images: Images::default() });
        solved
    }

    fn solve_lemma(&mut self, lemma: LemmaId) -> Solved {
        let solution = Solution::new(self.graph.lemma(lemma), self.grammar);
        let parameters: Vec<Term> = (0..solution.parameters as u32).map(Term::variable).collect();
        let count = solution.constants.len();
        let first_head = self.auxiliary.len();
        self.auxiliary.resize(first_head + count, AuxHead { arity: parameters.len() as u32, rules: Vec::new() });
        let heads = (first_head as u32..).take(count);
        let constants: Vec<Term> =
            heads.map(|head| self.grammar.terms.make(Shape::Auxiliary(head), &parameters)).collect();
        let holes: Vec<Term> = (self.first_hole..).take(count).map(Term::variable).collect();
        let values = self.define(lemma, &solution, &constants);
        let with_holes = if count == 0 { Vec::new() } else { self.define(lemma, &solution, &holes) };
        let mut definitions = Vec::new();
        for (position, &variable) in solution.constants.iter().enumerate() {
            let context = self.right_side(lemma, &solution, variable, &with_holes);
            let right = self.right_side(lemma, &solution, variable, &values);
            let moves = self.all_moves(right).into_iter();
            self.auxiliary[first_head + position].rules =
                moves.map(|(label, target)| (label, self.name(target))).collect();
            let unfolded = Step::Unfold(self.name(constants[position]), self.name(right));
            let hole = holes[position].index() as u32;
            definitions.push(Definition { hole, context, unfolded: self.steps.add(unfolded) });
        }
        Solved { solution, values: values.into(), definitions }
    }

    /// The moves of a head or of a choice, with the sinks.
    fn all_moves(&mut self, term: Term) -> Vec<(Label, Term)> {
        if self.grammar.head(term).is_none() {
            return self.grammar.terms.arguments(term).iter().map(|&option| (Label::Tau, option)).collect();
        }
        let mut moves = self.grammar.moves(term);
        moves.extend(self.grammar.sink_labels(term).map(|label| (label, self.grammar.nil)));
        moves
    }

    /// The terms of all variables, given those of the constants.
    fn define(&mut self, lemma: LemmaId, solution: &Solution, constants: &[Term]) -> Vec<Term> {
        let lemma = self.graph.lemma(lemma);
        let mut values: Vec<Term> = lemma.variables().collect();
        (0..).zip(&solution.free).for_each(|(number, variable)| values[variable.index()] = Term::variable(number));
        solution.constants.iter().zip(constants).for_each(|(variable, &term)| values[variable.index()] = term);
        let images = &mut Images::default();
        for &variable in &solution.substituted {
            let value = lemma.value(variable).unwrap_or(variable);
            values[variable.index()] = self.grammar.terms.substitute_again(value, &values, images);
        }
        values
    }

    /// The value of a constant, or, if it absorbs, the choice among what it absorbs and its own parameter.
    fn right_side(&mut self, lemma: LemmaId, solution: &Solution, variable: Term, values: &[Term]) -> Term {
        let lemma = self.graph.lemma(lemma);
        let terms = &mut self.grammar.terms;
        if let Some(value) = lemma.value(variable) {
            return terms.substitute(value, values);
        }
        let mut options: Vec<Term> =
            lemma.absorbed(variable).map(|absorbed| terms.substitute(absorbed, values)).collect();
        options.extend(
            solution.free.iter().position(|&free| free == variable).map(|number| Term::variable(number as u32)),
        );
        let (shape, _) = self.choice(options.len());
        self.grammar.terms.make(shape, &options)
    }

    /// A head `S` that silently becomes any of its arguments, with the step `x = S(x, …, x)`.
    pub(super) fn choice(&mut self, arity: usize) -> (Shape, StepRef) {
        if let Some(&known) = self.choices.get(&arity) {
            return known;
        }
        let shape = Shape::Auxiliary(self.auxiliary.len() as u32);
        let rules = (0..arity as u32).map(|number| (Label::Tau, self.name(Term::variable(number)))).collect();
        self.auxiliary.push(AuxHead { arity: arity as u32, rules });
        let variable = Term::variable(0);
        let spread = self.grammar.terms.make(shape, &vec![variable; arity]);
        let right_moves = vec![Answer::Stay { after: self.refl(variable) }; arity];
        let left_moves = self.replay(variable, &[0]);
        let [left, right] = [variable, spread].map(|side| self.name(side));
        self.base.push(BasePair { left, right, lockstep: false, left_moves, right_moves });
        let step = self.steps.add(Step::Base(self.base.len() as u32 - 1));
        self.choices.insert(arity, (shape, step));
        (shape, step)
    }
}
