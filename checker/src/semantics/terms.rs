//! Shared terms: two are equal exactly if their handles are. No operation recurses.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use hashbrown::HashTable;
use pdacert_certs::proof::Head;

use crate::budget::Budget;
use crate::checked::Checked;

/// Counts a term without its arguments against the limit on memory.
const NODE_CELLS: usize = 8;

/// A term is greater than its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Var(u32),
    Any,
    App(Head),
}

struct Node {
    shape: Shape,
    arguments: std::ops::Range<u32>,
    /// One more than its highest variable, or 0 if it is closed.
    variable_bound: u64,
    has_any: bool,
}

pub struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// The first term made for each [`slot`]. Long stacks and large finite systems have hardly any others.
    firsts: Vec<Option<(Shape, Term)>>,
    /// All other terms.
    table: HashTable<(u64, Term)>,
    hasher: RandomState,
    pub(crate) budget: Budget,
}

impl Terms {
    pub(crate) fn new(budget: Budget) -> Self {
        let (nodes, arguments, firsts, table, hasher) = Default::default();
        Self { nodes, arguments, firsts, table, hasher, budget }
    }

    pub fn shape(&self, term: Term) -> Shape {
        self.nodes[term.0 as usize].shape
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        let range = &self.nodes[term.0 as usize].arguments;
        &self.arguments[range.start as usize..range.end as usize]
    }

    pub(crate) fn variable_bound(&self, term: Term) -> u64 {
        self.nodes[term.0 as usize].variable_bound
    }

    pub(crate) fn has_any(&self, term: Term) -> bool {
        self.nodes[term.0 as usize].has_any
    }

    pub(crate) fn is_variable(&self, term: Term) -> bool {
        matches!(self.shape(term), Shape::Var(_))
    }

    /// The caller sees to it that a head gets as many arguments as it takes.
    pub fn make(&mut self, shape: Shape, arguments: &[Term]) -> Checked<Term> {
        self.budget.spend(1 + arguments.len())?;
        let slot = slot(shape, arguments);
        if slot >= self.firsts.len() {
            // Each term has paid for one slot.
            self.budget.store((slot + 1).saturating_sub(self.firsts.len().max(self.nodes.len())))?;
            self.firsts.resize(slot + 1, None);
        }
        let is_wanted = |term| self.shape(term) == shape && self.arguments(term) == arguments;
        match self.firsts[slot] {
            None => return self.add(shape, arguments).inspect(|&term| self.firsts[slot] = Some((shape, term))),
            Some((first, term)) if first == shape && (arguments.is_empty() || is_wanted(term)) => return Ok(term),
            Some(_) => {}
        }
        let hash = self.hasher.hash_one((shape, arguments));
        if let Some(&(_, term)) = self.table.find(hash, |&(_, term)| is_wanted(term)) {
            return Ok(term);
        }
        let term = self.add(shape, arguments)?;
        self.table.insert_unique(hash, (hash, term), |&(hash, _)| hash);
        Ok(term)
    }

    fn add(&mut self, shape: Shape, arguments: &[Term]) -> Checked<Term> {
        self.budget.store(NODE_CELLS + arguments.len())?;
        let variable_bound = match shape {
            Shape::Var(variable) => u64::from(variable) + 1,
            _ => arguments.iter().map(|&argument| self.variable_bound(argument)).max().unwrap_or(0),
        };
        let has_any = shape == Shape::Any || arguments.iter().any(|&argument| self.has_any(argument));
        let (term, start) = (Term(self.nodes.len() as u32), self.arguments.len() as u32);
        self.arguments.extend_from_slice(arguments);
        let arguments = start..self.arguments.len() as u32;
        self.nodes.push(Node { shape, arguments, variable_bound, has_any });
        Ok(term)
    }

    /// Replaces variables simultaneously; one for which `value` gives nothing stays.
    pub fn substitute(&mut self, root: Term, value: impl Fn(u32) -> Option<Term>) -> Checked<Term> {
        let mut done: HashMap<Term, Term> = HashMap::default();
        let (mut pending, mut arguments) = (vec![root], Vec::new());
        while let Some(&term) = pending.last() {
            let result_of = |term| match self.shape(term) {
                Shape::Var(variable) => Some(value(variable).unwrap_or(term)),
                _ if self.variable_bound(term) == 0 => Some(term),
                _ => done.get(&term).copied(),
            };
            if let Some(result) = result_of(term) {
                pending.pop();
                if term == root {
                    return Ok(result);
                }
                continue;
            }
            arguments.clear();
            for &argument in self.arguments(term) {
                match result_of(argument) {
                    Some(result) => arguments.push(result),
                    None => pending.push(argument),
                }
            }
            if arguments.len() == self.arguments(term).len() {
                done.insert(term, self.make(self.shape(term), &arguments)?);
            }
        }
        unreachable!("the root is pending until it is returned")
    }

    /// Whether `term` is `pattern` with each `any` replaced, independently, by some pattern.
    pub fn covers(&mut self, pattern: Term, term: Term) -> Checked<bool> {
        self.budget.spend(1)?;
        if pattern == term || !self.has_any(pattern) {
            return Ok(pattern == term);
        }
        let (mut pending, mut seen) = (vec![(pattern, term)], HashSet::default());
        while let Some((pattern, term)) = pending.pop() {
            if pattern == term || self.shape(pattern) == Shape::Any || !seen.insert((pattern, term)) {
                continue;
            }
            if self.shape(pattern) != self.shape(term) {
                return Ok(false);
            }
            self.budget.store(1 + self.arguments(pattern).len())?;
            pending.extend(self.arguments(pattern).iter().copied().zip(self.arguments(term).iter().copied()));
        }
        Ok(true)
    }
}

/// A hash that keeps related terms close in memory. Any function of the term would be sound.
fn slot(shape: Shape, arguments: &[Term]) -> usize {
    match (shape, arguments.iter().max()) {
        (_, Some(greatest)) => greatest.0 as usize,
        (Shape::App(Head::Top(state, symbol)), None) => state as usize + symbol as usize,
        _ => 0,
    }
}
