//! Why a proof is rejected, and where.

use pdacert_certs::proof::Side;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rejection {
    pub place: Place,
    pub fault: Fault,
}

/// Positions count from 0, as in the certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Statement,
    Term(usize),
    Auxiliary(usize),
    /// A step, and the name of its rule.
    Step(usize, &'static str),
    BasePair(usize),
    /// A base pair, the side that moves, and the move.
    Match(usize, Side, usize),
    Class(usize),
    Table(usize),
    /// A refuted pair, and the name of its rule.
    RefutedPair(usize, &'static str),
    Modality(usize),
    Word,
    Conclusion,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    WorkLimit,
    SizeLimit,
    /// What was cited, and by which number.
    Missing(&'static str, u32),
    Arity,
    AnyOutsidePattern,
    VariableInClosedTerm,
    FreeVariable,
    OtherClaim,
    NeedsWord,
    NeedsLanguage,

    VariableSide,
    DifferentMoves,
    NotAscending,
    BrokenChain,
    NotACancel,
    BareContext,
    GivenMismatch,
    ConstantMismatch,
    ConstantGrade,
    Unguarded,

    AnswerCount,
    NotLockstep,
    StayOnVisible,
    PathNotSilent,
    OtherLabel,
    BeforeMismatch,
    AfterMismatch,
    GradeAfterSilent,

    RepeatedMember,
    LeavesPartition,
    MissingAnswer,

    BareAny,
    StartNotCovered,
    StayMismatch,
    ReplyCount,
    DriftCount,
    NotClosed,
    NotRefuted,
    NotAlike,

    LeavesTerms,

    SilentGoal,
    Divergent,
    NoWay,
    NotLeast,
    SameDistance,

    WordNotAccepted,
    WordAcceptedByBoth,
}
