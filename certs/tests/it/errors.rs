//! Each error has its cause and its place. In the tables, `◆` marks the place.

use pdacert_certs::Problem::{self, *};

use crate::read;

const CASES: &[(&str, Problem)] = &[
    ("p X -a-> ◆“q” X", CurlyQuote),
    ("p X ◆-„a“-> q", CurlyQuote),
    ("p X -a-> q ◆‘X’", CurlyQuote),
    ("p X -a-> q ◆X”", CurlyQuote),
    ("p X -a-> q ◆X\u{200B}", Invisible('\u{200B}')),
    ("p X -a-> ◆\"q X", OpenQuote),
    ("p X -a-> ◆\"q\\n\"", UnknownEscape),
    ("p X ◆-> q", BadArrow),
    ("p X ◆--> q", BadArrow),
    ("p X ◆-a->q", BadArrow),
    ("p X ◆-a→ q", BadArrow),
    ("p X ◆-a b-> q", BadArrow),
    ("p X ◆-“a b”-> q", BadArrow),
    ("p X ◆-\"a\" q", BadArrow),
    ("p X -a-> q ◆-1", BadArrow),
    ("◆p X → q", UnknownItem),
    ("◆p X => q", UnknownItem),
    ("◆p X –a–> q", UnknownItem),
    ("◆p X-a-> q", UnknownItem),
    ("◆// a comment", UnknownItem),
    ("◆\"claim\" c: p ~ q", UnknownItem),
    ("◆des (0, 1, 2)", UnknownItem),
    ("◆<?xml version=\"1.0\"?>", UnknownItem),
    ("p X -a-> q\n◆pX -b-> q", MixedRules),
    ("X -a-> Y\n◆p X -b-> q", MixedRules),
    ("p ◆ε -a-> q X", PopsNothing),
    ("◆eps -a-> X", PopsNothing),
    ("states p\nconstant ◆eps = (1) eps", PopsNothing),
    ("◆-a-> q", Expected("a state")),
    ("p X -a->◆", Expected("a state")),
    ("p X -a->◆   # nothing", Expected("a state")),
    ("p◆, X -a-> q", Expected("a stack symbol")),
    ("p X ◆Y -a-> q", Expected("the arrow, since a rule pops one symbol")),
    ("p X -a-> q X ◆-b-> r", Expected("the end of the line")),
    ("p X -a-> q X^◆n", Expected("a number of copies")),
    ("p X -a-> q X^◆\"2\"", Expected("a number of copies")),
    ("relation ◆weak", Expected("relation")),
    ("relation◆", Expected("relation")),
    ("empty-stack ◆accept", Expected("empty-stack")),
    ("notation ◆bpa", Expected("notation")),
    ("relation strong ◆bisimilarity", Expected("the end of the line")),
    ("relation strong\nrelation ◆language", Conflict),
    ("start p X\n◆start p Y", Conflict),
    ("final p◆, q", Expected("the end of the line")),
    ("X -a-> X\n◆final X", NeedsStates),
    ("X -a-> X\n◆states p", NeedsStates),
    ("f(x) -a-> x\n◆constant V = (1) V", NeedsStates),
    ("claim◆: p ~ q", Expected("the claim's name")),
    ("claim p ◆X ~ q", Expected("`:` after the claim's name")),
    ("claim c: p X ◆= q", Expected("`~`, `!~` or `?`")),
    ("claim c: p X ◆!= q", Expected("`~`, `!~` or `?`")),
    ("claim c: p X ≃ q◆", Expected("`~`, `!~` or `?`")),
    ("claim c: p X ~◆", Expected("a state")),
    ("claim c: p ~ q ◆~ r", Expected("the end of the line")),
    ("X -a-> X\nclaim c: ◆~ X", Expected("a stack (`eps` is the empty one)")),
    ("claim c: p ~ q\nclaim ◆c: q ~ p", RepeatedName),
    ("states◆", Expected("a state")),
    ("states p ◆p", RepeatedName),
    ("states p ◆2", NoSuchSelector),
    ("states p q\n◆states q p", Conflict),
    ("start p X◆(p)", NeedsSelectors),
    ("X -a-> Y◆(X)", NeedsSelectors),
    ("states p\nstart ◆2", NoSuchSelector),
    ("states p\n◆0 X -a-> p", NoSuchSelector),
    ("states p\nstart p X(1, ◆p)", NoSuchSelector),
    ("states p\nstart ◆pX(1)", UnnumberedState),
    ("states p\nstart p X(1◆", Expected("`,` or `)`")),
    ("states p\nstart p X(1)^◆0", Expected("at least one copy of a tuple")),
    ("states p\nconstant V ◆(1) V", Expected("`=`")),
    ("states p\nconstant V = ◆p X V", Expected("`(`")),
    ("states p\nconstant V = (1) ◆W", Expected("the constant's name again")),
    ("states p q\nconstant V = ◆(2, 2) V", BadComponent),
    ("states p\nconstant V = ◆(p V) V", BadComponent),
    ("states p\nconstant V = ◆(p (1)) V", BadComponent),
    ("states p\nconstant V = (1) V\nconstant ◆V = (0) V", RepeatedName),
    ("states p\np ◆V -a-> p\nconstant V = (1) V", ConstantHasRule),
    ("states p\nstart p (1)\n◆final p", FinalWithConstants),
    ("f(x) -a-> ◆f(x, x)", Arity(1)),
    ("f -a-> 0\n◆f(x) -a-> x", Arity(0)),
    ("f(x) -a-> ◆2", NoSuchSelector),
    ("f(◆2) -a-> 0", NoSuchSelector),
    ("f(x, ◆x) -a-> 0", RepeatedName),
    ("f(x ◆y) -a-> 0", Expected("`,` or `)`")),
    ("f(x, ◆) -a-> 0", Expected("a parameter")),
    ("◆1(x) -a-> 0", Expected("a function; quote a name that is a number")),
    ("f(x) -a->◆", Expected("a term")),
    ("f(x) -a-> x◆(0)", Expected("the end of the line")),
    ("\té 状態\t-a-> q ◆:", Expected("the end of the line")),
];

#[test]
fn each_error_has_its_cause_and_place() {
    let mut messages = Vec::new();
    for (marked, problem) in CASES {
        let model = marked.replace('◆', "");
        let error = read(&model).map(|_| ()).expect_err(marked);
        let before = marked.split_once('◆').unwrap().0;
        let (line, column) = (before.split('\n').count(), before.rsplit('\n').next().unwrap().chars().count() + 1);
        assert_eq!((&error.problem, error.line, error.column), (problem, line, column), "{marked}");
        assert_eq!(Some(&*error.source_line), model.lines().nth(line - 1));
        messages.push(error.render("model.pda"));
    }
    let nested = format!("f(x) -a-> {}", "f(".repeat(300));
    let others = [b"caf\xE9 X -a-> q", &b"p\0 \0X"[..], b"X -a-> X^99999999999", nested.as_bytes()];
    messages.extend(others.map(|bytes| read(bytes).unwrap_err().render("model.pda")));
    insta::assert_snapshot!(messages.join("\n\n"));
}

#[test]
fn an_error_cannot_steer_the_terminal() {
    let error = read("p X -a-> \u{1B}[2J").unwrap_err();
    assert!(!error.render("\u{1B}.pda").contains('\u{1B}'));
    assert_eq!(error.to_string(), "line 1, column 10: this token holds the invisible character U+001B; delete it");
}
