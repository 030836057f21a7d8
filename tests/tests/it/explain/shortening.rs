//! Shortening keeps a tableau valid, and drops what follows from the rest.

use pdacert::settle::Options;
use pdacert::shorten;
use pdacert_certs::Certificate;
use pdacert_certs::proof::{Answer, Argument, BasePair, Head, Node, Proof, Step, Tableau};
use pdacert_check::Checker;

use super::tableaux::pair;
use super::{Draft, archived, prove, random_model};

/// The base pairs and the steps.
fn size(proof: &Proof) -> (usize, usize) {
    let Argument::Tableau(tableau) = &proof.argument else { panic!("not a tableau") };
    (tableau.base.len(), tableau.steps.len())
}

/// The sizes of the shorter proofs, each of which the checker has accepted.
fn shortened(certificate: &Certificate) -> Vec<(usize, usize)> {
    let statement = &certificate.statement;
    let checker = Checker::new(statement).unwrap();
    let shorter = |(name, proof): (&String, &Proof)| {
        let claim = statement.claim(name).unwrap();
        let before = checker.check(claim, proof).map(|verified| verified.verdict);
        assert!(before.is_ok(), "{name}: {before:?}");
        let shorter = shorten(&checker, claim, proof)?;
        assert_eq!(checker.check(claim, &shorter).map(|verified| verified.verdict), before, "{statement}");
        assert!(size(&shorter) < size(proof));
        Some(size(&shorter))
    };
    certificate.proofs.iter().filter_map(shorter).collect()
}

#[test]
fn a_pair_that_follows_by_a_chain_is_dropped() {
    let mut draft = Draft::new("A -a-> eps\nB -a-> eps\nC -a-> eps\nclaim it: A A B ~ C B C");
    let [x, end] = [Node::Var(0), Node::App(Head::Exit(0), vec![])].map(|node| draft.node(node));
    let [ax, bx, cx] = ["A", "B", "C"].map(|top| draft.apply(top, &[x]));
    let c = draft.apply("C", &[end]);
    let bc = draft.apply("B", &[c]);
    let base = vec![pair(ax, bx, 0), pair(bx, cx, 0), pair(ax, cx, 0)];
    let steps = vec![
        Step::Refl(x),
        Step::Refl(x),
        Step::Base(1),
        Step::Instance(2, vec![(0, end)]),
        Step::Decompose(draft.head("A"), vec![3]),
        Step::Base(0),
        Step::Instance(5, vec![(0, c)]),
        Step::Trans(4, 6),
        Step::Decompose(draft.head("A"), vec![7]),
        Step::Base(2),
        Step::Instance(9, vec![(0, bc)]),
        Step::Trans(8, 10),
    ];
    let certificate = draft.finish(Argument::Tableau(Tableau { base, steps, conclusion: 11, auxiliary: vec![] }));
    assert_eq!(shortened(&certificate)[0].0, 2);
}

/// `A ~ C` follows from `A ~ B` and `B ~ C` only at grade 2, which may not follow the silent moves of `P` and `Q`.
#[test]
fn a_pair_stays_if_its_derivation_would_have_too_high_a_grade() {
    let rules = "empty-stack dead\nA -a-> eps\nB -a-> eps\nC -a-> eps\n\
                 P -tau-> A\nP -b-> A\nP -c-> B\nQ -tau-> C\nQ -b-> B\nQ -c-> C\n";
    let mut draft = Draft::new(&format!("{rules}claim it: P ~ Q"));
    let [x, end] = [Node::Var(0), Node::App(Head::Nil, vec![])].map(|node| draft.node(node));
    let [ax, bx, cx, px, qx] = ["A", "B", "C", "P", "Q"].map(|top| draft.apply(top, &[x]));
    let answers = |after: [u32; 3]| (0..).zip(after).map(|(reply, after)| Answer::Move { reply, after }).collect();
    let outer = BasePair {
        left: px,
        right: qx,
        lockstep: false,
        left_moves: answers([4, 2, 3]),
        right_moves: answers([7, 5, 6]),
    };
    let base = vec![outer, pair(ax, bx, 0), pair(bx, cx, 0), pair(ax, cx, 0)];
    let mut steps = vec![Step::Refl(x), Step::Refl(x), Step::Base(1), Step::Base(2), Step::Base(3)];
    steps.extend([Step::Sym(2), Step::Sym(3), Step::Sym(4), Step::Base(0), Step::Instance(8, vec![(0, end)])]);
    let certificate = draft.finish(Argument::Tableau(Tableau { base, steps, conclusion: 9, auxiliary: vec![] }));
    // `B ~ C` goes in its place.
    assert_eq!(shortened(&certificate)[0].0, 3);
}

#[test]
fn shortened_proofs_of_every_rule_are_accepted() {
    assert!(archived().values().flat_map(shortened).count() > 0);
}

#[test]
fn shortened_proofs_of_random_models_are_accepted() {
    for seed in 0..150 {
        let relation = ["branching", "strong", "language"][seed as usize % 3];
        let [left, right] = ["p", "q"].map(|prefix| random_model(seed, prefix));
        let model = format!("relation {relation}\nempty-stack stop\n{left}{right}claim it: p0 X0 X1 ~ q0 X0 X1");
        shortened(&prove(&model, Options::default()));
    }
}
