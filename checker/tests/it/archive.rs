//! Certificates that earlier releases accepted stay accepted.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use pdacert_certs::file::{FORMAT_VERSION, decode};

use crate::case::Case;
use crate::command::run;
use crate::rules::{VALID, distance::doubling, steps};

fn archive() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/archive")
}

/// The names, verdicts and statement hashes, so that no archived file comes to mean something else.
#[test]
fn every_archived_certificate_is_accepted() {
    let output = run(&archive(), &[".", "--json"]);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stdout));
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    let mut transcript = String::new();
    for model in report["models"].as_array().unwrap() {
        let text = |value: &serde_json::Value| value.as_str().unwrap().replace('\\', "/");
        transcript += &format!("{} {}\n", text(&model["statement_hash"]), text(&model["model"]));
        for claim in model["claims"].as_array().unwrap() {
            transcript += &format!("    {}: {}\n", text(&claim["name"]), text(&claim["verdict"]));
        }
    }
    insta::assert_snapshot!(transcript);
}

#[test]
fn the_archive_uses_every_rule() {
    let mut words = BTreeSet::new();
    for model in pdacert_check::cli::find_models(&archive().join("v1")).unwrap() {
        let proofs = decode(&fs::read(model.with_extension("cert")).unwrap()).unwrap().proofs;
        words.extend(format!("{proofs:?}").split(|c: char| !c.is_alphabetic()).map(str::to_owned));
    }
    let variants = "Tableau Partition Refutation Word Var Any App Nil Exit Top Aux Tau Letter Left Right Stay Move Path \
        Refl Unfold Sym Instance Base Trans Decompose Cancel Component Attack Alike Distance Within Refuted Action Deadlock \
        Formula";
    for variant in variants.split_whitespace() {
        assert!(words.contains(variant), "no archived proof uses {variant}");
    }
}

#[test]
#[ignore = "writes to tests/archive; run it when a rule or a format version is added"]
fn add_to_the_archive() {
    let folder = archive().join(format!("v{FORMAT_VERSION}"));
    fs::create_dir_all(&folder).unwrap();
    // Numbers of two and of four bytes.
    let large = doubling(300);
    let high = steps::EVERY_STEP.replace("x0", "x4000000000");
    for (name, text) in VALID.into_iter().chain([("numbers-large", &*large), ("numbers-high", &*high)]) {
        let model = folder.join(name).with_extension("pda");
        if !model.exists() {
            let lines = text.split_once("---").unwrap().0.trim().lines();
            fs::write(&model, lines.flat_map(|line| [line.trim(), "\n"]).collect::<String>()).unwrap();
            fs::write(model.with_extension("cert"), Case::new(text).certificate()).unwrap();
        }
    }
}
