//! For each rule and side condition of spec.md, certificates that are accepted and forgeries that are rejected.
//! All have correct hashes, so it is the rule that rejects.

pub mod cancel;
pub mod distance;
pub mod formula;
pub mod inclusion;
pub mod language;
pub mod matching;
pub mod partition;
pub mod refutation;
pub mod steps;
pub mod terms;
mod traps;

/// Valid proofs that use every rule between them. They seed the adversary, and the archive was written from them.
pub const VALID: [(&str, &str); 24] = [
    ("steps", steps::EVERY_STEP),
    ("match-path", matching::SILENT_PREFIX),
    ("match-variable", matching::VARIABLE_SIDE),
    ("match-lockstep", matching::LOCKSTEP),
    ("cancel-guarded", cancel::GUARDED),
    ("cancel-system", cancel::SYSTEM),
    ("cancel-anchored", cancel::ANCHORED),
    ("terms-exits", terms::EXITS),
    ("terms-auxiliary", terms::AUXILIARY),
    ("terms-tuple", terms::TUPLE),
    ("terms-constant", terms::CONSTANT),
    ("terms-grammar", terms::GRAMMAR),
    ("partition", partition::SILENT_CYCLE),
    ("attack", refutation::CHOICE),
    ("attack-silent", refutation::SILENT_ATTACK),
    ("attack-patterns", refutation::ENDLESS_PUSHING),
    ("alike", refutation::ALIKE),
    ("formula", formula::GUARDED),
    ("distance-action", distance::DOUBLING),
    ("distance-deadlock", distance::DEADLOCK),
    ("language-empty-stack", language::DEAD_END),
    ("language-final-state", language::FINAL_STATE),
    ("word-empty-stack", language::WORD),
    ("word-final-state", language::WORD_BY_FINAL_STATE),
];

#[test]
fn each_side_condition_that_the_specification_names_has_a_forgery() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path| std::fs::read_to_string(path).unwrap_or_default();
    let tables = root.join("tests/it/rules").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let tests: String = tables.chain([root.join("tests/it/limits.rs")]).map(read).collect();
    let specification = read(root.join("../spec.md"));
    let bracketed = specification.split("[`").skip(1).filter_map(|rest| rest.split_once("`]"));
    let named: Vec<&str> = bracketed.filter(|(_, after)| !after.starts_with('(')).map(|(name, _)| name).collect();
    assert!(named.len() > 40);
    for name in named {
        assert!(tests.contains(&format!("Fault::{name}")), "no test expects {name}");
    }
}
