//! A lemma: two open terms are equal wherever its conditions hold of their variables.

use std::rc::Rc;

use foldhash::HashMap;

use super::graph::{GoalId, Link};
use super::index::Place;
use crate::engines::search::terms::{Images, Term};

pub type LemmaId = u32;

/// A term for each variable of a lemma.
pub type Instance = Rc<[Term]>;

/// The claim is a lemma without variables.
pub struct Lemma {
    /// Their variables are numbered from 0, without a gap.
    pub sides: [Term; 2],
    /// The goal that is the pair of `sides`.
    pub root: Link,
    pub witness: Witness,
    /// It only grows, so that users can keep up with it.
    pub conditions: Vec<Condition>,
    /// By variable: what a condition binds it to.
    pub values: Vec<Option<Term>>,
    pub goals: HashMap<[Term; 2], GoalId>,
    /// The goals that cite it and have taken on all its conditions. Other users are in the queue.
    pub users: Vec<GoalId>,
    /// Goals whose reason holds only while a variable is free.
    pub need_free: Vec<(Term, GoalId)>,
    /// Where the index has it; none for the claim, and for a lemma that has been dropped.
    pub place: Option<Place>,
    pub is_alive: bool,
}

/// The closed instance that called for a lemma. Every guess is tried on it.
pub enum Witness {
    /// Not needed so far: it is this instance, under the witness of the calling lemma.
    Within(LemmaId, Instance),
    Closed(Instance, Images),
}

#[derive(Clone, Copy)]
pub struct Condition {
    pub variable: Term,
    pub value: Term,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Binds,
    /// The value silently reaches the variable, so the equation has many solutions and the variable stays free.
    Absorbs,
    /// It absorbed until its variable was bound; now it is a goal like any other.
    Retired,
}

impl Lemma {
    pub fn new(sides: [Term; 2], variables: usize, witness: Witness) -> Self {
        Self {
            sides,
            root: None,
            witness,
            conditions: Vec::new(),
            values: vec![None; variables],
            goals: HashMap::default(),
            users: Vec::new(),
            need_free: Vec::new(),
            place: None,
            is_alive: true,
        }
    }

    pub fn variables(&self) -> impl Iterator<Item = Term> + use<> {
        (0..self.values.len() as u32).map(Term::variable)
    }

    /// Follows bindings until a head or a free variable is on top.
    pub fn resolve(&self, mut term: Term) -> Term {
        while let Some(value) = self.value(term) {
            term = value;
        }
        term
    }

    /// Follows the bindings of variables to variables. A certificate has one term for all on the way.
    pub fn rename(&self, mut term: Term) -> Term {
        while let Some(other) = self.value(term).filter(|value| value.is_variable()) {
            term = other;
        }
        term
    }

    pub fn value(&self, term: Term) -> Option<Term> {
        if term.is_variable() { self.values[term.index()] } else { None }
    }

    /// What a free variable absorbs. These are its silent moves in the certificate, in this order.
    pub fn absorbed(&self, variable: Term) -> impl Iterator<Item = Term> {
        let absorbs = move |condition: &&Condition| condition.variable == variable && condition.kind == Kind::Absorbs;
        self.conditions.iter().filter(absorbs).map(|condition| condition.value)
    }

    pub fn goal(&self, [u, v]: [Term; 2]) -> Option<GoalId> {
        self.goals.get(&[u.min(v), u.max(v)]).copied()
    }
}
