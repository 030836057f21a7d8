//! `.bnf` files.

use super::{assert_language, error, read, warnings};

#[test]
fn a_production_is_one_rule() {
    let imported = read("g.bnf", "S -> a S b | T | eps\nT -> \"(\" S \")\"");
    assert!(
        imported
            .to_model()
            .ends_with("start S\n\")\" -)-> eps\nS -tau-> eps\nS -tau-> T\nS -a-> S b\nT -(-> S \")\"\nb -b-> eps\n")
    );
    assert_language(&imported, &["", "a b", "a ( a b ) b"], &["a", "( a ) b", "S"]);
}

#[test]
fn every_way_to_write_a_grammar_gives_the_same_automaton() {
    let clean = "S -> é S b | eps\n";
    let texts = [
        "# a comment\n\nS ::= é S b # and another\nS → ε",
        "S->é S b|\"\"",
        "S -> é S b\n  | eps",
        "S -> é S b |\n  eps",
        "S ->\n  é S b\n  |",
        "S -> | 'é' S \"b\"",
        "\u{FEFF}S\t->\u{A0}e\u{301} S eps b\r\nS ->\r\n",
    ];
    let mut files: Vec<Vec<u8>> = texts.map(Vec::from).into();
    files.push(format!("\u{FEFF}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect());
    for file in files {
        let imported = read("G.BNF", &file);
        assert_eq!(imported.statement, read("g.bnf", clean).statement, "{}", String::from_utf8_lossy(&file));
        assert_eq!(warnings(&imported), [""; 0]);
    }
}

#[test]
fn names_may_hold_anything() {
    let grammar = "<signed number> ::= <sign><digit> E'\n<sign> ::= '+' | \"|\" | \"->\" | \"#\"\n<digit> ::= 0 | tau\nE' ::= \"eps\"";
    let imported = read("g.bnf", grammar);
    assert_language(&imported, &["+ 0 eps", "| tau eps", "-> 0 eps", "# 0 eps"], &["+ 0", "+ eps"]);
}

#[test]
fn ordinary_names_are_not_taken_for_glued_symbols() {
    let grammar = "E -> T | E PLUS T\nT -> IDENT | Identifier | E_LIST | expr\nexpr -> expression | sub_expr";
    assert_eq!(warnings(&read("g.bnf", grammar)), [""; 0]);
}

#[test]
fn says_what_is_wrong_with_a_file() {
    let files = [
        "# nothing\n",
        "S -> aSb | eps",
        "S -> (S) | SS | ε",
        "S -> a B\na B -> b",
        "S = a S b",
        "| a",
        "-> a",
        "eps -> a",
        "S -> a  T -> b",
        "S -> \"a",
        "S -> “a”",
        "S -> a\u{200B}",
    ];
    insta::assert_snapshot!(files.map(|file| error("g.bnf", file)).join("\n\n"));
}

#[test]
fn warns_of_likely_slips() {
    let files = [
        "S -> a b | aSb",
        "S -> a S b | ab",
        "S -> a S | λ",
        "S -> a T",
        "<s> -> a <t>",
        "S -> a S",
        "S -> a B\nB -> b\naB -> c",
        "S -> a | a # a",
        "list -> item | (list) item",
        "null -> \"null\" | a",
        "S -> a # comment\rS -> b\n",
    ];
    let messages = files.map(|file| match &warnings(&read("g.bnf", file))[..] {
        [warning] => warning.clone(),
        all => panic!("{file}: {all:?}"),
    });
    insta::assert_snapshot!(messages.join("\n\n"));
}
