//! Work that never looks at a limit is held to it all the same.
//!
//! A pipe that nobody opens stands for work that takes for ever: without the supervisor, these tests would not end.

use std::process::{Command, Stdio};

use pdacert_tests::{Run, Sandbox};

use super::limits::{easy_and_endless, send};
use super::{CLAIMS, listing, model};

fn with_pipe(name: &str) -> Sandbox {
    let sandbox = Sandbox::with("m.pda", model(&format!("start X\n{CLAIMS}")));
    assert!(Command::new("mkfifo").arg(sandbox.path(name)).status().unwrap().success());
    sandbox
}

#[test]
#[cfg_attr(not(unix), ignore = "needs named pipes")]
fn reading_is_held_to_the_time_limit() {
    let sandbox = with_pipe("stuck.pda");
    let run = sandbox.pdacert(&["prove", "stuck.pda", "-o", "out.cert", "--timeout", "0", "--json"]).expect_status(3);
    assert_eq!((&run.json()["limit"], &run.json()["file"]), (&"time".into(), &"skipped".into()));
    let run = sandbox.pdacert(&["compare", "m.pda", "stuck.pda", "--timeout", "0"]).expect_status(3);
    assert_eq!(run.stdout, "unknown (met the time limit of 0 s while reading; see --timeout)\n");
    for command in ["classify", "explain", "import", "run", "draw"] {
        let run = sandbox.pdacert(&[command, "stuck.pda", "--timeout", "0"]).expect_status(3);
        assert!(run.stderr.contains("met the time limit"), "{run}");
    }
    assert_eq!(listing(&sandbox, "."), ["m.pda", "stuck.pda"]);
}

#[test]
#[cfg_attr(not(unix), ignore = "needs named pipes")]
fn a_proof_that_cannot_be_written_in_time_gives_no_verdict() {
    let sandbox = with_pipe("stuck.cert");
    let run = sandbox.pdacert(&["compare", "m.pda", "m.pda", "-o", "stuck.cert", "--timeout", "1", "--json"]);
    assert_eq!(run.expect_status(3).claim("compare")["limit"], "time");
}

#[test]
#[cfg_attr(not(unix), ignore = "needs named pipes and signals")]
fn a_request_to_terminate_ends_any_work() {
    let sandbox = with_pipe("stuck.pda");
    let mut command = sandbox.pdacert_command(&["compare", "m.pda", "stuck.pda", "--timeout", "none", "--json"]);
    let prover = command.stdout(Stdio::piped()).spawn().unwrap();
    // Opening returns once the prover has begun to read.
    let _never_written = std::fs::File::options().write(true).open(sandbox.path("stuck.pda")).unwrap();
    send("TERM", &prover);
    assert_eq!(Run::from(prover.wait_with_output().unwrap()).expect_status(3).claim("compare")["limit"], "interrupt");
}

#[test]
fn a_file_that_fills_the_memory_as_it_is_read_costs_the_others_nothing() {
    let sandbox = Sandbox::with("d/a-huge.pda", model("start X^30000000\nclaim c: X ~ Y\n"));
    sandbox.write("d/small.pda", model(&format!("start Y\n{CLAIMS}")));
    sandbox.write("key.pda", model("start X\n"));
    for jobs in ["1", "2"] {
        let limits = ["--memory", "64M", "--jobs", jobs, "--json"];
        let run = sandbox.pdacert(&[&["compare", "key.pda", "d"], &limits[..]].concat()).expect_status(3);
        let rows = &run.json()["comparisons"];
        assert_eq!((&rows[0]["claims"][0]["limit"], &rows[1]["verdict"]), (&"memory".into(), &"equivalent".into()));
        let run = sandbox.pdacert(&[&["prove", "d"], &limits[..]].concat()).expect_status(3);
        assert_eq!((&run.claim("c")["limit"], run.verdict("same").as_str()), (&"memory".into(), "equivalent"));
    }
    let run = sandbox.pdacert(&["classify", "d/a-huge.pda", "--memory", "64M"]).expect_status(3);
    assert!(run.stderr.contains("met the memory limit of 64 MiB"), "{run}");
}

#[test]
fn small_models_with_huge_terms_end_with_a_verdict_or_a_limit() {
    let cycle = |p: usize| format!("p{p} X -a-> p{next} X X\np{p} X -b-> p{next}\n", next = (p + 1) % 300);
    let many_exits = (0..300).map(cycle).collect::<String>() + "claim c: p0 X^100000 ~ p1 X^100000\n";
    let long_stacks = model("claim c: X^16000000 ~ Y^16000000\n");
    for text in [many_exits, long_stacks] {
        let sandbox = Sandbox::with("m.pda", text + "empty-stack stop\n");
        let run = sandbox.pdacert(&["prove", "m.pda", "--timeout", "0.5", "--memory", "256M", "--json"]);
        let report = run.json();
        let limit = report["claims"][0]["limit"].as_str().or(report["limit"].as_str());
        assert!(matches!((run.status, limit), (0, None) | (3, Some("time" | "memory"))), "{run}");
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs a folder that even the superuser cannot write")]
fn an_output_that_cannot_be_written_is_noticed_before_the_search() {
    let sandbox = easy_and_endless();
    sandbox.write("x.pda", model("start X\n"));
    let too_long = "n".repeat(300);
    for command in [&["prove", "m.pda"][..], &["compare", "x.pda", "x.pda"], &["compare", "x.pda", "x.pda", "m.pda"]] {
        for output in ["/proc/out.cert", &too_long] {
            let run = sandbox.pdacert(&[command, &["-o", output, "--timeout", "none"]].concat()).expect_status(2);
            assert!(run.stdout.is_empty() && run.stderr.contains("cannot write it"), "{run}");
        }
    }
}

#[test]
fn memory_follows_what_a_claim_reaches() {
    let steps: String = (0..4000).map(|state| format!("({state},e{state},{})\n", state + 1)).collect();
    let sandbox = Sandbox::with("labels.aut", format!("des (0,4000,4001)\n{steps}"));
    let arguments = ["compare", "labels.aut", "labels.aut", "--relation", "language", "--memory", "64M"];
    sandbox.pdacert(&arguments).expect_status(0);

    let cycle: String = (0..40).map(|p| format!("p{p} X -a-> p{}\np{p} X -b-> p{p}\n", (p + 1) % 40)).collect();
    sandbox.write("m.pda", cycle + "p0 Z -c-> p0 X^300000\nclaim c: p0 X ~ p0 X\n");
    sandbox.pdacert(&["prove", "m.pda", "--memory", "64M"]).expect_status(0);
}
