//! The most general solution of a lemma's conditions.

use foldhash::{HashMap, HashSet};

use super::lemma::{Kind, Lemma};
use crate::collections::recursion::deeper;
use crate::engines::search::grammar::Grammar;
use crate::engines::search::terms::Term;

#[derive(Default)]
pub struct Solution {
    /// The variables that become recursive constants: those that absorb, and one on each cycle of bindings.
    pub constants: Vec<Term>,
    /// The other bound variables, each after those in its value.
    pub substituted: Vec<Term>,
    /// The free variables. The first `parameters` of them are the arguments of every constant.
    pub free: Vec<Term>,
    pub parameters: usize,
    /// The variables that silent steps can reach from the lemma's sides, through any bindings.
    pub exposed: Vec<Term>,
}

/// The variables in a term, or just those at silent positions.
pub fn variables(grammar: &Grammar, term: Term, only_silent: bool) -> Vec<Term> {
    if term.is_variable() {
        return vec![term];
    }
    let mut found = Vec::new();
    let mut seen = HashSet::default();
    let mut pending = vec![term];
    while let Some(next) = pending.pop() {
        match next {
            _ if grammar.terms.is_closed(next) || !seen.insert(next) => {}
            _ if next.is_variable() => found.push(next),
            _ if only_silent => pending.extend(grammar.silent_arguments(next)),
            _ => pending.extend(grammar.terms.arguments(next).iter().rev()),
        }
    }
    found
}

struct Solver<'s> {
    lemma: &'s Lemma,
    /// The variables in what each variable is bound to, or absorbs.
    mentions: HashMap<Term, Vec<Term>>,
    solution: Solution,
    /// Whether the visit of a variable has ended.
    visited: HashMap<Term, bool>,
}

impl Solution {
    pub fn new(lemma: &Lemma, grammar: &Grammar) -> Self {
        let mut solver =
            Solver { lemma, mentions: HashMap::default(), solution: Self::default(), visited: HashMap::default() };
        for condition in lemma.conditions.iter().filter(|condition| condition.kind != Kind::Retired) {
            solver.mentions.entry(condition.variable).or_default().extend(variables(grammar, condition.value, false));
            if condition.kind == Kind::Absorbs && !solver.solution.constants.contains(&condition.variable) {
                solver.solution.constants.push(condition.variable);
            }
        }
        let all: Vec<Term> = lemma.variables().collect();
        all.iter().for_each(|&variable| solver.break_cycles(variable));
        solver.visited.clear();
        for constant in solver.solution.constants.clone() {
            solver.order(constant);
            solver.mentioned(constant).into_iter().for_each(|variable| solver.order(variable));
        }
        solver.solution.parameters = solver.solution.free.len();
        all.iter().for_each(|&variable| solver.order(variable));
        Self { exposed: exposed(lemma, grammar), ..solver.solution }
    }
}

impl Solver<'_> {
    fn mentioned(&self, variable: Term) -> Vec<Term> {
        self.mentions.get(&variable).cloned().unwrap_or_default()
    }

    fn break_cycles(&mut self, variable: Term) {
        // A constant needs a head to take its moves from.
        let variable = self.lemma.rename(variable);
        match self.visited.get(&variable) {
            _ if self.solution.constants.contains(&variable) => {}
            Some(true) => {}
            Some(false) => self.solution.constants.push(variable),
            None => {
                self.visited.insert(variable, false);
                self.mentioned(variable).into_iter().for_each(|next| deeper(|| self.break_cycles(next)));
                self.visited.insert(variable, true);
            }
        }
    }

    fn order(&mut self, variable: Term) {
        if self.visited.insert(variable, true).is_some() {
            return;
        }
        if self.lemma.value(variable).is_none() {
            self.solution.free.push(variable);
        } else if !self.solution.constants.contains(&variable) {
            self.mentioned(variable).into_iter().for_each(|next| deeper(|| self.order(next)));
            self.solution.substituted.push(variable);
        }
    }
}

fn exposed(lemma: &Lemma, grammar: &Grammar) -> Vec<Term> {
    let mut exposed = Vec::new();
    let mut seen = HashSet::default();
    let mut pending = lemma.sides.to_vec();
    while let Some(term) = pending.pop() {
        for variable in variables(grammar, term, true).into_iter().filter(|&variable| seen.insert(variable)) {
            exposed.push(variable);
            pending.extend(lemma.value(variable));
        }
    }
    exposed
}
