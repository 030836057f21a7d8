//! `prove`: from the files and folders named to requests.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use pdacert_check::cli::{Failure, Status, find_models, parse_model, read_any_certificate, read_bytes, select_claims};

use super::arguments::Prove;
use super::console::Console;
use super::order::{Order, Request, Source, Subject};
use super::output::{self, usage_failure};
use super::report::{self, Style};
use super::schedule;
use crate::engine::Options;

pub(super) fn prove(arguments: &Prove) -> Result<Status, Failure> {
    let (models, style) = match &arguments.paths[..] {
        [model] if !model.is_dir() => (vec![model.clone()], Style::Model),
        [first, ..] if arguments.output.is_some() || !arguments.claims.is_empty() => {
            return Err(usage_failure(first, "-o and --claim need a single model, not a folder or several models"));
        }
        paths => (gather_models(paths)?, Style::Folder),
    };
    let mut certificates = BTreeSet::new();
    if let Some(path) = models.iter().find(|path| !certificates.insert(path.with_extension("cert"))) {
        let cause = "another model differs only in its extension, and would share its certificate";
        return Err(usage_failure(path, cause));
    }
    let context = arguments.search.context(style);
    let mut console = Console::new(!arguments.search.json);
    let requests = models.into_iter().map(|model| request(model, arguments, style == Style::Folder)).collect();
    let reports = schedule::run(requests, &context, &mut console);
    if style == Style::Folder {
        console.result(&report::folder_summary(&reports));
    }
    let json = arguments.search.json.then(|| report::to_json(&reports, &context));
    Ok(report::finish(&reports, json, &context, console))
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

fn request(model: PathBuf, arguments: &Prove, updates: bool) -> Request {
    let options = Options { shortest: arguments.search.shortest };
    let is_beside_pipe = arguments.output.is_none() && output::is_stream(&model);
    let read = move |subject: Subject| {
        let (source, claims) = read_claims(&subject.model, &subject.claims)?;
        if is_beside_pipe {
            return Err(usage_failure(&subject.model, "a certificate cannot be put beside a pipe; name it with -o"));
        }
        output::vet_certificate(&subject.certificate, &[&subject.model])?;
        let order = Order { subject, source, claims, updates, options, shortens_words: false };
        match output::probe(&order.subject.certificate) {
            Err(failure) if !is_certified(&order) => Err(failure),
            _ => Ok(order),
        }
    };
    let certificate = arguments.output.clone().unwrap_or_else(|| model.with_extension("cert"));
    Request {
        bytes: output::size(&model),
        subject: Subject { model, certificate, comparison: None, claims: arguments.claims.clone() },
        read: Box::new(read),
    }
}

/// The model, and the positions of the claims with these names; with no name, of all.
fn read_claims(path: &Path, names: &[String]) -> Result<(Source, Vec<usize>), Failure> {
    let bytes = read_bytes(path)?;
    let statement = parse_model(path, &bytes)?.statement;
    let chosen = select_claims(&statement, names, path)?;
    let chosen: BTreeSet<&str> = chosen.iter().map(|claim| claim.name.as_str()).collect();
    let claims =
        (0..statement.claims.len()).filter(|&at| chosen.contains(statement.claims[at].name.as_str())).collect();
    Ok((Source::Model(statement, bytes), claims))
}

/// Whether the certificate has a proof of each claim already, so that it may well need no writing.
fn is_certified(order: &Order) -> bool {
    read_any_certificate(&order.subject.certificate).is_ok_and(|certificate| {
        let has_proof = |position| certificate.proofs.contains_key(&order.claim(position).name);
        certificate.statement == *order.statement() && (0..order.claims.len()).all(has_proof)
    })
}
