//! Why a claim is unknown, and what the search has learnt of it.

use pdacert_certs::proof::Side;
use pdacert_check::cli::show_bytes;
use pdacert_check::count;
use serde_json::{Value, json};

use super::Context;
use crate::cli::job::Obstacle;
use crate::cli::order::Subject;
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
    let [left, right] = subject.sides();
    Some(match fact {
        Learnt::SameWordsUpTo(length) => {
            format!("no difference in words of up to {}", count(length as usize, "letter"))
        }
        Learnt::NoWordDiffers => "no difference in any word".to_owned(),
        Learnt::AlikeForRounds(rounds) => format!("no difference within {}", count(rounds as usize, "round")),
        Learnt::Included(Side::Left) => format!("{right} accepts every word of {left}"),
        Learnt::Included(Side::Right) => format!("{left} accepts every word of {right}"),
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

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::cli::order::Comparison;
    use crate::cli::report::Style;
    use crate::cli::system::machine::Machine;

    #[test]
    fn more_time_is_advised_only_where_it_can_help() {
        let context =
            Context { machine: Machine::new(None, None).into(), timeout: Duration::ZERO, style: Style::Model };
        let mut knowledge = Knowledge::default();
        for (learnt, advice) in [
            (Learnt::SameWordsUpTo(9), "see --timeout"),
            (Learnt::NoProofInSight, "more time could only find a difference"),
            (Learnt::NoWordDiffers, "more time will not help"),
        ] {
            knowledge.add(learnt);
            let (_, reason) = describe_obstacle(&Obstacle::Search(Unknown::Limit(Limit::Time)), knowledge, &context);
            assert!(reason.ends_with(advice), "{reason}");
        }
    }

    #[test]
    fn an_inclusion_names_the_files_in_its_direction() {
        let comparison = Some(Comparison { inputs: ["small.bnf".into(), "large.bnf".into()], expected: None });
        let subject = Subject { model: "m.pda".into(), certificate: "m.cert".into(), comparison, claims: Vec::new() };
        let described = describe_fact(Learnt::Included(Side::Left), &subject);
        assert_eq!(described.as_deref(), Some("large.bnf accepts every word of small.bnf"));
    }
}
