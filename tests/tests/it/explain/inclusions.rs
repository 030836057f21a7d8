//! Proofs by inclusion, from the archive of format version 2.

use std::fs;

use pdacert::explain::{self, AnyError, Format, Options};
use pdacert_certs::inclusion::{Goal, Inclusion, Rule};
use pdacert_certs::proof::{Head, Node};
use pdacert_certs::{AnyCertificate, AnyProof, file, parse};
use pdacert_tests::repository;
use serde_json::Value;

use super::FORMATS;
use super::formats::check_page;

const ARCHIVED: [&str; 4] =
    ["inclusion-automata", "inclusion-left-recursion", "inclusion-nullable", "inclusion-states"];

fn archived(name: &str) -> AnyCertificate {
    file::decode_any(&fs::read(repository(&format!("tests/archive/v2/{name}.cert"))).unwrap()).unwrap()
}

fn render(certificate: &AnyCertificate, format: Format) -> String {
    explain::document(certificate, &Options { format, ..Options::default() }).unwrap().into_text()
}

#[test]
fn every_rule_in_text() {
    for name in ARCHIVED {
        insta::assert_snapshot!(name, render(&archived(name), Format::Text));
    }
}

#[test]
fn every_page_is_sound_and_has_a_game() {
    for name in ARCHIVED {
        let page = render(&archived(name), Format::Html);
        check_page(&page);
        assert_eq!(page.matches("class=\"game\"").count(), 1, "{name}");
        assert!(page.contains('⊆') && page.contains("Which do you doubt?"), "{name}");
    }
}

/// The prover wrote these two, with auxiliary heads for the nonterminals of a grammar.
#[test]
fn the_argument_stands_apart_from_the_bookkeeping() {
    let whole = |name, format| {
        let explanation =
            explain::document(&archived(name), &Options { format, full: true, ..Options::default() }).unwrap();
        assert!(!explanation.is_abridged(), "{name}");
        explanation.into_text()
    };
    insta::assert_snapshot!(whole("inclusion-final-state", Format::Text));
    for name in ["inclusion-brackets", "inclusion-final-state"] {
        check_page(&whole(name, Format::Html));
        check_page(&render(&archived(name), Format::Html));
    }
}

#[test]
fn a_long_proof_is_abridged_and_says_so() {
    const STATES: u32 = 1000;
    let cycle = |name| (0..STATES).map(move |at| format!("{name}{at:04} -a-> {name}{:04}\n", (at + 1) % STATES));
    let rules: String = cycle('P').chain(cycle('Q')).collect();
    let statement = parse(&format!("relation language\n{rules}claim c: P0000 ~ Q0000")).unwrap();
    let mut proof = Inclusion::default();
    for symbol in 0..2 * STATES {
        let next = symbol - symbol % STATES + (symbol + 1) % STATES;
        proof.terms.push(Node::App(Head::Top(0, symbol), Vec::new()));
        let other = (symbol + STATES) % (2 * STATES);
        proof.goals.push(Goal::new(symbol, vec![other], 0, Vec::new(), Rule::Match(vec![Some(next)])));
    }
    proof.forward = Some(0);
    proof.backward = Some(STATES);
    let certificate = AnyCertificate::new(statement, [("c".to_owned(), proof.into())].into());
    let brief = render(&certificate, Format::Text);
    assert!(brief.contains("--full") && brief.lines().count() < 300, "{brief}");
    check_page(&render(&certificate, Format::Html));
    let whole = explain::document(&certificate, &Options { full: true, ..Options::default() }).unwrap();
    assert!(whole.text().contains("P0999 <= Q0999") && whole.text().contains("Q0999 <= P0999"));
}

#[test]
fn latex_and_dot_have_the_sign_of_inclusion() {
    let certificate = archived("inclusion-states");
    let latex = render(&certificate, Format::Latex);
    assert!(latex.is_ascii() && latex.contains("$\\subseteq$"), "{latex}");
    assert!(render(&certificate, Format::Dot).contains('⊆'));
}

#[test]
fn json_has_all_of_the_proof() {
    for certificate in ARCHIVED.map(archived) {
        let json: Value = serde_json::from_str(&render(&certificate, Format::Json)).unwrap();
        let proof: AnyProof = serde_json::from_value(json["claims"][0]["proof"].clone()).unwrap();
        assert_eq!((json["format_version"].as_u64(), &proof), (Some(2), &certificate.proofs["c"]));
    }
}

#[test]
fn an_invalid_proof_is_never_explained() {
    let valid = archived("inclusion-nullable");
    let statement = parse(&valid.statement.to_string().replace("A -a->", "A -b->")).unwrap();
    let certificate = AnyCertificate::new(statement, valid.proofs);
    for format in FORMATS {
        let outcome = explain::document(&certificate, &Options { format, ..Options::default() });
        assert!(matches!(outcome, Err(AnyError::Rejected(..))), "{format:?}");
    }
}
