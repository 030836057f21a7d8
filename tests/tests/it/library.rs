//! The front door of the library. Its main path is the example in the crate's README.

use std::time::Duration;

use pdacert::certs::file;
use pdacert::meter::Limit;
use pdacert::settle::Unknown;
use pdacert::{Error, Prover, Verdict};
use pdacert_tests::Sandbox;

const RULES: &str = "X -a-> X X\r\nX -b-> eps\r\nY -a-> Y Y\r\nY -b-> eps\r\n";

fn model(claims: &str) -> pdacert::Statement {
    pdacert::parse(format!("{RULES}{claims}")).unwrap()
}

#[test]
fn the_library_and_the_program_give_the_same_certificate() {
    let statement = model("claim same: X ~ Y\nclaim differ: X !~ Y Y\n");
    let sandbox = Sandbox::with("m.pda", statement.to_string());
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(0);
    let certificate = Prover::new().prove(&statement).unwrap().certificate();
    assert_eq!(certificate, sandbox.read("m.cert"));
    let checked = pdacert::check(&certificate).unwrap();
    assert!(checked.is_as_stated() && checked.warnings().is_empty());
    assert_eq!((checked.statement(), checked.verdict("differ")), (&statement, Some(Verdict::Inequivalent)));
}

#[test]
fn a_false_claim_gets_its_verdict_and_is_not_as_stated() {
    let findings = Prover::new().prove(&model("claim wrong: X ~ Y Y\n")).unwrap();
    assert_eq!(findings.claim("wrong").unwrap().verdict(), Ok(Verdict::Inequivalent));
    assert!(!pdacert::check(&findings.certificate()).unwrap().is_as_stated());
}

#[test]
fn a_limit_leaves_claims_unknown() {
    let statement = model("claim same: X ~ Y\n");
    let provers = [Prover::new().with_time_limit(Duration::ZERO), Prover::new().with_stop(|| true)];
    for (prover, limit) in provers.into_iter().zip([Limit::Time, Limit::Interrupt]) {
        let findings = prover.prove(&statement).unwrap();
        assert_eq!(findings.claim("same").unwrap().verdict(), Err(&Unknown::Limit(limit)));
        let checked = pdacert::check(&findings.certificate()).unwrap();
        assert_eq!((checked.verdict("same"), checked.is_as_stated()), (None, false));
    }
}

#[test]
fn bad_input_is_an_error() {
    let mut statement = model("claim same: X ~ Y\nclaim differ: X !~ Y Y\n");
    let findings = Prover::new().prove(&statement).unwrap();
    assert!(matches!(pdacert::check(&findings.certificate()[1..]), Err(Error::File(_))));
    let misplaced = [("differ", findings.claim("same").unwrap().proof().unwrap())];
    let forged = file::encode_any(&statement.to_string(), &misplaced);
    assert!(matches!(pdacert::check(&forged), Err(Error::Proof(name, _)) if name == "differ"));
    statement.claims[0].left.stack.push(99);
    assert!(matches!(Prover::new().prove(&statement), Err(Error::Malformed(_))));
}
