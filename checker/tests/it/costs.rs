//! The cost of a check follows what its proof reaches.

use pdacert_check::{Fault, Limits};

use crate::case::Case;
use crate::limits::{cells, least, repeat, work};

fn costs(case: &Case) -> (u64, u64) {
    (least(case, work, Fault::WorkLimit), least(case, cells, Fault::SizeLimit))
}

#[test]
fn a_rule_that_the_claim_never_reaches_costs_nothing() {
    let ring = repeat(8, |i| format!("p{i} X -a-> p{}\np{i} X -b-> p{i}\n", (i + 1) % 8));
    let with =
        |rule: &str| Case::new(&format!("{ring}{rule}\nclaim c: p0 X ~ p0 X\n---\nqed [refl p0.X(exit.p0, exit.p1)]"));
    assert_eq!(costs(&with("p0 Z -c-> p0 X^3000")), costs(&with("")));
}

#[test]
fn a_state_that_passes_through_tuples_costs_nothing() {
    let with = |count| {
        let tuples = repeat(count, |i| format!("claim d{i}: q{i} ? p (p Z{i})\n"));
        Case::new(&format!("states p\n{tuples}claim c: p ~ p\n---\nqed [refl exit.p]"))
    };
    let linear = Limits { work: 20 * 500, cells: 20 * 500 };
    with(500).check_within(linear).unwrap();
}

/// Two equal rings, each step with a letter of its own, and a partition of them.
fn rings(length: usize, last_letter: &str) -> String {
    let ring = |name| repeat(length, |i| format!("{name}{i} -a{i}-> {name}{}\n", (i + 1) % length));
    let classes = repeat(length, |i| format!("class L{i} R{i}\n"));
    format!(
        "relation language\n{}{}{last_letter}\nclaim c: L0 ~ R0\n---\n{classes}class nil Dead",
        ring("L"),
        ring("R")
    )
}

#[test]
fn a_language_does_not_cost_states_times_letters() {
    let (work, cells) = costs(&Case::new(&rings(30, "L0 -a7-> Dead")));
    Case::new(&rings(300, "L0 -a7-> Dead")).check_within(Limits { work: 11 * work, cells: 11 * cells }).unwrap();
}

#[test]
fn the_unlisted_letters_answer_only_moves_into_the_class_of_nil() {
    let rejection = Case::new(&rings(30, "L0 -a7-> L1\nDead -a7-> Dead")).check().unwrap_err();
    assert_eq!(rejection.fault, Fault::MissingAnswer);
    let without_nil = rings(30, "Dead -a7-> Dead").replace("class nil Dead", "class Dead");
    assert_eq!(Case::new(&without_nil).check().unwrap_err().fault, Fault::LeavesPartition);
}
