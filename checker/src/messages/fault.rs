//! Why a proof is rejected, and where.

use std::fmt::{self, Display, Formatter};

use pdacert_certs::proof::Side;

/// Why a statement, or a proof of format version 1, is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    /// Where the fault was found.
    pub place: Place,
    /// What is wrong there.
    pub fault: Fault,
}

/// A part of a certificate. Positions count from 0, as in the certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The statement, before any part of a proof.
    Statement,
    /// An entry of the proof's terms.
    Term(usize),
    /// An auxiliary head.
    Auxiliary(usize),
    /// A step, and the name of its rule.
    Step(usize, &'static str),
    /// A base pair.
    BasePair(usize),
    /// A base pair, the side that moves, and the move.
    Match(usize, Side, usize),
    /// A class of a partition or of a refutation.
    Class(usize),
    /// A table of distances.
    Table(usize),
    /// A refuted pair, and the name of its rule.
    RefutedPair(usize, &'static str),
    /// A modality of a formula.
    Modality(usize),
    /// The word that tells two languages apart.
    Word,
    /// The comparison of what the proof shows with the claim.
    Conclusion,
}

/// Defines [`Fault`] from each variant's name and message, which is its documentation too.
macro_rules! faults {
    ($($limit:ident: $limit_message:literal,)* ; $($name:ident: $message:literal,)*) => {
        /// The side condition that a proof breaks, or the limit that it passes. spec.md gives the names in brackets.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Fault {
            $(#[doc = concat!("`` ", $limit_message, " ``")] $limit,)*
            /// Something is cited that does not exist: what, and by which number.
            Missing(&'static str, u32),
            $(#[doc = concat!("`` ", $message, " ``")] $name,)*
        }

        impl Fault {
            /// The name that spec.md gives in brackets.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$limit => stringify!($limit),)*
                    Self::Missing(..) => "Missing",
                    $(Self::$name => stringify!($name),)*
                }
            }

            /// Whether a limit or a request to stop ended the check, which says nothing against the proof.
            pub fn is_limit(self) -> bool {
                matches!(self, $(Self::$limit)|*)
            }
        }

        impl Display for Fault {
            fn fmt(&self, out: &mut Formatter) -> fmt::Result {
                match self {
                    $(Self::$limit => out.write_str($limit_message),)*
                    Self::Missing(what, number) => write!(out, "there is no {what} {number}"),
                    $(Self::$name => out.write_str($message),)*
                }
            }
        }
    };
}

faults! {
    WorkLimit: "checking takes more work than the limit allows",
    SizeLimit: "checking needs more terms and table entries than the limit allows",
    ;
    Arity: "a head has the wrong number of arguments",
    AnyOutsidePattern: "`any` may stand only in the patterns of an attack",
    VariableInClosedTerm: "a variable may stand only in a tableau or an inclusion",
    FreeVariable: "a rule uses a variable that is not a parameter of its head",
    OtherClaim: "what the proof shows is not this claim",
    NeedsWord: "a difference of language needs a word; a failure of bisimilarity does not show one",
    NeedsLanguage: "a word refutes only under `relation language`",

    VariableSide: "a side is a variable",
    DifferentMoves: "the two sides do not have the same moves",
    NotAscending: "the variables do not strictly ascend",
    BrokenChain: "the first premise does not end where the second begins",
    NotACancel: "the cited step is not an earlier Cancel",
    BareContext: "a context is a hole or another variable",
    GivenMismatch: "a premise does not conclude D(j) = Lj[D]",
    ConstantMismatch: "a premise does not conclude V(j) = Lj[V]",
    ConstantGrade: "the premise V(j) = Lj[V] has a grade above 0",
    Unguarded: "the recursion is unguarded: holes at silent positions form a cycle with no anchor",

    AnswerCount: "there is not exactly one answer for each move",
    NotLockstep: "a lockstep pair must answer by a single move",
    StayOnVisible: "a visible move cannot be answered by standing still",
    PathNotSilent: "the answer's path has a visible move",
    OtherLabel: "the answer has another label than the move",
    BeforeMismatch: "the cited step does not relate the mover to the end of the silent path",
    AfterMismatch: "the cited step does not relate the move's target to the answer's",
    GradeAfterSilent: "after a silent move the cited step may have grade at most 1, or 0 in lockstep",

    RepeatedMember: "a term is listed twice",
    LeavesPartition: "a move leads to a term that is in no class",
    MissingAnswer: "a member cannot answer a move of another member",

    BareAny: "a member of R is a bare `any`",
    StartNotCovered: "the first member of R does not cover Defender's term",
    StayMismatch: "a pair for Defender's standing still must be cited exactly if the move is silent",
    ReplyCount: "there is not exactly one cited pair for each of Defender's replies",
    DriftCount: "there is not exactly one entry for each of Defender's silent moves",
    NotClosed: "R is not closed: the cited member does not cover where a silent move leads",
    NotRefuted: "the cited pair does not cover where the game goes on",
    NotAlike: "the two sides are not in the classes of the two sides of the cited pair",

    LeavesTerms: "a move leads to a term that the proof does not list",

    SilentGoal: "the goal is a silent action",
    Divergent: "the goal is a deadlock, and a head whose rules are all silent has no way in the table",
    NoWay: "a way does not reach its end by the earlier ways",
    NotLeast: "a rule gives a shorter way than the table has",
    SameDistance: "both sides are at the same distance from the goal",

    WordNotAccepted: "the side that should accept the word does not",
    WordAcceptedByBoth: "both sides accept the word",
}

impl std::error::Error for Fault {}
