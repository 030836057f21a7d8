use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use fastrand::Rng;
use pdacert_certs::parse;
use pdacert_certs::proof::{Argument, Modality};
use pdacert_certs::statement::Verdict;
use pdacert_check::{Checker, Evidence};

use super::graph::{Edge, SILENT, System};
use super::refine::Refiner;
use super::*;
use crate::pda::Pda;
use crate::settle::{Settled, Unknown, settle, take_turns};

/// Transitions; the label 0 is `tau`.
type Lts = Vec<(u32, u32, u32)>;

fn settle_with(model: &str, options: Options) -> Result<Settled, Unknown> {
    let statement = parse(model).unwrap();
    let pda = Pda::new(&statement);
    let claim = &statement.claims[0];
    let left = pda.start(&claim.left);
    let right = pda.start(&claim.right);
    let engines = engines(Question { pda: &pda, left: &left, right: &right }, options);
    take_turns(engines, &Checker::new(&statement).unwrap(), claim, &|_| None)
}

/// A flat statement has an engine of its own, which must agree.
fn verdict(model: &str) -> Result<Verdict, Unknown> {
    let verdict = settle_with(model, Options::default()).map(|settled| settled.verdict);
    let statement = parse(model).unwrap();
    let claim = &statement.claims[0];
    if let Some(flat) = flat_engine(&statement, [&claim.left, &claim.right], Options::default()) {
        let settled = take_turns(vec![flat], &Checker::new(&statement).unwrap(), claim, &|_| None);
        assert_eq!(settled.map(|settled| settled.verdict), verdict);
    }
    verdict
}

fn model(lts: &Lts, relation: &str, (left, right): (u32, u32)) -> String {
    let mut text = format!("notation stateless\nrelation {relation}\nclaim c: {left} ? {right}\n");
    for &(from, label, to) in lts {
        writeln!(text, "{from} -{}-> {to}", if label == SILENT { "tau".into() } else { label.to_string() }).unwrap();
    }
    text
}

fn system(lts: &Lts) -> System {
    let states = lts.iter().map(|&(from, _, to)| from.max(to) + 1).max().unwrap();
    System::new(Graph::grouped(states, lts.iter().map(|&(from, label, target)| (from, Edge { label, target }))))
}

/// The class of each state, by recomputing every signature in every round.
fn naive(moves: &Graph, is_branching: bool) -> Vec<usize> {
    let mut class = vec![0; moves.count() as usize];
    loop {
        let mut numbers = BTreeMap::new();
        let number = |state: u32| {
            let mut signature = BTreeSet::new();
            let mut seen = BTreeSet::from([state]);
            let mut pending = vec![state];
            while let Some(member) = pending.pop() {
                for &Edge { label, target } in &moves[member] {
                    if !is_branching || label != SILENT || class[target as usize] != class[state as usize] {
                        signature.insert((label, class[target as usize]));
                    } else if seen.insert(target) {
                        pending.push(target);
                    }
                }
            }
            let next = numbers.len();
            *numbers.entry((class[state as usize], signature)).or_insert(next)
        };
        let refined: Vec<usize> = (0..moves.count()).map(number).collect();
        if refined == class {
            return class;
        }
        class = refined;
    }
}

/// Two copies of a random system, with moves that cross between them, and sometimes one changed.
fn random_lts(rng: &mut Rng, states: u32) -> Lts {
    let labels = rng.u32(1..4);
    let silent_share = rng.u32(..8);
    let window = rng.u32(2..=states + 1);
    let mut lts = vec![(2 * states - 1, 1, 0), (states - 1, 1, 0)];
    for _ in 0..rng.u32(states..3 * states) {
        let from = rng.u32(..states);
        let label = if rng.u32(..10) < silent_share { 0 } else { rng.u32(1..=labels) };
        let to = (from + rng.u32(..window)) % states;
        lts.extend([0, states].map(|copy| (from + copy, label, to + states * rng.u32(..2))));
    }
    if rng.bool() {
        let changed = rng.usize(2..lts.len());
        lts[changed].2 = rng.u32(..states);
    }
    lts
}

