//! Every kind of file is read as the language or the behaviour that it describes.

mod aut;
mod bison;
mod bnf;
mod jflap;
mod reports;
mod words;

use pdacert::import::{Imported, Reader};
use pdacert_certs::statement::Verdict;
use pdacert_certs::{Statement, parse};

use crate::languages::{accepts, settle_first};

/// Also checks that the statement is canonical: its model parses to it.
#[track_caller]
fn read(name: &str, contents: impl AsRef<[u8]>) -> Imported {
    let imported = Reader::new().read_bytes(name, contents.as_ref()).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(parse(&imported.to_model()).as_ref(), Ok(&imported.statement));
    imported
}

#[track_caller]
fn error(name: &str, contents: impl AsRef<[u8]>) -> String {
    Reader::new().read_bytes(name, contents.as_ref()).expect_err("the file is refused").to_string()
}

#[track_caller]
fn combine(left: Imported, right: Imported) -> Imported {
    let combined = Reader::new().combine(left, right).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(parse(&combined.to_model()).as_ref(), Ok(&combined.statement));
    combined
}

#[track_caller]
fn verdict(combined: &Imported) -> Verdict {
    settle_first(&combined.statement, 1 << 26).unwrap_or_else(|why| panic!("{why:?}")).verdict
}

fn warnings(imported: &Imported) -> Vec<String> {
    imported.warnings.iter().map(ToString::to_string).collect()
}

/// Whether the statement's start accepts these letters, which blanks separate.
fn has_word(statement: &Statement, word: &str) -> bool {
    let letter = |name| statement.letters.iter().position(|letter| letter == name).map(|letter| letter as u32);
    let word: Option<Vec<u32>> = word.split_whitespace().map(letter).collect();
    word.is_some_and(|word| accepts(statement, statement.start.as_ref().unwrap(), &word))
}

#[track_caller]
fn assert_language(imported: &Imported, members: &[&str], others: &[&str]) {
    for (words, expected) in [(members, true), (others, false)] {
        for word in words {
            assert_eq!(has_word(&imported.statement, word), expected, "`{word}`\n{}", imported.to_model());
        }
    }
}

#[test]
fn a_combined_model_records_its_inputs_and_the_expected_verdict() {
    let reader = Reader::new().expecting(Some(Verdict::Inequivalent));
    let combined = reader.combine(read("a\nb.bnf", "S -> a"), read("c.bnf", "S -> b")).unwrap();
    let [left, right] = ["S -> a", "S -> b"].map(|text| blake3::hash(text.as_bytes()));
    let lines: Vec<String> = combined.provenance().lines().map(str::to_owned).collect();
    assert!(lines[0].starts_with(&format!("# input blake3 {left}  a")), "{lines:?}");
    assert_eq!(lines[1..], [format!("# input blake3 {right}  c.bnf")]);
    assert!(combined.to_model().ends_with("claim compare: L.S !~ R.S\n"));
}
