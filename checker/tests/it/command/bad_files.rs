//! Each kind of bad file has a message of its own.

use pdacert_certs::limits::FILE_BYTES;

use super::{DIFFER, MODEL, OPEN, SAME, Session, certificate};

#[test]
fn bad_certificates() {
    let mut session = Session::new();
    let whole = certificate(MODEL, &[SAME, DIFFER, OPEN]);
    let with_byte = |position: usize, byte| [&whole[..position], &[byte], &whole[position + 1..]].concat();
    for (name, bytes) in [
        ("empty", Vec::new()),
        ("truncated", whole[..whole.len() - 1].to_vec()),
        ("padded", [&whole, &b"\n"[..]].concat()),
        ("damaged", with_byte(100, 0)),
        ("newer", with_byte(8, 3)),
        ("huge", with_byte(19, 0x10)),
        ("foreign", b"%PDF-1.7".to_vec()),
    ] {
        session.write(&format!("{name}.cert"), bytes);
        session.run(&format!("m.pda {name}.cert"), 1);
    }
    session.run("damaged.cert", 1);
    session.run("m.pda absent.cert", 2);
    session.run("m.cert m.pda", 2);
    session.run("m.pda", 2);
    insta::assert_snapshot!(session.transcript);
    session.run("absent.cert", 2);
    session.run("absent.pda m.cert", 2);
    session.run(". m.cert", 2);
    session.run("m.pda .", 2);
    session.run("", 2);
}

#[test]
fn bad_models() {
    let mut session = Session::new();
    session.prove("idle", "A -a-> eps", &[]);
    session.run("idle.pda idle.cert", 2);
    session.run("idle.cert", 2);
    session.write("slip.pda", "A -a-> eps\nclaim c A ~ A");
    session.run("slip.pda m.cert", 2);
    session.write("power.pda", "claim c: p X^99999999999 ~ p");
    session.run("power.pda m.cert", 2);
    insta::assert_snapshot!(session.transcript);
}

#[test]
fn an_edited_model() {
    let mut session = Session::new();
    let many: String = (0..11).map(|number| format!("A -a{number}-> eps\n")).collect();
    for (name, model) in [
        ("rule", MODEL.replace("B -a->", "B -b->")),
        ("claim", MODEL.replace("A !~ C", "A ~ C")),
        ("fewer", MODEL.replace("claim open:   A ? A", "")),
        ("relation", format!("relation strong\n{MODEL}")),
        ("ten", format!("{}{MODEL}", many.replace("A -a10-> eps\n", ""))),
        ("many", format!("{many}{MODEL}claim new: A ~ {}", "B C ".repeat(60))),
    ] {
        session.write(&format!("{name}.pda"), model);
        session.run(&format!("{name}.pda m.cert"), 1);
    }
    insta::assert_snapshot!(session.transcript);
}

#[test]
fn comments_spacing_order_and_encoding_are_no_edits() {
    let mut session = Session::new();
    let shuffled: String = MODEL.lines().rev().flat_map(|line| ["\t", line, " # note\r\n"]).collect();
    let utf16 = format!("\u{FEFF}{shuffled}A -a-> eps").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    session.write("saved.pda", utf16);
    session.run("saved.pda m.cert", 0);
    assert_eq!(pdacert_certs::text::decode(b"\r").unwrap(), "\n");
}

#[test]
fn a_file_past_the_limit() {
    let mut session = Session::new();
    let sparse = std::fs::File::create(session.folder.path().join("zeros")).unwrap();
    sparse.set_len(FILE_BYTES + 1).unwrap();
    session.run("zeros", 1);
    session.run("zeros m.cert", 2);
    insta::assert_snapshot!(session.transcript);
}

#[cfg(unix)]
#[test]
fn names_cannot_steer_the_terminal() {
    let mut session = Session::new();
    session.write("\u{1B}[2J\nverified.pda", MODEL);
    session.write("escape.pda", "claim \"\u{1B}[2J\": p ~ p");
    session.run(".", 2);
    session.run("m.cert --claim \u{1B}[2J\u{202E}", 2);
    let shown = session.transcript.lines().filter(|line| !line.starts_with('$'));
    assert!(shown.clone().all(|line| !line.contains(['\u{1B}', '\u{202E}']) && !line.starts_with("verified.pda")));
    assert_eq!(shown.filter(|line| line.contains('\u{FFFD}')).count(), 4);
}