#[test]
fn verdicts_agree_with_naive_refinement() {
    let mut counts = [0, 0];
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.u32(1..25);
        let lts = random_lts(rng, states);
        let relation = if seed % 4 == 0 { "strong" } else { "branching" };
        let class = naive(&system(&lts).moves, relation == "branching");
        let left = rng.u32(..states);
        let right = if rng.bool() { left + states } else { rng.u32(..2 * states) };
        let same = class[left as usize] == class[right as usize];
        let expected = if same { Verdict::Equivalent } else { Verdict::Inequivalent };
        assert_eq!(verdict(&model(&lts, relation, (left, right))), Ok(expected), "seed {seed}");
        counts[usize::from(same)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 400), "{counts:?}");
}

fn refine(system: &System) -> (Refiner, u64) {
    let mut refiner = Refiner::new(system.acyclic());
    let mut meter = Meter::new(&|_| None);
    refiner.run(system.acyclic(), None, &mut meter).unwrap();
    (refiner, meter.spent())
}

#[test]
fn whole_partitions_agree_with_naive_refinement() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.u32(1..80);
        let system = system(&random_lts(rng, states));
        let history = refine(&system).0.history;
        let mut numbers = BTreeMap::new();
        let number = |state| {
            let next = numbers.len();
            *numbers.entry(history.block_of[system.node(state) as usize]).or_insert(next)
        };
        assert_eq!((0..2 * states).map(number).collect::<Vec<_>>(), naive(&system.moves, true), "seed {seed}");
    }
}

#[test]
fn formulas_and_strategies_over_classes_are_accepted() {
    let mut with_classes = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let states = rng.u32(2..60);
        let sides = (rng.u32(..states), rng.u32(..2 * states));
        let statement =
            parse(&model(&random_lts(rng, states), if seed % 5 == 0 { "strong" } else { "branching" }, sides)).unwrap();
        let pda = Pda::new(&statement);
        let claim = &statement.claims[0];
        let mut space = TermSpace::new(&pda);
        let meter = &mut Meter::new(&|_| None);
        let sides = [&claim.left, &claim.right].map(|side| space.add(&pda.start(side), meter).unwrap()).into();
        while !space.is_complete() {
            space.compile_next(meter).and_then(|()| space.expand(meter)).unwrap();
        }
        let (listing, moves) = space.into_parts();
        let mut refined = Refined::new(listing, moves, sides, meter).unwrap();
        if !refined.is_equivalent() {
            let [formula, proof] =
                [refined.formula(u64::MAX, meter), refined.over_classes(u64::MAX, meter)].map(Result::unwrap);
            for proof in [&formula, &proof] {
                assert_eq!(Checker::new(&statement).unwrap().check(claim, proof).err(), None, "seed {seed}");
            }
            with_classes += usize::from(matches!(proof.argument, Argument::Refutation(r) if !r.classes.is_empty()));
        }
    }
    assert!(with_classes > 30, "{with_classes}");
}

#[test]
fn many_rounds_take_about_linear_work() {
    type Family = fn(u32, u32) -> Lts;
    let families: [(&str, Family); 8] = [
        ("counter", |i, _| vec![(i, 1, i - 1)]),
        ("letter or silence", |i, _| vec![(i, 1, i - 1), (i, 0, i - 1)]),
        ("letter then silence", |i, _| vec![(i, i % 2, i - 1)]),
        ("alternating exits", |i, _| vec![(i, 0, i - 1), (i, 1 + i % 2, 0)]),
        ("distinct exits", |i, _| vec![(i, 0, i - 1), (i, i, 0)]),
        ("two hubs", |i, n| vec![(i, 1, i - 1), (n + 1, 1, i), (n + 2, 1, i)]),
        ("ladder", |i, n| vec![(i, 1, i - 1), (n + i + 1, 0, n + i), (n + i, 2, i)]),
        ("ladder with feedback", |i, n| vec![(i, 0, i - 1), (i, 1, n + i), (n + i, 2, i - 1)]),
    ];
    for (name, family) in families {
        let work = |n| refine(&system(&(1..=n).flat_map(|i| family(i, n)).collect())).1;
        let small = work(2_000);
        let large = work(16_000);
        assert!(large < 12 * small, "{name}: {small} steps, then {large}");
    }
}

