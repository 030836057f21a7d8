//! The models under examples/ are what the documentation says they are.

use pdacert_tests::{Sandbox, repository};

fn example(name: &str) -> String {
    repository("examples").join(name).into_os_string().into_string().unwrap()
}

#[test]
fn every_shipped_certificate_verifies() {
    Sandbox::new().check(&[&example("")]).expect_status(0);
}

#[test]
fn the_first_example_is_proved_afresh() {
    let sandbox = Sandbox::new();
    sandbox.pdacert(&["prove", &example("first.pda"), "-o", "first.cert"]).expect_status(0);
    let checked = sandbox.check(&[&example("first.pda"), "first.cert", "--json"]).expect_status(0);
    assert_eq!(["halved", "loses-count"].map(|name| checked.verdict(name)), ["equivalent", "inequivalent"]);
}

#[test]
fn each_class_has_a_model() {
    for class in ["deterministic", "normed-pushing", "popping", "pushing-and-popping", "strong", "unnormed-pushing"] {
        let run = Sandbox::new().pdacert(&["classify", &example(&format!("classes/{class}.pda")), "--json"]);
        assert_eq!(run.expect_status(0).json()["class"], class);
    }
}

#[test]
fn the_counter_machines_have_the_verdicts_that_the_reduction_promises() {
    let sandbox = Sandbox::new();
    for (machine, verdict) in [("halts", "inequivalent"), ("loops", "equivalent")] {
        let file = |extension: &str| example(&format!("minsky/{machine}.{extension}"));
        sandbox.pdacert(&["minsky", &file("cm"), "-o", "m.pda"]).expect_status(0);
        assert_eq!(sandbox.check(&["m.pda", &file("cert"), "--json"]).expect_status(0).verdict("recurrence"), verdict);
    }
}
