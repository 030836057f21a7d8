//! `compare`: two files, or one reference against many.

mod inputs;
mod names;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use pdacert_check::cli::{Failure, Status, show_path};

use self::inputs::Inputs;
use self::names::Names;
use super::arguments::Compare;
use super::console::{Console, aside};
use super::job::COMBINED_HEADER;
use super::order::{Comparison, Order, Request, Source, Subject};
use super::output::{self, unwritable, usage_failure};
use super::report::{self, Style, table};
use super::system::pages;
use super::{malformed, parallel, schedule};
use crate::engine::Options;
use crate::import::{Imported, Reader};
use crate::lint::Diagnostic;

pub(super) fn compare(arguments: &Compare) -> Result<Status, Failure> {
    let reader = arguments.reading.reader().expecting(arguments.expect);
    match &arguments.others[..] {
        [right] if !right.is_dir() => compare_two(arguments, right, reader),
        others => compare_many(arguments, Inputs::gather(&arguments.reference, others)?, &reader),
    }
}

fn compare_two(arguments: &Compare, right: &Path, reader: Reader) -> Result<Status, Failure> {
    let context = arguments.search.context(Style::Comparison);
    if context.machine.can_spare(pages::SPARE_HEAP_BYTES) {
        pages::keep_spare_heap();
    }
    let inputs = [arguments.reference.clone(), right.to_owned()];
    let certificate = arguments.output.clone().unwrap_or_else(|| {
        let name = Names::new(Path::new(""), &inputs[0], &inputs[1..]).choose(right);
        let usual = names::usual(&inputs[0], right);
        if name != usual {
            let [usual, name] = [&usual, &name].map(|path| show_path(path));
            aside(&format!("note: {usual} is the result of two other files, so this one is {name}\n"));
        }
        name
    });
    let machine = Arc::clone(&context.machine);
    let combine = move |inputs: &[PathBuf; 2]| {
        let mut read = parallel::map(&machine, inputs, |path| reader.read(path));
        reader.combine(read.remove(0)?, read.remove(0)?)
    };
    let mut console = Console::new(!arguments.search.json);
    let reports = schedule::run(vec![request(arguments, inputs, certificate, false, combine)], &context, &mut console);
    let json = arguments.search.json.then(|| report::to_json(&reports, &context));
    Ok(report::finish(&reports, json, &context, console))
}

fn compare_many(arguments: &Compare, inputs: Inputs, reader: &Reader) -> Result<Status, Failure> {
    let width = table::width(&inputs.files);
    let context = arguments.search.context(Style::Table { width });
    let (path, first_reader) = (arguments.reference.clone(), reader.clone());
    let reference =
        Arc::new(super::supervised(&context, "reading", move || first_reader.read(&path).map_err(malformed))?);

    let folder = arguments.output.clone().unwrap_or_else(|| names::usual_folder(&arguments.reference));
    let keeps_results = !output::is_stream(&folder);
    if folder.is_file() {
        return Err(usage_failure(&folder, "this is a file; for several comparisons, -o names a folder"));
    } else if keeps_results {
        std::fs::create_dir_all(&folder).map_err(|error| unwritable(&folder, error.kind()))?;
        output::probe_folder(&folder)?;
    }
    let mut names = Names::new(&folder, &arguments.reference, &inputs.files);
    let request = |other: &PathBuf| {
        let certificate = if keeps_results { names.choose(other) } else { folder.clone() };
        let reference = Arc::clone(&reference);
        let reader = reader.clone();
        let combine =
            move |inputs: &[PathBuf; 2]| reader.combine(Imported::clone(&reference), reader.read(&inputs[1])?);
        request(arguments, [arguments.reference.clone(), other.clone()], certificate, true, combine)
    };
    let requests = inputs.files.iter().map(request).collect();

    let mut console = Console::new(!arguments.search.json);
    console.result(&table::heading(&arguments.reference, width));
    let reports = schedule::run(requests, &context, &mut console);
    console.result(&table::summary(&reports));
    for file in &inputs.passed_over {
        console.result(&format!("passed over {}, whose extension is of no kind that pdacert reads\n", show_path(file)));
    }
    if keeps_results {
        console.result(&format!("the certificates and combined models are in {}\n", show_path(&folder)));
    }
    let json = arguments.search.json.then(|| {
        let mut json = report::to_json(&reports, &context);
        json["passed_over"] = inputs.passed_over.iter().map(|file| file.to_string_lossy()).collect();
        json
    });
    Ok(report::finish(&reports, json, &context, console))
}

fn request(
    arguments: &Compare,
    inputs: [PathBuf; 2],
    certificate: PathBuf,
    shortens_words: bool,
    combine: impl FnOnce(&[PathBuf; 2]) -> Result<Imported, Diagnostic> + Send + 'static,
) -> Request {
    let options = Options { shortest: arguments.search.shortest };
    let bytes = inputs.iter().map(|path| output::size(path)).sum();
    let comparison = Some(Comparison { inputs: inputs.clone(), expected: arguments.expect });
    let read = move |subject: Subject| {
        vet_outputs(&subject, &inputs.each_ref().map(PathBuf::as_path))?;
        let source = Source::Combined(combine(&inputs).map_err(malformed)?);
        Ok(Order { subject, source, claims: vec![0], updates: false, options, shortens_words })
    };
    let subject = Subject { model: certificate.with_extension("pda"), certificate, comparison, claims: Vec::new() };
    Request { subject, bytes, read: Box::new(read) }
}

/// The user did not name the combined model, so it replaces nothing but an earlier one of its kind.
fn vet_outputs(Subject { model, certificate, .. }: &Subject, inputs: &[&Path]) -> Result<(), Failure> {
    output::vet_certificate(certificate, inputs)?;
    if output::is_stream(certificate) {
        return Ok(());
    }
    if certificate.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pda")) {
        return Err(usage_failure(certificate, "-o names the certificate; the combined model is written beside it"));
    }
    output::vet(model, inputs)?;
    if model.exists() && !is_combined_model(model) {
        return Err(usage_failure(model, "the combined model would overwrite this file; choose another name with -o"));
    }
    output::probe(certificate)?;
    output::probe(model)
}

fn is_combined_model(path: &Path) -> bool {
    path.is_file() && output::starts_with(path, COMBINED_HEADER.as_bytes())
}