#[test]
fn long_silent_chains_and_cycles_have_small_refutations() {
    let length = 5_000;
    for is_cycle in [false, true] {
        let mut lts = Lts::new();
        for (start, last) in [(0, 2), (2 * length, 3)] {
            lts.extend((start..start + length).map(|state| (state, 0, state + 1)));
            lts.extend([(start + length, 1, start + length + 1), (start + length + 1, last, start + length + 1)]);
            lts.extend(is_cycle.then_some((start + length, 0, start)));
        }
        let settled = settle_with(&model(&lts, "branching", (0, 2 * length)), Options::default()).unwrap();
        let is_small = matches!(
            settled.evidence,
            Evidence::Formula { modalities: ..5, .. } | Evidence::Refutation { pairs: ..5, .. }
        );
        assert!(is_small, "{}", settled.evidence);
    }
}

#[test]
fn wide_silent_reach_is_refuted() {
    let rng = &mut Rng::with_seed(0);
    let states = 3_000;
    for has_spine in [false, true] {
        let mut lts = Lts::new();
        for state in 0..states {
            lts.push((state, u32::from(!has_spine || state + 1 == states), (state + 1) % states));
            lts.push((state, rng.u32(1..4), rng.u32(..states)));
            lts.extend([0, 0].into_iter().filter(|_| !has_spine).map(|label| (state, label, rng.u32(..states))));
        }
        let mut copy: Lts = lts.iter().map(|&(from, label, to)| (from + states, label, to + states)).collect();
        copy.push((2 * states - 100, if has_spine { 1 } else { 4 }, states + 1500));
        lts.append(&mut copy);
        assert_eq!(verdict(&model(&lts, "branching", (0, states))), Ok(Verdict::Inequivalent));
    }
}

fn checked_formula(lts: &Lts, sides: (u32, u32)) -> Vec<Modality> {
    let statement = parse(&model(lts, "branching", sides)).unwrap();
    let claim = &statement.claims[0];
    let (listing, moves, sides) = flat::list(&statement, [&claim.left, &claim.right]).unwrap();
    let meter = &mut Meter::new(&|_| None);
    let proof = Refined::new(listing, moves, sides, meter).unwrap().formula(u64::MAX, meter).unwrap();
    assert_eq!(Checker::new(&statement).unwrap().check(claim, &proof).err(), None);
    let Argument::Formula(modalities) = proof.argument else { unreachable!() };
    modalities
}

/// Each state of a silent chain has a letter to a random one, and the copy has one letter changed.
#[test]
fn a_chain_of_distinct_states_is_refuted_by_a_formula_without_idle_parts() {
    let states = 2_000;
    let mut longest = 0;
    for seed in 0..12 {
        let rng = &mut Rng::with_seed(seed);
        let moves = |state| [(state, SILENT, state + 1), (state, rng.u32(1..5), rng.u32(..states))];
        let mut lts: Lts = (0..states).flat_map(moves).collect();
        lts.extend(lts.clone().into_iter().map(|(from, label, to)| (from + states + 1, label, to + states + 1)));
        let changed = &mut lts[(2 * states + 2 * rng.u32(..states) + 1) as usize].1;
        *changed = *changed % 4 + 1;
        let modalities = checked_formula(&lts, (0, states + 1));
        let literals = modalities.iter().flat_map(|modality| modality.before.iter().chain(&modality.after));
        assert_eq!(literals.map(|literal| literal.modality).collect::<BTreeSet<_>>().len() + 1, modalities.len());
        longest = longest.max(modalities.len());
    }
    assert!((25..200).contains(&longest), "{longest}");
}

/// The states of the chain differ only by their distance from its end, so the formula has to count.
#[test]
fn a_formula_may_be_nested_as_deep_as_the_system_is_long() {
    let states = 2_500;
    let lts: Lts = (1..=states).flat_map(|state| [(state, SILENT, state - 1), (state, 1, state - 1)]).collect();
    assert_eq!(checked_formula(&lts, (states, states - 1)).len(), states as usize);
}

#[test]
fn what_the_flat_engine_leaves_goes_to_the_others() {
    for (model, shortest) in [("X -a-> X\nclaim c: X ? Y", true), ("X -a-> X\nclaim c: X ? eps", false)] {
        let statement = parse(model).unwrap();
        let checker = Checker::new(&statement).unwrap();
        let pda = Pda::new(&statement);
        let settled = settle(&checker, &pda, &statement.claims[0], Options { shortest }, &|_| None);
        assert_eq!(settled.map(|settled| settled.verdict), Ok(Verdict::Inequivalent), "{model}");
    }
}

