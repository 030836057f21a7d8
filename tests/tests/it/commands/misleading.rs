//! Verdicts that are right, and would mislead without a warning, an option or a failure.

use pdacert_tests::{Run, Sandbox};

use super::{CLAIMS, model};

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

fn warnings(run: &Run) -> String {
    let report = run.json();
    report["warnings"].as_array().unwrap().iter().map(|warning| warning["message"].as_str().unwrap()).collect()
}

#[test]
fn a_warning_is_in_json_and_fails_only_a_strict_run() {
    let same = "X -a-> eps\nY -a-> eps\nclaim same: X ~ Y\n";
    let utf16: Vec<u8> = same.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let models: [(Vec<u8>, &str); 9] = [
        ("X -a-> eps\nY -b-> eps\nclaim same: X\u{200D} ~ Y\u{200D}\n".into(), "U+200D"),
        ("X -a-> eps\nY -a\u{34F}-> eps\nclaim differ: X !~ Y\n".into(), "U+034F"),
        (format!("X -b-> eps\r# a comment\nY -b-> eps\n{same}").into(), "U+000D"),
        (format!("X -b-> eps #\x1b[2K\nY -b-> eps\n{same}").into(), "U+001B"),
        (format!("# not allowed:\u{2028}X -b-> eps\nY -b-> eps\n{same}").into(), "U+2028"),
        (utf16, "UTF-16"),
        ("relation language\np Z -a-> f Z\nr Z -b-> f Z\nclaim c: p Z ~ r Z\n".into(), "`final`"),
        ("relation language\np X -a-> 0\nq X -a-> q\nclaim same: p X ~ q X\n".into(), "`0`"),
        ("p X -a-> p X X\np X -b-> p\nq Y -a-> q Y Y\nq Y -b-> q\nclaim c: p X !~ q Y\n".into(), "empty-stack stop"),
    ];
    for (bytes, cause) in models {
        let sandbox = Sandbox::with("d/m.pda", bytes);
        for (line, status) in
            [("prove d/m.pda --json --strict", 2), ("prove d --json", 0), ("prove d --json --strict", 2)]
        {
            let run = sandbox.pdacert(&words(line)).expect_status(status);
            assert!(warnings(&run).contains(cause) && run.stderr.contains(cause), "{cause}: {run}");
            assert!(sandbox.exists("d/m.cert"));
        }
    }
}

#[test]
fn strict_fails_on_warnings_alone_in_every_command_that_reads_a_model() {
    let sandbox = Sandbox::with("clean.pda", model(&format!("start X\n{CLAIMS}")));
    sandbox.write("slip.pda", model(&format!("start X # \u{200D}\n{CLAIMS}")));
    for command in ["prove", "classify", "import", "compare clean.pda"] {
        sandbox.pdacert(&words(&format!("{command} clean.pda --strict"))).expect_status(0);
        sandbox.pdacert(&words(&format!("{command} slip.pda"))).expect_status(0);
        sandbox.pdacert(&words(&format!("{command} slip.pda --strict"))).expect_status(2);
    }
}

#[test]
fn an_expected_verdict_binds_both_programs() {
    let sandbox = Sandbox::new();
    ["X", "Y", "Z"].iter().for_each(|start| sandbox.write(&format!("{start}.pda"), model(&format!("start {start}\n"))));
    for (right, expected, status) in
        [("Y", "equivalent", 0), ("Y", "inequivalent", 1), ("Z", "equivalent", 1), ("Z", "inequivalent", 0)]
    {
        let run = sandbox.pdacert(&words(&format!("compare X.pda {right}.pda -o out.cert --expect {expected}")));
        assert_eq!(run.expect_status(status).stdout.contains(&format!(", but {expected} was expected")), status == 1);
        sandbox.check(&["out.pda", "out.cert"]).expect_status(status);
        for input in ["X.pda".to_owned(), format!("{right}.pda")] {
            let record = format!("{}  {input}\n", blake3::hash(&sandbox.read(&input)));
            assert!(sandbox.read_text("out.pda").contains(&record));
        }
    }
}

#[test]
fn check_names_the_other_program() {
    let run = Sandbox::new().pdacert(&["check", "m.pda", "m.cert", "--json"]).expect_status(2);
    assert!(run.stderr.contains("`pdacert-check MODEL CERT`"), "{run}");
}
