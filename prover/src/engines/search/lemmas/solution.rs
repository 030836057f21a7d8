//! The most general solution of a lemma's conditions.

use foldhash::{HashMap, HashSet};

use super::graph::{Kind, Lemma};
use crate::collections::recursion::deeper;
use crate::engines::search::space::{CLOSED, Conf, Space};

#[derive(Default)]
pub struct Solution {
    /// The variables that become recursive constants: those that absorb, and one on each cycle of bindings.
    pub constants: Vec<Conf>,
    /// The other bound variables, each after those in its value.
    pub substituted: Vec<Conf>,
    /// The free variables. The first `parameters` of them are the arguments of every constant.
    pub free: Vec<Conf>,
    pub parameters: usize,
    /// The variables that silent steps can reach from the lemma's sides, through any bindings.
    pub exposed: Vec<Conf>,
}

/// The variables in a term, or just those at silent positions.
fn variables(space: &Space, conf: Conf, only_silent: bool) -> Vec<Conf> {
    let mut level = if space.end(conf.stack) == CLOSED { Vec::new() } else { vec![conf] };
    while let Some(stack) = level.first().filter(|conf| !conf.is_leaf()).map(|conf| space.below(conf.stack)) {
        let exits = |&conf: &Conf| if only_silent { space.silent_exits(conf) } else { space.exits(conf) };
        level = level.iter().flat_map(exits).map(|&state| Conf { state, stack }).collect();
        level.sort_unstable();
        level.dedup();
    }
    level
}

struct Solver<'s> {
    lemma: &'s Lemma,
    /// The variables in what each variable is bound to, or absorbs.
    mentions: HashMap<Conf, Vec<Conf>>,
    solution: Solution,
    /// Whether the visit of a variable has ended.
    visited: HashMap<Conf, bool>,
}

impl Solution {
    pub fn new(lemma: &Lemma, space: &Space) -> Self {
        let mut solver =
            Solver { lemma, mentions: HashMap::default(), solution: Self::default(), visited: HashMap::default() };
        for condition in lemma.conditions.iter().filter(|condition| condition.kind != Kind::Retired) {
            solver.mentions.entry(condition.variable).or_default().extend(variables(space, condition.value, false));
            if condition.kind == Kind::Absorbs && !solver.solution.constants.contains(&condition.variable) {
                solver.solution.constants.push(condition.variable);
            }
        }
        let all: Vec<Conf> = lemma.sides.iter().flat_map(|&side| variables(space, side, false)).collect();
        all.iter().for_each(|&variable| solver.break_cycles(variable));
        solver.visited.clear();
        for constant in solver.solution.constants.clone() {
            solver.order(constant);
            solver.mentioned(constant).into_iter().for_each(|variable| solver.order(variable));
        }
        solver.solution.parameters = solver.solution.free.len();
        all.iter().for_each(|&variable| solver.order(variable));
        Self { exposed: exposed(lemma, space), ..solver.solution }
    }
}

impl Solver<'_> {
    fn mentioned(&self, variable: Conf) -> Vec<Conf> {
        self.mentions.get(&variable).cloned().unwrap_or_default()
    }

    fn break_cycles(&mut self, mut variable: Conf) {
        // A constant needs a head to take its moves from.
        while let Some(other) = self.lemma.value(variable).filter(|value| value.is_leaf()) {
            variable = other;
        }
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

    fn order(&mut self, variable: Conf) {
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

fn exposed(lemma: &Lemma, space: &Space) -> Vec<Conf> {
    let (mut exposed, mut seen, mut pending) = (Vec::new(), HashSet::default(), lemma.sides.to_vec());
    while let Some(conf) = pending.pop() {
        for variable in variables(space, conf, true).into_iter().filter(|&variable| seen.insert(variable)) {
            exposed.push(variable);
            pending.extend(lemma.value(variable));
        }
    }
    exposed
}
