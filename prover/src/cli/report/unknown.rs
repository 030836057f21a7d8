//! Why a claim is unknown, and what the search has learnt of it.

use pdacert_certs::proof::Side;
use pdacert_check::cli::show_path;
use pdacert_check::count;
use serde_json::{Value, json};

use super::Context;
use crate::cli::job::Obstacle;
use crate::cli::order::Subject;
use crate::cli::units::show_bytes;
use crate::engine::meter::Limit;
use crate::engine::{Knowledge, Learnt};
use crate::settle::Unknown;

/// A word for programs, and the reason for people.
pub(in crate::cli) fn describe_obstacle(
    obstacle: &Obstacle,
    knowledge: Knowledge,
    context: &Context,
) -> (&'static str, String) {
    match obstacle {
        Obstacle::Search(Unknown::Limit(limit)) => describe_limit(*limit, "", knowledge, context),
        Obstacle::While(activity, limit) => {
            describe_limit(*limit, &format!(" while {activity}"), Knowledge::default(), context)
        }
        Obstacle::Search(unknown @ Unknown::Exhausted) => ("methods", unknown.to_string()),
        Obstacle::Search(unknown @ Unknown::Rejected(_)) => ("checker", unknown.to_string()),
        Obstacle::Statement(rejection) => ("checker", format!("the checker refuses {rejection}")),
        Obstacle::Panic => ("fault", "the work failed with an internal error".into()),
    }
}

fn describe_limit(limit: Limit, activity: &str, knowledge: Knowledge, context: &Context) -> (&'static str, String) {
    let (resource, amount, option) = match limit {
        Limit::Time => ("time", format!("{} s", context.timeout.as_secs_f64()), "--timeout"),
        Limit::Memory => ("memory", show_bytes(context.machine.memory_limit()), "--memory"),
        Limit::Interrupt => return ("interrupt", format!("interrupted{activity}")),
    };
    let knows = |learnt| knowledge.facts().any(|fact| fact == learnt);
    let advice = match (knows(Learnt::NoProofInSight), knows(Learnt::NoWordDiffers)) {
        (false, _) => format!("see {option}"),
        (true, false) => {
            format!("no method is left to prove equivalence, so more {resource} could only find a difference")
        }
        (true, true) => format!("no method is left to prove equivalence, so more {resource} will not help"),
    };
    (resource, format!("met the {resource} limit of {amount}{activity}; {advice}"))
}

/// None for a fact that is about the search, not about the claim.
pub(super) fn describe_fact(fact: Learnt, subject: &Subject) -> Option<String> {
    let name = |is_right: bool| match &subject.comparison {
        Some(comparison) => show_path(&comparison.inputs[usize::from(is_right)]),
        None => if is_right { "the right side" } else { "the left side" }.to_owned(),
    };
    Some(match fact {
        Learnt::SameWordsUpTo(length) => {
            format!("no difference in words of up to {}", count(length as usize, "letter"))
        }
        Learnt::NoWordDiffers => "no difference in any word".to_owned(),
        Learnt::AlikeForRounds(rounds) => format!("no difference within {}", count(rounds as usize, "round")),
        Learnt::Included(side) => {
            format!("{} accepts every word of {}", name(side == Side::Left), name(side == Side::Right))
        }
        Learnt::NoProofInSight => return None,
    })
}

pub(super) fn knowledge_json(knowledge: Knowledge) -> Value {
    let mut json = json!({});
    for fact in knowledge.facts() {
        match fact {
            Learnt::SameWordsUpTo(length) => json["same_words_up_to"] = length.into(),
            Learnt::NoWordDiffers => json["no_word_differs"] = true.into(),
            Learnt::AlikeForRounds(rounds) => json["alike_for_rounds"] = rounds.into(),
            Learnt::Included(Side::Left) => json["left_included_in_right"] = true.into(),
            Learnt::Included(Side::Right) => json["right_included_in_left"] = true.into(),
            Learnt::NoProofInSight => json["only_refuting"] = true.into(),
        }
    }
    json
}
