//! The outcomes of all models under a folder, summed up.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::outcome::{Outcome, Standing};
use super::report;
use crate::cli::{Status, show_path};
use crate::count;

const ORPHAN: &str = "this certificate has no model beside it, so it was not checked";

pub(super) struct Folder {
    pub outcomes: Vec<Outcome>,
    /// The certificates that lie beside no model.
    pub orphans: Vec<PathBuf>,
}

impl Folder {
    pub fn status(&self) -> Status {
        // Nobody named a missing certificate, so its absence is no slip of usage.
        let status = |one: &Outcome| if one.standing() == Standing::Missing { Status::Failed } else { one.status() };
        self.outcomes.iter().map(status).max().unwrap_or(Status::Usage)
    }

    fn totals(&self) -> impl Iterator<Item = (&'static str, usize)> {
        let mut totals = BTreeMap::from([(Standing::Verified, 0)]);
        for outcome in &self.outcomes {
            *totals.entry(outcome.standing()).or_default() += 1;
        }
        totals.into_iter().map(|(standing, number)| (standing.word(), number))
    }

    pub fn warnings_text(&self) -> String {
        let orphans = self.orphans.iter().map(|path| format!("warning: {}: {ORPHAN}\n", show_path(path)));
        self.outcomes.iter().map(report::warnings_text).chain(orphans).collect()
    }

    pub fn text(&self) -> String {
        let lines: String = self.outcomes.iter().map(model_text).collect();
        let totals: Vec<String> = self.totals().map(|(word, number)| format!("{number} {word}")).collect();
        format!("{lines}{}: {}\n", count(self.outcomes.len(), "model"), totals.join(", "))
    }

    pub fn json(&self) -> Value {
        let models: Vec<Value> = self.outcomes.iter().map(model_json).collect();
        let mut claims = Vec::new();
        let mut warnings = Vec::new();
        for model in &models {
            let list = |key: &str| model[key].as_array().into_iter().flatten().cloned();
            for mut claim in list("claims") {
                claim["model"] = model["model"].clone();
                claims.push(claim);
            }
            warnings.extend(list("warnings"));
        }
        warnings.extend(self.orphans.iter().map(|path| report::warning_json(path, None, ORPHAN)));
        let status = self.outcomes.iter().map(Outcome::standing).max().unwrap_or(Standing::Unusable).word();
        let summary: BTreeMap<_, _> = self.totals().collect();
        json!({ "status": status, "summary": summary, "models": models, "claims": claims, "warnings": warnings })
    }
}

fn model_text(outcome: &Outcome) -> String {
    let mut text = format!("{:<10} {}", outcome.standing().word(), show_path(outcome.files.source()));
    if let Some((_, failure)) = &outcome.failure {
        text.extend(failure.message.lines().map(|line| format!("\n    {line}")));
    } else {
        text += &format!(" ({})", report::tally(outcome));
        let amiss = outcome.claims.iter().filter(|claim| claim.standing() != Standing::Verified);
        text.extend(amiss.map(|claim| format!("\n    {}", report::claim_line(claim))));
    }
    text + "\n"
}

fn model_json(outcome: &Outcome) -> Value {
    let mut json = report::json(outcome);
    json["model"] = outcome.files.source().to_string_lossy().into();
    json["certificate"] = outcome.files.certificate.to_string_lossy().into();
    json
}
