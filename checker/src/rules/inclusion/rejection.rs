//! Why a proof by inclusion is rejected, and where. Nothing here decides acceptance.

use std::fmt::{self, Display, Formatter};

/// The first thing that is wrong with a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// Where in the proof.
    pub place: Place,
    /// The side condition that fails there.
    pub fault: Fault,
}

/// A part of a proof. Positions count from 0, as in the certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A term or an auxiliary head, as in any proof.
    Common(crate::Place),
    /// An entry of the list of returning heads.
    Returning(usize),
    /// An entry of the list of reading heads.
    Reading(usize),
    /// A goal.
    Goal(usize),
    /// A goal, and one of its widenings.
    Widening(usize, usize),
    /// A goal proved by Match, and a move of its left side.
    Move(usize, usize),
    /// A goal proved by Compose, and one of its cases.
    Case(usize, usize),
    /// The two premises that conclude the claim.
    Conclusion,
}

/// A side condition of spec.md.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A limit, a missing item or a malformed term, as in any proof.
    Common(crate::Fault),
    /// The statement's relation is not `language`.
    NotLanguages,
    /// The rule is of a later format than this checker knows.
    UnknownRule,
    /// A head is listed as returning, and its rules do not bear that out.
    NotReturning,
    /// A head is listed as reading, and its rules do not bear that out.
    NotReading,
    /// A term is not in the set that must hold it.
    NotAMember,
    /// A cited goal is about another term.
    OtherLeftSide,
    /// A cited goal's right side does not lie in the set that must hold it.
    WiderRightSide,
    /// A lemma's rank is not lower than its user's.
    LemmaRank,
    /// The goal cited after a silent move has a higher rank.
    RankAfterSilent,
    /// A premise that is not guarded does not come first by rank and position.
    UnguardedPremise,
    /// There are too many or too few premises or cases.
    PremiseCount,
    /// The cover cannot end a word as the left side does.
    EndingUnanswered,
    /// A case has no instance, though the context may exit.
    NoInstance,
    /// An instance does not have one value for each argument.
    ValueCount,
}

impl Rejection {
    /// Whether the checker gave up, so that the proof may yet be right.
    pub fn is_limit(&self) -> bool {
        matches!(self.fault, Fault::Common(fault) if fault.is_limit())
    }
}

impl From<crate::Fault> for Fault {
    fn from(fault: crate::Fault) -> Self {
        Self::Common(fault)
    }
}

impl From<crate::Rejection> for Rejection {
    fn from(rejection: crate::Rejection) -> Self {
        Self { place: Place::Common(rejection.place), fault: rejection.fault.into() }
    }
}

pub(super) type Checked<T> = Result<T, Fault>;

pub(super) fn require(condition: bool, fault: Fault) -> Checked<()> {
    if condition { Ok(()) } else { Err(fault) }
}

pub(super) trait At<T> {
    fn at(self, place: Place) -> Result<T, Rejection>;
}

impl<T, F: Into<Fault>> At<T> for Result<T, F> {
    fn at(self, place: Place) -> Result<T, Rejection> {
        self.map_err(|fault| Rejection { place, fault: fault.into() })
    }
}

impl Display for Rejection {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.place, self.fault)
    }
}

impl std::error::Error for Rejection {}

impl Display for Place {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Common(place) => place.fmt(out),
            Self::Returning(head) => write!(out, "returning head {head}"),
            Self::Reading(head) => write!(out, "reading head {head}"),
            Self::Goal(goal) => write!(out, "goal {goal}"),
            Self::Widening(goal, widening) => write!(out, "goal {goal}, widening {widening}"),
            Self::Move(goal, attack) => write!(out, "goal {goal}, move {attack} of its left side (Match)"),
            Self::Case(goal, case) => write!(out, "goal {goal}, case {case} (Compose)"),
            Self::Conclusion => write!(out, "the conclusion"),
        }
    }
}

impl Display for Fault {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Common(fault) => return fault.fmt(out),
            Self::NotLanguages => "inclusion both ways shows equivalence only under `relation language`",
            Self::UnknownRule => "this checker does not know the rule",
            Self::NotReturning => "a rule of the head exits, or leads to a term that is not returning",
            Self::NotReading => "a rule of the head exits, or leads silently to a term that is not reading",
            Self::NotAMember => "a term is not in the set that must hold it",
            Self::OtherLeftSide => "the cited goal is about another term",
            Self::WiderRightSide => "the cited goal has a term on its right that is not available here",
            Self::LemmaRank => "a lemma must have a lower rank than the goal that uses it",
            Self::RankAfterSilent => "after a silent move the cited goal may not have a higher rank",
            Self::UnguardedPremise => {
                "a premise that is not guarded must have a lower rank, or the same and come earlier"
            }
            Self::PremiseCount => "there is not exactly one premise or case for each move, argument or alternative",
            Self::EndingUnanswered => "a word ends here, so the right side must end it too, with no goal cited",
            Self::NoInstance => "the case has no instance, though a word may end inside the outer goal's left side",
            Self::ValueCount => "an instance does not have exactly one value for each argument",
        })
    }
}

impl std::error::Error for Fault {}
