//! What the checker says of a certificate whose bytes are intact.

use pdacert_certs::parse;

use super::{DIFFER, FORGED, MODEL, OPEN, SAME, Session, checker};
use crate::case::Case;
use crate::rules::VALID;

#[test]
fn verdicts_and_statuses() {
    let mut session = Session::new();
    session.run("m.pda m.cert", 0);
    session.run("m.cert", 0);
    session.run("m.cert --claim same --claim differ --claim same", 0);
    session.run("m.pda m.cert --claim nope", 2);
    session.run("m.cert --claim nope", 2);
    session.prove("partial", MODEL, &[SAME]);
    session.run("partial.pda partial.cert", 3);
    session.run("partial.cert --claim same", 0);
    session.prove("bare", MODEL, &[]);
    session.run("bare.cert", 3);
    session.prove("false", &MODEL.replace("A ~ B", "A !~ B").replace("A !~ C", "A ~ C"), &[SAME, DIFFER]);
    session.run("false.pda false.cert", 1);
    session.prove("forged", MODEL, &[SAME, FORGED]);
    session.run("forged.pda forged.cert", 1);
    insta::assert_snapshot!(session.transcript);
}

#[test]
fn json_gives_a_verdict_only_with_a_verified_proof() {
    let mut session = Session::new();
    session.run("m.cert --json", 0);
    session.prove("forged", MODEL, &[SAME, FORGED]);
    session.run("forged.cert --json", 1);
    session.write("m.pda", MODEL.replace("C -c->", "C -a->"));
    session.run("m.pda m.cert --json --claim differ", 1);
    session.write("empty.cert", "");
    session.run("empty.cert --json", 1);
    insta::assert_snapshot!(session.transcript);
}

#[test]
fn each_kind_of_evidence() {
    let mut session = Session::new();
    for (name, text) in VALID {
        if ["partition", "alike", "distance-deadlock", "language-empty-stack", "word-final-state"].contains(&name) {
            session.write("kind.cert", Case::new(text).certificate());
            session.run("kind.cert", 0);
            session.run("kind.cert --json", 0);
        }
    }
    let long = format!("relation language\nA -a-> eps\nclaim c: B !~ A^201\n---\nword right {}", "a ".repeat(201));
    session.write("long.cert", Case::new(&long).certificate());
    session.run("long.cert", 0);
    session.prove("strong", &format!("relation strong\nempty-stack stop\n{MODEL}"), &[SAME]);
    session.run("strong.cert --claim same", 0);
    insta::assert_snapshot!(session.transcript);
}

#[test]
fn the_statement_is_a_model_with_the_same_hash() {
    let mut session = Session::new();
    let printed = session.run("m.cert --statement", 0);
    assert_eq!(parse(&printed).unwrap(), parse(MODEL).unwrap());
    session.write("printed.pda", printed);
    session.run("printed.pda m.cert --claim same --statement", 0);
    session.prove("partial", &MODEL.replace("A ~ B", "A !~ B"), &[SAME, OPEN]);
    session.run("partial.cert --statement", 1);
    session.prove("forged", MODEL, &[SAME, FORGED]);
    assert_eq!(session.run("forged.cert --statement", 1), "");
    session.run("m.cert --statement --json --claim same", 0);
    insta::assert_snapshot!(session.transcript);
}

#[test]
fn where_all_is_proved_as_claimed_the_statement_is_the_very_text_that_is_hashed() {
    let mut session = Session::new();
    session.prove("m", &MODEL.replace("A ? A", "A ~ A"), &[SAME, DIFFER, OPEN]);
    let hash = blake3::hash(session.run("m.cert --statement", 0).as_bytes());
    assert!(session.run("m.cert", 0).ends_with(&format!("statement {hash}\n")));
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let mut session = Session::new();
    let names: Vec<String> = (0..40).map(|number| format!("c{number}")).collect();
    let claims: String = names.iter().map(|name| format!("claim {name}: A ~ B\n")).collect();
    let scripts: Vec<_> = names.iter().skip(1).map(|name| (name.as_str(), SAME.1)).collect();
    session.prove("many", &format!("{MODEL}{claims}"), &scripts);
    let alone = session.run("many.cert --jobs 1", 3);
    assert!(alone.contains("39 of 43 claims verified"));
    assert_eq!(session.run("many.cert --jobs 7", 3), alone);
    assert_eq!(session.run("many.cert --jobs 1000000", 3), alone);
    session.run("many.cert --jobs 0", 2);
}

#[test]
fn an_unknown_claim_is_answered_with_at_most_ten_names() {
    for (count, ending) in [(10, "`j`\n"), (11, "`j`, …\n")] {
        let mut session = Session::new();
        session.write("m.pda", ('a'..).take(count).map(|name| format!("claim {name}: p ? p\n")).collect::<String>());
        session.run("m.pda m.cert --claim nope", 2);
        assert!(session.transcript.contains(ending), "{}", session.transcript);
    }
}

#[test]
fn a_claim_is_found_with_its_accents_in_either_form() {
    let mut session = Session::new();
    session.prove("m", &MODEL.replace("same", "\u{E9}gal"), &[("\u{E9}gal", SAME.1)]);
    session.run("m.cert --claim e\u{301}gal", 0);
}

#[test]
fn a_closed_pipe_changes_no_status() {
    let session = Session::new();
    session.prove("partial", MODEL, &[SAME]);
    for (arguments, status) in [(&["m.cert"][..], 0), (&["partial.cert", "--statement"], 3), (&["m.pda"], 2)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = checker(session.folder.path(), arguments);
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(status));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_a_failure() {
    let session = Session::new();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let output = checker(session.folder.path(), &["m.cert"]).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).starts_with("error: cannot write the output"));
}

#[test]
fn the_command_is_described_for_completions() {
    let command = pdacert_check::cli::command();
    assert_eq!(command.get_name(), "pdacert-check");
    command.debug_assert();
}
