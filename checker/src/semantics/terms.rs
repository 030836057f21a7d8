//! Shared terms. No operation recurses. The invariants:
//!
//! - Two terms are equal as trees exactly if their handles are equal.
//! - Each head has as many arguments as it takes, and each handle is greater than those of its arguments.
//! - Each term is filed in just one place, where [`Terms::share`] looks for it: in `firsts` at its [`slot`] if that was
//!   free when it was made, and else in `others`. No entry is ever changed, so a free slot means a new term.

use std::hash::BuildHasher;

use foldhash::HashSet;
use foldhash::fast::RandomState;
use hashbrown::HashTable;
use pdacert_certs::proof::Head;

use crate::Fault;
use crate::budget::Budget;
use crate::checked::{Checked, cite, require};
use crate::semantics::signature::Signature;
use crate::semantics::substitution::Scratch;

/// Counts a term without its arguments against the limit on memory.
const NODE_CELLS: usize = 8;

/// The handle of a term among the [`Terms`] that made it. A term is greater than its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(pub(crate) u32);

/// What stands at the root of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// The variable with this number.
    Var(u32),
    /// In a pattern: every term.
    Any,
    /// A head, with one argument for each of its positions.
    App(Head),
}

struct Node {
    shape: Shape,
    arguments: std::ops::Range<u32>,
    /// One more than its highest variable, or 0 if it is closed.
    variable_bound: u64,
    has_any: bool,
}

/// The terms made so far, each of them once.
pub struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// The first term made for each [`slot`]. Long stacks and large finite systems have hardly any others, and so are
    /// built in the order of memory, where a hash table would miss the cache on every term.
    firsts: Vec<Option<(Shape, Term)>>,
    /// All other terms, each with its hash.
    others: HashTable<(u64, Term)>,
    hasher: RandomState,
    pub(super) scratch: Scratch,
    pub(super) signature: Signature,
    pub(crate) budget: Budget,
}

impl Terms {
    pub(super) fn new(signature: Signature, budget: Budget) -> Self {
        Self {
            nodes: Vec::new(),
            arguments: Vec::new(),
            firsts: Vec::new(),
            others: HashTable::new(),
            hasher: RandomState::default(),
            scratch: Scratch::default(),
            signature,
            budget,
        }
    }

    /// What stands at the root of the term.
    pub fn shape(&self, term: Term) -> Shape {
        self.nodes[term.0 as usize].shape
    }

    /// The terms directly below the root.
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

    /// The term of this shape with these arguments. Fails unless the head exists and takes as many.
    ///
    /// An auxiliary head that no proof has declared has no rules, and the arity with which it is first made.
    pub fn make(&mut self, shape: Shape, arguments: &[Term]) -> Checked<Term> {
        let arity = match shape {
            Shape::App(head) => self.signature.arity_or_declare(head, arguments.len())?,
            Shape::Var(_) | Shape::Any => 0,
        };
        self.make_with_arity(shape, arity, arguments)
    }

    pub(super) fn make_with_arity(&mut self, shape: Shape, arity: usize, arguments: &[Term]) -> Checked<Term> {
        require(arguments.len() == arity, Fault::Arity)?;
        arguments.iter().try_for_each(|argument| cite(&self.nodes, argument.0, "term").map(drop))?;
        self.share(shape, arguments)
    }

    /// As [`Self::make`], where the arguments are right by construction.
    pub(super) fn share(&mut self, shape: Shape, arguments: &[Term]) -> Checked<Term> {
        self.budget.spend(1 + arguments.len())?;
        let slot = slot(shape, arguments);
        if slot >= self.firsts.len() {
            // Each term has paid for one slot with its node, so only the slots beyond those count.
            self.budget.store((slot + 1).saturating_sub(self.firsts.len().max(self.nodes.len())))?;
            self.firsts.resize(slot + 1, None);
        }
        let is_wanted = |term| self.shape(term) == shape && self.arguments(term) == arguments;
        match self.firsts[slot] {
            None => return self.add(shape, arguments).inspect(|&term| self.firsts[slot] = Some((shape, term))),
            // A shape has one arity, so without arguments it is the whole term.
            Some((first, term)) if first == shape && (arguments.is_empty() || is_wanted(term)) => return Ok(term),
            Some(_) => {}
        }
        let hash = self.hasher.hash_one((shape, arguments));
        if let Some(&(_, term)) = self.others.find(hash, |&(_, term)| is_wanted(term)) {
            return Ok(term);
        }
        let term = self.add(shape, arguments)?;
        self.others.insert_unique(hash, (hash, term), |&(hash, _)| hash);
        Ok(term)
    }

    fn add(&mut self, shape: Shape, arguments: &[Term]) -> Checked<Term> {
        self.budget.store(NODE_CELLS + arguments.len())?;
        let variable_bound = match shape {
            Shape::Var(variable) => u64::from(variable) + 1,
            _ => arguments.iter().map(|&argument| self.variable_bound(argument)).max().unwrap_or(0),
        };
        let has_any = shape == Shape::Any || arguments.iter().any(|&argument| self.has_any(argument));
        let term = Term(self.nodes.len() as u32);
        let start = self.arguments.len() as u32;
        self.arguments.extend_from_slice(arguments);
        let arguments = start..self.arguments.len() as u32;
        self.nodes.push(Node { shape, arguments, variable_bound, has_any });
        Ok(term)
    }

    /// Whether `term` is `pattern` with each `any` replaced, independently, by some pattern.
    pub fn covers(&mut self, pattern: Term, term: Term) -> Checked<bool> {
        self.budget.spend(1)?;
        if pattern == term || !self.has_any(pattern) {
            return Ok(pattern == term);
        }
        let mut pending = vec![(pattern, term)];
        let mut seen = HashSet::default();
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
