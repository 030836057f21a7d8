//! What was found about one model, and what became of its files.

use pdacert_certs::print::quote;
use pdacert_certs::printable;
use pdacert_check::cli::{Failure, Status, describe_relation, show_path};
use pdacert_check::count;
use serde_json::{Value, json};

use super::claim::ClaimReport;
use super::unknown::describe_obstacle;
use super::{Context, Style, table};
use crate::cli::job::{Obstacle, Saved};
use crate::cli::order::{Order, Subject};
use crate::cli::output;
use crate::engine::Knowledge;
use crate::lint::Diagnostic;

/// It is filled in as the work goes on.
pub(in crate::cli) struct ModelReport {
    pub subject: Subject,
    /// None until the model is read.
    pub(super) relation: Option<String>,
    pub(super) notes: Vec<String>,
    /// None until they are known.
    pub warnings: Option<Vec<Diagnostic>>,
    pub claims: Vec<ClaimReport>,
    pub is_saving: bool,
    /// None until the report is complete.
    pub saved: Option<Result<Saved, Failure>>,
    /// What ended the reading or the saving.
    cut_off_by: Option<Obstacle>,
}

impl ModelReport {
    pub fn new(subject: Subject) -> Self {
        Self {
            subject,
            relation: None,
            notes: Vec::new(),
            warnings: None,
            claims: Vec::new(),
            is_saving: false,
            saved: None,
            cut_off_by: None,
        }
    }

    pub fn describe(&mut self, order: &Order) {
        self.relation = Some(describe_relation(order.statement()));
        self.notes = order.combined().map_or(Vec::new(), |combined| combined.notes().to_vec());
    }

    /// There will be no new certificate, so no new proof gives a verdict.
    pub fn cut_off(&mut self, obstacle: Obstacle) {
        for claim in &mut self.claims {
            claim.evidence.take_if(|evidence| evidence.engine.is_some());
            claim.obstacle.get_or_insert_with(|| obstacle.clone());
        }
        self.cut_off_by = Some(obstacle);
    }

    pub(super) fn failure(&self) -> Option<&Failure> {
        self.saved.as_ref()?.as_ref().err()
    }

    pub(super) fn status(&self, style: Style) -> Status {
        let without_failure = if self.claims.is_empty() { Status::Unknown } else { Status::Success };
        let of_files = self.failure().map_or(without_failure, |failure| failure.status);
        self.claims.iter().map(|claim| claim.status(style)).fold(of_files, Status::max)
    }

    /// The verdict of a comparison.
    pub(super) fn verdict_word(&self) -> String {
        self.claims.first().map_or("unknown".into(), ClaimReport::verdict_word)
    }

    /// What a claim is called in a line of progress: by its name, or under `compare` by the second file.
    pub fn title_of(&self, position: usize) -> String {
        match &self.subject.comparison {
            Some(comparison) => show_path(&comparison.inputs[1]),
            None => printable(&quote(&self.claims[position].name)),
        }
    }

