//! What a program may hand to the library: wrong terms, wrong statements, and a request to stop.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use pdacert_certs::proof::Head;
use pdacert_certs::statement::Label;
use pdacert_certs::{AnyProof, parse};
use pdacert_check::{Checker, Fault, Limits, Place, Shape};

use crate::case::Case;
use crate::inclusion_case::InclusionCase;
use crate::limits::{repeat, work};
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
fn an_auxiliary_head_keeps_the_arity_that_its_proof_declares() {
    let Case { statement, proof } = Case::new("claim c: eps ~ eps\n---\nhead V 1\nqed [refl exit]");
    let checker = Checker::new(&statement).unwrap();
    let mut verified = checker.check(&statement.claims[0], &proof).unwrap();
    assert_eq!(verified.grammar.terms.make(Shape::App(Head::Aux(0)), &[]), Err(Fault::Arity));
}

#[test]
fn a_head_has_all_its_rules_however_many_they_are() {
    for letters in 1..20 {
        let rules = repeat(letters, |letter| format!("A -a{letter}-> eps\n"));
        for (relation, added) in [("strong", 0), ("language", 1 + letters)] {
            let statement = parse(&format!("relation {relation}\n{rules}")).unwrap();
            let found = Checker::new(&statement).unwrap().grammar().rules(Head::Top(0, 0)).unwrap();
            assert_eq!(found.len(), letters + added, "{statement}");
        }
    }
}

#[test]
fn a_state_past_the_last_passes_through_no_constant() {
    let statement = parse("states p\nconstant V = (p X) V\np X -a-> q").unwrap();
    let checker = Checker::new(&statement).unwrap();
    assert_eq!([1, 2].map(|state| checker.grammar().exits(state, 0)), [&[1][..], &[]]);
}

#[test]
fn only_a_limit_leaves_a_proof_open() {
    let model = "relation language\nA -a-> eps\nclaim c: A ~ B\n---\n";
    let Case { statement, proof } = Case::new(&format!("{model}qed [refl A(exit)]"));
    let inclusion = InclusionCase::new(&format!("{model}goal g 0 A(exit) <= B; weaken -")).proof;
    for proof in [AnyProof::from(proof), AnyProof::from(inclusion)] {
        let is_limit = |limits| {
            let checker = Checker::with_limits(&statement, limits).unwrap();
            checker.check_any(&statement.claims[0], &proof).err().unwrap().is_limit()
        };
        assert_eq!([Limits::default(), work(1)].map(is_limit), [false, true]);
    }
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
fn the_caller_is_seldom_asked_whether_to_stop() {
    static QUESTIONS: AtomicU32 = AtomicU32::new(0);
    let statement = parse("A -a-> eps\nclaim c: A^20000 ~ A").unwrap();
    let stop = Arc::new(|| QUESTIONS.fetch_add(1, Relaxed) == u32::MAX);
    let checker = Checker::stoppable(&statement, Limits::default(), stop).unwrap();
    checker.grammar().claim_terms(&statement.claims[0]).unwrap();
    assert!((1..100).contains(&QUESTIONS.load(Relaxed)));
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
