use pdacert_certs::statement::{Claim, Config, EmptyStack, Label, Notation, Relation, Rule, Verdict};
use pdacert_certs::{Statement, parse};

use crate::{body, read, statement};

fn config(state: u32, stack: &[u32]) -> Config {
    Config { state, stack: stack.to_vec() }
}

fn names(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

#[test]
fn reads_every_item() {
    let model = "q Y -b-> p X Y^2  # the top comes first\n\np X -tau-> q\np Y -a-> p eps\nrelation language\n\
                 empty-stack dead\nfinal q\nfinal p q\nstart q Y X\n\
                 claim z: p X ~ q\nclaim y: p !~ q Y\nclaim x: q X^0 ? q X";
    let rule = |state, symbol, label, target| Rule { state, symbol, label, target };
    let claim = |name: &str, left, right, expected| Claim { name: name.to_owned(), left, right, expected };
    let expected = Statement {
        relation: Relation::Language,
        empty_stack: EmptyStack::Dead,
        finals: Some(vec![0, 1]),
        states: names(&["p", "q"]),
        symbols: names(&["X", "Y"]),
        letters: names(&["a", "b"]),
        rules: vec![
            rule(0, 0, Label::Tau, config(1, &[])),
            rule(0, 1, Label::Letter(0), config(0, &[])),
            rule(1, 1, Label::Letter(1), config(0, &[0, 1, 1])),
        ],
        start: Some(config(1, &[1, 0])),
        claims: vec![
            claim("x", config(1, &[]), config(1, &[0]), None),
            claim("y", config(0, &[]), config(1, &[1]), Some(Verdict::Inequivalent)),
            claim("z", config(0, &[0]), config(1, &[]), Some(Verdict::Equivalent)),
        ],
        ..Statement::default()
    };
    assert_eq!(statement(model), expected);
}

#[test]
fn settings_have_defaults_and_may_be_repeated() {
    let plain = statement("");
    assert_eq!(
        (plain.notation, plain.relation, plain.empty_stack),
        (Notation::Pda, Relation::Branching, EmptyStack::State)
    );
    assert_eq!(plain.finals, None);
    let repeated = statement("relation strong\nRELATION Strong\nempty-stack stop\nstart p X X\nstart p X^2\nfinal");
    assert_eq!((repeated.relation, repeated.empty_stack), (Relation::Strong, EmptyStack::Stop));
    assert_eq!(repeated.finals, Some(Vec::new()));
}

#[test]
fn the_rules_decide_the_notation_unless_a_line_does() {
    for (model, notation) in [
        ("p X -a-> p", Notation::Pda),
        ("claim c: X Y ~ eps\nX -a-> Y Z", Notation::Stateless),
        ("nil -a-> nil\nf(x) -a-> x\nnil -b-> nil", Notation::Grammar),
        ("X -a-> Y\nnotation grammar", Notation::Grammar),
        ("notation stateless", Notation::Stateless),
        ("states p\np X -a-> p X (1)", Notation::Pda),
        ("p \"(\" -a-> p", Notation::Pda),
    ] {
        assert_eq!(statement(model).notation, notation, "{model}");
    }
    assert_eq!(body("X -a->\nX -b-> ε Y eps\nclaim c: X ~ X^0"), "X -a-> eps / X -b-> Y / claim c: X ~ eps");
}

#[test]
fn four_unquoted_labels_are_silent() {
    for label in ["tau", "τ", "eps", "ε"] {
        assert_eq!(statement(format!("X -{label}-> X")).rules[0].label, Label::Tau);
        assert_eq!(statement(format!("X -\"{label}\"-> X")).letters, [label]);
    }
    for label in ["Tau", "λ", "epsilon", "i", "!Int", "?(a,b):=^~", "-", "a->b"] {
        assert_eq!(statement(format!("X -{label}-> X")).letters, [label]);
    }
}

#[test]
fn names_may_hold_almost_anything() {
    let read = statement(r#""a b" "\"\\#" -"send(1, 2)"-> q-1' "eps" "" "-x" tau 状態 <b> "“""#);
    assert_eq!(read.states, ["a b", "q-1'"]);
    assert_eq!(read.symbols, ["", "\"\\#", "-x", "<b>", "eps", "tau", "“", "状態"]);
    assert_eq!(read.letters, ["send(1, 2)"]);
    assert_eq!(body("p \"eps\" -a-> p \"a\tb\""), "p \"eps\" -a-> p \"a\tb\"");
}

#[test]
fn name_spaces_are_apart_and_case_matters() {
    let read = statement("a a -a-> A A");
    assert_eq!((read.states, read.symbols, read.letters), (names(&["A", "a"]), names(&["A", "a"]), names(&["a"])));
}

#[test]
fn a_line_with_an_arrow_is_a_rule() {
    assert_eq!(body("claim relation -start-> final constant"), "claim relation -start-> final constant");
    assert_eq!(
        body("notation grammar -a-> states p\nstates p -a-> p"),
        "notation grammar -a-> states p / states p -a-> p"
    );
}

#[test]
fn marks_need_no_blanks_and_a_comment_ends_any_token() {
    assert_eq!(body("claim c:p X^2 Y!~q#no"), "claim c: p X^2 Y !~ q");
    assert_eq!(body("X -a->#no\nX -\"b\"->Y#no"), "X -a-> eps / X -b-> Y");
}

#[test]
fn numbers_are_plain_names_without_a_states_line() {
    assert_eq!(statement("0 1 -2-> 3 4^2").states, ["0", "3"]);
    assert_eq!(statement("0 -a-> 1").symbols, ["0", "1"]);
}

#[test]
fn no_copies_leave_no_trace() {
    assert_eq!(statement("p X -a-> p Y^0"), statement("p X -a-> p"));
}

#[test]
fn order_and_repetition_change_nothing() {
    let mut lines = ["q Y -b-> p X", "p X -a-> q", "p X -a-> q", "claim b: p ~ q", "claim a: q Y ? p X", "final q p"];
    let expected = statement(lines.join("\n"));
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        random.shuffle(&mut lines);
        assert_eq!(statement(lines.join("\n")), expected);
    }
}

/// Whatever parses has a canonical text that parses to the same, and no error fails to render.
#[test]
fn survives_damaged_models() {
    let models = [
        "states p q \n p X -a-> q X ^ 2 ( 0 , p Y ) \n constant V = ( p X , 2 ) V \n claim c : 1 V ~ q eps \n start p X",
        "f ( x , y ) -a-> g ( f ( y , 0 ) ) \n g ( x ) -tau-> x \n claim c : f ( 1 , nil ) ? g ( 3 )",
        "relation language \n X -a-> X Y \n Y -\"b\"-> eps \n claim c : X !~ Y ^ 3",
        "final q \n p X -a-> q \n q X -ε-> p X X \n claim c : p X ~ q",
    ];
    let extra =
        ["\"1\"", "\"0\"", "\"eps\"", "\"\"", "notation", "grammar", "stateless", "é", "\"", "-", "“", "01", "\u{1}"];
    let tokens: Vec<&str> = models.iter().flat_map(|model| model.split(' ')).chain(extra).collect();
    let (mut random, mut parsed) = (fastrand::Rng::with_seed(2), 0);
    for round in 0..8000 {
        let mut model: Vec<&str> = models[round % models.len()].split(' ').collect();
        for _ in 0..random.usize(1..=2) {
            let start = random.usize(..model.len());
            model.splice(
                start..start + random.usize(..2),
                random.choice(&tokens).copied().filter(|_| random.u8(..4) > 0),
            );
        }
        match read(model.join(" ")) {
            Ok(read) => {
                assert_eq!(parse(&read.to_string()), Ok(read), "{}", model.join(" "));
                parsed += 1;
            }
            Err(error) => assert!(error.render("model").starts_with(&format!("model:{}:", error.line))),
        }
    }
    assert!(parsed > 1000, "only {parsed} parsed");
}

#[test]
fn a_rule_is_shown_as_it_is_written() {
    let rules = ["p X -tau-> q", "q Y -b-> p X Y^2"];
    let model = statement(rules.join("\n"));
    assert_eq!(model.rules.iter().map(|rule| model.show_rule(rule).to_string()).collect::<Vec<_>>(), rules);
}

#[test]
fn the_lexer_gives_each_line_with_its_arrow() {
    let lines = pdacert_certs::lexer::lines("p X -a-> q\n\nstart p X # -b->").map(Result::unwrap);
    let found: Vec<_> = lines.map(|line| (line.number, line.tokens.len(), line.arrow())).collect();
    assert_eq!(found, [(1, 4, Some(2)), (2, 0, None), (3, 3, None)]);
}
