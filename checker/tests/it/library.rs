//! What a program may hand to the library: wrong terms, wrong statements, and a request to stop.

use std::sync::Arc;

use pdacert_certs::parse;
use pdacert_certs::proof::Head;
use pdacert_certs::statement::Label;
use pdacert_check::{Checker, Fault, Limits, Place, Shape};

use crate::case::Case;
use crate::rules::VALID;

#[test]
fn no_term_is_made_with_the_wrong_arguments() {
    let statement = parse("A -a-> eps\nclaim c: A^9 ~ A").unwrap();
    let checker = Checker::new(&statement).unwrap();
    let foreign = checker.grammar().config_term(&statement.claims[0].left).unwrap();
    let terms = &mut checker.grammar().terms;
    let leaf = terms.make(Shape::Var(0), &[]).unwrap();
    let top = Shape::App(Head::Top(0, 0));
    let own_head = Shape::App(Head::Aux(3));
    terms.make(top, &[leaf]).unwrap();
    terms.make(own_head, &[leaf, leaf]).unwrap();
    assert_eq!(terms.make(top, &[]), Err(Fault::Arity));
    for shape in [Shape::Var(0), Shape::Any, Shape::App(Head::Nil), own_head] {
        assert_eq!(terms.make(shape, &[leaf]), Err(Fault::Arity));
    }
    assert_eq!(terms.make(Shape::App(Head::Top(0, 1)), &[]), Err(Fault::Missing("stack symbol", 1)));
    assert_eq!(terms.make(top, &[foreign]), Err(Fault::Missing("term", 9)));
}

#[test]
fn a_statement_or_a_claim_that_no_model_makes_is_rejected() {
    for (name, text) in VALID {
        let Case { statement, proof } = Case::new(text);
        let mut claim = statement.claims[0].clone();
        claim.right.stack.push(999);
        let rejection = Checker::new(&statement).unwrap().check(&claim, &proof).err().expect(name);
        assert_eq!(rejection.fault, Fault::Missing("stack symbol", 999), "{name}");
    }
    let mut statement = parse("A -a-> eps").unwrap();
    statement.rules[0].label = Label::Exit(0);
    assert_eq!(Checker::new(&statement).err().unwrap().place, Place::Statement);
}

#[test]
fn a_request_to_stop_ends_the_work_as_a_limit_does() {
    let statement = parse("A -a-> eps\nclaim c: A^20000 ~ A").unwrap();
    let result = |is_stopped: bool| {
        let checker = Checker::stoppable(&statement, Limits::default(), Arc::new(move || is_stopped)).unwrap();
        checker.grammar().claim_terms(&statement.claims[0]).err()
    };
    assert_eq!((result(false), result(true)), (None, Some(Fault::WorkLimit)));
}

#[test]
fn exits_are_the_same_in_whatever_order_they_are_asked_for() {
    let model =
        "p X -tau-> q Y X\nq Y -a-> p\nq Y -tau-> q\nq X -tau-> r\np X -b-> p\nr Z -tau-> p X X\nr X -tau-> q X";
    let statement = parse(model).unwrap();
    let mut heads: Vec<(u32, u32)> = (0..3).flat_map(|state| (0..3).map(move |symbol| (state, symbol))).collect();
    for seed in 0..20 {
        fastrand::Rng::with_seed(seed).shuffle(&mut heads);
        let checker = Checker::new(&statement).unwrap();
        let grammar = checker.grammar();
        let mut found = Vec::new();
        for &(state, symbol) in &heads {
            for (position, &exit) in (0..).zip(grammar.exits(state, symbol)) {
                let arrow = if grammar.is_silent_position(Head::Top(state, symbol), position) { "=>" } else { "->" };
                let [state, exit] = [state, exit].map(|state| statement.show_state(state));
                found.push(format!("{state}{} {arrow} {exit}", statement.show_symbol(symbol)));
            }
        }
        found.sort();
        let expected = "pX -> p, pX => r, qX => r, qY -> p, qY => q, rX => r, rZ -> p, rZ => r";
        assert_eq!(found.join(", "), expected);
    }
}
