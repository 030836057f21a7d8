//! The corners of the model format that spec.md spells out for a second checker.

use pdacert_certs::Problem;
use pdacert_certs::limits::STATEMENT_SIZE;

use crate::{body, problem, statement};

#[test]
fn a_quoted_numeral_is_a_name() {
    assert_eq!(body(r#"f("2", x) -a-> g(2, "2")"#), "f(1, 2) -a-> g(2, 1)");
    assert_eq!(body(r#"f(x, 2) -a-> g(2, "2")"#), r#"f(1, 2) -a-> g(2, "2")"#);
    assert_eq!(problem(r#"f("2") -a-> 2"#), Problem::NoSuchSelector);
}

#[test]
fn eps_is_an_ordinary_name_in_a_grammar() {
    assert_eq!(body("f(ε) -a-> g(ε, eps)\neps -b-> 0"), r#""eps" -b-> 0 / f(1) -a-> g(1, "eps")"#);
}

#[test]
fn no_claim_or_constant_is_repeated() {
    assert_eq!(problem("X -a-> X\nclaim c: X ~ X\nclaim c: X ~ X"), Problem::RepeatedName);
    assert_eq!(problem("states p\nconstant V = (p X) V\nconstant V = (p X) V"), Problem::RepeatedName);
}

#[test]
fn leading_zeros_count_only_in_a_name() {
    assert_eq!(body("states p q\np X -a-> 02 X^02\nq X -a-> 00"), "states p q / p X -a-> q X^2 / q X -a-> 0");
    assert_eq!(statement("01 X -a-> 1 X").states, ["01", "1"]);
}

#[test]
fn a_grammar_has_the_selectors_that_its_arities_and_numerals_need() {
    for (model, selectors) in [
        ("notation grammar\nc -a-> c", 1),
        ("f(x, y) -a-> g(x, x, x)", 3),
        ("f(x, y) -a-> x\nclaim c: 7 ? 1", 7),
        ("f(x) -a-> x\nstart f(4)", 4),
    ] {
        assert_eq!(statement(model).states.len(), selectors, "{model}");
    }
}

#[test]
fn the_parentheses_of_a_constant_make_no_symbol() {
    assert_eq!(statement("states p\nconstant V = (p X) V").symbols, ["V", "X"]);
}

#[test]
fn in_a_grammar_the_size_counts_the_names_of_tuples_alone() {
    // Each `(name)` takes three bytes beside the name, and the rule's left side and the functions take none.
    let model = |size: usize| format!("f(x) -a-> f({})\n?", "n".repeat(size - 3));
    assert_eq!(problem(model(STATEMENT_SIZE)), Problem::UnknownItem);
    assert_eq!(problem(model(STATEMENT_SIZE + 1)), Problem::TooLarge);
}

#[test]
fn an_empty_file_is_a_statement() {
    assert_eq!(statement("").to_string(), "notation pda\nrelation branching\nempty-stack state\n");
}

#[test]
fn the_normal_form_is_that_of_the_unicode_version_in_the_specification() {
    assert_eq!(unicode_normalization::UNICODE_VERSION, (18, 0, 0), "a new version needs a word in spec.md, 1.1");
}
