//! The proofs that a certificate holds. Fields and variants are encoded in the order written here.

use serde::{Deserialize, Serialize};

use crate::model::statement::{Label, State, Symbol};

/// A position in [`Proof::terms`].
pub type TermRef = u32;
/// A position in [`Tableau::steps`].
pub type StepRef = u32;
/// A position among the moves of a term: a head has one move per rule, in the order of its rules.
pub type MoveRef = u32;

/// The proof of one claim.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Proof {
    /// Shared terms; the arguments of each come before it.
    pub terms: Vec<Node>,
    pub argument: Argument,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Argument {
    Tableau(Tableau),
    Partition(Partition),
    Refutation(Refutation),
    Word(Word),
    /// Shows inequivalence, if no move leaves the proof's terms: the last holds of just one side of the claim.
    Formula(Vec<Modality>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    Var(u32),
    /// In a pattern: every term.
    Any,
    App(Head, Vec<TermRef>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Head {
    Nil,
    /// The empty stack that does the action `Label::Exit` of the same number.
    Exit(State),
    /// `p X`, with one argument per state in which `X` can be popped, in ascending order.
    Top(State, Symbol),
    /// A position in [`Tableau::auxiliary`].
    Aux(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Side {
    Left,
    Right,
}

/// Shows equivalence by a base and a derivation over it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tableau {
    pub auxiliary: Vec<AuxHead>,
    pub base: Vec<BasePair>,
    pub steps: Vec<Step>,
    /// The step that concludes the claim.
    pub conclusion: StepRef,
}

/// A head that the proof adds. Its parameters are the variables below `arity`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AuxHead {
    pub arity: u32,
    pub rules: Vec<(Label, TermRef)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BasePair {
    pub left: TermRef,
    pub right: TermRef,
    pub lockstep: bool,
    /// One answer per move of `left`. Its steps have the side that moved on their left.
    pub left_moves: Vec<Answer>,
    /// One answer per move of `right`. Its steps too have the side that moved on their left.
    pub right_moves: Vec<Answer>,
}

/// How `t` answers `s -l-> s'`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Answer {
    /// `l` is silent, and `after` concludes `s' = t`.
    Stay { after: StepRef },
    /// `t -l-> t'` is the move `reply`, and `after` concludes `s' = t'`.
    Move { reply: MoveRef, after: StepRef },
    /// The silent moves `path` lead to `u`, `before` concludes `s = u`, and `u` goes on as in `Move`.
    Path { path: Vec<MoveRef>, before: StepRef, reply: MoveRef, after: StepRef },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Step {
    Refl(TermRef),
    Unfold(TermRef, TermRef),
    Sym(StepRef),
    /// Replaces the listed variables, which ascend, simultaneously.
    Instance(StepRef, Vec<(u32, TermRef)>),
    /// A position in [`Tableau::base`].
    Base(u32),
    Trans(StepRef, StepRef),
    /// One premise per argument of the head.
    Decompose(Head, Vec<StepRef>),
    /// Concludes `D(0) = V(0)`. The holes ascend.
    Cancel(Vec<Equation>),
    /// Concludes `D(i) = V(i)` for the given Cancel step and `i`.
    Component(StepRef, u32),
}

/// One equation `hole = context` of a system with the two solutions `D` and `V`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Equation {
    pub hole: u32,
    pub context: TermRef,
    /// Concludes `D(j) = context[D]`.
    pub given: StepRef,
    /// Concludes `V(j) = context[V]` at grade 0.
    pub constant: StepRef,
}

/// Shows equivalence by classes of terms that no move leaves.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Partition {
    /// A member with a silent move to an earlier member of its class inherits that member's answers.
    pub classes: Vec<Vec<TermRef>>,
}

/// Shows inequivalence by Attacker's strategy. The last pair covers the claim.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Refutation {
    pub tables: Vec<DistanceTable>,
    pub pairs: Vec<RefutedPair>,
    /// Classes as in a [`Partition`], for [`Reason::Alike`].
    pub classes: Vec<Vec<TermRef>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RefutedPair {
    pub left: TermRef,
    pub right: TermRef,
    pub reason: Reason,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reason {
    Attack(Attack),
    /// The two sides are at different distances from the goal of this entry of [`Refutation::tables`].
    Distance(u32),
    /// Each side is in one of [`Refutation::classes`] with a side of this earlier pair.
    Alike(u32),
}

/// Attacker plays `s -l-> s'` against `t`. Earlier pairs are cited by position, and cover either way round.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Attack {
    pub side: Side,
    pub attack: MoveRef,
    /// The pair that covers `(s', t)`, exactly if `l` is silent.
    pub stay: Option<u32>,
    /// The set R of places where Defender can silently go. The first covers `t`.
    pub reach: Vec<Reached>,
}

/// A member `u` of R.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reached {
    pub pattern: TermRef,
    /// For each move `u -l-> u'`, in order, the pair that covers `(s', u')`.
    pub replies: Vec<u32>,
    /// For each silent move `u -> u'`, in order, what becomes of `u'`.
    pub drifts: Vec<Drift>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Drift {
    /// This member of R covers `u'`.
    Within(u32),
    /// This pair covers `(s, u')`.
    Refuted(u32),
}

/// Least numbers of visible moves. The table names shortest ways; the checker does the sums.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct DistanceTable {
    pub goal: Goal,
    pub ways: Vec<Way>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Goal {
    /// A term that has a move with this visible label.
    Action(Label),
    /// A term without moves. Each head whose rules are all silent then needs a way.
    Deadlock,
}

/// The first move of a shortest way from `head`; the rest follows earlier ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Way {
    pub head: Head,
    /// The position of the argument where the way ends, or none for the goal.
    pub to: Option<u32>,
    pub first: MoveRef,
}

/// Shows a difference of language: just one side accepts these letters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Word {
    pub letters: Vec<u32>,
    pub accepted_by: Side,
}

/// Holds of `s` if `s` silently reaches some `u` that meets `before` and has a move with this label to a term that
/// meets `after`. If the label is silent, `u` itself will do for that term.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Modality {
    pub before: Vec<Literal>,
    pub label: Label,
    pub after: Vec<Literal>,
}

/// An earlier modality, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Literal {
    pub modality: u32,
    pub holds: bool,
}
