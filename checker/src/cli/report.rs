//! The outcome of one certificate, as text, as JSON, and as a model file.

use pdacert_certs::print::quote;
use pdacert_certs::printable;
use serde_json::{Value, json};

use super::describe_relation;
use super::outcome::{ClaimOutcome, Finding, Outcome, Standing};
use crate::count;

impl Standing {
    pub fn word(self) -> &'static str {
        match self {
            Self::Verified => "verified",
            Self::Incomplete => "incomplete",
            Self::False => "false",
            Self::Invalid => "invalid",
            Self::Stale => "stale",
            Self::Missing => "missing",
            Self::Unusable => "unusable",
        }
    }
}

pub(super) fn claim_line(claim: &ClaimOutcome) -> String {
    let finding = match &claim.finding {
        Finding::Proved { verdict, in_words, .. } if claim.standing() == Standing::False => {
            format!("{verdict} ({in_words}), so the claim is FALSE")
        }
        Finding::Proved { verdict, in_words, .. } => format!("{verdict} ({in_words})"),
        Finding::Rejected(rejection) => format!("proof REJECTED at {rejection}"),
        Finding::NoProof => "unknown (the certificate has no proof of it)".to_owned(),
        Finding::NotChecked => "unknown (not checked)".to_owned(),
    };
    printable(&format!("{}: {finding}", quote(&claim.name)))
}

/// `3 of 5 claims verified, 1 false, 1 without a proof`.
pub(super) fn tally(outcome: &Outcome) -> String {
    let number = |standing| outcome.claims.iter().filter(|claim| claim.standing() == standing).count();
    let mut text = format!("{} of {} verified", number(Standing::Verified), count(outcome.claims.len(), "claim"));
    for (standing, words) in
        [(Standing::False, "false"), (Standing::Invalid, "rejected"), (Standing::Incomplete, "without a proof")]
    {
        if number(standing) > 0 {
            text += &format!(", {} {words}", number(standing));
        }
    }
    text
}

pub(super) fn text(outcome: &Outcome) -> String {
    let Some((statement, hash)) = &outcome.statement else { return String::new() };
    let lines: String = outcome.claims.iter().map(|claim| claim_line(claim) + "\n").collect();
    format!("{lines}{} ({})\nstatement {hash}\n", tally(outcome), describe_relation(statement))
}

/// The canonical text, and a comment on each claim whose own line does not say what was proved.
pub(super) fn proved_statement(outcome: &Outcome) -> Option<String> {
    let (statement, _) = outcome.statement.as_ref().filter(|_| outcome.standing() != Standing::Invalid)?;
    let mut text = statement.to_string();
    let mut checked = outcome.claims.iter().peekable();
    for claim in &statement.claims {
        match checked.next_if(|checked| checked.name == claim.name) {
            Some(checked) if checked.standing() == Standing::Verified && claim.expected.is_some() => {}
            Some(checked) => text += &format!("# {}\n", claim_line(checked)),
            None => text += &format!("# {}: unknown (not checked)\n", quote(&claim.name)),
        }
    }
    Some(text)
}

fn claim_json(claim: &ClaimOutcome) -> Value {
    let mut object = json!({
        "name": claim.name,
        "verdict": "unknown",
        "expected": claim.expected.map(|verdict| verdict.to_string()),
        "status": claim.standing().word(),
    });
    match &claim.finding {
        Finding::Proved { verdict, in_json, .. } => {
            object["verdict"] = verdict.to_string().into();
            object["proof"] = in_json.clone();
        }
        Finding::Rejected(rejection) => object["error"] = rejection.to_string().into(),
        Finding::NoProof | Finding::NotChecked => {}
    }
    object
}

pub(super) fn json(outcome: &Outcome) -> Value {
    let claims: Vec<Value> = outcome.claims.iter().map(claim_json).collect();
    let mut object = json!({ "status": outcome.standing().word(), "claims": claims });
    if let Some((statement, hash)) = &outcome.statement {
        object["statement_hash"] = hash.as_str().into();
        object["relation"] = describe_relation(statement).into();
    }
    if let Some((_, failure)) = &outcome.failure {
        object["error"] = failure.message.as_str().into();
    }
    object
}
