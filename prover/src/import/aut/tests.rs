use pdacert_certs::parse;

use super::*;

const CLEAN: &str = "des (0, 3, 3)\n(0, \"café\", 1)\n(1, i, 2)\n(2, \"send(1, 2)\", 0)\n";

fn default_read(text: &str) -> Result<Lts, Error> {
    read(text.as_bytes(), &DEFAULT_SILENT)
}

fn model(text: &str) -> Statement {
    parse(&format!("notation stateless\n{text}")).unwrap()
}

#[test]
fn a_state_becomes_a_symbol() {
    let expected = model("start 0\n0 -café-> 1\n1 -tau-> 2\n2 -\"send(1, 2)\"-> 0");
    assert_eq!(default_read(CLEAN), Ok(Lts { statement: expected, warnings: Vec::new() }));
    assert_eq!(default_read("des (4, 0, 5)").unwrap().statement, model("start 4"));
}

#[test]
fn files_as_people_save_them_read_alike() {
    let utf16 = |bytes: fn(u16) -> [u8; 2]| format!("\u{FEFF}{CLEAN}").encode_utf16().flat_map(bytes).collect();
    let texts = [
        format!("\u{FEFF}{CLEAN}"),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace('\n', " \t\n\n  "),
        CLEAN.trim_end().to_owned(),
        CLEAN.replace("des ", "DES"),
        CLEAN.replace("é", "e\u{301}"),
        CLEAN.replace("(1, i, 2)", "(\u{A0}01\t,\u{A0}\"tau\"\u{A0},2 )"),
        CLEAN.replace("\"café\"", "café"),
        CLEAN.replace("\"send(1, 2)\"", "send(1, 2)"),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]) {
        assert_eq!(read(&bytes, &DEFAULT_SILENT), default_read(CLEAN), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn the_statement_is_what_its_own_text_parses_to() {
    let labels = ["b", "a", "i", "\"a\"", "\"\"", "eps", "\"x !\"y\" \\\"\"", "#", "\"“q”\"", "a-> b"];
    for seed in 0..200 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (states, count) = (rng.choice([1, 12, 120, 1 << 20, u32::MAX]).unwrap(), rng.usize(..60));
        let mut state = || rng.u32(..states) >> rng.u32(..8);
        let mut text = format!("des ({}, {count}, {states})\n", state());
        for _ in 0..count {
            text += &format!("({}, {}, {})\n", state(), labels[state() as usize % labels.len()], state());
        }
        let statement = default_read(&text).unwrap().statement;
        assert_eq!(parse(&statement.to_string()), Ok(statement), "seed {seed}");
    }
}

#[test]
fn states_are_numbered_as_their_names_sort() {
    for states in (1..=22).chain([99, 100, 101, 110, 1000, 1234]) {
        let lines: String = (0..states).map(|state| format!("({state}, a, 0)\r\n")).collect();
        let mut names: Vec<String> = (0..states).map(|state| state.to_string()).collect();
        names.sort();
        assert_eq!(default_read(&format!("des (0, {states}, {states})\r\n{lines}")).unwrap().statement.symbols, names);
    }
}

#[test]
fn an_error_shows_its_line_without_the_line_break() {
    for end in ["\n", "\r\n", "\r"] {
        let error = default_read(&format!("des (0, 1, 2){end}(0, a, 1{end}")).unwrap_err();
        assert_eq!((error.line, error.column, &*error.source_line), (2, 9, "(0, a, 1"));
    }
}

#[test]
fn the_silent_labels_can_be_chosen() {
    let text = "des (0, 3, 1)\n(0, i, 0)\n(0, tau, 0)\n(0, \"é, 1\", 0)";
    let lts = read(text.as_bytes(), &["e\u{301}, 1"]).unwrap();
    assert_eq!(lts.statement, model("start 0\n0 -i-> 0\n0 -\"tau\"-> 0\n0 -tau-> 0"));
    assert_eq!(lts.warnings, [""; 0]);
}

#[test]
fn doubtful_files_get_warnings() {
    let warnings = |text| default_read(text).unwrap().warnings;
    assert_eq!(warnings("des (0, 1, 1)\n(0, TAU, 0)"), ["the label `TAU` is visible; `i` and `tau` are silent"]);
    assert_eq!(
        warnings("des (0, 1, 1)\n(0, i, 0)\n(0, tau, 0)"),
        [
            "both `i` and `tau` occur, and both are read as silent; to mCRL2, `i` is visible",
            "the header announces 1 transition and the file has 2; all are read"
        ]
    );
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let cases = [
        (" \n", "1:1: the file is empty"),
        ("(0, a, 1)", "1:1: expected the header"),
        ("des (0, 1)", "1:10: expected `,` and the number of states"),
        ("des (2, 0, 2)", "1:6: there is no state 2"),
        ("des (0 1/2 1, 0, 2)", "1:8: this is a probability"),
        ("des (0, 99999999999999999999, 2)", "1:9: this number is too large"),
        (
            "des (0, 9999999999999, 2)\n(0, a, 1)",
            "1:9: the header announces 9999999999999 transitions and the file has 1",
        ),
        ("des (0, 1, 9999999999)\n(0, a, 5000000000)", "2:8: this number is too large"),
        ("des (0, 1, 2)\n(0, a, 2)", "2:8: there is no state 2"),
        ("des (0, 1, 2)\n(-1, a, 1)", "2:2: expected the number of the source state"),
        ("des (0, 1, 2)\n(0, a, 0 1/3 1)", "2:10: this is a probability"),
        ("des (0, 1, 2)\n(0, 1)", "2:5: expected a label, `,` and"),
        ("des (0, 1, 2)\n(0, , 1)", "2:5: expected a label"),
        ("des (0, 1, 2)\n(0, a, 1", "2:9: expected `)`"),
        ("des (0, 1, 2)\n(0, a, 1) b", "2:11: expected the end of the line"),
        ("des (0, 1, 2)\n(0, \"a, 1)", "2:5: this label has a quote at one end only"),
        ("des (0, 1, 2)\n(0, “a”, 1)", "2:5: curly quotes do not quote"),
        ("des (0, 1, 2)\n(0, a\u{200B}, 1)", "2:5: this label holds the invisible character U+200B"),
        ("des (0, 1, 2)\n(0, \"a\", 1) (1, \"b\", 0)", "2:5: this line seems to hold several transitions"),
        ("des (0, 1, 2)\n(0, \"a(1)\", 1)(1, \"b\", 0)", "2:5: this line seems to hold several transitions"),
    ];
    for (text, expected) in cases {
        let message = default_read(text).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{text:?} gives {message}");
    }
    let error = read(b"des (0, 1, 2)\n(0, caf\xE9, 1)", &DEFAULT_SILENT).unwrap_err();
    assert!(error.to_string().starts_with("2:8: byte 0xE9 is not UTF-8"), "{error}");
}

#[test]
fn tuples_in_a_label_are_not_transitions() {
    let statement = default_read("des (0, 1, 1)\n(0, \"f([(a, 1), (2, b)])\", 0)").unwrap().statement;
    assert_eq!(statement.letters, ["f([(a, 1), (2, b)])"]);
}
