//! The smaller commands: `classify`, `explain`, `import`, `minsky`, `completions` and `man`.

use insta::assert_snapshot;
use pdacert_tests::Sandbox;

use super::prove::swap_proofs;
use super::{CLAIMS, listing, model, session};

#[test]
fn classify_names_the_rules_that_decide() {
    let sandbox = Sandbox::with("popping.pda", "p X -a-> p X X\np X -tau-> q\nq X -b-> q X\nclaim c: p X ? q X\n");
    sandbox.write("normed.pda", "X -tau-> X X\nX -a-> eps\n");
    sandbox.write("unnormed.pda", "p X -tau-> p X X\np X -a-> q\nstart p X\n");
    sandbox.write("both.pda", "X -tau-> X X X\nX -tau-> eps\n");
    let lines = ["popping.pda", "normed.pda", "unnormed.pda", "both.pda", "unnormed.pda --json"]
        .map(|rest| format!("classify {rest}"));
    assert_snapshot!(session(&sandbox, &lines.each_ref().map(String::as_str)));
}

#[test]
fn explain_takes_its_format_from_the_extension_and_shows_no_forgery() {
    let sandbox = Sandbox::with("m.pda", model(CLAIMS));
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(0);
    sandbox.pdacert(&["explain", "m.cert", "-o", "m.TEX"]).expect_status(0);
    assert_eq!(sandbox.read_text("m.TEX"), sandbox.pdacert(&["explain", "m.cert", "--format", "latex"]).stdout);
    assert_ne!(sandbox.read_text("m.TEX"), sandbox.pdacert(&["explain", "m.cert"]).stdout);
    sandbox.pdacert(&["explain", "m.cert", "-o", "m.cert"]).expect_status(2);
    sandbox.pdacert(&["explain", "m.cert", "-o", "m.pda"]).expect_status(2);
    sandbox.pdacert(&["explain", "m.cert", "--claim", "nope"]).expect_status(2);
    sandbox.check(&["m.pda", "m.cert"]).expect_status(0);
    swap_proofs(&sandbox, "m.cert");
    assert_eq!(sandbox.pdacert(&["explain", "m.cert"]).expect_status(1).stdout, "");
}

#[test]
fn an_imported_model_equals_its_source() {
    let sandbox = Sandbox::with("a.aut", "des (0, 2, 2)\n(0, \"send(1, 2)\", 1)\n(1, i, 0)\n");
    sandbox.pdacert(&["import", "a.aut", "-o", "a.pda"]).expect_status(0);
    assert_eq!(sandbox.read_text("a.pda"), sandbox.pdacert(&["import", "a.aut"]).stdout);
    sandbox.pdacert(&["import", "a.aut", "-o", "a.aut"]).expect_status(2);
    sandbox.pdacert(&["compare", "a.aut", "a.pda"]).expect_status(0);
}

#[test]
fn minsky_points_at_the_slip() {
    let programs = [
        "# nothing",
        "1: halt\n3: halt",
        "1: goto 2",
        "1: c3 := c3 + 1 goto 1",
        "1: c1 := c2 + 1 goto 1",
        "1: c1 := c1 - 1 goto 1",
        "1: if c1 = 0 goto 1",
        "1: if c1 = 0 goto 1 else c2 := c2 - 1 goto 1",
        "1: goto 1 or 1 or 1",
    ];
    let refusal = |program: &str| Sandbox::with("m.cm", program).pdacert(&["minsky", "m.cm"]).expect_status(2).stderr;
    assert_snapshot!(programs.map(refusal).concat());
}

#[test]
fn both_programs_have_completions_and_man_pages() {
    let sandbox = Sandbox::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(sandbox.pdacert(&["completions", shell]).expect_status(0).stdout.contains("shortest"));
        assert!(
            sandbox.pdacert(&["completions", shell, "pdacert-check"]).expect_status(0).stdout.contains("statement")
        );
    }
    sandbox.pdacert(&["man", "share/man1"]).expect_status(0);
    assert_snapshot!(listing(&sandbox, "share/man1").join("\n"));
    assert!(sandbox.read_text("share/man1/pdacert-prove.1").contains(r"\-\-timeout"));
}
