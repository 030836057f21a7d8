//! Proofs by inclusion, from the archive of format version 2.

use std::fs;

use pdacert::explain::{self, AnyError, Format, Options};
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
