//! The wording of rejections and of what was verified. Nothing here decides acceptance.

mod evidence;
mod fault;

use std::fmt::{self, Display, Formatter};

use pdacert_certs::proof::{Reason, Side, Step};

pub use self::evidence::Evidence;
pub use self::fault::{Fault, Place, Rejection};

pub fn rule_name(step: &Step) -> &'static str {
    match step {
        Step::Refl(_) => "Refl",
        Step::Unfold(..) => "Unfold",
        Step::Sym(_) => "Sym",
        Step::Instance(..) => "Instance",
        Step::Base(_) => "Base",
        Step::Trans(..) => "Trans",
        Step::Decompose(..) => "Decompose",
        Step::Cancel(_) => "Cancel",
        Step::Component(..) => "Component",
    }
}

pub(crate) fn reason_name(reason: &Reason) -> &'static str {
    match reason {
        Reason::Attack(_) => "Attack",
        Reason::Distance(_) => "Distance",
        Reason::Alike(_) => "Alike",
    }
}

/// `1 step`, `2 steps`.
pub fn count(number: usize, noun: &str) -> String {
    let ending = if number == 1 {
        ""
    } else if noun.ends_with('s') {
        "es"
    } else {
        "s"
    };
    format!("{number} {noun}{ending}")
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
            Self::Statement => write!(out, "the statement"),
            Self::Term(term) => write!(out, "term {term}"),
            Self::Auxiliary(head) => write!(out, "auxiliary head {head}"),
            Self::Step(step, rule) => write!(out, "step {step} ({rule})"),
            Self::BasePair(pair) => write!(out, "base pair {pair} (Match)"),
            Self::Match(pair, side, attack) => {
                let side = if *side == Side::Left { "left" } else { "right" };
                write!(out, "base pair {pair}, move {attack} of its {side} side (Match)")
            }
            Self::Class(class) => write!(out, "class {class} (Partition)"),
            Self::Table(table) => write!(out, "table {table} (Distance)"),
            Self::RefutedPair(pair, rule) => write!(out, "refuted pair {pair} ({rule})"),
            Self::Modality(modality) => write!(out, "modality {modality} (Formula)"),
            Self::Word => write!(out, "the word (Word)"),
            Self::Conclusion => write!(out, "the conclusion"),
        }
    }
}

impl Fault {
    /// Whether a limit or a request to stop ended the check, which says nothing against the proof.
    pub fn is_limit(self) -> bool {
        matches!(self, Self::WorkLimit | Self::SizeLimit)
    }
}

impl Display for Fault {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::WorkLimit => "checking takes more work than the limit allows",
            Self::SizeLimit => "checking needs more terms and table entries than the limit allows",
            Self::Missing(what, number) => return write!(out, "there is no {what} {number}"),
            Self::Arity => "a head has the wrong number of arguments",
            Self::AnyOutsidePattern => "`any` may stand only in the patterns of an attack",
            Self::VariableInClosedTerm => "a variable may stand only in a tableau",
            Self::FreeVariable => "a rule uses a variable that is not a parameter of its head",
            Self::OtherClaim => "what the proof shows is not this claim",
            Self::NeedsWord => "a difference of language needs a word; a failure of bisimilarity does not show one",
            Self::NeedsLanguage => "a word refutes only under `relation language`",
            Self::VariableSide => "a side is a variable",
            Self::DifferentMoves => "the two sides do not have the same moves",
            Self::NotAscending => "the variables do not strictly ascend",
            Self::BrokenChain => "the first premise does not end where the second begins",
            Self::NotACancel => "the cited step is not an earlier Cancel",
            Self::BareContext => "a context is a hole or another variable",
            Self::GivenMismatch => "a premise does not conclude D(j) = Lj[D]",
            Self::ConstantMismatch => "a premise does not conclude V(j) = Lj[V]",
            Self::ConstantGrade => "the premise V(j) = Lj[V] has a grade above 0",
            Self::Unguarded => "the recursion is unguarded: holes at silent positions form a cycle with no anchor",
            Self::AnswerCount => "there is not exactly one answer for each move",
            Self::NotLockstep => "a lockstep pair must answer by a single move",
            Self::StayOnVisible => "a visible move cannot be answered by standing still",
            Self::PathNotSilent => "the answer's path has a visible move",
            Self::OtherLabel => "the answer has another label than the move",
            Self::BeforeMismatch => "the cited step does not relate the mover to the end of the silent path",
            Self::AfterMismatch => "the cited step does not relate the move's target to the answer's",
            Self::GradeAfterSilent => "after a silent move the cited step may have grade at most 1, or 0 in lockstep",
            Self::RepeatedMember => "a term is listed twice",
            Self::LeavesPartition => "a move leads to a term that is in no class",
            Self::MissingAnswer => "a member cannot answer a move of another member",
            Self::BareAny => "a member of R is a bare `any`",
            Self::StartNotCovered => "the first member of R does not cover Defender's term",
            Self::StayMismatch => "a pair for Defender's standing still must be cited exactly if the move is silent",
            Self::ReplyCount => "there is not exactly one cited pair for each of Defender's replies",
            Self::DriftCount => "there is not exactly one entry for each of Defender's silent moves",
            Self::NotClosed => "R is not closed: the cited member does not cover where a silent move leads",
            Self::NotRefuted => "the cited pair does not cover where the game goes on",
            Self::NotAlike => "the two sides are not in the classes of the two sides of the cited pair",
            Self::LeavesTerms => "a move leads to a term that the proof does not list",
            Self::SilentGoal => "the goal is a silent action",
            Self::Divergent => "the goal is a deadlock, and a head whose rules are all silent has no way in the table",
            Self::NoWay => "a way does not reach its end by the earlier ways",
            Self::NotLeast => "a rule gives a shorter way than the table has",
            Self::SameDistance => "both sides are at the same distance from the goal",
            Self::WordNotAccepted => "the side that should accept the word does not",
            Self::WordAcceptedByBoth => "both sides accept the word",
        })
    }
}

impl std::error::Error for Fault {}
