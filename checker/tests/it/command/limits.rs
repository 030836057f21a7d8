//! `--timeout` and `--memory` hold for the whole run, and what they cut off has no verdict.

use serde_json::Value;

use super::{Session, certificate};

fn json(report: &str) -> Value {
    serde_json::from_str(report).unwrap()
}

#[test]
fn no_time_gives_no_verdict_and_ample_limits_change_nothing() {
    let mut session = Session::new();
    for arguments in ["m.cert", "m.pda m.cert", "."] {
        let report = session.run(&format!("{arguments} --timeout 0"), 3);
        assert!(report.contains("nothing checked: the time limit of 0 s was reached"), "{report}");
        let unlimited = session.run(arguments, 0);
        assert_eq!(session.run(&format!("{arguments} --timeout 1000 --memory 1G"), 0), unlimited);
    }
    let report = json(&session.run("m.cert --timeout 0 --json", 3));
    assert_eq!((&report["status"], &report["limit"]), (&"incomplete".into(), &"time".into()));
    session.run("m.cert --memory 1k", 2);
}

/// Its last claim asks for two million terms.
const LONG: &str = "A -a-> eps\nclaim early: A ~ A\nclaim false: A !~ A\nclaim late: A^2000000 ~ A\n";
const BY_REFL: &str = "qed [refl A(exit)]";

#[test]
fn what_was_found_before_the_limit_stands() {
    let mut session = Session::new();
    session.prove("long", LONG, &[("early", BY_REFL), ("false", BY_REFL), ("late", BY_REFL)]);
    let report = json(&session.run("long.cert --memory 48M --jobs 1 --json --claim early --claim late", 3));
    assert_eq!(report["claims"][0]["verdict"], "equivalent");
    let late = &report["claims"][1];
    assert_eq!((&late["verdict"], &late["limit"]), (&"unknown".into(), &"memory".into()));
    let report = session.run("long.cert --memory 48M --jobs 1", 1);
    assert!(report.contains("1 of 3 claims verified, 1 false, 1 cut off by a limit"), "{report}");
}

#[test]
fn a_model_that_was_dealt_with_is_not_cut_off() {
    let mut session = Session::new();
    session.write("a.pda", "no model");
    session.prove("z", LONG, &[("late", BY_REFL)]);
    let report = json(&session.run(". --memory 48M --jobs 1 --json", 2));
    let limits: Vec<_> = report["models"].as_array().unwrap().iter().map(|model| model["limit"].as_str()).collect();
    assert_eq!(limits, [None, None, Some("memory")]);
}

#[test]
fn reading_is_held_to_the_limit_too() {
    let mut session = Session::new();
    session.write("huge.pda", "A -a-> A^30000000\nclaim c: A ~ A");
    assert_eq!(json(&session.run("huge.pda m.cert --memory 16M --json", 3))["limit"], "memory");
}

#[test]
fn a_file_that_cannot_fit_is_not_read_and_stops_no_other() {
    let mut session = Session::new();
    session.write("a.pda", super::MODEL);
    std::fs::File::create(session.folder.path().join("a.cert")).unwrap().set_len(512 << 20).unwrap();
    let models = &json(&session.run(". --memory 32M --jobs 1 --json", 3))["models"];
    assert_eq!((&models[0]["limit"], &models[1]["status"]), (&"memory".into(), &"verified".into()));
}

#[test]
fn a_long_line_is_refused_without_holding_its_tokens() {
    let mut session = Session::new();
    session.write("commas.pda", format!("A -a-> A {}", ",".repeat(2 << 20)));
    session.write("commas.cert", certificate("", &[]));
    assert_eq!(json(&session.run("commas.pda commas.cert --memory 32M --json", 2))["status"], "unusable");
}
