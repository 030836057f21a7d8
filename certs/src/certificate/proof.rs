//! The proofs that a certificate of any version can hold. Fields and variants are encoded in the order written here.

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
    /// The reasoning about those terms.
    pub argument: Argument,
}

/// The kinds of proof in format version 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Argument {
    /// Shows equivalence by a base of pairs.
    Tableau(Tableau),
    /// Shows equivalence by classes.
    Partition(Partition),
    /// Shows inequivalence by a strategy.
    Refutation(Refutation),
    /// Shows that two languages differ.
    Word(Word),
    /// Shows inequivalence, if no move leaves the proof's terms: the last holds of just one side of the claim.
    Formula(Vec<Modality>),
}

/// One term, whose arguments are earlier terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Node {
    /// The variable with this number.
    Var(u32),
    /// In a pattern: every term.
    Any,
    /// A head and its arguments.
    App(Head, Vec<TermRef>),
}

/// A function symbol, which decides the moves of a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Head {
    /// It does nothing.
    Nil,
    /// The empty stack that does the action `Label::Exit` of the same number.
    Exit(State),
    /// `p X`, with one argument per state in which `X` can be popped, in ascending order.
    Top(State, Symbol),
    /// A position in [`Tableau::auxiliary`].
    Aux(u32),
}

/// One of the two terms of a pair or a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

/// Shows equivalence by a base and a derivation over it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tableau {
    /// The heads that the proof adds to the statement's.
    pub auxiliary: Vec<AuxHead>,
    /// The pairs that are matched, and may then be assumed.
    pub base: Vec<BasePair>,
    /// The derivation. Each step cites earlier ones.
    pub steps: Vec<Step>,
    /// The step that concludes the claim.
    pub conclusion: StepRef,
}

/// A head that the proof adds. Its parameters are the variables below `arity`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct AuxHead {
    /// The number of its arguments.
    pub arity: u32,
    /// The label and the right side of each rule.
    pub rules: Vec<(Label, TermRef)>,
}

/// Two open terms, and how each answers the moves of the other.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct BasePair {
    /// One side.
    pub left: TermRef,
    /// The other side.
    pub right: TermRef,
    /// Whether every answer is one move. The pair then has grade 0.
    pub lockstep: bool,
    /// One answer per move of `left`. Its steps have the side that moved on their left.
    pub left_moves: Vec<Answer>,
    /// One answer per move of `right`. Its steps too have the side that moved on their left.
    pub right_moves: Vec<Answer>,
}

/// How `t` answers `s -l-> s'`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Answer {
    /// `l` is silent, and `t` does nothing.
    Stay {
        /// Concludes `s' = t`.
        after: StepRef,
    },
    /// By one move `t -l-> t'`.
    Move {
        /// The move of `t`.
        reply: MoveRef,
        /// Concludes `s' = t'`.
        after: StepRef,
    },
    /// By silent moves to `u`, and then `u -l-> t'`.
    Path {
        /// The silent moves from `t` to `u`.
        path: Vec<MoveRef>,
        /// Concludes `s = u`.
        before: StepRef,
        /// The move of `u`.
        reply: MoveRef,
        /// Concludes `s' = t'`.
        after: StepRef,
    },
}

/// One step of a derivation, which concludes an ordered pair of terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Step {
    /// A term equals itself.
    Refl(TermRef),
    /// Two terms with the same set of moves are equal.
    Unfold(TermRef, TermRef),
    /// Swaps the sides of a step.
    Sym(StepRef),
    /// Replaces the listed variables, which ascend, simultaneously.
    Instance(StepRef, Vec<(u32, TermRef)>),
    /// A position in [`Tableau::base`].
    Base(u32),
    /// `s = u` from `s = t` and `t = u`.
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
    /// The variable that stands for the unknown.
    pub hole: u32,
    /// The right side, which may hold any of the holes.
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
    /// The tables that [`Reason::Distance`] cites.
    pub tables: Vec<DistanceTable>,
    /// Each cites earlier ones.
    pub pairs: Vec<RefutedPair>,
    /// Classes as in a [`Partition`], for [`Reason::Alike`].
    pub classes: Vec<Vec<TermRef>>,
}

/// Two patterns, no instances of which are bisimilar.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RefutedPair {
    /// One pattern.
    pub left: TermRef,
    /// The other pattern.
    pub right: TermRef,
    /// Why they differ.
    pub reason: Reason,
}

/// Why a pair is refuted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Reason {
    /// One side has a move that the other cannot answer.
    Attack(Attack),
    /// The two sides are at different distances from the goal of this entry of [`Refutation::tables`].
    Distance(u32),
    /// Each side is in one of [`Refutation::classes`] with a side of this earlier pair.
    Alike(u32),
}

/// Attacker plays `s -l-> s'` against `t`. Earlier pairs are cited by position, and cover either way round.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Attack {
    /// The side of the pair that is `s`.
    pub side: Side,
    /// The move of `s`.
    pub attack: MoveRef,
    /// The pair that covers `(s', t)`, exactly if `l` is silent.
    pub stay: Option<u32>,
    /// The set R of places where Defender can silently go. The first covers `t`.
    pub reach: Vec<Reached>,
}

/// A member `u` of R.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reached {
    /// The pattern `u`.
    pub pattern: TermRef,
    /// For each move `u -l-> u'`, in order, the pair that covers `(s', u')`.
    pub replies: Vec<u32>,
    /// For each silent move `u -> u'`, in order, what becomes of `u'`.
    pub drifts: Vec<Drift>,
}

/// What becomes of a silent move `u -> u'` of Defender.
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
    /// What the distances lead to.
    pub goal: Goal,
    /// Each sets one entry, from those before it.
    pub ways: Vec<Way>,
}

/// The terms to which distances are measured.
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
    /// Where the way starts.
    pub head: Head,
    /// The position of the argument where the way ends, or none for the goal.
    pub to: Option<u32>,
    /// The rule of the head that it takes.
    pub first: MoveRef,
}

/// Shows a difference of language: just one side accepts these letters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Word {
    /// Positions among the statement's letters.
    pub letters: Vec<u32>,
    /// The side of the claim that accepts the word.
    pub accepted_by: Side,
}

/// Holds of `s` if `s` silently reaches some `u` that meets `before` and has a move with this label to a term that
/// meets `after`. If the label is silent, `u` itself will do for that term.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Modality {
    /// What holds where the move starts.
    pub before: Vec<Literal>,
    /// The label of the move.
    pub label: Label,
    /// What holds where it ends.
    pub after: Vec<Literal>,
}

/// An earlier modality, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Literal {
    /// Its position in the formula.
    pub modality: u32,
    /// False for the negation.
    pub holds: bool,
}
