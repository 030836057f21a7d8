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

/// A JFLAP automaton for aⁿbⁿ or aⁿb²ⁿ, n > 0. It accepts by empty stack, or in a final state at the bottom of the stack.
fn counter(pushed: &str, has_final_state: bool) -> String {
    let step = |from, to, read, pop, push: &str| {
        format!(
            "<transition><from>{from}</from><to>{to}</to><read>{read}</read><pop>{pop}</pop><push>{push}</push></transition>"
        )
    };
    let steps = [
        step(0, 0, "a", "Z", &format!("{pushed}Z")),
        step(0, 0, "a", "A", &format!("{pushed}A")),
        step(0, 1, "b", "A", ""),
        step(1, 1, "b", "A", ""),
        step(1, 2, "", "Z", if has_final_state { "Z" } else { "" }),
    ];
    let last = if has_final_state { "<final/>" } else { "" };
    let states = format!(r#"<state id="0"><initial/></state><state id="1"/><state id="2">{last}</state>"#);
    format!("<structure><type>pda</type><automaton>{states}{}</automaton></structure>", steps.concat())
}

#[test]
fn a_reading_that_decides_the_verdict_is_named_with_its_cure() {
    let sandbox = Sandbox::with("anbn.jff", counter("A", false));
    sandbox.write("anb2n.jff", counter("AA", false));
    sandbox.write("final.jff", counter("A", true));
    let cycles: [(&str, &[&str]); 8] = [
        ("spec", &["job"]),
        ("impl", &["job", "tau", "sync"]),
        ("data", &["job", "\"sync(1)\""]),
        ("get-put", &["job", "\"get(1)|put(2)\""]),
        ("put-get", &["job", "\"put(2)|get(1)\""]),
        ("blank", &["job", "put (1)"]),
        ("tight", &["job", "put(1)"]),
        ("i", &["job", "i"]),
    ];
    for (name, labels) in cycles {
        let states = labels.len();
        let steps =
            labels.iter().enumerate().map(|(from, label)| format!("({from},{label},{})\n", (from + 1) % states));
        sandbox.write(&format!("{name}.aut"), format!("des (0,{states},{states})\n{}", steps.collect::<String>()));
    }
    // The files, the options that mislead, their verdict's status, and the cure, which gives the other verdict.
    for (files, options, status, cure) in [
        ("anbn.jff anb2n.jff", "", 0, "--acceptance auto"),
        ("anbn.jff final.jff", "", 1, "--acceptance auto"),
        ("anbn.jff final.jff", " --acceptance empty-stack", 1, "--acceptance auto"),
        ("impl.aut spec.aut", " --silent sync", 1, "--hide sync"),
        ("impl.aut spec.aut", " --silent sync,tau", 1, "--hide sync,tau"),
        ("data.aut spec.aut", " --silent sync", 1, "--hide sync"),
        ("get-put.aut put-get.aut", "", 1, "--dialect mcrl2"),
        ("blank.aut tight.aut", "", 1, "--dialect mcrl2"),
    ] {
        let misled = sandbox.pdacert(&words(&format!("compare {files}{options} --json"))).expect_status(status);
        assert!(warnings(&misled).contains(words(cure)[0]), "{misled}");
        sandbox.pdacert(&words(&format!("compare {files} {cure} --strict"))).expect_status(1 - status);
    }

    let hidden = sandbox.pdacert(&words("compare i.aut spec.aut --json")).expect_status(0);
    assert!(hidden.json()["notes"][0].as_str().unwrap().contains("`i`"), "{hidden}");
    sandbox.pdacert(&words("compare i.aut spec.aut --dialect mcrl2")).expect_status(1);

    sandbox.pdacert(&words("import spec.aut -o spec.pda")).expect_status(0);
    let refused = sandbox.pdacert(&words("compare spec.aut spec.pda --relation language")).expect_status(2);
    assert!(refused.stderr.contains("import --relation language"), "{refused}");
    sandbox.pdacert(&words("import spec.aut -o spec.pda --relation language")).expect_status(0);
    sandbox.pdacert(&words("compare spec.aut spec.pda --relation language")).expect_status(0);
}
