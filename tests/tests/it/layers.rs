//! The folders of the prover use one another in one direction only.

use std::fs;
use std::path::{Path, PathBuf};

use pdacert_tests::repository;

/// Each may use only those after it.
const LAYERS: [&str; 12] = [
    "cli",
    "front",
    "explain",
    "analysis",
    "import",
    "lint",
    "settle",
    "engines",
    "engine",
    "proof",
    "pda",
    "collections",
];

fn entries(folder: &Path) -> Vec<PathBuf> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

/// The code under a folder, file by file, without comments and without tests, which may use anything.
fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    if path.file_stem().is_some_and(|stem| stem == "tests" || stem == "testing") {
        return Vec::new();
    } else if path.is_dir() {
        return entries(path).iter().flat_map(|entry| sources(entry)).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let code =
        text.lines().take_while(|line| *line != "mod tests {").filter(|line| !line.trim_start().starts_with("//"));
    vec![(path.to_owned(), code.collect::<Vec<_>>().join("\n"))]
}

/// The names that follow `prefix`, and for `prefix{a::b, c}` the first of each path.
fn names_after<'a>(code: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let first_name = |path: &'a str| path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next();
    code.split(prefix).skip(1).flat_map(move |rest| match rest.strip_prefix('{') {
        Some(group) => group.split('}').next().unwrap().split(',').filter_map(first_name).collect(),
        None => Vec::from_iter(first_name(rest)),
    })
}

#[test]
fn each_layer_uses_only_those_below_it() {
    let root = repository("prover/src");
    for folder in entries(&root).into_iter().filter(|entry| entry.is_dir()) {
        let level = LAYERS.iter().position(|layer| folder.ends_with(layer)).expect("each folder is a layer");
        for (file, code) in sources(&folder) {
            for used in names_after(&code, "crate::").filter(|name| !name.is_empty()) {
                assert!(LAYERS[level..].contains(&used), "{} uses crate::{used}", file.display());
            }
        }
    }
}

#[test]
fn no_engine_uses_another() {
    for engine in entries(&repository("prover/src/engines")).into_iter().filter(|entry| entry.is_dir()) {
        for (file, code) in sources(&engine) {
            for used in names_after(&code, "crate::engines::") {
                assert!(engine.ends_with(used), "{} uses the engine {used}", file.display());
            }
        }
    }
}
