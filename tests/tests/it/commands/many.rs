//! `compare` of one reference against many files, and the names of results.

use insta::assert_snapshot;
use pdacert_tests::Sandbox;
use serde_json::json;

use super::{listing, session};

/// aⁿbⁿ, and answers that are right, wrong in each direction, and unreadable.
fn class() -> Sandbox {
    let sandbox = Sandbox::with("key.bnf", "S -> a S b | eps\n");
    sandbox.write("handed-in/ada/answer.bnf", "S -> a T | eps\nT -> S b\n");
    sandbox.write("handed-in/bob/answer.bnf", "S -> a S b | a b\n");
    sandbox.write("handed-in/李明.bnf", "S -> a S b | a a b b b | a a a a b b b b b b | eps\n");
    sandbox.write("handed-in/torn.jff", "<structure><type>pda</ty");
    sandbox.write("handed-in/photo.png", "");
    sandbox.write("handed-in/.hidden/answer.bnf", "");
    sandbox
}

#[test]
fn a_folder_gives_one_table() {
    let sandbox = class();
    let run = sandbox.pdacert(&["compare", "key.bnf", "handed-in"]).expect_status(2);
    // The size of a proof changes whenever the search improves.
    let without_size = |line: &str| line.split_inclusive(" equivalent  ").next().unwrap().trim_end().to_owned() + "\n";
    assert_snapshot!(run.stdout.lines().map(without_size).collect::<String>());
    assert!(run.stderr.starts_with("error: handed-in/torn.jff"), "{run}");
    let stems = ["key-vs-ada-answer", "key-vs-bob-answer", "key-vs-李明"];
    let results: Vec<_> = stems.iter().flat_map(|stem| [format!("{stem}.cert"), format!("{stem}.pda")]).collect();
    assert_eq!(listing(&sandbox, "key-comparisons"), results);
    sandbox.check(&["key-comparisons"]).expect_status(0);
}

#[test]
fn json_lists_the_comparisons_whatever_the_number_of_jobs() {
    for jobs in ["1", "4"] {
        let sandbox = class();
        let arguments = ["compare", "key.bnf", "handed-in", "absent.bnf", "-o", "out", "--json", "-j", jobs];
        let report = sandbox.pdacert(&arguments).expect_status(2).json();
        let row = |row: &serde_json::Value| {
            let proof = &row["claims"][0]["proof"];
            json!([row["right"], row["verdict"], row["error"].is_string(), proof["word"], proof["accepted_by_file"]])
        };
        let rows: Vec<_> = report["comparisons"].as_array().unwrap().iter().map(row).collect();
        let expected = json!([
            ["handed-in/ada/answer.bnf", "equivalent", false, null, null],
            ["handed-in/bob/answer.bnf", "inequivalent", false, [], "key.bnf"],
            ["handed-in/torn.jff", "unknown", true, null, null],
            ["handed-in/李明.bnf", "inequivalent", false, ["a", "a", "b", "b", "b"], "handed-in/李明.bnf"],
            ["absent.bnf", "unknown", true, null, null],
        ]);
        assert_eq!(json!(rows), expected);
        assert_eq!((&report["comparisons"][0]["left"], &report["warnings"]), (&json!("key.bnf"), &json!([])));
    }
}

#[test]
fn a_rerun_in_place_compares_neither_the_reference_nor_the_results() {
    let sandbox = Sandbox::with("key.bnf", "S -> a S | eps\n");
    sandbox.write("same.bnf", "T -> a T | eps\n");
    for _ in 0..2 {
        let report = sandbox.pdacert(&["compare", "key.bnf", ".", "--json"]).expect_status(0).json();
        assert_eq!((report["comparisons"].as_array().unwrap().len(), &report["passed_over"]), (1, &json!([])));
        assert_eq!(listing(&sandbox, "key-comparisons"), ["key-vs-same.cert", "key-vs-same.pda"]);
    }
}

#[test]
fn inputs_of_one_base_name_keep_their_own_results() {
    let sandbox = class();
    sandbox.write("handed-in/bob/answer.pda", "relation language\nS -a-> eps\nstart S\n");
    for (right, status) in [("ada/answer.bnf", 0), ("bob/answer.bnf", 1), ("bob/answer.pda", 1)].repeat(2) {
        sandbox.pdacert(&["compare", "key.bnf", &format!("handed-in/{right}")]).expect_status(status);
    }
    sandbox.pdacert(&["compare", "./key.bnf", "handed-in/bob/../ada/answer.bnf"]).expect_status(0);
    let certificates: Vec<_> = listing(&sandbox, ".").into_iter().filter(|name| name.ends_with(".cert")).collect();
    assert_eq!(certificates, ["key-vs-answer.cert", "key-vs-bob-answer-2.cert", "key-vs-bob-answer.cert"]);
    assert_eq!(sandbox.check(&["key-vs-answer.cert", "--json"]).verdict("compare"), "equivalent");
}

#[test]
fn what_stops_all_comparisons() {
    let sandbox = class();
    sandbox.write("empty/notes.txt", "");
    let before = listing(&sandbox, ".");
    let lines = ["compare absent.bnf handed-in", "compare key.bnf empty", "compare key.bnf handed-in -o key.bnf"];
    assert_snapshot!(session(&sandbox, &lines));
    assert_eq!(listing(&sandbox, "."), before);
}
