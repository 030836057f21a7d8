//! `compare`: its verdicts, and the two files that it writes.

use insta::assert_snapshot;
use pdacert_tests::Sandbox;

use super::{listing, model, session};

fn automata() -> Sandbox {
    let sandbox = Sandbox::with("direct.aut", "des (0, 1, 2)\n(0, \"a\", 1)\n");
    sandbox.write("paused.aut", "des (0, 2, 3)\n(0, \"i\", 1)\n(1, \"a\", 2)\n");
    for symbol in ["X", "Y", "Z"] {
        sandbox.write(&format!("{}.pda", symbol.to_lowercase()), model(&format!("start {symbol}\n")));
    }
    sandbox
}

#[test]
fn verdicts() {
    let sandbox = automata();
    let lines = [
        "compare direct.aut paused.aut",
        "compare direct.aut paused.aut --relation STRONG",
        "compare direct.aut paused.aut --silent tau -o visible.cert",
        "compare x.pda y.pda -o out.cert",
        "compare x.pda z.pda -o out.cert --relation language",
    ];
    assert_snapshot!(session(&sandbox, &lines));
    for name in ["direct-vs-paused", "visible", "out"] {
        let checked = sandbox.check(&[&format!("{name}.pda"), &format!("{name}.cert"), "--json"]);
        assert_eq!(checked.verdict("compare"), "inequivalent");
    }
}

#[test]
fn the_combined_model_replaces_no_file_of_the_user() {
    let sandbox = automata();
    let before = listing(&sandbox, ".");
    let lines = [
        "compare x.pda y.pda -o x.cert",
        "compare x.pda y.pda -o z.cert",
        "compare x.pda y.pda -o new.pda",
        "compare direct.aut paused.aut -o paused.aut",
        "compare x.pda absent.pda",
    ];
    assert_snapshot!(session(&sandbox, &lines));
    assert_eq!(listing(&sandbox, "."), before);
    assert_eq!([sandbox.read_text("x.pda"), sandbox.read_text("z.pda")], [model("start X\n"), model("start Z\n")]);
}

#[test]
fn proving_the_combined_model_gives_the_same_certificate() {
    let sandbox = automata();
    sandbox.pdacert(&["compare", "x.pda", "y.pda"]).expect_status(0);
    sandbox.pdacert(&["prove", "x-vs-y.pda", "-o", "again.cert"]).expect_status(0);
    assert_eq!(sandbox.read("x-vs-y.cert"), sandbox.read("again.cert"));
}

#[test]
fn a_proof_of_version_2_is_written_and_kept() {
    let sandbox = Sandbox::with("left.bnf", "S -> S S | a S b | eps\n");
    sandbox.write("right.bnf", "S -> a S b S | eps\n");
    let arguments = ["compare", "left.bnf", "right.bnf", "-o", "out.cert", "--json"];
    assert_eq!(sandbox.pdacert(&arguments).expect_status(0).claim("compare")["proof"]["kind"], "inclusion");
    assert_eq!(sandbox.read("out.cert")[8..12], 2u32.to_le_bytes());
    sandbox.check(&["out.pda", "out.cert"]).expect_status(0);
    assert_eq!(sandbox.pdacert(&["prove", ".", "--json"]).expect_status(0).claim("compare")["kept"], true);
}

#[test]
fn a_word_is_shown_so_that_run_reads_it() {
    let sandbox = Sandbox::with("left.bnf", "S -> \"?\" \"a b\" \"tau\" \"^\" \"2\"\n");
    sandbox.write("right.bnf", "S -> \"?\" \"a b\" \"tau\" \"^\" \"2\" S\n");
    let report = sandbox.pdacert(&["compare", "left.bnf", "right.bnf"]).expect_status(1).stdout;
    let word = report.split('`').nth(1).unwrap();
    assert_eq!(word, "? \"a b\" \"tau\" ^ 2");
    sandbox.pdacert(&["run", "left.bnf", "--word", word]).expect_status(0);
}
