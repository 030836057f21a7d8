//! `archive`: a folder that lets a paper's readers verify its claims without the authors.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use pdacert_certs::print::quote;
use pdacert_certs::statement::Verdict;
use pdacert_certs::{AnyCertificate, file, parse, printable, text};
use pdacert_check::cli::{Failure, Status, describe_relation, print, read_bytes, select_claims, show_path};
use pdacert_check::{Checker, count};

use super::arguments::Archive;
use super::console::aside;
use super::convert::unexplained;
use super::output::{folder_of, unwritable, usage_failure};
use super::parallel;
use super::prove::gather_models;
use super::system::machine::Machine;
use super::warn;
use crate::explain::{self, Format, shipped};
use crate::lint::{Diagnostic, model_warnings};

const SPECIFICATION: &str = include_str!("../../spec.md");
const GUIDE: &str = include_str!("archive-guide.md");
const MANIFEST: &str = "B3SUMS";
const CHECKER_CRATES: &str = r#"members = ["certs", "checker"]"#;
const FORMATS: [Format; 3] = [Format::Text, Format::Html, Format::Latex];

/// By their paths in the archive, with `/` between folders.
type Files = BTreeMap<String, Vec<u8>>;

/// One model's share of the archive.
struct Entry {
    files: Files,
    /// Its section of the guide.
    section: String,
    status: Status,
    warnings: Vec<Diagnostic>,
}

pub(super) fn archive(arguments: &Archive) -> Result<Status, Failure> {
    let folder = &arguments.output;
    if folder.exists() && !fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_none()) {
        return Err(usage_failure(folder, "this exists already, and an archive replaces nothing; choose another -o"));
    }
    let models = name_models(gather_models(&arguments.paths)?)?;
    let mut files = checkers();
    let mut guide = guide_opening();
    let mut status = Status::Success;
    let mut has_warnings = false;
    for entry in parallel::map(&Machine::new(None, None), &models, |(name, path)| entry(name, path)) {
        let mut entry = entry?;
        files.append(&mut entry.files);
        guide += &entry.section;
        status = status.max(entry.status);
        has_warnings |= !entry.warnings.is_empty();
        warn(&entry.warnings);
    }
    files.insert("README.md".into(), guide.into());
    files.insert("spec.md".into(), SPECIFICATION.into());
    let manifest = manifest(&files);
    let manifest_hash = blake3::hash(manifest.as_bytes());
    files.insert(MANIFEST.into(), manifest.into());
    write_folder(folder, &files).map_err(|error| unwritable(folder, error.kind()))?;
    let contents = format!("{}, {}", count(models.len(), "model"), count(files.len(), "file"));
    print(&format!("wrote {} ({contents})\nBLAKE3 of {MANIFEST}: {manifest_hash}\n", show_path(folder)))?;
    if status != Status::Success {
        aside(
            "warning: some claim is false or has no proof, so `pdacert-check models` will not succeed; README.md lists it\n",
        );
    }
    if has_warnings {
        aside(
            "warning: some model has a warning, so `pdacert-check models --strict` will not succeed; README.md lists it\n",
        );
    }
    Ok(status)
}

/// The sources of both checkers, as a workspace without the prover.
fn checkers() -> Files {
    let without_prover = |manifest: &str| {
        let lines = manifest.lines().filter(|line| !line.starts_with("pdacert = "));
        let lines = lines.map(|line| if line.starts_with("members = ") { CHECKER_CRATES } else { line });
        lines.fold(String::new(), |text, line| text + line + "\n")
    };
    let place = |(path, text): (String, &str)| {
        let text = if path == "Cargo.toml" { without_prover(text) } else { text.to_owned() };
        (format!("checkers/{path}"), text.into())
    };
    shipped::sources().into_iter().map(place).collect()
}

fn guide_opening() -> String {
    GUIDE
        .replace("{release}", env!("CARGO_PKG_VERSION"))
        .replace("{rust}", env!("CARGO_PKG_RUST_VERSION"))
        .replace("{format}", &file::LATEST_VERSION.to_string())
}

/// Names each model by its path, without extension, from the deepest folder that holds them all.
fn name_models(paths: Vec<PathBuf>) -> Result<Vec<(String, PathBuf)>, Failure> {
    let locate = |path: &PathBuf| {
        let folder = folder_of(path).canonicalize();
        let folder = folder.map_err(|error| usage_failure(path, format_args!("cannot read it: {error}")))?;
        Ok(folder.join(path.file_stem().unwrap_or_default()))
    };
    let places = paths.iter().map(locate).collect::<Result<Vec<PathBuf>, Failure>>()?;
    let mut candidates = places.iter().take(1).flat_map(|first| first.ancestors().skip(1));
    let root = candidates.find(|root| places.iter().all(|place| folder_of(place).starts_with(root)));
    let mut named = BTreeMap::new();
    for (place, path) in places.iter().zip(paths) {
        let parts = root.and_then(|root| place.strip_prefix(root).ok()?.iter().map(|part| part.to_str()).collect());
        // b3sum cannot check other names, and the checker passes over hidden folders.
        let is_plain =
            |part: &&str| printable(part) == *part && !part.starts_with('.') && !part.contains(['\\', '\u{FFFD}']);
        let parts: Vec<&str> = parts.filter(|parts: &Vec<&str>| parts.iter().all(is_plain)).ok_or_else(|| {
            usage_failure(&path, "a name in an archive must be printable, without a backslash or a leading dot")
        })?;
        if let Some(other) = named.insert(parts.join("/"), path) {
            return Err(usage_failure(&other, "another model would have the same name in the archive"));
        }
    }
    Ok(named.into_iter().collect())
}

