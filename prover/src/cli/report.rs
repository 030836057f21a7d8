//! What `prove` and `compare` found, as text, as JSON and as an exit status.

use std::path::PathBuf;

use pdacert_certs::print::quote;
use pdacert_certs::printable;
use pdacert_certs::statement::{Claim, Verdict};
use pdacert_check::cli::{Failure, Status, describe_relation, show_path};
use pdacert_check::count;
use serde_json::{Value, json};

use super::job::{Finding, Job, Obstacle, Order, Saved};
use super::supervisor::Supervisor;
use super::units::show_bytes;
use crate::engine::meter::Limit;
use crate::settle::Unknown;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// A line per claim.
    Model,
    /// A line per model, and the claims that need attention.
    Folder,
    Comparison,
}

pub(super) struct ClaimReport {
    pub name: String,
    verdict: Option<Verdict>,
    is_false: bool,
    /// The verdict with its evidence, or the reason for having none.
    finding: String,
    json: Value,
}

impl ClaimReport {
    pub fn new(job: &Job, claim: &Claim, finding: &Finding, supervisor: &Supervisor) -> Self {
        let verdict = finding.result.as_ref().ok().map(|proved| proved.verdict);
        let is_false = verdict.zip(claim.expected).is_some_and(|(found, expected)| found != expected);
        let mut json = json!({
            "name": claim.name,
            "verdict": verdict.map_or("unknown".into(), |verdict| verdict.to_string()),
            "expected": claim.expected.map(|verdict| verdict.to_string()),
            "seconds": finding.spent.as_micros() as f64 / 1e6,
        });
        let finding = match &finding.result {
            Ok(proved) => {
                json["proof"] = proved.in_json.clone();
                json["engine"] = proved.engine.into();
                json["kept"] = proved.engine.is_none().into();
                let has_length = proved.in_json["n"].is_number() || proved.in_json["word"].is_array();
                let origin = match proved.engine {
                    None if !job.order.updates => "; kept from the earlier certificate",
                    Some(_) if job.order.options.shortest && has_length => "; the shortest",
                    _ => "",
                };
                let alarm = if is_false { ", so the claim is FALSE" } else { "" };
                format!("{} ({}{origin}){alarm}", proved.verdict, proved.in_words)
            }
            Err(obstacle) => {
                let (code, reason) = describe_obstacle(obstacle, supervisor);
                let class = job.class().summary();
                json["limit"] = code.into();
                json["reason"] = reason.as_str().into();
                json["class"] = class.as_str().into();
                format!("unknown ({reason})\n    {class}")
            }
        };
        Self { name: claim.name.clone(), verdict, is_false, finding, json }
    }

    fn line(&self) -> String {
        format!("{}: {}\n", printable(&quote(&self.name)), self.finding)
    }

    /// What is printed as soon as the claim is dealt with.
    pub fn text(&self, style: Style) -> String {
        match style {
            Style::Model => self.line(),
            Style::Folder => String::new(),
            Style::Comparison => format!("{}\n", self.finding),
        }
    }

    fn status(&self, style: Style) -> Status {
        match self.verdict {
            None => Status::Unknown,
            Some(Verdict::Inequivalent) if style == Style::Comparison => Status::Failed,
            Some(_) if self.is_false => Status::Failed,
            Some(_) => Status::Success,
        }
    }
}

/// A word for programs, and the reason for people.
fn describe_obstacle(obstacle: &Obstacle, supervisor: &Supervisor) -> (&'static str, String) {
    match obstacle {
        Obstacle::Search(Unknown::Limit(Limit::Time)) => {
            ("time", format!("met the time limit of {} s; see --timeout", supervisor.timeout.as_secs_f64()))
        }
        Obstacle::Search(Unknown::Limit(Limit::Memory)) => (
            "memory",
            format!("met the memory limit of {}; see --memory", show_bytes(supervisor.machine.memory_limit())),
        ),
        Obstacle::Search(Unknown::Limit(Limit::Interrupt)) => ("interrupt", "interrupted".into()),
        Obstacle::Search(Unknown::Exhausted) => {
            ("methods", "every method has given up; more time will not help".into())
        }
        Obstacle::Search(Unknown::Rejected(why)) => {
            ("checker", format!("the checker refused the proof that was found: {}", printable(why)))
        }
        Obstacle::Statement(rejection) => ("checker", format!("the checker refuses {rejection}")),
        Obstacle::Panic => ("fault", "the search failed with an internal error".into()),
    }
}

pub(super) struct ModelReport {
    model: PathBuf,
    certificate: PathBuf,
    wrote_model: bool,
    /// None if the model could not be read.
    relation: Option<String>,
    claims: Vec<ClaimReport>,
    pub saved: Result<Saved, Failure>,
}

