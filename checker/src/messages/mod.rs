//! The wording of rejections and of what was verified. Nothing here decides acceptance.

mod evidence;
mod fault;

use std::fmt::{self, Display, Formatter};

use pdacert_certs::proof::{Reason, Side, Step};

pub use self::evidence::Evidence;
pub use self::fault::{Fault, Place, Rejection};

/// The name that spec.md gives to the rule of a step.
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
        write!(out, "{}: {} [{}]", self.place, self.fault, self.fault.name())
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
