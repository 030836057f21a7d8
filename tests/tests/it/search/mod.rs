//! The general search, alone and within a budget of steps.

mod encodings;
mod generators;
mod groups;
mod kinds;
mod shortest;

use fastrand::Rng;
use pdacert::meter::{Limit, Progress};
use pdacert::pda::Pda;
use pdacert::settle::{Options, Question, Settled, Unknown, take_turns};
use pdacert_certs::Statement;
use pdacert_certs::proof::{Argument, Step};
use pdacert_certs::statement::{Claim, Label, Verdict};
use pdacert_check::{Checker, Evidence};
use pdacert_tests::repository;

use self::encodings::encodings;
use self::generators::{Class, disguises, tiny};

const STEPS: u64 = 20_000_000;
const DECIDABLE: [Class; 4] = [Class::Deterministic, Class::Strong, Class::Popping, Class::Pushing];

fn can_grow(statement: &Statement) -> bool {
    statement.rules.iter().any(|rule| rule.target.stack.len() > 1)
}

/// None if no rule makes the stack grow, for the search leaves such automata to partition refinement.
fn search(statement: &Statement, claim: &Claim, options: Options) -> Option<Settled> {
    let (checker, pda) = (Checker::new(statement).unwrap(), Pda::new(statement));
    let (left, right) = (pda.start(&claim.left), pda.start(&claim.right));
    let engines = pdacert::search::engines(Question { pda: &pda, left: &left, right: &right }, options);
    let watch = |progress: Progress| (progress.steps > STEPS).then_some(Limit::Time);
    match take_turns(engines, &checker, claim, &watch) {
        Ok(settled) => Some(settled),
        Err(Unknown::Exhausted) if !can_grow(statement) => None,
        Err(unknown) => panic!("{} is unknown ({unknown:?}) in {statement:?}", claim.name),
    }
}

fn search_all(model: &str) -> Vec<Settled> {
    let statement = pdacert_certs::parse(model).unwrap();
    statement.claims.iter().filter_map(|claim| search(&statement, claim, Options::default())).collect()
}

fn stored(name: &str) -> Statement {
    pdacert_certs::parse(&std::fs::read_to_string(repository(&format!("tests/models/{name}.pda"))).unwrap()).unwrap()
}

fn tableau(model: &str, claim: &str) -> pdacert_certs::proof::Tableau {
    let statement = stored(model);
    match search(&statement, statement.claim(claim).unwrap(), Options::default()).unwrap().proof.argument {
        Argument::Tableau(tableau) => tableau,
        other => panic!("{claim} is settled by {other:?}"),
    }
}

#[test]
fn settles_the_stored_models() {
    let mut settled = 0;
    for file in std::fs::read_dir(repository("tests/models")).unwrap() {
        let statement = pdacert_certs::parse(&std::fs::read_to_string(file.unwrap().path()).unwrap()).unwrap();
        for claim in &statement.claims {
            let verdict = search(&statement, claim, Options::default()).map(|settled| settled.verdict);
            assert_eq!(verdict, claim.expected, "{}", claim.name);
            settled += 1;
        }
    }
    assert!(settled >= 50);
}

#[test]
fn a_cyclic_binding_becomes_a_constant() {
    let model = "X -a-> eps \n Y -a-> eps \n Y -a-> B \n B -b-> eps \n Bs -b-> B Bs \n claim c: X Bs ? Y Bs";
    let Argument::Tableau(tableau) = search_all(model).remove(0).proof.argument else { panic!("no tableau") };
    assert!(tableau.steps.iter().any(|step| matches!(step, Step::Cancel(_))));
    assert!(tableau.auxiliary.iter().flat_map(|head| &head.rules).all(|rule| rule.0 != Label::Tau));
}

#[test]
fn a_symbol_that_is_redundant_above_some_stacks_gets_an_anchor() {
    let tableau = tableau("redundant", "under-condition");
    assert!(tableau.steps.iter().any(|step| matches!(step, Step::Cancel(_))));
    assert!(tableau.auxiliary.iter().flat_map(|head| &head.rules).all(|rule| rule.0 == Label::Tau));
}

#[test]
fn nullable_left_recursion_is_proved_in_lockstep() {
    assert!(tableau("push-and-pop", "renamed-left-recursion").base.iter().all(|pair| pair.lockstep));
}

#[test]
fn proves_disguises_equivalent() {
    let mut proved = 0;
    for (class, seed) in DECIDABLE.into_iter().flat_map(|class| (100..140).map(move |seed| (class, seed))) {
        let [left, right] = disguises(&mut Rng::with_seed(seed), class, (3, 4), 120);
        for settled in search_all(&left.against(&right)) {
            assert_eq!(settled.verdict, Verdict::Equivalent, "{class:?}, seed {seed}");
            proved += 1;
        }
    }
    assert!(proved >= 120, "{proved}");
}

