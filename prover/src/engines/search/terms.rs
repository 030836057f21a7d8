//! Shared open terms, with substitution. Two terms are equal exactly if their handles are.
//!
//! The search makes many terms that no proof names, so they lie flat here, and only those of a proof are copied out.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::FixedState;
use hashbrown::HashTable;

use crate::collections::recursion::deeper;
use crate::engine::meter::{Meter, Metered};

/// A variable, or a position in [`Terms`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(u32);

/// Set in the handle of a variable, whose other bits are its number.
const VARIABLE: u32 = 1 << 31;

impl Term {
    pub fn variable(number: u32) -> Self {
        Self(VARIABLE | number)
    }

    pub fn is_variable(self) -> bool {
        self.0 & VARIABLE != 0
    }

    /// The number of a variable, or the position of any other term.
    pub fn index(self) -> usize {
        (self.0 & !VARIABLE) as usize
    }
}

/// A position among the heads that the grammar has met.
pub type HeadId = u32;

/// What stands at the root of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Variable(u32),
    /// In a pattern of a refutation: every term.
    Any,
    Head(HeadId),
    /// A head that only a certificate has.
    Auxiliary(u32),
}

struct Node {
    shape: Shape,
    start: u32,
    arity: u32,
    height: u32,
    is_closed: bool,
}

/// What one substitution has made of the terms that it has met.
pub type Images = HashMap<Term, Term>;

#[derive(Default)]
pub struct Terms {
    nodes: Vec<Node>,
    arguments: Vec<Term>,
    /// Each term with its hash, so that growing the table need not read the terms.
    table: HashTable<(Term, u32)>,
    /// The arguments of the terms under construction, one list on top of the other.
    scratch: Vec<Term>,
    /// The work that the meter has not been told of.
    unpaid: usize,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Terms {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn shape(&self, term: Term) -> Shape {
        if term.is_variable() { Shape::Variable(term.index() as u32) } else { self.nodes[term.index()].shape }
    }

    pub fn arguments(&self, term: Term) -> &[Term] {
        if term.is_variable() {
            return &[];
        }
        let node = &self.nodes[term.index()];
        &self.arguments[node.start as usize..][..node.arity as usize]
    }

    pub fn height(&self, term: Term) -> u32 {
        if term.is_variable() { 0 } else { self.nodes[term.index()].height }
    }

    pub fn is_closed(&self, term: Term) -> bool {
        !term.is_variable() && self.nodes[term.index()].is_closed
    }

    /// The term with a root that is no variable.
    pub fn make(&mut self, shape: Shape, arguments: &[Term]) -> Term {
        self.unpaid += 2 + arguments.len() / 4;
        let hash = FixedState::default().hash_one((shape, arguments)) as u32;
        let is_wanted = |&(term, other): &(Term, u32)| {
            other == hash && self.shape(term) == shape && self.arguments(term) == arguments
        };
        if let Some(&(term, _)) = self.table.find(spread(hash), is_wanted) {
            return term;
        }
        let term = Term(self.nodes.len() as u32);
        self.nodes.push(Node {
            shape,
            start: self.arguments.len() as u32,
            arity: arguments.len() as u32,
            height: 1 + arguments.iter().map(|&argument| self.height(argument)).max().unwrap_or(0),
            is_closed: arguments.iter().all(|&argument| self.is_closed(argument)),
        });
        self.arguments.extend_from_slice(arguments);
        self.table.insert_unique(spread(hash), (term, hash), |entry| spread(entry.1));
        term
    }

    /// The root of `term` over what `change` makes of each argument.
    pub fn map(&mut self, term: Term, mut change: impl FnMut(&mut Self, Term) -> Term) -> Term {
        let start = self.scratch.len();
        for position in 0..self.arguments(term).len() {
            let changed = change(self, self.arguments(term)[position]);
            self.scratch.push(changed);
        }
        let mut scratch = std::mem::take(&mut self.scratch);
        let is_same = scratch[start..] == *self.arguments(term);
        let mapped = if is_same { term } else { self.make(self.shape(term), &scratch[start..]) };
        scratch.truncate(start);
        self.scratch = scratch;
        mapped
    }

    /// Puts `values[i]` for each variable i that has a value.
    pub fn substitute(&mut self, term: Term, values: &[Term]) -> Term {
        if self.height(term) == 1 {
            return self.map(term, |_, variable| values.get(variable.index()).copied().unwrap_or(variable));
        }
        self.substitute_again(term, values, &mut Images::default())
    }

    /// As [`Self::substitute`], where `images` has served for the same values only.
    pub fn substitute_again(&mut self, term: Term, values: &[Term], images: &mut Images) -> Term {
        self.replace(term, &mut |_, variable| values.get(variable.index()).copied().unwrap_or(variable), images)
    }

    /// Puts `value(x)` for each variable x, and asks for them from left to right.
    pub fn replace(
        &mut self,
        term: Term,
        value: &mut impl FnMut(&mut Self, Term) -> Term,
        images: &mut Images,
    ) -> Term {
        if term.is_variable() {
            return value(self, term);
        } else if self.is_closed(term) {
            return term;
        } else if let Some(&image) = images.get(&term) {
            return image;
        }
        let image = deeper(|| self.map(term, |terms, argument| terms.replace(argument, value, images)));
        images.insert(term, image);
        image
    }

    /// Charges the meter for the terms that were made since the last call.
    pub fn pay(&mut self, meter: &mut Meter) -> Metered<()> {
        meter.spend(std::mem::take(&mut self.unpaid))
    }
}
