//! The outcome of one certificate, as text, as JSON, and as a model file.

use std::path::Path;

use pdacert_certs::print::quote;
use pdacert_certs::printable;
use pdacert_certs::warnings::Place;
use serde_json::{Value, json};

use super::outcome::{ClaimOutcome, Cut, Finding, Outcome, Standing};
use crate::cli::show_path;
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
        Finding::CutOff(cut) => format!("unknown (not checked: {})", cut.reason),
    };
    printable(&format!("{}: {finding}", quote(&claim.name)))
}

/// `3 of 5 claims verified, 1 false, 1 without a proof`.
pub(super) fn tally(outcome: &Outcome) -> String {
    if let Some(cut) = outcome.cut.as_ref().filter(|_| outcome.claims.is_empty()) {
        return format!("nothing checked: {}", cut.reason);
    }
    let number = |standing| outcome.claims.iter().filter(|claim| claim.standing() == standing).count();
    let cut_off = outcome.claims.iter().filter(|claim| matches!(claim.finding, Finding::CutOff(_))).count();
    let mut text = format!("{} of {} verified", number(Standing::Verified), count(outcome.claims.len(), "claim"));
    for (number, words) in [
        (number(Standing::False), "false"),
        (number(Standing::Invalid), "rejected"),
        (number(Standing::Incomplete) - cut_off, "without a proof"),
        (cut_off, "cut off by a limit"),
    ] {
        if number > 0 {
            text += &format!(", {number} {words}");
        }
    }
    text
}

pub(super) fn text(outcome: &Outcome) -> String {
    let lines: String = outcome.claims.iter().map(|claim| claim_line(claim) + "\n").collect();
    match &outcome.subject {
        Some(subject) => format!("{lines}{} ({})\nstatement {}\n", tally(outcome), subject.relation, subject.hash),
        None if outcome.cut.is_some() => format!("{lines}{}\n", tally(outcome)),
        None => String::new(),
    }
}

pub(super) fn warnings_text(outcome: &Outcome) -> String {
    let file = show_path(outcome.files.source());
    outcome.warnings.iter().map(|warning| format!("warning: {}\n", warning.render(&file))).collect()
}

/// An entry of the list `warnings`.
pub(super) fn warning_json(file: &Path, place: Option<&Place>, message: &str) -> Value {
    let line = place.map(|place| place.line);
    let column = place.map(|place| place.column);
    json!({ "message": message, "file": file.to_string_lossy(), "line": line, "column": column })
}

/// The canonical text, and a comment on each claim whose own line does not say what was proved.
pub(super) fn proved_statement(outcome: &Outcome) -> Option<String> {
    let subject = outcome.subject.as_ref().filter(|_| outcome.standing() != Standing::Invalid)?;
    let (mut text, names) = subject.in_full.clone()?;
    let mut checked = outcome.claims.iter().peekable();
    for name in names {
        match checked.next_if(|checked| checked.name == name) {
            Some(checked) if checked.standing() == Standing::Verified && checked.expected.is_some() => {}
            Some(checked) => text += &format!("# {}\n", claim_line(checked)),
            None => text += &format!("# {}: unknown (not checked)\n", quote(&name)),
        }
    }
    Some(text)
}

fn add_cut(object: &mut Value, cut: &Cut) {
    object["limit"] = cut.limit.into();
    object["reason"] = cut.reason.as_str().into();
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
        Finding::Rejected(rejection) => {
            object["error"] = rejection.to_string().into();
            object["fault"] = rejection.fault_name().into();
        }
        Finding::CutOff(cut) => add_cut(&mut object, cut),
        Finding::NoProof | Finding::NotChecked => {}
    }
    object
}

pub(super) fn json(outcome: &Outcome) -> Value {
    let claims: Vec<Value> = outcome.claims.iter().map(claim_json).collect();
    let file = outcome.files.source();
    let warnings = outcome.warnings.iter().map(|warning| warning_json(file, warning.place.as_ref(), &warning.message));
    let warnings: Vec<Value> = warnings.collect();
    let mut object = json!({ "status": outcome.standing().word(), "claims": claims, "warnings": warnings });
    if let Some(subject) = &outcome.subject {
        object["statement_hash"] = subject.hash.as_str().into();
        object["relation"] = subject.relation.as_str().into();
    }
    if let Some(cut) = &outcome.cut {
        add_cut(&mut object, cut);
    }
    if let Some((_, failure)) = &outcome.failure {
        object["error"] = failure.message.as_str().into();
    }
    object
}
