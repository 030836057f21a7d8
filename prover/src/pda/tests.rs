//! Compiling costs what a claim can reach, and all that costs more can be stopped.

use pdacert_certs::Statement;

use super::Pda;
use crate::collections::budget::Allowance;

fn parse(model: &str) -> Statement {
    pdacert_certs::parse(model).expect("a model")
}

/// `X` can be popped into half of the states or more.
fn ring(states: usize) -> String {
    (0..states).map(|p| format!("p{p} X -a-> p{q} X X\np{p} X -b-> p{q}\n", q = (p + 1) % states)).collect()
}

fn prepares_within(model: &str, steps: usize) -> bool {
    let statement = parse(model);
    let pda = Pda::new(&statement);
    pda.prepare(&[&pda.start(&statement.claims[0].left)], &mut Allowance(steps)).is_ok()
}

#[test]
fn exits_are_found_only_for_what_a_claim_reaches() {
    let rules = format!("{}p0 Y -a-> p1\np0 Z -c-> p0 X^3000\n", ring(300));
    assert!(prepares_within(&format!("{rules}claim c: p0 Y ? p0 Y"), 100));
    assert!(!prepares_within(&format!("{rules}claim c: p0 Z ? p0 Y"), 100_000));
}

#[test]
fn a_run_is_walked_only_until_its_states_repeat() {
    assert!(prepares_within(&format!("{}claim c: p0 X^1000000 ? p0 X", ring(9)), 10_000));
}

#[test]
fn the_moves_to_nil_are_stored_once() {
    let chain: String = (0..1000).map(|n| format!("p{n} X -a{n}-> p{} X\n", n + 1)).collect();
    let statement = parse(&format!("relation language\nfinal p7\n{chain}claim c: p0 X ? p7 X"));
    let pda = Pda::new(&statement);
    assert!(pda.rules.len() < 10 * 1000, "{}", pda.rules.len());
    let moves = |side| pda.rules(pda.top(pda.start(side).state, 0)).len();
    // Its own rule, `tau` and each letter to nil, and in a final state `tau` to the exit.
    assert_eq!([&statement.claims[0].left, &statement.claims[0].right].map(moves), [1002, 1003]);
}

#[test]
fn a_state_passes_through_all_constants_by_one_alias() {
    let states: String = (0..200).map(|p| format!(" p{p}")).collect();
    let rules: String = (0..200).map(|n| format!("p0 X{n} -a-> p0 X{n} (p1 X{n})\n")).collect();
    let statement = parse(&format!("states{states}\n{rules}"));
    let pda = Pda::new(&statement);
    assert!(pda.tops.len() < 10 * 200, "{}", pda.tops.len());
    for &tuple in statement.constants.keys() {
        let [selecting, passing] = [0, 1].map(|n| pda.alias(pda.top(statement.selectors[n], tuple)).expect("an alias"));
        assert_eq!((selecting.state, pda.pushed(selecting).len()), (statement.selectors[1], 1));
        assert_eq!((passing.state, pda.pushed(passing).len()), (statement.selectors[1], 0));
    }
}
