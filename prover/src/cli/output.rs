//! Writes files whole or not at all, and never over an input.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use pdacert_certs::file::MAGIC;
use pdacert_check::cli::{Failure, Status, print, show_path};

use super::draft::{self, Draft};
use crate::import;

pub(super) fn usage_failure(path: &Path, cause: impl Display) -> Failure {
    Failure { status: Status::Usage, message: format!("{}: {cause}", show_path(path)) }
}

pub(super) fn unwritable(path: &Path, cause: impl Display) -> Failure {
    usage_failure(path, format_args!("cannot write it: {cause}"))
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A device or a pipe, such as `/dev/null`. It is written to, and never read or replaced.
pub(super) fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

/// The length of a file, or 0 if that is not known.
pub(super) fn size(path: &Path) -> u64 {
    path.metadata().map_or(0, |found| found.len())
}

pub(super) fn starts_with(path: &Path, prefix: &[u8]) -> bool {
    let mut start = vec![0; prefix.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == prefix
}

/// Refuses an output that is sure to fail or to destroy an input, before any time is spent on making it.
pub(super) fn vet(output: &Path, inputs: &[&Path]) -> Result<(), Failure> {
    match output.canonicalize() {
        Ok(real) if real.is_dir() => Err(unwritable(output, "it is a folder")),
        Ok(real) if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == real)) => {
            Err(usage_failure(output, "this input would be overwritten; choose another name with -o"))
        }
        Err(_) if !folder_of(output).is_dir() => Err(unwritable(output, "its folder does not exist")),
        _ => Ok(()),
    }
}

/// Finds out whether a file can be written, and leaves no trace.
pub(super) fn probe(output: &Path) -> Result<(), Failure> {
    if is_stream(output) {
        return Ok(());
    }
    let tried = match output.canonicalize() {
        Err(error) if error.kind() == io::ErrorKind::InvalidFilename => Err(error),
        real => draft::probe(folder_of(real.as_deref().unwrap_or(output))),
    };
    tried.map_err(|error| unwritable(output, error.kind()))
}

/// As [`probe`], for any file in a folder.
pub(super) fn probe_folder(folder: &Path) -> Result<(), Failure> {
    draft::probe(folder).map_err(|error| unwritable(folder, error.kind()))
}

/// As [`vet`]. A certificate also replaces no other automaton.
pub(super) fn vet_certificate(output: &Path, inputs: &[&Path]) -> Result<(), Failure> {
    vet(output, inputs)?;
    spare_automata(output, "certificate")
}

/// Refuses to put a `product` that is no model where an automaton is.
pub(super) fn spare_automata(output: &Path, product: &str) -> Result<(), Failure> {
    if import::is_readable(output) && output.is_file() && !starts_with(output, &MAGIC) {
        return Err(usage_failure(output, format_args!("this automaton would be overwritten; -o names the {product}")));
    }
    Ok(())
}

/// Prints `text`, or writes it to `output`.
pub(super) fn deliver(text: &str, output: Option<&Path>, input: &Path) -> Result<(), Failure> {
    let Some(output) = output else { return print(text) };
    vet(output, &[input])?;
    write(output, &[text.as_bytes()])
}

/// After a failure or a crash, an older file is as it was.
pub(super) fn write(path: &Path, parts: &[&[u8]]) -> Result<(), Failure> {
    if !is_stream(path) {
        return Draft::new(path, parts)?.commit();
    }
    let written = File::options().write(true).open(path).and_then(|stream| write_parts(&stream, parts));
    written.map_err(|error| unwritable(path, error.kind()))
}

pub(super) fn write_parts(mut file: &File, parts: &[&[u8]]) -> io::Result<()> {
    parts.iter().try_for_each(|part| file.write_all(part))
}