#[test]
fn stacks_count_only_down_to_a_symbol_that_is_never_popped() {
    let rules = "X -a-> X Z\nY -a-> P Y Y\nP -a->\nZ -b->\n";
    assert_eq!(verdict(&format!("{rules}claim c: X ? Y")), Ok(Verdict::Equivalent));
    assert_eq!(verdict(&format!("{rules}claim c: Z^50 X ? Z^51 Y")), Ok(Verdict::Inequivalent));
}

#[test]
fn an_endless_space_is_given_up_in_the_first_turn() {
    let statement =
        parse("p X -a-> q Y X\nq Y -a-> p X Y\np X -b-> q\nq Y -b-> q\nq X -b-> q\nclaim c: p X ? q Y").unwrap();
    let pda = Pda::new(&statement);
    let claim = &statement.claims[0];
    let left = pda.start(&claim.left);
    let right = pda.start(&claim.right);
    let mut meter = Meter::new(&|_| None);
    meter.start_turn("finite", 0, 1 << 12);
    let mut engines = engines(Question { pda: &pda, left: &left, right: &right }, Options::default());
    assert!(matches!(engines[0].take_turn(&mut meter), Ok(Turn::Resign)));
}

#[test]
fn a_large_finite_space_is_explored_over_several_turns() {
    let mut model = String::from("X0 -a->\nY -a->\nclaim c: X12 ? Y^8191\n");
    (1..=12).for_each(|level| writeln!(model, "X{level} -a-> X{0} X{0}", level - 1).unwrap());
    assert_eq!(verdict(&model), Ok(Verdict::Equivalent));
    assert_eq!(verdict(&model.replace("8191", "8190")), Ok(Verdict::Inequivalent));
}

#[test]
fn arguments_that_only_change_places_do_not_grow() {
    let rules = "f(x, y) -a-> f(y, x)\nf(x, y) -b-> x\ng(x) -c-> x\nh -c-> 0\n";
    assert_eq!(verdict(&format!("{rules}claim c: f(g(0), h) ? f(h, h)")), Ok(Verdict::Equivalent));
    assert_eq!(verdict(&format!("{rules}claim c: f(g(h), h) ? f(h, g(h))")), Ok(Verdict::Inequivalent));
}

#[test]
fn it_refutes_neither_a_language_nor_in_the_fewest_rounds() {
    let rules = "X -a-> B\nX -a-> C\nY -a-> D\nB -b->\nC -c->\nD -b->\nD -c->\nclaim c: X ? Y\n";
    assert_eq!(verdict(rules), Ok(Verdict::Inequivalent));
    assert_eq!(verdict(&format!("{rules}relation language")), Err(Unknown::Exhausted));
    assert_eq!(settle_with(rules, Options { shortest: true }).err(), Some(Unknown::Exhausted));
}

#[test]
fn dead_ends_do_not_tell_languages_apart() {
    let rules = "relation language\nfinal f\np Z -a-> f Z\np Z -b-> d Z\nq Z -a-> r Z\nr Z -tau-> f Z\n";
    assert_eq!(verdict(&format!("{rules}claim c: p Z ? q Z")), Ok(Verdict::Equivalent));
}

#[test]
fn a_missing_letter_is_as_good_as_a_dead_end() {
    let dead_ends =
        "p X -a-> f X\np X -c-> d X\nd X -a-> d X\nq X -a-> f X\nq X -b-> e X\nr X -a-> f X\nr X -b-> q X\n";
    let verdict = |other| verdict(&format!("relation language\nfinal f\n{dead_ends}claim c: p X ? {other} X"));
    assert_eq!([verdict("q"), verdict("r")], [Ok(Verdict::Equivalent), Err(Unknown::Exhausted)]);
}

#[test]
fn languages_do_not_cost_states_times_letters() {
    let chain: String =
        (0..1000).map(|n| format!("p{n} X -a{n}-> p{m} X\nq{n} X -a{n}-> q{m} X\n", m = n + 1)).collect();
    let statement = parse(&format!("relation language\nfinal p1000 q1000\n{chain}claim c: p0 X ? q0 X")).unwrap();
    let pda = Pda::new(&statement);
    let [left, right] = [&statement.claims[0].left, &statement.claims[0].right].map(|side| pda.start(side));
    let meter = &mut Meter::new(&|_| None);
    let mut engines = engines(Question { pda: &pda, left: &left, right: &right }, Options::default());
    assert!(matches!(engines[0].take_turn(meter), Ok(Turn::Found(_))));
    assert!(meter.spent() < 100 * 1000, "{}", meter.spent());
}
