//! The syntax of extended processes and of first-order grammars.

use pdacert_certs::statement::{Config, NIL_SYMBOL};

use crate::{body, statement};

#[test]
fn a_selector_is_its_state() {
    assert_eq!(body("claim c: 1 X ~ 2\nstates q p\nstates q p"), "states q p / claim c: q X ~ p");
    assert_eq!(body("states q p\n2 X -a-> 01\nfinal 1"), "states q p / final q / p X -a-> q");
    assert_eq!(statement("states p \"7\"\nclaim c: \"1\" ~ \"0\"").states, ["0", "1", "7", "p"]);
}

#[test]
fn nil_is_a_symbol_that_no_file_can_name() {
    let read = statement("states p\nclaim c: 0 ~ p 0");
    assert_eq!(read.symbols, [NIL_SYMBOL, "0"]);
    assert_eq!([&read.claims[0].left.stack, &read.claims[0].right.stack], [&[0], &[1]]);
}

#[test]
fn a_tuple_is_a_stack_symbol() {
    let read = statement("states p q\nclaim c: p X(2, p Y) ~ p X (q,1 Y)^2");
    let (left, right) = (&read.claims[0].left, &read.claims[0].right);
    assert_eq!(right.stack, [left.stack[0], left.stack[1], left.stack[1]]);
    let tuple = &read.constants[&left.stack[1]];
    let y = read.symbols.iter().position(|name| name == "Y").unwrap() as u32;
    assert!(!tuple.recursive);
    assert_eq!(tuple.components, [Config { state: 1, stack: vec![] }, Config { state: 0, stack: vec![y] }]);
}

#[test]
fn tuples_nest_and_compose() {
    assert_eq!(
        body("states p q\nclaim c: p X(q Y(0, 1), 2)(2) ~ 2(1, 0)\nr X -a-> r X(1)"),
        "states p q / r X -a-> r X (p) / claim c: p X (q Y (0, p), q) (q) ~ q (p, 0)"
    );
}

#[test]
fn a_constant_may_be_used_before_its_line() {
    let model = "claim c: 1 V ~ p X V\nconstant V = (p X(2, 1), 2, 0) V\nstates p q r";
    assert_eq!(body(model), "states p q r / constant V = (p X (q, p), q, 0) V / claim c: p V ~ p X V");
    assert_eq!(statement(model).constants.values().filter(|constant| constant.recursive).count(), 1);
}

#[test]
fn parameters_are_numbered() {
    assert_eq!(
        body("f(x, y) -a-> f(y, g(x))\ng(y) -b-> y\ng(1) -c-> 1\nh() -d-> h()\nh -e-> 0\nf(1, z) -g-> z"),
        "f(1, 2) -a-> f(2, g(1)) / f(1, 2) -g-> 2 / g(1) -b-> 1 / g(1) -c-> 1 / h -d-> h / h -e-> 0"
    );
}

#[test]
fn a_parameter_hides_a_function_in_its_rule_alone() {
    assert_eq!(body("f(x) -a-> x\nclaim c: x ~ f(3)\ng -a-> x"), "f(1) -a-> 1 / g -a-> x / claim c: x ~ f(3)");
}

#[test]
fn a_quoted_number_is_a_function() {
    let read = statement("\"1\"(x) -a-> \"0\"");
    assert_eq!(read.symbols, ["0", "1"]);
    assert_eq!(Vec::from_iter(read.arities), [(0, 0), (1, 1)]);
}
