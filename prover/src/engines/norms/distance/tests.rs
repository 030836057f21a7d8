use fastrand::Rng;
use pdacert_certs::proof::{Argument, Goal};
use pdacert_check::Evidence;

use super::Refuter;
use crate::engines::norms::testing::{Naive, bytes, headers, levels, parse, run};
use crate::settle::Settled;

fn refute(model: &str, steps: u64) -> Vec<Option<Settled>> {
    run(|question| Box::new(Refuter::new(question)), model, steps)
}

/// The rounds of the model's one claim, and the distances of each pair that Distance refutes, in ascending order.
fn evidence(model: &str) -> (u32, Vec<Vec<String>>) {
    let settled = refute(model, 1 << 28).remove(0).unwrap_or_else(|| panic!("not refuted:\n{model}"));
    let Evidence::Refutation { rounds, distances, .. } = settled.evidence else { panic!("no refutation") };
    let shown = distances.into_iter().map(|(_, mut pair)| {
        pair.sort();
        pair.iter().flatten().map(ToString::to_string).collect()
    });
    (rounds, shown.collect())
}

/// `X` takes 2^(top + 1) - 1 moves, and `Z` one less.
fn doubling(top: usize) -> String {
    let rules = levels(top - 1, |j| format!("X{k} -a-> X{j} X{j}\nZ{k} -a-> X{j} Z{j}", k = j + 1));
    format!("X0 -a-> eps\nX1 -a-> X0 X0\nZ1 -a-> X0\n{rules}")
}

#[test]
fn counts_past_any_machine_word() {
    for header in headers() {
        let model = format!("{header}{}Unused -tau-> eps\nclaim c: X126 !~ Z126", doubling(126));
        assert_eq!(evidence(&model), (0, vec![vec![(i128::MAX - 1).to_string(), i128::MAX.to_string()]]));
    }
}

#[test]
fn silent_moves_count_only_under_strong() {
    let rules = format!("{}T -tau-> eps\nclaim c: T X9 ? X9 T T", doubling(9));
    assert_eq!(evidence(&format!("relation strong\n{rules}")).1, [["0", "1"]]);
    assert!(refute(&rules, 1 << 20)[0].is_none());
}

#[test]
fn takes_the_nearest_goal_that_differs() {
    let model = format!("{}B -b-> eps\nclaim c: X8 B X60 !~ Z8 B X59", doubling(60));
    assert_eq!(evidence(&model), (0, vec![vec!["510".to_owned(), "511".to_owned()]]));
}

#[test]
fn a_dead_stack_is_measured_by_deadlock() {
    let settled = refute(&format!("empty-stack dead\n{}claim c: X60 !~ Z60", doubling(60)), 1 << 20).remove(0).unwrap();
    let Argument::Refutation(refutation) = &settled.proof.argument else { panic!("no refutation") };
    assert_eq!(refutation.tables.iter().map(|table| table.goal).collect::<Vec<_>>(), [Goal::Deadlock]);
    assert!(bytes(&settled) < 2000);
}

#[test]
fn divergence_is_no_distance_from_deadlock() {
    let model = format!("empty-stack dead\n{}D -tau-> D\nclaim c: X9 D ~ X9", doubling(9));
    assert!(refute(&model, 1 << 20)[0].is_none());
}

#[test]
fn states_can_carry_the_count() {
    // Only the exit's state shows whether `b` was read, and just one side minds.
    let rules = levels(70, |k| ["p", "q"].map(|s| format!("{s} X{k} -a-> {s} X{j} X{j}", j = k - 1)).join("\n"));
    let leaves = "p X0 -a-> p\np X0 -b-> q\nq X0 -a-> q\np E -e-> p\nq E -f-> p\np F -e-> p\nq F -a-> q E\n";
    let (rounds, distances) = evidence(&format!("{leaves}{rules}claim c: p X70 E !~ p X70 F"));
    assert_eq!((rounds, distances), (0, vec![vec![((1_u128 << 71) - 1).to_string(), (1_u128 << 71).to_string()]]));
}

#[test]
fn plays_up_to_a_deep_difference() {
    let choice = "L -c-> eps\nL -a-> L1\nL1 -c-> eps\nL1 -a-> X60\nR -c-> eps\nR -a-> R1\nR1 -c-> eps\nR1 -a-> Z60\n";
    for header in headers() {
        let (rounds, distances) = evidence(&format!("{header}{}{choice}claim c: L !~ R", doubling(60)));
        assert_eq!((rounds, distances.len()), (2, 1));
    }
}

#[test]
fn goes_straight_down_a_long_stack() {
    // Pushing makes the breadth-first order hopeless, and no distance tells `a (b + c)` from `a b + a c`.
    let rules = "X -x-> X X\nX -y-> Y X\nX -p-> eps\nY -q-> eps\nY -x-> X Y\n\
                 L -a-> BC\nBC -b-> eps\nBC -c-> eps\nR -a-> B\nR -a-> C\nB -b-> eps\nC -c-> eps\n";
    assert_eq!(evidence(&format!("{rules}claim c: X^20000 L !~ X^20000 R")).0, 20001);
}

/// Silent rules pop or lead to a smaller symbol, so that the naive game ends.
fn random_automaton(rng: &mut Rng) -> String {
    let states = rng.usize(1..=3);
    let mut model = headers()[rng.usize(..6)].clone();
    let config = |rng: &mut Rng, symbols: usize| {
        let stack: String =
            (0..rng.usize(..3).min(2 * symbols)).map(|_| format!(" X{}", rng.usize(..symbols))).collect();
        format!("p{}{stack}", rng.usize(..states))
    };
    model += "p0 X0 -a-> p0\n";
    for _ in 0..4 * states + 2 {
        let state = rng.usize(..states);
        let symbol = rng.usize(..3);
        let label = ["a", "a", "a", "b", "tau"][rng.usize(..5)];
        model += &format!("p{state} X{symbol} -{label}-> {}\n", config(rng, if label == "tau" { symbol } else { 3 }));
    }
    model + &levels(4, |claim| format!("claim c{claim}: {} ? {}", config(rng, 3), config(rng, 3)))
}

#[test]
fn refutes_all_that_a_naive_game_refutes() {
    let mut by_distance = 0;
    let mut by_game = 0;
    for seed in 0..400 {
        let model = random_automaton(&mut Rng::with_seed(seed));
        let statement = parse(&model);
        for (claim, outcome) in statement.claims.iter().zip(refute(&model, 1 << 17)) {
            match outcome.map(|settled| settled.evidence) {
                Some(Evidence::Refutation { rounds: 0, .. }) => by_distance += 1,
                Some(_) => by_game += 1,
                None => assert!(!Naive::new(&statement).differs(claim, 4), "seed {seed}, {}:\n{model}", claim.name),
            }
        }
    }
    assert!(by_distance > 500 && by_game > 20, "{by_distance} and {by_game}");
}
