//! Proofs that two languages include each other, new in format version 2. spec.md gives the rules.
//!
//! Fields and variants are encoded in the order written here.

use serde::{Deserialize, Serialize};

use crate::certificate::proof::{AuxHead, Head, Node, TermRef};

/// A position in [`Inclusion::goals`].
pub type GoalRef = u32;

/// Shows that a term is included in a set of terms. It cites a goal whose left side is that term and whose right side
/// lies in that set. If it cites none, the term is itself a member of the set.
pub type Premise = Option<GoalRef>;

/// Shows that the two sides of a claim accept the same words. Start from `Inclusion::default()`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Inclusion {
    /// Shared terms, with variables; the arguments of each come before it.
    pub terms: Vec<Node>,
    /// The heads that the proof adds.
    pub auxiliary: Vec<AuxHead>,
    /// Heads that never accept by themselves, but only by going on to an argument.
    pub returning: Vec<Head>,
    /// Heads that read a letter before they accept or go on to an argument.
    pub reading: Vec<Head>,
    /// The inclusions that are proved. They may cite each other in cycles, as far as their ranks allow.
    pub goals: Vec<Goal>,
    /// The claim's left side is included in its right side.
    pub forward: Premise,
    /// The claim's right side is included in its left side.
    pub backward: Premise,
}

/// Says that each word of `left` is a word of some term of `right`, and why.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Goal {
    /// The included term.
    pub left: TermRef,
    /// The terms that include it between them.
    pub right: Vec<TermRef>,
    /// Only a premise about strictly shorter words may have a higher rank.
    pub rank: u32,
    /// Builds the goal's *cover*: `right`, and further terms that add no word to it.
    pub widenings: Vec<Widening>,
    /// Shows that `left` is included in the cover.
    pub rule: Rule,
}

impl Goal {
    /// A goal from its fields.
    pub fn new(left: TermRef, right: Vec<TermRef>, rank: u32, widenings: Vec<Widening>, rule: Rule) -> Self {
        Self { left, right, rank, widenings, rule }
    }
}

/// Adds terms to a goal's cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Widening {
    /// Adds the target of each silent move of this member of the cover.
    Unfold(TermRef),
    /// Adds the left side of this goal, which has a lower rank and whose right side lies in the cover.
    Lemma(GoalRef),
}

/// How a goal's left side is included in its cover.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Rule {
    /// The premise shows it.
    Weaken(Premise),
    /// One premise for each move of the left side, in order. After a silent move, it includes the target in the cover.
    /// After a letter, it includes the target in what the cover's moves with that letter lead to. An ending is also a
    /// move of some member of the cover, and cites no goal.
    Match(Vec<Premise>),
    /// The left side is that of `outer`, with `arguments` put for its variables.
    Compose {
        /// The goal about the first part of each word.
        outer: GoalRef,
        /// The value of each variable, from 0 on. Any further variable becomes `Nil`.
        arguments: Vec<TermRef>,
        /// One for each term on the right of `outer`, in order.
        cases: Vec<Case>,
    },
}

/// How a word goes on after one term on the right of a Compose's outer goal has read its first part.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Case {
    /// Lists of values for the variables, each as long as `arguments`. Each turns that term into a member of the cover.
    pub instances: Vec<Vec<TermRef>>,
    /// One for each variable: it includes the variable's argument in the values that `instances` give the variable.
    pub inner: Vec<Premise>,
}

impl Case {
    /// A case from its fields.
    pub fn new(instances: Vec<Vec<TermRef>>, inner: Vec<Premise>) -> Self {
        Self { instances, inner }
    }
}
