//! One family for each idea of the search, with the size of proof that the idea gives.

use std::fmt::Write;

use pdacert_certs::statement::Verdict;
use pdacert_check::Evidence;

use super::search_all;

/// The number of pairs in the base that proves the model's one claim.
fn base_pairs(model: &str) -> usize {
    match search_all(model).remove(0).evidence {
        Evidence::Tableau { pairs, .. } => pairs,
        other => panic!("settled by {other:?}"),
    }
}

/// One side adds at once. The other first takes `depth` off, and puts them back with the next step.
fn dip(depth: usize, step: &str) -> String {
    let mut model =
        format!("empty-stack dead\np X -b-> p\np X -a-> p T X X\np T -{step}-> p\nq0 X -b-> q0\nq0 X -a-> q1\n");
    for taken in 1..=depth {
        let restored = "X ".repeat(taken + 1);
        writeln!(model, "q{taken} Z -{step}-> q0 {restored} Z").unwrap();
        match taken < depth {
            true => writeln!(model, "q{taken} X -tau-> q{}", taken + 1).unwrap(),
            false => writeln!(model, "q{taken} X -{step}-> q0 {restored} X").unwrap(),
        }
    }
    model + "claim c: p X Z ? q0 X Z\n"
}

#[test]
fn a_condition_that_would_grow_gets_a_deeper_lemma() {
    for (depth, step) in (1..=4).flat_map(|depth| [(depth, "t"), (depth, "tau")]) {
        let pairs = base_pairs(&dip(depth, step));
        assert!(pairs <= 20 * depth, "{pairs} pairs for a dip of {depth} before {step}");
    }
}

/// One side pushes a rotation and a swap of the states, the other the identity. Then any state may read the stack.
#[test]
fn permutations_of_arguments_are_sifted() {
    let states = 9;
    let mut model = String::from("empty-stack dead\nclaim c: p F Z ? p G Z\n");
    model += "p F -a-> p F Rotate\np F -b-> p F Swap\np G -a-> p G Keep\np G -b-> p G Keep\n";
    for state in 0..states {
        writeln!(model, "p F -go-> s{state}\np G -go-> s{state}\ns{state} Z -c{state}-> p").unwrap();
        let swapped = if state < 2 { 1 - state } else { state };
        for (symbol, next) in [("Keep", state), ("Rotate", (state + 1) % states), ("Swap", swapped)] {
            writeln!(model, "s{state} {symbol} -d-> s{next}").unwrap();
        }
    }
    assert!(base_pairs(&model) <= 4 * states * states);
}

/// The left side may also test the bit at one depth, which on each stack is like one of the two constant tests.
#[test]
fn arguments_that_can_change_alone_get_a_lemma_each() {
    let depth = 14;
    let mut model = String::from("empty-stack dead\nclaim c: l Z ? r Z\n");
    for (side, tests) in [("l", &["yes", "no", "bit"][..]), ("r", &["yes", "no"])] {
        writeln!(model, "{side} A -get-> {side}\n{side} B -get-> {side}").unwrap();
        for top in ["A", "B", "Z"] {
            writeln!(model, "{side} {top} -a-> {side} A {top}\n{side} {top} -b-> {side} B {top}").unwrap();
            for test in tests {
                writeln!(model, "{side} {top} -go-> {side}{test}{depth} {top}").unwrap();
                for left in (1..=depth).filter(|_| top != "Z") {
                    writeln!(model, "{side}{test}{left} {top} -down-> {side}{test}{}", left - 1).unwrap();
                }
                if *test == "yes" || (*test == "bit" && top == "A") {
                    writeln!(model, "{side}{test}0 {top} -yes-> end {top}").unwrap();
                }
            }
        }
    }
    assert!(base_pairs(&model) <= 60 * depth);
}

/// Each of 40 rounds pushes a bit, and only the parity of all is read, so there are 2^40 stacks but few classes.
#[test]
fn runs_that_all_end_are_compared_exactly() {
    let mut model = String::from("empty-stack dead\nclaim c: l0 Z ? r0 Z\neven Z -ok-> end\n");
    model += "even A -d-> even\nodd A -d-> odd\neven B -d-> odd\nodd B -d-> even\n";
    for top in ["A", "B", "Z"] {
        for (side, round) in (0..40).flat_map(|round| [("l", round), ("r", round)]) {
            let next = format!("{side}{}", round + 1);
            writeln!(model, "{side}{round} {top} -a-> {next} A {top}\n{side}{round} {top} -b-> {next} B {top}")
                .unwrap();
        }
        writeln!(model, "l40 {top} -go-> even {top}\nr40 {top} -go-> odd {top}").unwrap();
    }
    assert_eq!(search_all(&model)[0].verdict, Verdict::Inequivalent);
}

#[test]
fn symbols_that_vanish_get_one_lemma_each_wherever_they_stand() {
    let model = "J -tau-> eps \n K -tau-> J J \n X -a-> K X J X K \n X -b-> J \n Y -a-> Y Y \n Y -b-> eps \n claim c: J X K ? Y";
    assert_eq!(base_pairs(model), 4);
}
