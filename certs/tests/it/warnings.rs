//! Models that read one way and are checked another. Slips in spelling are tested with the prover's `lint`.

use pdacert_certs::warnings::{
    Kind, Warning, about_characters, about_comparison, about_model, about_statement, look_alikes,
};

use crate::statement;

fn warnings(model: impl AsRef<[u8]>) -> Vec<Warning> {
    about_model(model.as_ref(), &statement(&model))
}

/// `◆` marks the place of a warning of this kind that holds these words.
#[track_caller]
fn assert_warns(marked: &str, kind: Kind, words: &str) {
    let before = marked.split_once('◆').expect("a mark").0;
    let place = (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
    let found = warnings(marked.replace('◆', ""));
    let fits = |warning: &Warning| {
        let is_there = warning.place.as_ref().is_some_and(|at| (at.line, at.column) == place);
        is_there && warning.kind == kind && warning.message.contains(words)
    };
    assert!(found.iter().any(fits), "{marked:?}: {found:#?}");
}

/// The same, and the statement gets that warning without its file too.
#[track_caller]
fn assert_warns_without_the_file_too(marked: &str, kind: Kind, words: &str) {
    assert_warns(marked, kind, words);
    let found = about_statement(&statement(marked.replace('◆', "")));
    assert!(found.iter().any(|warning| warning.kind == kind && warning.message.contains(words)), "{found:#?}");
}

#[test]
fn an_invisible_character_is_found_in_every_kind_of_name() {
    for c in "\u{200C}\u{200D}\u{34F}\u{FE0F}\u{3164}\u{180E}\u{E0041}\u{FFF9}\u{2800}\u{E000}".chars() {
        for model in
            ["X -a-> eps\nclaim c: X◆@ ~ X", "X -a◆@-> X", "p◆@ X -a-> p", "X -\"a ◆@\"-> X", "claim c◆@: p ~ p"]
        {
            let code = format!("U+{:04X}", u32::from(c));
            assert_warns_without_the_file_too(&model.replace('@', &c.to_string()), Kind::Character, &code);
        }
    }
}

#[test]
fn what_hides_a_rule_is_found_in_comments_and_between_lines() {
    for (model, code) in [
        ("X -b-> eps◆\r# Two processes.\nX -a-> eps", "U+000D"),
        ("X -a-> eps\nX -b-> eps #◆\u{1B}[2K", "U+001B"),
        ("X -a-> eps\n# not allowed:◆\u{2028}X -b-> eps", "U+2028"),
        ("X -a-> eps # no◆\u{85}X -b-> eps", "U+0085"),
        ("X -a-> eps # no◆\u{C}X -b-> eps", "U+000C"),
        ("X -a-> eps #◆\u{8}\u{8}", "U+0008"),
        ("X -a-> eps #◆\u{9B}2K", "U+009B"),
        ("X -a-> eps # ◆\u{202E}", "U+202E"),
        ("X -a-> X◆\u{200A}X", "U+200A"),
    ] {
        assert_warns(model, Kind::Character, code);
    }
    assert_warns("א -a-> eps\nב -a-> eps\nX -a-> ◆א ב", Kind::Character, "right-to-left");
    assert_eq!(about_statement(&statement("X -a-> א ב"))[0].kind, Kind::Character);
}

#[test]
fn utf16_gets_a_warning_where_other_programs_show_another_model() {
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let hidden = [&b"\nX -a-> eps\nclaim same: X ~ Y\n# "[..], &wide("\u{2028}X -a-> eps")].concat();
    for start in [&b"#\0"[..], b"\xFF\xFE#\0"] {
        assert!(warnings([start, &hidden].concat())[0].message.contains("UTF-16"));
    }
    assert_eq!(warnings(wide("\u{FEFF}X -a-> eps # 状態\r\n")), []);
}

#[test]
fn names_that_look_alike_are_found() {
    for (model, words) in [
        ("X -a-> X\nX ◆-а-> X", "U+0430"),
        ("X -a-> X\nX ◆-\"а\"-> X", "U+0430"),
        ("X -a-> ◆𝖷", "U+1D5B7"),
        ("X -a-> ◆Ｘ", "U+FF38"),
        ("Α -a-> ◆А", "differs from `Α`"),
        ("X -\"a b\"-> X\nX ◆-\"a\tb\"-> X", "differs from `a b`"),
        ("claim same: p ~ p\nclaim ◆sаme: p ~ p", "the claim `sаme` differs from `same`"),
        ("X ◆-tаu-> X", "looks like `tau`"),
        ("X -a-> ◆еps", "looks like `eps`"),
        ("X -a-> X\n◆ǃ -a-> X", "looks like `!`"),
        ("X -a-> X ◆＃note", "looks like `#`"),
        ("X -a-> X\nclaim c: X ~◆\u{338} X", "starts with U+0338"),
    ] {
        assert_warns_without_the_file_too(model, Kind::Name, words);
    }
    assert_warns("f(x, ◆х) -a-> х", Kind::Name, "the parameter `х` differs from `x`");
    assert_eq!(look_alikes(["l", "I", "1", "rn", "m", "о", "o", "о"]), [("о", "o")]);
}

#[test]
fn a_nil_that_accepts_is_found() {
    for (model, words) in [
        ("relation language\nstates p q\nfinal p\nq X -a-> ◆0", "the process `0` accepts"),
        ("relation language\np X -a-> ◆0", "with an empty stack it accepts"),
        ("relation language\np X -a-> ◆0\n0 Z -a-> 0 Z", "with an empty stack it accepts"),
        ("p X -a-> ◆nil", "does a visible exit"),
    ] {
        assert_warns_without_the_file_too(model, Kind::Name, words);
    }
}

#[test]
fn a_side_that_accepts_no_word_is_found_with_the_likely_cause() {
    for (rules, words) in [
        ("p Z -a-> p X Z\np X -b-> q\nq Z -eps-> f Z\nr Z -a-> r Z", "no run empties the stack; is a `final` line"),
        ("p Z -a-> p\nr Z -a-> r Z", "the right side accepts no word"),
        ("final f\np Z -a-> p Y Z\np Y -a-> q\nq Y -a-> f\nr Z -a-> r Y Z\nr Y -a-> f Y", "the left side accepts no"),
        ("final\np Z -a-> p\nr Z -a-> r", "`--acceptance auto`"),
        ("states p r\np Z -a-> p (0)\nr Z -a-> r (0)", "the left side accepts no word"),
        ("states p r\nconstant V = (p Y) V\np Y -a-> p\np Z -a-> p V\nr Z -a-> r V", "the left side accepts no word"),
    ] {
        let model = format!("relation language\n{rules}\nclaim ◆c: p Z ? r Z");
        assert_warns_without_the_file_too(&model, Kind::EmptySide, words);
    }
    assert_warns_without_the_file_too(
        "p X -a-> q\nq Y -b-> p\nclaim ◆c: p Y ~ q X",
        Kind::EmptySide,
        "no rule applies",
    );
    let combined = statement("relation language\nL -a-> L\nR -a-> eps\nclaim compare: L ? R");
    assert!(about_comparison(&combined, ["a.jff", "b.jff"])[0].message.starts_with("a.jff accepts no word"));
}

const RENAMED: &str = "p X -a-> p X X\np X -b-> p\nq Y -a-> q Y Y\nq Y -b-> q\n";

#[test]
fn sides_that_differ_only_in_the_name_of_an_exit_are_found() {
    for model in [
        format!("{RENAMED}claim ◆c: p X !~ q Y"),
        format!("{RENAMED}claim ◆c: p X^1000 ? q Y^1000"),
        format!("{RENAMED}p X -tau-> p X X\nq Y -tau-> q Y Y\nclaim ◆c: p X ? q Y"),
        "p X -a-> p\np X -b-> q\np Y -a-> q\np Y -b-> p\nclaim ◆c: p X ? p Y".to_owned(),
    ] {
        assert_warns_without_the_file_too(&model, Kind::ExitName, "`empty-stack stop`");
    }
}

#[test]
fn honest_models_get_none() {
    for model in [
        &format!("{RENAMED}empty-stack stop\nclaim c: p X ~ q Y"),
        &format!("{RENAMED}claim c: p X !~ q Y Y"),
        &format!("{RENAMED}q Y -c-> q\nclaim c: p X !~ q Y"),
        "\u{FEFF}X -a-> X\t# café, 状態, שלום עולם\r\nא -b->\u{A0}X\r\n",
        "X -a-> X\nX -α-> X",
        "I -l-> l\nl -1-> I\nrn -O-> m\nm -0-> rn",
        "q₁ Γ -τ-> q₂ ⊥ Γ\nq₂ ⊥ -β-> q₁ ε\nq₁' Γ -é-> q₂",
        "relation language\nfinal 0\n0 X -a-> 1 X\n1 X -a-> 0\nclaim c: 0 X ? 1 X",
        "relation language\nstates q p\nfinal p\nq X -a-> 0\nq X -b-> p\nclaim c: q X ~ q X",
        "relation language\nS -,-> S\nS ---> S\nS -','-> eps\nclaim c: S ~ S",
        "f(x, y) -a-> x\nclaim c: f(1, 2) !~ f(2, 1)",
    ] {
        assert_eq!(warnings(model), [], "{model}");
        assert_eq!(about_statement(&statement(model)), [], "{model}");
    }
}

#[test]
fn a_flood_of_one_kind_hides_no_other_and_none_steers_the_terminal() {
    let found = warnings("# \u{1B}[2K\n".repeat(50) + "relation language\nX -a\u{200D}-> X\nclaim c: X ~ X");
    let kinds: Vec<Kind> = found.iter().map(|warning| warning.kind).collect();
    assert_eq!(kinds, [&[Kind::Character; 20][..], &[Kind::EmptySide, Kind::Omission]].concat());
    assert!(found.iter().all(|warning| !warning.render("m\u{1B}").contains(['\u{1B}', '\u{200D}'])));
    assert_eq!(about_characters("des (0, 1, 1)\r\n(0, \"a\u{200B}\", 0)")[0].place.as_ref().unwrap().column, 7);
}
