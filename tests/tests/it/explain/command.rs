//! The command around an explanation: its files and its warnings.

use pdacert_tests::Sandbox;

const MODEL: &str = "A -a-> eps\nB -a-> eps\nclaim it: A ~ B\n";

fn proved() -> Sandbox {
    let sandbox = Sandbox::with("m.pda", MODEL);
    sandbox.pdacert(&["prove", "m.pda"]).expect_status(0);
    sandbox
}

#[test]
fn text_never_goes_into_a_file_that_promises_a_pdf() {
    let sandbox = proved();
    for options in [&["-o", "x.pdf"][..], &["-o", "x.PDF", "--format", "latex"]] {
        let run = sandbox.pdacert(&[&["explain", "m.cert"], options].concat()).expect_status(2);
        assert!(run.stderr.contains("pdflatex") && !sandbox.exists(options[1]), "{run}");
    }
    sandbox.pdacert(&["explain", "m.cert", "-o", "x.htm"]).expect_status(0);
    assert!(sandbox.read_text("x.htm").starts_with("<!DOCTYPE html>"));
}

#[test]
fn a_changed_model_gets_a_warning_but_a_new_comment_does_not() {
    let sandbox = proved();
    for (addition, is_changed) in [("# A remark.", false), ("B -b-> B", true), ("B -b-", true)] {
        sandbox.write("m.pda", format!("{MODEL}{addition}"));
        let run = sandbox.pdacert(&["explain", "m.cert"]).expect_status(0);
        assert_eq!(run.stderr.contains("warning: m.pda: this model has changed"), is_changed, "{run}");
    }
}
