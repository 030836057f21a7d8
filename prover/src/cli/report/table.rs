//! One reference against many files, as a table with a row for each file.

use std::path::{Path, PathBuf};

use indexmap::IndexSet;
use pdacert_certs::printable;
use pdacert_check::cli::show_path;
use pdacert_check::count;
use unicode_width::UnicodeWidthStr;

use super::{Context, ModelReport};

const FILE_HEADING: &str = "file";
/// What the second column can say, in the order of the summary.
const OUTCOMES: [&str; 4] = ["equivalent", "inequivalent", "unknown", "error"];

/// The width of the first column, in the cells of a terminal.
pub(in crate::cli) fn width(files: &[PathBuf]) -> usize {
    files.iter().map(|file| show_path(file).width()).fold(FILE_HEADING.len(), usize::max)
}

fn line(file: &str, width: usize, outcome: &str, details: &str) -> String {
    let padding = " ".repeat(width.saturating_sub(file.width()));
    format!("{}\n", format!("{file}{padding}  {outcome:<12}  {details}").trim_end())
}

pub(in crate::cli) fn heading(reference: &Path, width: usize) -> String {
    line(FILE_HEADING, width, "verdict", &format!("against {}", show_path(reference)))
}

fn outcome(report: &ModelReport) -> String {
    if report.failure().is_some() { "error".to_owned() } else { report.verdict_word() }
}

pub(super) fn row(report: &ModelReport, width: usize, context: &Context) -> String {
    let file = report.subject.comparison.as_ref().map_or(String::new(), |comparison| show_path(&comparison.inputs[1]));
    let details = match (report.failure(), report.claims.first()) {
        (Some(failure), _) => {
            let cause = failure.message.lines().next().unwrap_or_default();
            cause.strip_prefix(&format!("{file}: ")).unwrap_or(cause).to_owned()
        }
        (None, Some(claim)) => {
            let learnt = claim.learnt(&report.subject).map_or(String::new(), |learnt| format!("; {learnt}"));
            format!("{}{learnt}", claim.grounds(context))
        }
        (None, None) => String::new(),
    };
    line(&file, width, &outcome(report), &details)
}

/// The totals, and what the rows have in common.
pub(in crate::cli) fn summary(reports: &[ModelReport]) -> String {
    let totals = OUTCOMES.into_iter().filter_map(|word| {
        let number = reports.iter().filter(|report| outcome(report) == word).count();
        (number > 0).then(|| if word == "error" { count(number, word) } else { format!("{number} {word}") })
    });
    let totals = totals.collect::<Vec<_>>().join(", ");
    let relations = reports.iter().filter_map(|report| Some(format!("relation: {}\n", report.relation.as_ref()?)));
    let notes = reports.iter().flat_map(|report| &report.notes).map(|note| format!("note: {}\n", printable(note)));
    let shared: String = relations.chain(notes).collect::<IndexSet<_>>().into_iter().collect();
    format!("{}: {totals}\n{shared}", count(reports.len(), "file"))
}
