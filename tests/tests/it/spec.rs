//! spec.md and the code name the same side conditions, limits, bytes and functions.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use pdacert_certs::proof::{Argument, Head, Node, Proof, Step, Tableau};
use pdacert_certs::{file, limits};
use pdacert_tests::repository;

fn read(path: &str) -> String {
    fs::read_to_string(repository(path)).unwrap_or_else(|error| panic!("cannot read {path}: {error}"))
}

/// Each piece of the text that stands between `open` and the next `close`.
fn between<'a>(text: &'a str, open: &'a str, close: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(open).skip(1).filter_map(move |rest| Some(rest.split_once(close)?.0))
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

#[test]
fn the_side_conditions_are_the_faults() {
    let spec = read("spec.md");
    let common = read("checker/src/messages/fault.rs");
    let inclusion = read("checker/src/rules/inclusion/rejection.rs");
    let lists = between(&common, "\nfaults! {", "\n}").chain(between(&inclusion, "pub enum Fault {", "\n}"));
    let entries = lists.flat_map(str::lines).filter(|line| !line.trim_start().starts_with("//"));
    let mut faults: BTreeSet<&str> = entries.filter_map(|line| words(line).next()).collect();
    // The macro adds the one, and the other two are no side conditions.
    faults.insert("Missing");
    faults.retain(|name| !["Common", "UnknownRule"].contains(name));
    assert_eq!(between(&spec, "[`", "`]").collect::<BTreeSet<_>>(), faults);
}

#[test]
fn the_limits_have_the_stated_values() {
    let spec = read("spec.md");
    let values = [
        ("FILE_BYTES", limits::FILE_BYTES),
        ("STATEMENT_SIZE", limits::STATEMENT_SIZE as u64),
        ("NESTING", limits::NESTING as u64),
        ("SELECTORS", limits::SELECTORS as u64),
        ("TERM_CELLS", limits::TERM_CELLS),
        ("WORK", limits::WORK),
    ];
    assert_eq!(read("certs/src/limits.rs").matches("pub const").count(), values.len());
    for (name, value) in values {
        let shown =
            if value.is_power_of_two() && value > 9999 { format!("2^{}", value.ilog2()) } else { value.to_string() };
        assert!(spec.contains(&format!("| `{name}` | {shown} |")), "spec.md does not give {name} as {shown}");
    }
}

#[test]
fn the_example_has_the_stated_bytes() {
    let (terms, argument) = ("01 02 00 00", "00 00 00 01 00 00 00");
    let spec = read("spec.md");
    assert!(spec.contains(&format!("`{terms}`")) && spec.contains(&format!("`{argument}`")));

    let tableau = Tableau { steps: vec![Step::Refl(0)], ..Tableau::default() };
    let proof = Proof { terms: vec![Node::App(Head::Nil, Vec::new())], argument: Argument::Tableau(tableau) };
    let bytes = file::encode("s", &BTreeMap::from([("c".to_owned(), proof)]));
    let body: Vec<String> = bytes[52..bytes.len() - 32].iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(body.join(" "), format!("01 73 01 01 63 {terms} {argument}"));
}

#[test]
fn the_tables_name_what_the_coq_and_rust_files_hold() {
    let spec = read("spec.md");
    let (_, section) = spec.split_once("\n## 12.").expect("the last section");
    let coq: String = read("soundness/_CoqProject")
        .lines()
        .filter(|line| line.ends_with(".v"))
        .map(|file| read(&format!("soundness/{file}")))
        .collect();
    let mut names = 0;
    for cell in section.lines().filter(|line| line.starts_with('|')).flat_map(|row| row.split('|').skip(2)) {
        let mut source = if cell.contains("the crate") { read("Cargo.toml") } else { coq.clone() };
        for name in cell.split('`').skip(1).step_by(2) {
            match name.rsplit_once('.') {
                Some((_, "v")) if repository(&format!("soundness/checker/{name}")).exists() => {
                    source = read(&format!("soundness/checker/{name}"));
                }
                Some((_, "v")) => source = read(&format!("soundness/{name}")),
                None if name.ends_with('/') => assert!(repository(&format!("checker/src/{name}")).is_dir(), "{name}"),
                Some(_) => source = read(&format!("checker/src/{name}")),
                None => assert!(words(&source).any(|word| word == name), "{name} is not where spec.md says:{cell}"),
            }
            names += 1;
        }
    }
    assert!(names > 0, "the tables are gone");
}
