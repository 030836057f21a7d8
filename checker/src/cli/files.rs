//! Reads models and certificates from disk, and finds them in a folder.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use pdacert_certs::file::{self, MAGIC};
use pdacert_certs::limits::FILE_BYTES;
use pdacert_certs::statement::Claim;
use pdacert_certs::warnings::{self, Warning};
use pdacert_certs::{AnyCertificate, Certificate, FileError, Statement, parse, printable, text};

use super::{Failure, Status};

/// A model file that parses.
pub struct Model {
    /// The file's text, decoded.
    pub text: String,
    /// What the text says.
    pub statement: Statement,
}

/// A path that is safe to show on a terminal.
pub fn show_path(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::in_file(Status::Usage, path, format_args!("cannot read it: {error}"))
}

/// The bytes of a file that is within the limit on size.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    read_within_limit(path, Status::Usage)
}

fn read_within_limit(path: &Path, if_too_large: Status) -> Result<Vec<u8>, Failure> {
    let bytes = File::open(path).and_then(|file| read_at_most(FILE_BYTES, file.metadata()?.len(), file));
    let too_large = format!("the file is longer than the limit of {FILE_BYTES} bytes");
    bytes.map_err(|error| unreadable(path, &error))?.ok_or_else(|| Failure::in_file(if_too_large, path, too_large))
}

/// None past the limit. A pipe may hold more than the length that it reports.
fn read_at_most(limit: u64, length: u64, source: impl Read) -> io::Result<Option<Vec<u8>>> {
    if length > limit {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(length as usize);
    source.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

/// Reads and parses a model.
pub fn read_model(path: &Path) -> Result<Model, Failure> {
    parse_model(path, &read_bytes(path)?)
}

/// Reads and parses a model, and says in what it may mislead its reader.
pub fn read_model_with_warnings(path: &Path) -> Result<(Model, Vec<Warning>), Failure> {
    let bytes = read_bytes(path)?;
    let model = parse_model(path, &bytes)?;
    let warnings = warnings::about_model(&bytes, &model.statement);
    Ok((model, warnings))
}

/// Parses the bytes of the model at `path`.
pub fn parse_model(path: &Path, bytes: &[u8]) -> Result<Model, Failure> {
    parse_borrowed(path, bytes).map(|(text, statement)| Model { text: text.into_owned(), statement })
}

/// The decoded text, and its statement.
pub(super) fn parse_borrowed<'a>(path: &Path, bytes: &'a [u8]) -> Result<(Cow<'a, str>, Statement), Failure> {
    if bytes.starts_with(&MAGIC) {
        let cause = "this is a certificate, where a model was expected; are the arguments swapped?";
        return Err(Failure::in_file(Status::Usage, path, cause));
    }
    let model = text::decode_borrowed(bytes).and_then(|text| parse(&text).map(|statement| (text, statement)));
    model.map_err(|error| Failure { status: Status::Usage, message: error.render(&show_path(path)) })
}

/// A certificate of version 1 whose bytes are intact. Its proofs are not checked here.
pub fn read_certificate(path: &Path) -> Result<Certificate, Failure> {
    file::decode(&read_certificate_bytes(path)?).map_err(|error| bad_certificate(path, error))
}

/// A certificate of any version whose bytes are intact. Its proofs are not checked here.
pub fn read_any_certificate(path: &Path) -> Result<AnyCertificate, Failure> {
    file::decode_any(&read_certificate_bytes(path)?).map_err(|error| bad_certificate(path, error))
}

pub(super) fn read_certificate_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    read_within_limit(path, Status::Failed)
}

pub(super) fn bad_certificate(path: &Path, error: FileError) -> Failure {
    if error == FileError::NotACertificate && has_extension(path, "pda") {
        let beside = show_path(&path.with_extension("cert"));
        let cause = format!("this is a model, where a certificate was expected; `pdacert prove` writes {beside}");
        Failure::in_file(Status::Usage, path, cause)
    } else {
        Failure::in_file(Status::Failed, path, error)
    }
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Every `.pda` file under a folder, sorted. Hidden folders are passed over, and finding no model is a failure.
pub fn find_models(root: &Path) -> Result<Vec<PathBuf>, Failure> {
    survey(root).map(|survey| survey.models)
}

/// The files under a folder, sorted.
pub(super) struct Survey {
    pub models: Vec<PathBuf>,
    /// The certificates that lie beside no model.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the program reports them"))]
    pub orphans: Vec<PathBuf>,
}

pub(super) fn survey(root: &Path) -> Result<Survey, Failure> {
    let mut models = Vec::new();
    let mut certificates = BTreeSet::new();
    let mut folders = BTreeSet::from([root.to_owned()]);
    let mut visited = BTreeSet::new();
    while let Some(folder) = folders.pop_first() {
        let failure = |error| unreadable(&folder, &error);
        // Links may lead in a circle, or to one folder by two ways.
        if !visited.insert(folder.canonicalize().map_err(failure)?) {
            continue;
        }
        for entry in fs::read_dir(&folder).map_err(failure)? {
            let entry = entry.map_err(failure)?;
            let path = entry.path();
            if path.is_dir() {
                folders.extend((!entry.file_name().as_encoded_bytes().starts_with(b".")).then_some(path));
            } else if has_extension(&path, "pda") {
                models.push(path);
            } else if has_extension(&path, "cert") {
                certificates.insert(path);
            }
        }
    }
    if models.is_empty() {
        let mut cause = "there is no model (a `.pda` file) under this folder".to_owned();
        if let Some(first) = certificates.first() {
            cause += &format!("; to check a certificate without its model, name it, as in {}", show_path(first));
        }
        return Err(Failure::in_file(Status::Usage, root, cause));
    }
    models.sort();
    models.iter().for_each(|model| _ = certificates.remove(&model.with_extension("cert")));
    Ok(Survey { models, orphans: certificates.into_iter().collect() })
}

/// The named claims, or all if none is named. A statement without claims is refused.
pub fn select_claims<'a>(statement: &'a Statement, names: &[String], path: &Path) -> Result<Vec<&'a Claim>, Failure> {
    const SHOWN: usize = 10;
    let failure = |cause: &str| Err(Failure::in_file(Status::Usage, path, cause));
    if statement.claims.is_empty() {
        return failure("the model has no claims; add a line such as `claim same: p X ~ q Y`");
    }
    let mut wanted = BTreeSet::new();
    for name in names {
        // Names in a model have their accents composed, and a shell may pass them either way.
        let name = pdacert_certs::text::decode(name.as_bytes()).unwrap_or_else(|_| name.clone());
        if statement.claim(&name).is_none() {
            let known: Vec<String> = statement.claims.iter().take(SHOWN).map(|c| format!("`{}`", c.name)).collect();
            let more = if statement.claims.len() > SHOWN { ", …" } else { "" };
            return failure(&printable(&format!("there is no claim `{name}`; it has {}{more}", known.join(", "))));
        }
        wanted.insert(name);
    }
    Ok(statement.claims.iter().filter(|claim| wanted.is_empty() || wanted.contains(&claim.name)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_sides_of_the_limit_on_a_file() {
        assert_eq!(read_at_most(3, 3, &b"abc"[..]).unwrap(), Some(b"abc".to_vec()));
        assert_eq!(read_at_most(3, 4, io::empty()).unwrap(), None);
        assert_eq!(read_at_most(3, 0, io::repeat(0)).unwrap(), None);
    }
}
