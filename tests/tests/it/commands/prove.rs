//! `prove`: its messages, and what becomes of the files.

use insta::assert_snapshot;
use pdacert_certs::file;
use pdacert_tests::Sandbox;

use super::{CLAIMS, backdate, is_still_backdated, listing, model, session};

#[test]
fn verdicts() {
    let sandbox = Sandbox::with("m.pda", model(CLAIMS));
    sandbox.write("false.pda", model("claim open: X ? Y\nclaim wrong: X ~ Z\nclaim \"a slip\": X ? Typo\n"));
    sandbox.write("words.pda", model("relation language\nclaim c: X !~ Z\n"));
    let lines = [
        "prove m.pda",
        "prove m.pda",
        "prove m.pda --claim differ --shortest -o n.cert",
        "prove false.pda",
        "prove words.pda",
    ];
    assert_snapshot!(session(&sandbox, &lines));
    sandbox.check(&["m.pda", "m.cert"]).expect_status(0);
    assert_eq!(sandbox.check(&["false.pda", "false.cert", "--json"]).expect_status(1).verdict("wrong"), "inequivalent");
}

#[test]
fn refusals_touch_no_file() {
    let files = [
        ("m.pda", model(CLAIMS)),
        ("other.pda", model("")),
        ("bad.pda", model("claim c: X = Y\n")),
        ("text.cert", model(CLAIMS)),
    ];
    let sandbox = Sandbox::with("bad.cert", "older");
    files.iter().for_each(|(name, text)| sandbox.write(name, text));
    let before = listing(&sandbox, ".");
    let lines = [
        "prove absent.pda",
        "prove bad.pda",
        "prove other.pda",
        "prove m.pda --claim nope",
        "prove m.pda -o ./m.pda",
        "prove m.pda -o other.pda",
        "prove text.cert",
        "prove m.pda -o absent/m.cert",
        "prove m.pda -o .",
        "prove . --claim same",
        "prove m.pda --timeout soon",
        "prove m.pda --memory 1k",
        "prove m.pda --jobs 0",
        "prove bad.pda --json",
    ];
    assert_snapshot!(session(&sandbox, &lines).replace("prover-under-test", "pdacert"));
    assert_eq!(listing(&sandbox, "."), before);
    assert_eq!(sandbox.read_text("bad.cert"), "older");
    files.iter().for_each(|(name, text)| assert_eq!(sandbox.read_text(name), *text));
}

#[test]
fn json_has_the_documented_fields() {
    let sandbox = Sandbox::with("m.pda", model(CLAIMS));
    let run = sandbox.pdacert(&["prove", "m.pda", "--json", "--shortest"]).expect_status(0);
    let keys = |value: serde_json::Value| value.as_object().unwrap().keys().cloned().collect::<Vec<_>>();
    assert_eq!(keys(run.json()), ["certificate", "claims", "file", "model", "relation", "warnings"]);
    assert_eq!(keys(run.claim("same")), ["engine", "expected", "kept", "name", "proof", "seconds", "verdict"]);
    // After `a b b`, X has emptied its stack and Z has not.
    assert_eq!(run.claim("differ")["proof"]["n"], 4);
    assert_eq!(run.stderr, "");
}

#[test]
fn claim_by_claim_gives_the_bytes_of_all_at_once() {
    let sandbox = Sandbox::with("m.pda", model(CLAIMS));
    sandbox.pdacert(&["prove", "m.pda", "-o", "whole.cert"]).expect_status(0);
    sandbox.pdacert(&["prove", "m.pda", "--claim", "same"]).expect_status(0);
    assert_eq!(sandbox.check(&["m.pda", "m.cert", "--json"]).expect_status(3).verdict("differ"), "unknown");
    sandbox.pdacert(&["prove", "m.pda", "--claim", "differ"]).expect_status(0);
    assert_eq!(sandbox.read("m.cert"), sandbox.read("whole.cert"));
}

#[test]
fn the_number_of_jobs_changes_neither_the_bytes_nor_the_output() {
    let claims: String = (1..=12).map(|n| format!("claim c{n}: X^{n} ? Y^{}\n", n + n % 2)).collect();
    let outcomes = ["1", "2", "16"].map(|jobs| {
        let sandbox = Sandbox::with("m.pda", model(&claims));
        (sandbox.pdacert(&["prove", "m.pda", "--jobs", jobs]).expect_status(0), sandbox.read("m.cert"))
    });
    assert!(outcomes.iter().all(|outcome| *outcome == outcomes[0]));
}

