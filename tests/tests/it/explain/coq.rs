//! `explain --format coq`. That Coq accepts the files is tested by `soundness/test`.

use pdacert_certs::file;
use pdacert_tests::Sandbox;

const MODEL: &str = r#"
X -a-> X
Y -a-> Y
Z -b-> Z
claim a-b: X ~ Y
claim a_b: X !~ Z
claim name: Y ~ X
claim "*) Axiom no : False. \" (*": Z ~ Z
"#;

/// What follows the library.
fn claims_of(sandbox: &Sandbox, options: &[&str]) -> String {
    sandbox.pdacert(&[&["explain", "m.cert", "-o", "m.v"], options].concat()).expect_status(0);
    let exported = sandbox.read_text("m.v");
    assert!(exported.contains("Module Specification.") && !exported.contains("From Soundness"));
    exported.split_once("(** * The claims *)").unwrap().1.to_owned()
}

fn theorems(claims: &str) -> Vec<&str> {
    claims.lines().filter(|line| line.starts_with("Theorem ")).collect()
}

/// The pieces between the quotes. Coq doubles a quote inside a literal, which gives an empty piece here.
fn pieces(source: &str, inside: bool) -> impl Iterator<Item = &str> {
    source.split('"').skip(usize::from(inside)).step_by(2)
}

#[test]
fn each_claim_has_a_theorem_of_its_own_and_names_stay_text() {
    let sandbox = Sandbox::with("m.pda", MODEL);
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(0);
    let claims = claims_of(&sandbox, &[]);
    let expected = [
        r#"Theorem claim____Axiom_no___False______ : claim_has_verdict statement_text "*) Axiom no : False. "" (*" Equivalent."#,
        r#"Theorem claim_a_b : claim_has_verdict statement_text "a-b" Equivalent."#,
        r#"Theorem claim_a_b'2 : claim_has_verdict statement_text "a_b" Inequivalent."#,
        r#"Theorem claim_name'3 : claim_has_verdict statement_text "name" Equivalent."#,
    ];
    assert_eq!(theorems(&claims), expected);
    assert!(pieces(&claims, false).all(|code| !code.contains("Axiom no")));
    assert_eq!(theorems(&claims_of(&sandbox, &["--claim", "a-b"])), expected[1..2]);
}

#[test]
fn a_claim_without_a_proof_has_no_theorem() {
    let sandbox = Sandbox::with("m.pda", MODEL);
    sandbox.pdacert(&["prove", "m.pda", "--claim", "name"]).expect_status(0);
    let claims = claims_of(&sandbox, &[]);
    assert_eq!(theorems(&claims).len(), 1);
    assert!(claims.contains("has no proof of some claim"));
}

#[test]
fn a_long_statement_is_cut_into_short_literals() {
    let sandbox = Sandbox::with("m.pda", format!("{MODEL}{} -a-> X\n", "é".repeat(5000)).replace("\\\"", ""));
    sandbox.pdacert(&["prove", "m.pda", "--claim", "name"]).expect_status(0);
    let claims = claims_of(&sandbox, &[]);
    assert!(pieces(&claims, true).all(|literal| literal.len() <= 2000));
    let statement = file::decode_any(&sandbox.read("m.cert")).unwrap().statement.to_string();
    assert!(pieces(&claims, true).collect::<String>().starts_with(&statement.replace('"', "")));
}

#[test]
fn an_invalid_proof_is_not_exported() {
    let sandbox = Sandbox::with("m.pda", MODEL);
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(0);
    let certificate = file::decode_any(&sandbox.read("m.cert")).unwrap();
    let forged = file::encode_any(&certificate.statement.to_string(), &[("a_b", &certificate.proofs["a-b"])]);
    sandbox.write("m.cert", forged);
    sandbox.pdacert(&["explain", "m.cert", "-o", "m.v"]).expect_status(1);
    assert!(!sandbox.exists("m.v"));
}
