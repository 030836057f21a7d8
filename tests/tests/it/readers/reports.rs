//! Parsers, from the reports of bison that are kept beside their grammars. None of this needs bison.

use std::fs;

use pdacert::import::{Imported, Reader};
use pdacert_certs::proof::Side;
use pdacert_certs::statement::Verdict::Equivalent;
use pdacert_tests::{Sandbox, repository};

use super::{assert_language, combine, error, read, verdict, warnings};
use crate::languages::find_word;

pub fn kept(name: &str) -> String {
    fs::read_to_string(repository(&format!("tests/grammars/{name}"))).unwrap()
}

fn parser(name: &str) -> Imported {
    read(name, kept(&format!("{name}.xml")))
}

pub fn shortest_difference(combined: &Imported) -> String {
    let (word, side) = find_word(&combined.statement, true, 1 << 22).unwrap();
    combined.difference(&word, side == Side::Left).to_string()
}

#[test]
fn a_parser_keeps_its_precedences_and_does_not_recover() {
    let members = ["", r#""number" '\n'"#, r#"'-' '(' "number" '<' "number" "+" "number" ')' '\n' "number" '\n'"#];
    let others = [r#""number""#, r#""number" '<' "number" '<' "number" '\n'"#, r"'\n'", r"error '\n'"];
    assert_language(&parser("calculator"), &members, &others);
}

#[test]
fn the_kind_of_table_decides_the_language() {
    assert_language(&parser("lalr"), &["'a' 'c' 'a'", "'b' 'c' 'b'"], &["'a' 'c' 'b'", "'b' 'c' 'a'"]);
    assert_language(&parser("ielr"), &["'a' 'c' 'a'", "'b' 'c' 'b'", "'a' 'c' 'b'", "'b' 'c' 'a'"], &["'a' 'c'"]);
}

#[test]
fn a_rule_may_read_the_end_of_the_input() {
    assert_language(&parser("ending"), &["'b'", "'a' 'a' 'b'", "'c' 'd'"], &["", "'c'", "'b' 'b'"]);
}

#[test]
fn a_refactored_parser_is_equivalent() {
    let combined = combine(parser("calculator"), parser("levels"));
    assert_eq!((verdict(&combined), warnings(&combined)), (Equivalent, Vec::new()));
    assert_eq!(combined.notes().len(), 1);
    assert!(combined.notes()[0].contains("the lexer, the actions and error recovery"));
}

#[test]
fn what_two_parsers_have_in_common_is_in_their_model_once() {
    let same = combine(parser("levels"), read("renamed", kept("levels.xml").replace("sum", "total")));
    let claim = &same.statement.claims[0];
    assert_eq!((verdict(&same), &claim.left, warnings(&same)), (Equivalent, &claim.right, Vec::new()));
    assert!(same.notes()[1].contains("one automaton"));

    // Only the state at the beginning of a line changes, and the one that it lies on.
    let report = kept("levels.xml").replacen(r#"<transition type="shift" symbol="'-'" state="4"/>"#, "", 1);
    let changed = combine(parser("levels"), read("changed", report));
    let own: Vec<&String> = changed.statement.symbols.iter().filter(|name| name.starts_with("R.")).collect();
    assert_eq!(own, ["R.0", "R.1"]);
    assert!(shortest_difference(&changed).starts_with(r#"only levels accepts `'-' "number" '\n'`"#));
}

#[test]
fn a_difference_says_where_the_other_parser_stops() {
    assert_eq!(
        shortest_difference(&combine(parser("levels"), parser("chained"))),
        r#"only chained accepts `'(' "number" '<' "number" '<' "number" ')' '\n'`; levels stops at token 5, `'<'`"#
    );
    let longer = read("longer.bnf", "S -> b | a S | c d | c");
    assert_eq!(
        shortest_difference(&combine(longer, parser("ending"))),
        "only longer.bnf accepts `c`; ending stops at the end of the input"
    );
}

#[test]
fn a_token_of_one_side_gets_a_warning() {
    let combined = combine(parser("ielr"), read("renamed", kept("ielr.xml").replace("'c'", "C")));
    let warnings = warnings(&combined);
    assert!(warnings[0].starts_with("ielr: has the token `'c'`, which renamed lacks"), "{warnings:?}");
    assert!(warnings[1].starts_with("renamed: has the token `C`, which ielr lacks"), "{warnings:?}");
    assert!(shortest_difference(&combined).ends_with("which it does not know"));
}

#[test]
fn a_parser_can_be_compared_with_other_kinds() {
    let four = "S -> a c a | a c b | b c a | b c b";
    assert_eq!(verdict(&combine(parser("ielr"), read("g.bnf", four))), Equivalent);
    assert!(shortest_difference(&combine(parser("lalr"), read("g.bnf", four))).starts_with("only g.bnf accepts"));
    assert_eq!(verdict(&combine(read("own.pda", parser("calculator").to_model()), parser("calculator"))), Equivalent);
}

#[test]
fn a_damaged_report_is_refused() {
    let report = kept("lalr.xml");
    let damaged = [
        String::new(),
        report[..report.len() / 2].to_owned(),
        report.replace("state=\"1\"", "state=\"99\""),
        report.replace("<state number=\"2\"", "<state number=\"3\""),
        report.replace("rule=\"5\" enabled", "rule=\"55\" enabled"),
        report.replace("symbol=\"x\"", "symbol=\"z\""),
        "<?xml version=\"1.0\"?><bison-xml-report/>".to_owned(),
    ];
    for file in damaged {
        assert!(error("r.xml", &file).contains("no complete report of bison"));
    }
    let stopped = Reader::new().with_stop(|| true).read_bytes("r.xml", report.as_bytes());
    assert_eq!(stopped.unwrap_err().message, "reading was stopped");
}

#[test]
fn a_file_that_bison_could_not_scan_is_refused_without_it() {
    let files = ["s: 'a'", "%%\ns: 'a' { if (x) { }", "%frobnicate\n%%", "%%\ns: \"a\n;", "%%\ns: a+", "%{\n%%\n"];
    insta::assert_snapshot!(files.map(|file| error("g.y", file)).join("\n\n"));
}

#[test]
fn a_missing_bison_is_named() {
    let sandbox = Sandbox::with("g.y", kept("lalr.y"));
    let output = sandbox.pdacert_command(&["import", "g.y"]).env("BISON", "./absent").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("install bison"));
}

/// Directives that name files, in all their spellings.
pub const FILE_DIRECTIVES: &str = "%output \"DIR/a.c\"\n%output=\"DIR/b.c\"\n%header \"DIR/c.h\"\n%defines \"DIR/d.h\"\n\
    %file-prefix = \"DIR/e\"\n%fixed_output_files\n%verbose\n%skeleton \"DIR/own.m4\"\n%language \"c++\"\n%locations\n\
    %define api.location.file \"DIR/f.hh\"\n%name_prefix=\"DIR\"\n#line 1 \"DIR/g.y\"\n%code top { DIR }\n";

#[cfg(unix)]
#[test]
fn bison_is_given_nothing_but_tokens_and_rules() {
    use std::os::unix::fs::PermissionsExt;

    let sandbox = Sandbox::with("g.y", format!("{FILE_DIRECTIVES}{}", kept("calculator.y")));
    sandbox.write("report.xml", kept("calculator.xml"));
    sandbox.write("bison", "#!/bin/sh\ncp grammar.y \"${0%/*}/seen.y\" && cp \"${0%/*}/report.xml\" .\n");
    fs::set_permissions(sandbox.path("bison"), fs::Permissions::from_mode(0o755)).unwrap();
    let output = sandbox.pdacert_command(&["import", "g.y"]).env("BISON", "./bison").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("-PLUS->"), "{output:?}");
    let seen = sandbox.read_text("seen.y");
    assert_eq!(
        seen.split_whitespace().collect::<Vec<_>>().join(" "),
        "%token NUM 300 \"number\" %token PLUS \"+\" END 0 \"end of file\" %nonassoc '<' %left \"+\" %precedence NEG %% \
         lines: %empty | lines line ; line: sum '\\n' { } | error '\\n' { } ; sum : NUM | sum \"+\" sum { } \
         | sum '<' sum { } | '-' sum %prec NEG { } | '(' { } sum ')' { } ;"
    );
    let place =
        |text: &str| text.find("%prec NEG").map(|offset| text[..offset].lines().map(str::len).collect::<Vec<_>>());
    assert_eq!(place(&seen), place(&sandbox.read_text("g.y")));
}
