//! The labels of `.aut` files, under each way to read them.

use pdacert_tests::{Run, Sandbox};

/// A loop through these labels.
fn cycle(labels: &[&str]) -> String {
    let count = labels.len();
    let lines = labels.iter().enumerate().map(|(state, label)| format!("({state},{label},{})\n", (state + 1) % count));
    format!("des (0,{count},{count})\n{}", lines.collect::<String>())
}

fn compare(left: &[&str], right: &[&str], options: &str) -> Run {
    let sandbox = Sandbox::with("l.aut", cycle(left));
    sandbox.write("r.aut", cycle(right));
    sandbox
        .pdacert(&Vec::from_iter(["compare", "l.aut", "r.aut", "--json"].into_iter().chain(options.split_whitespace())))
}

/// There must be one warning for each of `warnings`, which holds that text.
#[track_caller]
fn check(left: &[&str], right: &[&str], options: &str, verdict: &str, warnings: &[&str]) {
    let run = compare(left, right, options);
    assert_eq!(run.verdict("compare"), verdict, "{run}");
    let given = run.json()["warnings"].as_array().unwrap().clone();
    assert_eq!(given.len(), warnings.len(), "{run}");
    for (given, expected) in given.iter().zip(warnings) {
        assert!(given["message"].as_str().unwrap().contains(expected), "{run}");
    }
}

#[test]
fn silent_replaces_the_silent_labels_and_hide_adds_to_them() {
    let hiding = ["job", "tau", "sync"];
    check(&hiding, &["job"], "--silent sync", "inequivalent", &["`tau` is visible"]);
    check(&hiding, &["job"], "--silent sync,tau", "inequivalent", &["`tau` is visible", "no label has that name"]);
    check(&hiding, &["job"], "--silent sync --silent tau", "equivalent", &[]);
    check(&hiding, &["job"], "--hide sync", "equivalent", &[]);
    check(&["job"], &hiding, "--hide sync,snyc", "equivalent", &["`--hide snyc` has no effect"]);
}

#[test]
fn hide_goes_by_the_name_of_an_action() {
    check(&["job", "\"sync(1)\""], &["job"], "--silent sync", "inequivalent", &["`--hide sync`"]);
    check(&["job", "\"sync(1, 2)\"", "\"sync !1\"", "sync|sync"], &["job"], "--hide sync", "equivalent", &[]);
    check(&["\"sync(a|b)|job\""], &["job"], "--hide sync --dialect mcrl2", "equivalent", &[]);
    check(&["job", "sync", "sync2"], &["job"], "--hide sync", "inequivalent", &[]);
}

#[test]
fn a_dialect_decides_which_labels_are_the_same() {
    let multi_actions = [["go", "\"get(1)|put(2)\""], ["go", "\"put(2)|get(1)\""]];
    let blanks = [["go", "put (1)"], ["go", "put(1)"]];
    for [left, right] in [multi_actions, blanks] {
        check(&left, &right, "", "inequivalent", &["--dialect"]);
        check(&left, &right, "--dialect mcrl2", "equivalent", &[]);
    }
    check(&multi_actions[0], &multi_actions[1], "--dialect cadp", "inequivalent", &[]);
    check(&blanks[0], &blanks[1], "--dialect cadp", "equivalent", &[]);
    check(&blanks[0], &["go", "\"put (1)\""], "", "equivalent", &["with and without quotes"]);
    check(&blanks[0], &["go", "\"put (1)\""], "--dialect mcrl2", "inequivalent", &[]);
}

#[test]
fn a_dialect_decides_which_label_is_silent() {
    check(&["job", "i"], &["job"], "--dialect mcrl2", "inequivalent", &[]);
    check(&["job", "i"], &["job"], "--dialect cadp", "equivalent", &[]);
    assert_eq!(compare(&["job", "tau"], &["job"], "--dialect cadp").verdict("compare"), "inequivalent");
    let run = compare(&["job", "i"], &["job"], "");
    assert_eq!(run.verdict("compare"), "equivalent");
    assert_eq!(run.json()["notes"][0], "hidden labels of l.aut: `i`; with `--dialect mcrl2`, `i` is visible");
}

#[test]
fn an_import_without_final_states_is_not_compared_with_traces() {
    let sandbox = Sandbox::with("m.aut", cycle(&["job"]));
    let compare = ["compare", "m.aut", "copy.pda", "--relation", "language"];
    sandbox.write("copy.pda", sandbox.pdacert(&["import", "m.aut"]).stdout);
    assert!(sandbox.pdacert(&compare).expect_status(2).stderr.contains("import --relation language"));
    sandbox.write("copy.pda", sandbox.pdacert(&["import", "m.aut", "--relation", "language"]).stdout);
    assert!(sandbox.pdacert(&compare).expect_status(0).stdout.starts_with("equivalent"));
}

#[test]
fn traces_do_not_cost_states_times_labels() {
    let labels: Vec<String> = (0..5000).map(|number| format!("a{number}")).collect();
    let mut labels: Vec<&str> = labels.iter().map(String::as_str).collect();
    let options = "--relation language --memory 256M";
    check(&labels, &labels, options, "equivalent", &[]);
    let original = labels.clone();
    labels.swap(4000, 4001);
    check(&original, &labels, options, "inequivalent", &[]);
}
