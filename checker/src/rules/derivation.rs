//! The steps of a derivation over a base, and their grades.

use foldhash::HashMap;
use pdacert_certs::proof::{Head, Step, StepRef, Tableau, TermRef};

use crate::checked::{At, Checked, cite, require};
use crate::{Fault, Grammar, Place, Rejection, Term};

/// The sides answer each other move for move, so a silent path keeps its length. spec.md, 5.4, shows why that matters.
pub(crate) const IN_STEP: u8 = 0;
/// One base pair may change the length of a silent path.
pub(crate) const ONE_BASE_PAIR: u8 = 1;
/// Nothing is known of lengths, so the fact cannot serve after a silent move.
pub(crate) const UNRESTRICTED: u8 = 2;

/// What a step concludes: `left = right`, at a grade of 0, 1 or 2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fact {
    /// The left side.
    pub left: Term,
    /// The right side.
    pub right: Term,
    /// Where the fact may be used; see spec.md, section 5.2.
    pub grade: u8,
}

pub(crate) struct Derivation<'g, 'a> {
    pub grammar: &'g mut Grammar<'a>,
    tableau: &'g Tableau,
    pub facts: Vec<Fact>,
    /// All that each Cancel step concludes.
    systems: HashMap<StepRef, Vec<Fact>>,
}

pub(crate) fn ascends(variables: impl Iterator<Item = u32>) -> Checked<()> {
    require(variables.is_sorted_by(|a, b| a < b), Fault::NotAscending)
}

/// The value of a variable in a substitution whose variables ascend.
pub(crate) fn lookup(substitution: &[(u32, Term)], variable: u32) -> Option<Term> {
    substitution.binary_search_by_key(&variable, |entry| entry.0).ok().map(|position| substitution[position].1)
}

impl<'g, 'a> Derivation<'g, 'a> {
    pub fn check(grammar: &'g mut Grammar<'a>, tableau: &'g Tableau) -> Result<Self, Rejection> {
        let mut derivation = Self { grammar, tableau, facts: Vec::new(), systems: HashMap::default() };
        for (position, step) in tableau.steps.iter().enumerate() {
            let fact = derivation.step(step).at(Place::Step(position, crate::messages::rule_name(step)))?;
            derivation.facts.push(fact);
        }
        Ok(derivation)
    }

    pub fn fact(&self, position: StepRef) -> Checked<Fact> {
        cite(&self.facts, position, "earlier step").copied()
    }

    fn step(&mut self, step: &Step) -> Checked<Fact> {
        match step {
            Step::Refl(term) => self.grammar.term(*term).map(|term| Fact { left: term, right: term, grade: IN_STEP }),
            Step::Unfold(left, right) => self.unfold(self.grammar.term(*left)?, self.grammar.term(*right)?),
            Step::Sym(premise) => self.fact(*premise).map(|fact| Fact { left: fact.right, right: fact.left, ..fact }),
            Step::Instance(premise, substitution) => self.instance(self.fact(*premise)?, substitution),
            Step::Base(pair) => self.base(*pair),
            Step::Trans(first, second) => trans(self.fact(*first)?, self.fact(*second)?),
            Step::Decompose(head, premises) => self.decompose(*head, premises),
            Step::Cancel(equations) => {
                let conclusions = self.cancel(equations)?;
                let first = *cite(&conclusions, 0, "equation")?;
                self.systems.insert(self.facts.len() as StepRef, conclusions);
                Ok(first)
            }
            Step::Component(cancel, position) => {
                cite(self.systems.get(cancel).ok_or(Fault::NotACancel)?, *position, "equation").copied()
            }
        }
    }

    /// Unfold: `s = t` at grade 0, if neither is a variable and they have the same set of moves.
    fn unfold(&mut self, left: Term, right: Term) -> Checked<Fact> {
        require(!self.grammar.terms.is_variable(left) && !self.grammar.terms.is_variable(right), Fault::VariableSide)?;
        let mut moves = [self.grammar.moves(left)?, self.grammar.moves(right)?];
        for side in &mut moves {
            side.sort_unstable();
            side.dedup();
        }
        require(moves[0] == moves[1], Fault::DifferentMoves)?;
        Ok(Fact { left, right, grade: IN_STEP })
    }

    /// Instance: `sσ = tσ` from `s = t`, at the same grade.
    fn instance(&mut self, premise: Fact, substitution: &[(u32, TermRef)]) -> Checked<Fact> {
        ascends(substitution.iter().map(|entry| entry.0))?;
        let values = substitution.iter().map(|&(variable, term)| Ok((variable, self.grammar.term(term)?)));
        let values = values.collect::<Checked<Vec<_>>>()?;
        let left = self.grammar.terms.substitute(premise.left, |variable| lookup(&values, variable))?;
        let right = self.grammar.terms.substitute(premise.right, |variable| lookup(&values, variable))?;
        Ok(Fact { left, right, grade: premise.grade })
    }

    /// Base: a pair of the base, at grade 1, or 0 if it is lockstep.
    fn base(&self, position: u32) -> Checked<Fact> {
        let pair = cite(&self.tableau.base, position, "base pair")?;
        let left = self.grammar.term(pair.left)?;
        let right = self.grammar.term(pair.right)?;
        Ok(Fact { left, right, grade: if pair.lockstep { IN_STEP } else { ONE_BASE_PAIR } })
    }

    /// Decompose: `f(A) = f(B)` from each `A(i) = B(i)`, at the highest grade among the silent positions.
    fn decompose(&mut self, head: Head, premises: &[StepRef]) -> Checked<Fact> {
        let premises = premises.iter().map(|&premise| self.fact(premise)).collect::<Checked<Vec<Fact>>>()?;
        let (lefts, rights): (Vec<Term>, Vec<Term>) = premises.iter().map(|fact| (fact.left, fact.right)).unzip();
        let left = self.grammar.apply(head, &lefts)?;
        let right = self.grammar.apply(head, &rights)?;
        let silent = (0..).zip(&premises).filter(|&(position, _)| self.grammar.is_silent_position(head, position));
        Ok(Fact { left, right, grade: silent.map(|(_, fact)| fact.grade).max().unwrap_or(IN_STEP) })
    }
}

/// Trans: `s = u` from `s = t` and `t = u`, at the sum of the grades, at most 2.
fn trans(first: Fact, second: Fact) -> Checked<Fact> {
    require(first.right == second.left, Fault::BrokenChain)?;
    Ok(Fact { left: first.left, right: second.right, grade: (first.grade + second.grade).min(UNRESTRICTED) })
}
