//! What `prove` says and keeps when time or memory runs out, or the user loses patience.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use insta::assert_snapshot;
use pdacert_tests::{Run, Sandbox};

use super::{model, session};

/// `easy` is settled at once, and `recurrence` never: the machine does not return to its first instruction, but Defender
/// chooses how many rounds it takes to show that, so no finite strategy exists.
pub(super) fn easy_and_endless() -> Sandbox {
    let sandbox = Sandbox::with("machine", "1: goto 2\n2: goto 2\n");
    let endless = sandbox.pdacert(&["minsky", "machine"]).expect_status(0).stdout;
    sandbox.write("m.pda", endless + "claim easy: t C1 ⊥ !~ t C2 ⊥\n");
    sandbox
}

#[test]
fn unknown_names_the_limit_and_the_class() {
    let sandbox = easy_and_endless();
    assert_snapshot!(session(&sandbox, &["prove m.pda --claim easy", "prove m.pda --claim recurrence --timeout 0.1"]));
    assert_eq!(sandbox.check(&["m.pda", "m.cert", "--json"]).expect_status(3).verdict("easy"), "inequivalent");
}

#[test]
fn a_claim_that_fills_the_memory_does_not_cost_the_others() {
    let sandbox = easy_and_endless();
    let more = "claim twin: q1 X ⊥ ? p1 X ⊥\nclaim vain: t C3 ⊥ !~ t ⊥\n";
    sandbox.write("m.pda", sandbox.read_text("m.pda") + more);
    for jobs in ["1", "4"] {
        let arguments = ["prove", "m.pda", "--memory", "16M", "--jobs", jobs, "-o", jobs, "--json"];
        let run = sandbox.pdacert(&arguments).expect_status(3);
        assert_eq!(["recurrence", "twin"].map(|name| run.claim(name)["limit"].clone()), ["memory"; 2]);
        assert_eq!(["easy", "vain"].map(|name| run.verdict(name)), ["inequivalent"; 2]);
    }
    assert_eq!(sandbox.read("1"), sandbox.read("4"));
}

#[test]
fn a_rerun_that_finds_nothing_keeps_the_earlier_proof() {
    let sandbox = Sandbox::with("m.pda", model("claim long: X^20 ~ Y^20\n"));
    let hurried = ["prove", "m.pda", "--timeout", "0", "--json"];
    assert_eq!(sandbox.pdacert(&hurried).expect_status(3).claim("long")["limit"], "time");
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(0);
    let proved = sandbox.read("m.cert");
    let run = sandbox.pdacert(&hurried).expect_status(0);
    assert_eq!((run.verdict("long").as_str(), &run.claim("long")["kept"]), ("equivalent", &true.into()));
    assert_eq!(sandbox.read("m.cert"), proved);
}

pub(super) fn send(signal: &str, prover: &Child) {
    let sent = Command::new("sh").args(["-c", &format!("kill -s {signal} {}", prover.id())]).status();
    assert!(sent.unwrap().success());
}

#[test]
#[cfg_attr(not(unix), ignore = "needs signals")]
fn an_interrupt_keeps_what_is_settled() {
    // A shell stops a loop only if Ctrl-C has ended its command by the signal, which leaves no exit status.
    for (signal, status) in [("INT", None), ("TERM", Some(3))] {
        let sandbox = easy_and_endless();
        let mut command = sandbox.pdacert_command(&["prove", "m.pda"]);
        let mut prover = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(prover.stdout.take().unwrap()).lines().map(Result::unwrap);
        assert!(lines.next().unwrap().starts_with("easy: inequivalent"));
        send(signal, &prover);
        assert_eq!(lines.next().unwrap(), "recurrence: unknown (interrupted)");
        let ended = prover.wait_with_output().unwrap();
        assert_eq!((ended.status.code(), ended.stderr), (status, vec![]));
        assert_eq!(sandbox.check(&["m.pda", "m.cert", "--json"]).expect_status(3).verdict("easy"), "inequivalent");
    }
}

#[test]
#[cfg_attr(not(unix), ignore = "needs signals")]
fn a_hard_claim_does_not_hold_up_an_easy_one_behind_it() {
    let sandbox = easy_and_endless();
    sandbox.write("n.pda", model("claim same: X ~ Y\n"));
    let arguments = ["prove", ".", "--jobs", "1", "--timeout", "120", "--json"];
    let mut prover = sandbox.pdacert_command(&arguments).stdout(Stdio::piped()).spawn().unwrap();
    while !sandbox.exists("n.cert") && prover.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    send("TERM", &prover);
    let run = Run::from(prover.wait_with_output().unwrap()).expect_status(3);
    assert_eq!((run.verdict("same").as_str(), &run.claim("recurrence")["limit"]), ("equivalent", &"interrupt".into()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_address_space_is_a_limit_and_no_crash() {
    let sandbox = easy_and_endless();
    let prover = sandbox.pdacert_command(&[]);
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -v 150000 && exec \"$0\" prove m.pda --jobs 64 --json"]).arg(prover.get_program());
    let run = Run::from(shell.current_dir(sandbox.path(".")).output().unwrap()).expect_status(3);
    assert_eq!((run.verdict("easy").as_str(), &run.claim("recurrence")["limit"]), ("inequivalent", &"memory".into()));
}

#[test]
fn unknown_says_what_was_learnt_and_that_it_is_not_certified() {
    let sandbox = easy_and_endless();
    // The search ends by the memory, and so after the same work on any machine.
    let arguments = ["prove", "m.pda", "--claim", "recurrence", "--memory", "32M", "--timeout", "none"];
    let run = sandbox.pdacert(&arguments).expect_status(3);
    assert!(run.stdout.contains("\n    not certified: no difference within "), "{run}");
}
