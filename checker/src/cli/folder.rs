//! Checks every model under a folder against the certificate beside it, and sums up.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::outcome::{Outcome, Standing};
use super::{Status, parallel, report, show_path};
use crate::count;

/// What is kept of one model once it has been checked.
pub(super) struct Entry {
    pub status: Status,
    standing: Standing,
    text: String,
    json: Value,
}

pub(super) fn check(models: &[PathBuf], jobs: usize) -> Vec<Entry> {
    parallel::map(models, jobs, |model| entry(model, jobs / models.len().max(1)))
}

fn entry(model: &Path, jobs: usize) -> Entry {
    let certificate = model.with_extension("cert");
    let outcome = Outcome::of_model(model, &certificate, &[], jobs);
    let standing = outcome.standing();
    let mut text = format!("{:<10} {}", standing.word(), show_path(model));
    if let Some((_, failure)) = &outcome.failure {
        text.extend(failure.message.lines().map(|line| format!("\n    {line}")));
    } else {
        text += &format!(" ({})", report::tally(&outcome));
        let amiss = outcome.claims.iter().filter(|claim| claim.standing() != Standing::Verified);
        text.extend(amiss.map(|claim| format!("\n    {}", report::claim_line(claim))));
    }
    let mut json = report::json(&outcome);
    json["model"] = model.to_string_lossy().into();
    json["certificate"] = certificate.to_string_lossy().into();
    // Nobody named this certificate, so its absence is no slip of usage.
    let status = if standing == Standing::Missing { Status::Failed } else { outcome.status() };
    Entry { status, standing, text, json }
}

fn totals(entries: &[Entry]) -> impl Iterator<Item = (&'static str, usize)> {
    let mut totals = BTreeMap::from([(Standing::Verified, 0)]);
    for entry in entries {
        *totals.entry(entry.standing).or_default() += 1;
    }
    totals.into_iter().map(|(standing, number)| (standing.word(), number))
}

pub(super) fn text(entries: &[Entry]) -> String {
    let lines: String = entries.iter().flat_map(|entry| [&entry.text, "\n"]).collect();
    let totals: Vec<String> = totals(entries).map(|(word, number)| format!("{number} {word}")).collect();
    format!("{lines}{}: {}\n", count(entries.len(), "model"), totals.join(", "))
}

pub(super) fn json(entries: &[Entry]) -> Value {
    let mut claims = Vec::new();
    for entry in entries {
        for mut claim in entry.json["claims"].as_array().into_iter().flatten().cloned() {
            claim["model"] = entry.json["model"].clone();
            claims.push(claim);
        }
    }
    let standing = entries.iter().map(|entry| entry.standing).max().unwrap_or(Standing::Unusable);
    let models: Vec<&Value> = entries.iter().map(|entry| &entry.json).collect();
    let summary: BTreeMap<_, _> = totals(entries).collect();
    json!({ "status": standing.word(), "summary": summary, "models": models, "claims": claims })
}
