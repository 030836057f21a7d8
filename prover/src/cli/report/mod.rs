//! What `prove` and `compare` found, as text, as JSON and as an exit status. All of it runs on the main thread.

mod claim;
mod model;
pub(super) mod table;
mod unknown;

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use indexmap::IndexMap;
use pdacert_check::cli::{Status, print};
use pdacert_check::count;
use serde_json::{Value, json};

pub(super) use self::claim::ClaimReport;
pub(super) use self::model::ModelReport;
pub(super) use self::unknown::describe_obstacle;
use super::console::{Console, complain};
use super::system::machine::Machine;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// A line per claim.
    Model,
    /// A line per model, and the claims that need attention.
    Folder,
    Comparison,
    /// A row per comparison, whose first column has this width.
    Table {
        width: usize,
    },
}

impl Style {
    fn compares(self) -> bool {
        matches!(self, Self::Comparison | Self::Table { .. })
    }

    /// After a single model the program ends, and freeing a million rules or pairs one by one would only delay that.
    pub fn discard<T>(self, value: T) {
        if matches!(self, Self::Model | Self::Comparison) {
            std::mem::forget(value);
        }
    }
}

/// What holds for a whole run.
pub(super) struct Context {
    pub machine: Arc<Machine>,
    pub timeout: Duration,
    pub style: Style,
}

/// How far the reports have been printed. Their order is fixed, whichever is complete first.
#[derive(Default)]
pub(super) struct Printer {
    model: usize,
    /// The next claim of that model, once its warnings are out.
    claim: Option<usize>,
    /// A reference that is compared with many files has its warnings printed once.
    warnings: HashSet<String>,
}

impl Printer {
    /// The position of the first report that is not wholly printed.
    pub fn model(&self) -> usize {
        self.model
    }

    /// Prints what is ready of that report, and says whether that was all of it.
    pub fn advance(&mut self, report: &ModelReport, context: &Context, console: &mut Console) -> bool {
        let Some(warnings) = &report.warnings else { return false };
        let next = self.claim.get_or_insert_with(|| {
            let new = warnings.iter().filter(|warning| self.warnings.insert(warning.to_string()));
            console.warn(&new.cloned().collect::<Vec<_>>());
            0
        });
        // What is left waits for the certificate, without which there is no verdict.
        if report.is_saving && report.saved.is_none() {
            return false;
        }
        while report.claims.get(*next).is_some_and(|claim| claim.is_final) {
            console.result(&report.claim_text(*next, context));
            *next += 1;
        }
        if report.saved.is_some() {
            console.result(&report.text(context));
            self.model += 1;
            self.claim = None;
        }
        report.saved.is_some()
    }
}

pub(super) fn folder_summary(models: &[ModelReport]) -> String {
    let files = ["written", "unchanged", "skipped", "failed"].into_iter().filter_map(|word| {
        let number = models.iter().filter(|model| model.file_word() == word).count();
        (number > 0).then(|| format!("{number} {word}"))
    });
    let claims = model::tally(models.iter().flat_map(|model| &model.claims));
    format!("{}: {}; {claims}\n", count(models.len(), "model"), files.collect::<Vec<_>>().join(", "))
}

pub(super) fn to_json(reports: &[ModelReport], context: &Context) -> Value {
    let models: Vec<Value> = reports.iter().map(|report| report.to_json(context)).collect();
    let key = match context.style {
        Style::Model | Style::Comparison => return models.into_iter().next().unwrap_or_default(),
        Style::Folder => "models",
        Style::Table { .. } => "comparisons",
    };
    let list = |model: &Value, field: &str| model[field].as_array().cloned().unwrap_or_default();
    let mut claims = Vec::new();
    let mut warnings = IndexMap::new();
    for model in &models {
        for mut claim in list(model, "claims") {
            claim["model"] = model["model"].clone();
            claims.push(claim);
        }
        warnings.extend(list(model, "warnings").into_iter().map(|warning| (warning.to_string(), warning)));
    }
    json!({ key: models, "claims": claims, "warnings": warnings.into_values().collect::<Vec<_>>() })
}

/// Prints the errors, and the JSON object if there is one, and gives the exit status.
pub(super) fn finish(reports: &[ModelReport], json: Option<Value>, context: &Context, console: Console) -> Status {
    reports.iter().filter_map(ModelReport::failure).for_each(complain);
    let printed = json.map_or_else(|| console.close(), |json| print(&format!("{json:#}\n")));
    let status = printed.inspect_err(complain).map_or_else(|failure| failure.status, |()| Status::Success);
    reports.iter().map(|report| report.status(context.style)).fold(status, Status::max)
}
