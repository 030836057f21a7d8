//! Names the results of comparisons, so that none takes the place of another pair's.

use std::collections::{HashMap, HashSet};
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use pdacert_certs::printable;

use super::inputs::absolute;
use super::is_combined_model;

/// Enough for the comments that name two inputs.
const HEADER_BYTES: u64 = 64 << 10;

fn stem(path: &Path) -> &OsStr {
    path.file_stem().unwrap_or_default()
}

fn join(parts: &[&OsStr]) -> OsString {
    parts.join(OsStr::new(""))
}

/// `LEFT-vs-RIGHT.cert`.
pub(super) fn usual(left: &Path, right: &Path) -> PathBuf {
    join(&[stem(left), "-vs-".as_ref(), stem(right), ".cert".as_ref()]).into()
}

/// `REFERENCE-comparisons`.
pub(super) fn usual_folder(reference: &Path) -> PathBuf {
    join(&[stem(reference), "-comparisons".as_ref()]).into()
}

/// Some file systems do not tell capitals from small letters.
fn folded(name: &OsStr) -> String {
    name.to_string_lossy().to_lowercase()
}

pub(super) struct Names<'a> {
    folder: &'a Path,
    left: &'a Path,
    /// How many of the right files have each stem.
    stems: HashMap<String, usize>,
    given: HashSet<String>,
}

impl<'a> Names<'a> {
    pub fn new(folder: &'a Path, left: &'a Path, rights: &[PathBuf]) -> Self {
        let mut stems = HashMap::new();
        rights.iter().for_each(|right| *stems.entry(folded(stem(right))).or_default() += 1);
        Self { folder, left, stems, given: HashSet::new() }
    }

    /// The usual name if it is free; else one with the right file's folder in it, and if need be a number.
    pub fn choose(&mut self, right: &Path) -> PathBuf {
        let usual = (self.stems.get(&folded(stem(right))) == Some(&1)).then(|| usual(self.left, right));
        let folder =
            right.parent().and_then(Path::file_name).map_or(OsString::new(), |name| join(&[name, "-".as_ref()]));
        let longer = (1u64..).map(|number| {
            let ending = if number == 1 { ".cert".to_owned() } else { format!("-{number}.cert") };
            PathBuf::from(join(&[stem(self.left), "-vs-".as_ref(), &folder, stem(right), ending.as_ref()]))
        });
        let mut candidates = usual.into_iter().chain(longer).map(|name| self.folder.join(name));
        let is_free = |path: &PathBuf| {
            !self.given.contains(&folded(path.as_os_str()))
                && !is_of_other_files(&path.with_extension("pda"), [self.left, right])
        };
        let chosen = candidates.find(is_free).expect("the candidates never end");
        self.given.insert(folded(chosen.as_os_str()));
        chosen
    }
}

/// Whether this is a combined model that names other inputs than these.
fn is_of_other_files(model: &Path, inputs: [&Path; 2]) -> bool {
    let Some(file) = is_combined_model(model).then(|| File::open(model).ok()).flatten() else { return false };
    let lines = BufReader::new(file.take(HEADER_BYTES)).lines().map_while(Result::ok);
    let named = lines.filter_map(|line| Some(line.strip_prefix("# input blake3 ")?.split_once("  ")?.1.to_owned()));
    let is_same = |name: &str, input: &Path| {
        name == printable(&input.to_string_lossy()) || absolute(Path::new(name)) == absolute(input)
    };
    named.zip(inputs).any(|(name, input)| !is_same(&name, input))
}
