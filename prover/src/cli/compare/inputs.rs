//! The files that one reference is compared with.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use pdacert_check::cli::Failure;
use walkdir::{DirEntry, WalkDir};

use super::is_combined_model;
use crate::cli::output::usage_failure;
use crate::import;

pub(super) struct Inputs {
    /// In the order in which they were named, and within a folder by name.
    pub files: Vec<PathBuf>,
    /// The files in those folders that are of no known kind. One may be somebody's answer, so they are listed.
    pub passed_over: Vec<PathBuf>,
}

impl Inputs {
    pub fn gather(reference: &Path, paths: &[PathBuf]) -> Result<Self, Failure> {
        let mut inputs = Self { files: Vec::new(), passed_over: Vec::new() };
        for path in paths {
            if path.is_dir() {
                inputs.search(path, reference);
            } else {
                inputs.files.push(path.clone());
            }
        }
        let mut seen = BTreeSet::new();
        inputs.files.retain(|file| seen.insert(absolute(file)));
        match paths.first() {
            Some(folder) if inputs.files.is_empty() => {
                Err(usage_failure(folder, "there is no automaton or grammar to compare under this folder"))
            }
            _ => Ok(inputs),
        }
    }

    /// Leaves out hidden files and folders, the reference, and the results of earlier comparisons.
    fn search(&mut self, folder: &Path, reference: &Path) {
        let is_shown = |entry: &DirEntry| entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".");
        let reference = absolute(reference);
        for entry in WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().filter_entry(is_shown) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) if error.loop_ancestor().is_some() => continue,
                // Reading it will fail too, and its row then has the cause.
                Err(error) => {
                    self.files.extend(error.path().map(Path::to_owned));
                    continue;
                }
            };
            let path = entry.path();
            let is_result = path.extension().is_some_and(|extension| extension == "cert") || is_combined_model(path);
            if !entry.file_type().is_dir() && !is_result && absolute(path) != reference {
                let is_input = entry.file_type().is_file() && import::is_readable(path);
                if is_input { &mut self.files } else { &mut self.passed_over }.push(entry.into_path());
            }
        }
    }
}

/// The same for two spellings of one path. A link counts as a file of its own.
pub(super) fn absolute(path: &Path) -> PathBuf {
    let folder = crate::cli::output::folder_of(path).canonicalize().ok();
    folder.zip(path.file_name()).map_or_else(|| path.to_owned(), |(folder, name)| folder.join(name))
}