    pub(super) fn file_word(&self) -> &'static str {
        match self.saved {
            Some(Ok(Saved::Written { .. })) => "written",
            Some(Ok(Saved::UpToDate)) => "unchanged",
            Some(Ok(Saved::Skipped)) | None => "skipped",
            Some(Err(_)) => "failed",
        }
    }

    fn claim_lines(&self, position: usize, context: &Context) -> String {
        format!("{}: {}", self.title_of(position), self.claims[position].text(&self.subject, context))
    }

    /// What is printed as soon as a claim is dealt with.
    pub(super) fn claim_text(&self, position: usize, context: &Context) -> String {
        match context.style {
            Style::Model => self.claim_lines(position, context),
            Style::Comparison => self.claims[position].text(&self.subject, context),
            Style::Folder | Style::Table { .. } => String::new(),
        }
    }

    fn cause(&self, context: &Context) -> Option<(&'static str, String)> {
        Some(describe_obstacle(self.cut_off_by.as_ref()?, Knowledge::default(), context))
    }

    /// What is printed once the certificate is dealt with.
    pub(super) fn text(&self, context: &Context) -> String {
        let model = show_path(&self.subject.model);
        let unknown = self.cause(context).map(|(_, reason)| format!("unknown ({reason})"));
        match (context.style, &self.relation) {
            (Style::Table { width }, _) => table::row(self, width, context),
            (Style::Model, None) if !self.claims.is_empty() => format!("{}\n", tally(&self.claims)),
            (Style::Model, None) => unknown.map_or(String::new(), |unknown| format!("{model}: {unknown}\n")),
            (Style::Model, Some(relation)) => {
                format!("{} ({relation})\n{}", tally(&self.claims), self.file_lines(context))
            }
            (Style::Comparison, None) => String::new(),
            (Style::Comparison, Some(relation)) => {
                let notes: String = self.notes.iter().map(|note| format!("note: {}\n", printable(note))).collect();
                format!("relation: {relation}\n{notes}{}", self.file_lines(context))
            }
            (Style::Folder, None) => {
                let unknown = unknown.map_or(String::new(), |unknown| format!("    {unknown}\n"));
                format!("{:<10} {model}\n{unknown}", self.file_word())
            }
            (Style::Folder, Some(relation)) => {
                let is_amiss = |&position: &usize| self.claims[position].status(context.style) != Status::Success;
                let amiss = (0..self.claims.len()).filter(is_amiss);
                let amiss: String = amiss.map(|position| self.claim_lines(position, context)).collect();
                let amiss: String = amiss.lines().flat_map(|line| ["    ", line, "\n"]).collect();
                format!("{:<10} {model} ({}; {relation})\n{amiss}", self.file_word(), tally(&self.claims))
            }
        }
    }

    fn file_lines(&self, context: &Context) -> String {
        let certificate = show_path(&self.subject.certificate);
        let wrote_model = self.subject.comparison.is_some() && !output::is_stream(&self.subject.certificate);
        let model = if wrote_model { format!("wrote {}\n", show_path(&self.subject.model)) } else { String::new() };
        match self.saved {
            Some(Ok(Saved::Written { dropped: 0 })) => format!("{model}wrote {certificate}\n"),
            Some(Ok(Saved::Written { dropped })) => {
                let dropped = count(dropped, "earlier proof");
                format!("{model}wrote {certificate}, without {dropped} that did not carry over\n")
            }
            Some(Ok(Saved::UpToDate)) => format!("{model}{certificate} is unchanged\n"),
            Some(Ok(Saved::Skipped)) => {
                let reason = self.cause(context).map_or(String::new(), |(_, reason)| format!(": {reason}"));
                format!("did not write {certificate}{reason}\n")
            }
            Some(Err(_)) | None => String::new(),
        }
    }

    pub(super) fn to_json(&self, context: &Context) -> Value {
        let mut object = json!({
            "model": self.subject.model.to_string_lossy(),
            "certificate": self.subject.certificate.to_string_lossy(),
            "file": self.file_word(),
            "relation": self.relation,
            "claims": self.claims.iter().map(|claim| claim.to_json(context)).collect::<Vec<_>>(),
            "warnings": self.warnings.iter().flatten().map(Diagnostic::to_json).collect::<Vec<_>>(),
        });
        if let Some(comparison) = &self.subject.comparison {
            object["left"] = comparison.inputs[0].to_string_lossy().into();
            object["right"] = comparison.inputs[1].to_string_lossy().into();
            object["verdict"] = self.verdict_word().into();
            object["notes"] = self.notes.clone().into();
        }
        if let Some((code, reason)) = self.cause(context) {
            object["limit"] = code.into();
            object["reason"] = reason.into();
        }
        if let Some(failure) = self.failure() {
            object["error"] = failure.message.as_str().into();
        }
        object
    }
}

/// `4 of 5 claims settled, 1 false`.
pub(super) fn tally<'a>(claims: impl IntoIterator<Item = &'a ClaimReport> + Clone) -> String {
    let number = |test: fn(&&ClaimReport) -> bool| claims.clone().into_iter().filter(test).count();
    let settled =
        format!("{} of {} settled", number(|claim| claim.verdict().is_some()), count(number(|_| true), "claim"));
    match number(|claim| claim.is_false()) {
        0 => settled,
        refuted => format!("{settled}, {refuted} false"),
    }
}