#[test]
fn proofs_outlive_an_edit_exactly_if_they_still_hold() {
    let sandbox = Sandbox::with("m.pda", model(CLAIMS));
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(0);
    sandbox.write("m.pda", model("claim same: X ~ Z\nclaim differ: X !~ Z\nclaim new: X X ~ Y Y\n"));
    let run = sandbox.pdacert(&["prove", "m.pda", "--claim", "new"]).expect_status(0);
    assert!(run.stdout.ends_with("wrote m.cert, without 1 earlier proof that did not carry over\n"), "{run}");
    let checked = sandbox.check(&["m.pda", "m.cert", "--json"]).expect_status(3);
    assert_eq!(["same", "differ", "new"].map(|name| checked.verdict(name)), ["unknown", "inequivalent", "equivalent"]);
}

/// Gives each claim the other's proof, under correct hashes.
pub fn swap_proofs(sandbox: &Sandbox, name: &str) {
    let certificate = file::decode(&sandbox.read(name)).unwrap();
    let swapped = certificate.proofs.keys().cloned().zip(certificate.proofs.values().rev().cloned()).collect();
    sandbox.write(name, file::encode(&certificate.statement.to_string(), &swapped));
}

#[test]
fn a_folder_is_brought_up_to_date() {
    let sandbox = Sandbox::new();
    let names = ["d/damaged", "d/forged", "d/missing", "d/sub/stale", "d/valid"];
    names.iter().for_each(|name| sandbox.write(&format!("{name}.pda"), model(CLAIMS)));
    sandbox.pdacert(&["prove", "d"]).expect_status(0);
    sandbox.write("d/damaged.cert", &sandbox.read("d/damaged.cert")[..50]);
    swap_proofs(&sandbox, "d/forged.cert");
    std::fs::remove_file(sandbox.path("d/missing.cert")).unwrap();
    sandbox.write("d/sub/stale.pda", model("claim same: X X ~ Y Y\n"));
    backdate(&sandbox, "d/valid.cert");
    assert_snapshot!(session(&sandbox, &["prove d"]));
    sandbox.check(&["d"]).expect_status(0);
    assert!(is_still_backdated(&sandbox, "d/valid.cert"));
    let again = sandbox.pdacert(&["prove", "d", "d/valid.pda", "--json"]).expect_status(0).json();
    assert_eq!(again["models"].as_array().unwrap().len(), names.len());
    assert!(again["claims"].as_array().unwrap().iter().all(|claim| claim["kept"] == true), "{again}");
}

#[test]
fn one_bad_model_does_not_stop_a_folder() {
    let sandbox = Sandbox::with("d/a-bad.pda", "X -> Y\n");
    sandbox.write("d/false.pda", model("claim wrong: X ~ Z\n"));
    sandbox.write("d/good.pda", model(CLAIMS));
    assert_snapshot!(session(&sandbox, &["prove d"]));
    assert_eq!(listing(&sandbox, "d"), ["a-bad.pda", "false.cert", "false.pda", "good.cert", "good.pda"]);
}

#[test]
fn a_closed_pipe_costs_neither_the_certificate_nor_the_status() {
    let sandbox = Sandbox::with("m.pda", model("claim same: X ~ Y\nclaim slip: X !~ Typo\n"));
    for arguments in [&["prove", "m.pda"][..], &["explain", "m.cert"], &["classify", "m.pda"], &["completions", "bash"]]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let status = sandbox.pdacert_command(arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status();
        assert_eq!(status.unwrap().code(), Some(0), "{arguments:?}");
    }
    sandbox.check(&["m.pda", "m.cert"]).expect_status(0);
}

#[cfg(unix)]
#[test]
fn an_older_file_is_replaced_and_never_written_into() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let sandbox = Sandbox::with("m.pda", model(CLAIMS));
    sandbox.write("store/real.cert", "older");
    std::fs::set_permissions(sandbox.path("store/real.cert"), PermissionsExt::from_mode(0o640)).unwrap();
    std::fs::hard_link(sandbox.path("store/real.cert"), sandbox.path("older")).unwrap();
    symlink("store/real.cert", sandbox.path("m.cert")).unwrap();
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(0);
    assert_eq!(sandbox.read_text("older"), "older");
    assert!(sandbox.path("m.cert").is_symlink());
    assert_eq!(sandbox.path("store/real.cert").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(listing(&sandbox, "store"), ["real.cert"]);
    sandbox.check(&["m.pda", "store/real.cert"]).expect_status(0);
}

#[cfg(unix)]
#[test]
fn a_link_to_the_model_is_no_place_for_its_certificate() {
    let sandbox = Sandbox::with("m.pda", model(CLAIMS));
    std::os::unix::fs::symlink("m.pda", sandbox.path("m.cert")).unwrap();
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(2);
    assert_eq!(sandbox.read_text("m.pda"), model(CLAIMS));
}