impl ModelReport {
    pub fn new(order: &Order, claims: Vec<ClaimReport>, saved: Result<Saved, Failure>) -> Self {
        Self {
            model: order.model.clone(),
            certificate: order.certificate.clone(),
            wrote_model: order.writes_model && saved.as_ref().is_ok_and(|saved| *saved != Saved::Skipped),
            relation: Some(describe_relation(&order.statement)),
            claims,
            saved,
        }
    }

    pub fn unusable(model: PathBuf, failure: Failure) -> Self {
        let certificate = model.with_extension("cert");
        Self { model, certificate, wrote_model: false, relation: None, claims: Vec::new(), saved: Err(failure) }
    }

    pub fn status(&self, style: Style) -> Status {
        let of_file = self.saved.as_ref().map_or_else(|failure| failure.status, |_| Status::Success);
        self.claims.iter().map(|claim| claim.status(style)).fold(of_file, Status::max)
    }

    fn file_word(&self) -> &'static str {
        match self.saved {
            Ok(Saved::Written { .. }) => "written",
            Ok(Saved::UpToDate) => "unchanged",
            Ok(Saved::Skipped) => "skipped",
            Err(_) => "failed",
        }
    }

    /// What is printed once the certificate is dealt with.
    pub fn text(&self, style: Style) -> String {
        let (model, relation) = (show_path(&self.model), self.relation.as_deref().unwrap_or_default());
        match style {
            Style::Model => format!("{} ({relation})\n{}", tally(&self.claims), self.file_lines()),
            Style::Comparison => format!("relation: {relation}\n{}", self.file_lines()),
            Style::Folder if self.claims.is_empty() => format!("{:<10} {model}\n", self.file_word()),
            Style::Folder => {
                let amiss = self.claims.iter().filter(|claim| claim.status(style) != Status::Success);
                let amiss: String = amiss.map(ClaimReport::line).collect();
                let amiss: String = amiss.lines().flat_map(|line| ["    ", line, "\n"]).collect();
                format!("{:<10} {model} ({}; {relation})\n{amiss}", self.file_word(), tally(&self.claims))
            }
        }
    }

    fn file_lines(&self) -> String {
        let certificate = show_path(&self.certificate);
        let model = if self.wrote_model { format!("wrote {}\n", show_path(&self.model)) } else { String::new() };
        match self.saved {
            Ok(Saved::Written { dropped: 0 }) => format!("{model}wrote {certificate}\n"),
            Ok(Saved::Written { dropped }) => {
                format!(
                    "{model}wrote {certificate}, without {} that did not carry over\n",
                    count(dropped, "earlier proof")
                )
            }
            Ok(Saved::UpToDate) => format!("{model}{certificate} is unchanged\n"),
            Ok(Saved::Skipped) => format!("did not write {certificate}\n"),
            Err(_) => String::new(),
        }
    }

    pub fn to_json(&self) -> Value {
        let mut object = json!({
            "model": self.model.to_string_lossy(),
            "certificate": self.certificate.to_string_lossy(),
            "file": self.file_word(),
            "relation": self.relation,
            "claims": self.claims.iter().map(|claim| &claim.json).collect::<Vec<_>>(),
        });
        if let Err(failure) = &self.saved {
            object["error"] = failure.message.as_str().into();
        }
        object
    }
}

/// `4 of 5 claims settled, 1 false`.
fn tally<'a>(claims: impl IntoIterator<Item = &'a ClaimReport> + Clone) -> String {
    let number = |test: fn(&&ClaimReport) -> bool| claims.clone().into_iter().filter(test).count();
    let settled =
        format!("{} of {} settled", number(|claim| claim.verdict.is_some()), count(number(|_| true), "claim"));
    match number(|claim| claim.is_false) {
        0 => settled,
        refuted => format!("{settled}, {refuted} false"),
    }
}

pub(super) fn folder_summary(models: &[ModelReport]) -> String {
    let files = ["written", "unchanged", "skipped", "failed"].into_iter().filter_map(|word| {
        let number = models.iter().filter(|model| model.file_word() == word).count();
        (number > 0).then(|| format!("{number} {word}"))
    });
    let claims = tally(models.iter().flat_map(|model| &model.claims));
    format!("{}: {}; {claims}\n", count(models.len(), "model"), files.collect::<Vec<_>>().join(", "))
}

pub(super) fn folder_json(models: &[ModelReport]) -> Value {
    let mut claims = Vec::new();
    for model in models {
        for mut claim in model.claims.iter().map(|claim| claim.json.clone()) {
            claim["model"] = model.model.to_string_lossy().into();
            claims.push(claim);
        }
    }
    json!({ "models": models.iter().map(ModelReport::to_json).collect::<Vec<_>>(), "claims": claims })
}
