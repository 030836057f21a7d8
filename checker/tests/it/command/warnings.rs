//! The checker gives the warnings, since an auditor runs nothing else.

use serde_json::Value;

use super::Session;

/// Two stuck symbols, which look like two that are not.
const INVISIBLE: &str = "X -a-> eps\nY -b-> eps\nclaim same: X\u{200D} ~ Y\u{200D}\n";
const BY_STUCK_SYMBOLS: (&str, &str) = ("same", "qed [unfold X\u{200D} Y\u{200D}]");

fn warnings(report: &str) -> Vec<Value> {
    serde_json::from_str::<Value>(report).unwrap()["warnings"].as_array().unwrap().clone()
}

#[test]
fn with_or_without_the_model_and_strict_fails_on_them() {
    let mut session = Session::new();
    session.prove("w", INVISIBLE, &[BY_STUCK_SYMBOLS]);
    session.run("w.pda w.cert", 0);
    session.run("w.cert --strict", 2);
    session.run("m.pda m.cert --strict", 0);
    insta::assert_snapshot!(session.transcript);

    let first = &warnings(&session.run("w.pda w.cert --json --strict", 2))[0];
    assert_eq!((&first["file"], &first["line"], &first["column"]), (&"w.pda".into(), &3.into(), &14.into()));
    let first = &warnings(&session.run("w.cert --json", 0))[0];
    assert!(first["message"].as_str().unwrap().contains("U+200D") && first["line"].is_null());
    assert!(!warnings(&session.run(". --json --strict", 2)).is_empty());
}

#[test]
fn a_comment_that_hides_a_rule_is_seen_in_the_bytes_of_the_model() {
    let mut session = Session::new();
    session.write("m.pda", super::MODEL.replace("C -c-> eps\n", "C -c-> eps\r# Nothing more.\n"));
    assert!(warnings(&session.run("m.pda m.cert --json", 0))[0]["message"].as_str().unwrap().contains("U+000D"));
}

#[test]
fn a_certificate_with_no_model_is_reported() {
    let mut session = Session::new();
    session.run(". --strict", 0);
    session.write("old/gone.cert", super::certificate(super::MODEL, &[]));
    assert!(warnings(&session.run(". --json", 0))[0]["file"].as_str().unwrap().ends_with("gone.cert"));
    session.run(". --strict", 2);
    assert!(session.transcript.contains("gone.cert: this certificate has no model beside it"));
    session.run("old", 2);
    assert!(session.transcript.contains("to check a certificate without its model, name it"));
}
