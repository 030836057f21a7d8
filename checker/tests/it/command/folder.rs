//! `pdacert-check DIR`.
#![cfg(unix)]

use std::os::unix::fs::symlink;

use super::{DIFFER, FORGED, MODEL, OPEN, SAME, Session};

#[test]
fn each_standing_and_its_status() {
    let mut session = Session::new();
    session.prove("all/valid/deep/m", MODEL, &[SAME, DIFFER, OPEN]);
    session.prove("all/partial/m", MODEL, &[SAME, DIFFER]);
    session.prove("all/false/m", &MODEL.replace("A ~ B", "A !~ B"), &[SAME, DIFFER, OPEN]);
    session.prove("all/invalid/m", MODEL, &[SAME, FORGED, OPEN]);
    session.prove("all/damaged/m", MODEL, &[]);
    session.write("all/damaged/m.cert", "");
    session.prove("all/stale/m", MODEL, &[SAME, DIFFER, OPEN]);
    session.write("all/stale/m.pda", format!("{MODEL}A -b-> A"));
    session.write("all/missing/m.PDA", MODEL);
    session.prove("all/idle/m", "A -a-> eps", &[]);
    let failing = ["false", "invalid", "damaged", "stale", "missing"].map(|folder| (folder, 1));
    for (folder, status) in [("valid", 0), ("partial", 3), ("idle", 2)].into_iter().chain(failing) {
        session.run(&format!("all/{folder}"), status);
    }
    session.transcript.clear();
    assert_eq!(session.run("all --jobs 1", 2), session.run("all --jobs 20", 2));
    session.transcript.truncate(session.transcript.rfind('$').unwrap());
    insta::assert_snapshot!(session.transcript);
}

#[test]
fn json_and_bad_usage() {
    let mut session = Session::new();
    session.prove("two/a", "A -a-> eps\nclaim open: A ? A", &[OPEN]);
    session.write("two/b.pda", "claim c: p ~ p");
    session.run("two --json", 1);
    session.write("none/notes.txt", "");
    session.write("none/.hidden/m.pda", MODEL);
    session.run("none", 2);
    session.run("none --json", 2);
    session.run("two --claim c", 2);
    session.run("two --statement", 2);
    insta::assert_snapshot!(session.transcript);
}

#[test]
fn links_are_followed_once_and_a_broken_one_fails() {
    let mut session = Session::new();
    session.prove("elsewhere/m", MODEL, &[SAME, DIFFER, OPEN]);
    session.write("top/notes.txt", "");
    let top = session.folder.path().join("top");
    symlink("../elsewhere", top.join("link")).unwrap();
    symlink(".", top.join("loop")).unwrap();
    assert!(session.run("top", 0).ends_with("1 model: 1 verified\n"));
    symlink("gone", top.join("broken.pda")).unwrap();
    assert!(session.run("top", 2).ends_with("2 models: 1 verified, 1 unusable\n"));
}
