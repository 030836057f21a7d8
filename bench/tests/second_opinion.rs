//! merc as a second opinion on finite systems: on the naive oracle of the checker's tests, and on the checker itself.

#[path = "../../checker/tests/it/adversary/game.rs"]
mod game;

use std::collections::BTreeMap;

use fastrand::Rng;
use game::System;
use merc_lts::read_aut;
use merc_reduction::{Equivalence, compare_lts};
use merc_utilities::Timing;
use pdacert_certs::proof::{Argument, Head, Node, Partition, Proof};
use pdacert_check::Checker;

/// At most ten, so that the order of their names is that of their numbers.
const STATES: u32 = 7;

type Transition = (u32, &'static str, u32);

/// Whether merc finds the states 0 and 1 equivalent.
fn merc(transitions: &[Transition], equivalence: Equivalence) -> bool {
    let lines: String = transitions.iter().map(|(from, label, to)| format!("({from},\"{label}\",{to})\n")).collect();
    let [left, right] = [0, 1].map(|start| {
        let text = format!("des ({start},{},{STATES})\n{}", transitions.len(), lines.replace("tau", "i"));
        read_aut(text.as_bytes()).unwrap()
    });
    compare_lts(equivalence, left, right, false, &mut Timing::new())
}

/// Whether the checker accepts these classes as a proof that the states 0 and 1 are equivalent.
fn checker(transitions: &[Transition], relation: &str, classes: Vec<Vec<u32>>) -> bool {
    let rules: String = transitions.iter().map(|(from, label, to)| format!("S{from} -{label}-> S{to}\n")).collect();
    let every_state: String = (0..STATES).map(|state| format!(" S{state}")).collect();
    let model = format!("relation {relation}\n{rules}start{every_state}\nclaim c: S0 ? S1");
    let statement = pdacert_certs::parse(&model).unwrap();
    let terms = (0..STATES).map(|state| Node::App(Head::Top(0, state), Vec::new())).collect();
    let proof = Proof { terms, argument: Argument::Partition(Partition { classes }) };
    Checker::new(&statement).unwrap().check(&statement.claims[0], &proof).is_ok()
}

#[test]
fn merc_agrees_with_the_oracle_and_the_checker() {
    let mut verdicts = BTreeMap::<_, u32>::new();
    for seed in 0..5000 {
        let mut random = Rng::with_seed(seed);
        let (size, count) = (random.u32(3..=STATES), random.usize(3..14));
        let label = |random: &mut Rng| ["tau", "tau", "a", "a", "b"][random.usize(..5)];
        let transitions: Vec<_> =
            (0..count).map(|_| (random.u32(..size), label(&mut random), random.u32(..size))).collect();
        for (relation, equivalence) in
            [("branching", Equivalence::BranchingBisim), ("strong", Equivalence::StrongBisim)]
        {
            let name = |label: &str| (label != "tau" || relation == "strong").then(|| label.to_owned());
            let system = System::explore(&Vec::from_iter(0..STATES), STATES as usize, |&state| {
                transitions.iter().filter(|step| step.0 == state).map(|&(_, label, to)| (name(label), to)).collect()
            });
            assert!(system.is_complete());
            let (related, expected) = (system.bisimilarity(true), merc(&transitions, equivalence));
            assert_eq!(related[0][1], expected, "seed {seed}, {relation}");
            // The oracle's classes, with those of 0 and 1 joined whether or not they belong together.
            let mut classes = BTreeMap::<_, Vec<u32>>::new();
            for (state, row) in (0..).zip(&related) {
                classes.entry(if row[1] { &related[0] } else { row }).or_default().push(state);
            }
            assert_eq!(checker(&transitions, relation, classes.into_values().collect()), expected, "seed {seed}");
            *verdicts.entry((relation, expected)).or_default() += 1;
        }
    }
    println!("{verdicts:?}");
    assert!(verdicts.len() == 4 && verdicts.values().all(|&count| count >= 200), "{verdicts:?}");
}