/// The bytes that are archived are the very bytes that were checked.
fn entry(name: &str, path: &Path) -> Result<Entry, Failure> {
    let source = read_bytes(path)?;
    let statement = text::decode(&source).and_then(|text| parse(&text));
    let statement =
        statement.map_err(|error| Failure { status: Status::Usage, message: error.render(&show_path(path)) })?;
    select_claims(&statement, &[], path)?;
    let beside = path.with_extension("cert");
    let unfit = |cause: &dyn std::fmt::Display| Failure {
        status: Status::Failed,
        ..usage_failure(&beside, format_args!("{cause}; run `pdacert prove` on the model first"))
    };
    let bytes = if beside.exists() { read_bytes(&beside)? } else { return Err(unfit(&"the certificate is missing")) };
    let certificate = file::decode_any(&bytes).map_err(|error| unfit(&error))?;
    if certificate.statement != statement {
        return Err(unfit(&"the certificate is of another statement than its model"));
    }
    let (mut lines, status) = findings(name, &certificate).map_err(|rejection| unfit(&rejection))?;
    let warnings = model_warnings(&show_path(path), &source, &statement);
    lines.extend(warnings.iter().map(|warning| format!("  warning: {}", printable(&warning.message))));
    let mut files = Files::from([(format!("models/{name}.pda"), source), (format!("models/{name}.cert"), bytes)]);
    for format in FORMATS {
        let shown = explain::document(&certificate, &explain::Options { format, ..explain::Options::default() });
        let shown = shown.map_err(|error| unexplained(&beside, error))?;
        let place = format!("explanations/{name}.{}", format.extension());
        if shown.is_abridged() {
            lines.push(format!("  {place} is abridged; `pdacert explain --full` shows the whole proof"));
        }
        files.insert(place, shown.into_text().into());
    }
    // Names stand in an indented block, where Markdown reads nothing into them.
    let section = lines.iter().fold("\n".to_owned(), |text, line| text + "    " + line + "\n");
    Ok(Entry { files, section, status, warnings })
}

/// The guide's lines on a model and its claims, or why a proof is invalid.
fn findings(name: &str, certificate: &AnyCertificate) -> Result<(Vec<String>, Status), String> {
    let statement = &certificate.statement;
    let checker = Checker::new(statement).map_err(|rejection| rejection.to_string())?;
    let mut lines = vec![
        format!("models/{name}.pda"),
        format!("  {}", describe_relation(statement)),
        format!("  statement {}", certificate.statement_hash),
    ];
    let mut status = Status::Success;
    for claim in &statement.claims {
        let name = printable(&quote(&claim.name));
        let verified = certificate.proofs.get(&claim.name).map(|proof| checker.check_any(claim, proof)).transpose();
        let verified = verified.map_err(|rejection| format!("the proof of {name} is rejected at {rejection}"))?;
        let verdict: Option<Verdict> = verified.map(|verified| verified.verdict());
        let (finding, standing) = match verdict {
            None => ("unknown (no proof)".to_owned(), Status::Unknown),
            Some(verdict) if claim.expected.is_none_or(|expected| expected == verdict) => {
                (verdict.to_string(), Status::Success)
            }
            Some(verdict) => (format!("{verdict}, so the claim is FALSE"), Status::Failed),
        };
        lines.push(format!("  {name}: {finding}"));
        status = status.max(standing);
    }
    Ok((lines, status))
}

fn manifest(files: &Files) -> String {
    files.iter().map(|(name, bytes)| format!("{}  {name}\n", blake3::hash(bytes))).collect()
}

/// The folder appears whole or not at all.
fn write_folder(folder: &Path, files: &Files) -> std::io::Result<()> {
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.into());
    fs::create_dir_all(folder_of(&folder))?;
    let scratch = tempfile::Builder::new().prefix(".pdacert-").tempdir_in(folder_of(&folder))?;
    let draft = scratch.path().join("archive");
    for (name, bytes) in files {
        let path = draft.join(name);
        fs::create_dir_all(folder_of(&path))?;
        fs::write(path, bytes)?;
    }
    if folder.exists() {
        fs::remove_dir(&folder)?;
    }
    fs::rename(draft, folder)
}
