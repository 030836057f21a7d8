//! `prove` and `compare`: from the files named to orders, and from the reports to the exit status.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use pdacert_check::cli::{Failure, Status, find_models, print, read_model, select_claims, show_path};

use super::arguments::{Compare, Prove, SearchArguments};
use super::job::{COMBINED_HEADER, Order};
use super::output::{self, usage_failure};
use super::report::{self, ModelReport, Style};
use super::supervisor::Supervisor;
use super::system::machine::Machine;
use super::system::pages;
use super::{complain, malformed, parallel, schedule, warn};
use crate::engine::Options;
use crate::lint::{self, Diagnostic};

/// Of a folder, models with about this much text are in memory at once.
const BATCH_BYTES: u64 = 8 << 20;

pub(super) fn prove(arguments: &Prove) -> Result<Status, Failure> {
    match &arguments.paths[..] {
        [model] if !model.is_dir() => {
            let (order, warnings) = read_order(model, arguments, false)?;
            warn(&warnings);
            Ok(carry_out(order, &arguments.search, Style::Model))
        }
        [first, ..] if arguments.output.is_some() || !arguments.claims.is_empty() => {
            Err(usage_failure(first, "-o and --claim need a single model, not a folder or several models"))
        }
        paths => prove_all(&gather_models(paths)?, arguments),
    }
}

/// The files named and those under the folders named, each once.
pub(super) fn gather_models(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Failure> {
    let mut models = Vec::new();
    for path in paths {
        models.extend(if path.is_dir() { find_models(path)? } else { vec![path.clone()] });
    }
    let mut seen = BTreeSet::new();
    models.retain(|model| seen.insert(std::path::absolute(model).unwrap_or_else(|_| model.clone())));
    Ok(models)
}

fn read_order(path: &Path, arguments: &Prove, updates: bool) -> Result<(Order, Vec<Diagnostic>), Failure> {
    let model = read_model(path)?;
    let statement = model.statement;
    let chosen = select_claims(&statement, &arguments.claims, path)?;
    let chosen: BTreeSet<&str> = chosen.iter().map(|claim| claim.name.as_str()).collect();
    let claims =
        (0..statement.claims.len()).filter(|&at| chosen.contains(statement.claims[at].name.as_str())).collect();
    if arguments.output.is_none() && output::is_stream(path) {
        return Err(usage_failure(path, "a certificate cannot be put beside a pipe; name it with -o"));
    }
    let certificate = arguments.output.clone().unwrap_or_else(|| path.with_extension("cert"));
    output::vet_certificate(&certificate, &[path])?;
    let warnings = lint::warnings(&show_path(path), &model.text, &statement);
    let options = Options { shortest: arguments.search.shortest };
    Ok((Order { statement, claims, model: path.into(), writes_model: false, certificate, updates, options }, warnings))
}

fn prove_all(paths: &[PathBuf], arguments: &Prove) -> Result<Status, Failure> {
    let mut certificates = BTreeSet::new();
    if let Some(path) = paths.iter().find(|path| !certificates.insert(path.with_extension("cert"))) {
        return Err(usage_failure(
            path,
            "another model differs only in its extension, and would share its certificate",
        ));
    }
    let supervisor = Supervisor::new(&arguments.search, !arguments.search.json);
    let mut reports = Vec::new();
    for batch in batches(paths) {
        let (mut orders, mut unusable) = (Vec::new(), Vec::new());
        let loaded = parallel::map(&supervisor.machine, batch, |path| read_order(path, arguments, true));
        for (path, loaded) in batch.iter().zip(loaded) {
            match loaded {
                Ok((order, warnings)) => {
                    warn(&warnings);
                    orders.push(order);
                }
                Err(failure) => unusable.push(ModelReport::unusable(path.clone(), failure)),
            }
        }
        reports.extend(schedule::run(&orders, &supervisor, Style::Folder));
        unusable.iter().for_each(|report| supervisor.console.append(report.text(Style::Folder)));
        reports.extend(unusable);
    }
    supervisor.console.append(report::folder_summary(&reports));
    let json = arguments.search.json.then(|| report::folder_json(&reports));
    Ok(finish(&reports, json, &supervisor, Style::Folder))
}

fn batches(paths: &[PathBuf]) -> impl Iterator<Item = &[PathBuf]> {
    let mut bytes = 0;
    paths.split_inclusive(move |path| {
        bytes += path.metadata().map_or(0, |found| found.len());
        let is_full = bytes >= BATCH_BYTES;
        bytes = if is_full { 0 } else { bytes };
        is_full
    })
}

pub(super) fn compare(arguments: &Compare) -> Result<Status, Failure> {
    let inputs = [arguments.left.as_path(), arguments.right.as_path()];
    let certificate = arguments.output.clone().unwrap_or_else(|| comparison_name(inputs));
    output::vet_certificate(&certificate, &inputs)?;
    let model = certificate.with_extension("pda");
    let writes_model = !output::is_stream(&certificate);
    if writes_model {
        vet_combined_model(&model, &certificate, &inputs)?;
    }
    let machine = Machine::new(arguments.search.jobs, arguments.search.memory);
    if machine.can_spare(pages::SPARE_HEAP_BYTES) {
        pages::keep_spare_heap();
    }
    let reading = arguments.reading.reader();
    let mut read = parallel::map(&machine, &inputs, |path| reading.read(path));
    let (left, right) = (read.remove(0).map_err(malformed)?, read.remove(0).map_err(malformed)?);
    let combined = reading.combine(left, right).map_err(malformed)?;
    warn(&combined.warnings);
    let (statement, options) = (combined.statement, Options { shortest: arguments.search.shortest });
    let order = Order { statement, claims: vec![0], model, writes_model, certificate, updates: false, options };
    Ok(carry_out(order, &arguments.search, Style::Comparison))
}

fn comparison_name(inputs: [&Path; 2]) -> PathBuf {
    let [left, right] = inputs.map(|path| path.file_stem().unwrap_or_default());
    [left, OsStr::new("-vs-"), right, OsStr::new(".cert")].join(OsStr::new("")).into()
}

/// The user did not name this file, so it replaces nothing but an earlier one of its kind.
fn vet_combined_model(model: &Path, certificate: &Path, inputs: &[&Path]) -> Result<(), Failure> {
    if certificate.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pda")) {
        return Err(usage_failure(certificate, "-o names the certificate; the combined model is written beside it"));
    }
    output::vet(model, inputs)?;
    if model.exists() && !(model.is_file() && output::starts_with(model, COMBINED_HEADER.as_bytes())) {
        return Err(usage_failure(model, "the combined model would overwrite this file; choose another name with -o"));
    }
    Ok(())
}

fn carry_out(order: Order, arguments: &SearchArguments, style: Style) -> Status {
    let supervisor = Supervisor::new(arguments, !arguments.json);
    let reports = schedule::run(std::slice::from_ref(&order), &supervisor, style);
    schedule::discard(style, order);
    let json = reports.first().filter(|_| arguments.json).map(ModelReport::to_json);
    finish(&reports, json, &supervisor, style)
}

fn finish(reports: &[ModelReport], json: Option<serde_json::Value>, supervisor: &Supervisor, style: Style) -> Status {
    reports.iter().filter_map(|report| report.saved.as_ref().err()).for_each(complain);
    let printed = json.map_or_else(|| supervisor.console.close(), |json| print(&format!("{json:#}\n")));
    let status = printed.inspect_err(complain).map_or_else(|failure| failure.status, |()| Status::Success);
    reports.iter().map(|report| report.status(style)).fold(status, Status::max)
}