/// `PDACERT_SEEDS=5000` turns the tests that use this into a hunt for `unknown`.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("PDACERT_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

#[test]
fn proves_encodings_equivalent() {
    let mut proved = 0;
    for (class, seed) in DECIDABLE.into_iter().flat_map(|class| seeds(25).map(move |seed| (class, seed))) {
        let size = (1 + seed as usize % 3, 2 + seed as usize / 3 % 2);
        let [left, right] = encodings(&mut Rng::with_seed(seed), class, size, 100);
        for settled in search_all(&left.against(&right)) {
            assert_eq!(settled.verdict, Verdict::Equivalent, "{class:?}, seed {seed}");
            proved += 1;
        }
    }
    assert!(proved >= 90, "{proved}");
}

#[test]
fn proves_embeddings_of_a_free_group_equivalent() {
    for seed in seeds(20) {
        let model = groups::two_embeddings(&mut Rng::with_seed(seed), 3 + seed as usize % 3);
        assert_eq!(search_all(&model)[0].verdict, Verdict::Equivalent, "seed {seed}");
    }
}

#[test]
fn settles_near_misses() {
    let mut refuted = 0;
    for (class, seed) in DECIDABLE.into_iter().flat_map(|class| (200..240).map(move |seed| (class, seed))) {
        let rng = &mut Rng::with_seed(seed);
        let [left, right] = disguises(rng, class, (3, 4), 120);
        let settled = search_all(&left.against(&right.near_miss(rng)));
        refuted += settled.iter().filter(|settled| settled.verdict == Verdict::Inequivalent).count();
    }
    assert!(refuted >= 40, "{refuted}");
}

#[test]
fn settles_tiny_random_automata() {
    let mut proved = 0;
    for (class, seed) in DECIDABLE.into_iter().flat_map(|class| (0..60).map(move |seed| (class, seed))) {
        let settled = search_all(&tiny(&mut Rng::with_seed(seed), class, 20));
        proved += settled.iter().filter(|one| matches!(one.evidence, Evidence::Tableau { pairs: 3.., .. })).count();
    }
    assert!(proved >= 10, "{proved}");
}

#[test]
fn proves_calls_and_returns_equivalent_to_their_disguises() {
    let [left, right] = disguises(&mut Rng::with_seed(3), Class::PushingAndPopping, (3, 4), 120);
    assert_eq!(search_all(&left.against(&right))[0].verdict, Verdict::Equivalent);
}

/// Every stack over `A` and `B` can be built and read back, so 60 rounds reach 2^60 distinct stacks.
#[test]
fn refutes_a_difference_too_deep_to_enumerate() {
    let mut model = String::from("empty-stack stop\nclaim c: l0 A ? r0 A\n");
    for (side, top, step) in ["l", "r"]
        .into_iter()
        .flat_map(|side| ["A", "B"].map(|top| (side, top)))
        .flat_map(|(side, top)| (0..=60).map(move |step| (side, top, step)))
    {
        let (next, read) = ((step + 1).min(60), top.to_lowercase());
        let other = if step == 60 && side == "r" { "A" } else { "B" };
        model += &format!("{side}{step} {top} -push-a-> {side}{next} A {top}\n");
        model += &format!("{side}{step} {top} -push-b-> {side}{next} {other} {top}\n");
        model += &format!("{side}{step} {top} -{read}-> {side}{step}\n");
    }
    let settled = &search_all(&model)[0];
    assert!(matches!(settled.evidence, Evidence::Refutation { rounds: 62.., .. }), "{:?}", settled.evidence);
}

#[test]
fn terms_that_would_grow_for_ever_are_grounded() {
    let model = "empty-stack stop
        p A -b-> p \n p A -tau-> q A \n p A -tau-> p A B \n p B -a-> p B A C \n p B -a-> q C C A
        p C -a-> p B A B \n p C -a-> q B \n p C -a-> q A A C
        q A -a-> q \n q B -a-> q B B \n q B -tau-> p B B \n q C -tau-> q A
        claim c: p B B ? q B";
    assert_eq!(search_all(model)[0].verdict, Verdict::Equivalent);
}

#[test]
fn the_same_claim_gets_the_same_proof() {
    let [left, right] = disguises(&mut Rng::with_seed(5), Class::Popping, (4, 5), 300);
    let [first, second] = [(); 2].map(|()| search_all(&left.against(&right)).remove(0).proof);
    assert_eq!(first, second);
}
