//! The sources of both checkers, which go into archives and into exported Coq files.
//!
//! The folder `shipped` holds symbolic links to them, so that the crate can be packaged. A manifest there ends in `.in`,
//! since Cargo leaves a folder with a `Cargo.toml` out of a package.

use include_dir::{Dir, include_dir};

static SHIPPED: Dir = include_dir!("$CARGO_MANIFEST_DIR/shipped");

/// The endings of the sources. Whatever else lies beside them was left by a build or an editor.
const ENDINGS: [&str; 9] = [".rs", ".v", ".ml", ".c", ".in", "-MIT", "-APACHE", "/_CoqProject", "/build"];

/// Each source with its path in the repository, in no particular order.
pub(crate) fn sources() -> Vec<(String, &'static str)> {
    let mut sources = Vec::new();
    let mut folders = vec![&SHIPPED];
    while let Some(folder) = folders.pop() {
        folders.extend(folder.dirs());
        for file in folder.files() {
            let path = file.path().to_string_lossy();
            if let Some(text) = file.contents_utf8().filter(|_| ENDINGS.iter().any(|ending| path.ends_with(ending))) {
                sources.push((path.trim_end_matches(".in").to_owned(), text));
            }
        }
    }
    sources
}

/// The Coq sources by the names of their modules, each after those that it uses.
pub(crate) fn coq_modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    let read = |name: &str| {
        let file = SHIPPED.get_file(format!("soundness/{name}"));
        file.and_then(|file| file.contents_utf8()).expect("the project names only files that are shipped")
    };
    read("_CoqProject").lines().filter_map(move |path| Some((path.strip_suffix(".v")?.rsplit('/').next()?, read(path))))
}
