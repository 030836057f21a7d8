//! Huge proofs and terms give short explanations, on a small call stack.

use pdacert::explain::{Format, Options, document};
use pdacert_certs::proof::{Argument, Attack, Head, Node, Reached, Reason, Refutation, RefutedPair, Side};
use pdacert_certs::proof::{Partition, Step, Tableau, TermRef};
use pdacert_certs::{AnyCertificate, Certificate};

use super::tableaux::pair;
use super::{Draft, FORMATS, archived, prove, render, render_whole};

const LENGTH: usize = 20_000;

/// Far too small for one frame per symbol or step.
fn on_small_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    std::thread::scope(|scope| thread.spawn_scoped(scope, work).unwrap().join().unwrap())
}

/// The summary and the whole, as text.
fn explain(certificate: &Certificate) -> (String, String) {
    on_small_stack(|| {
        // JSON has all of the certificate.
        for format in FORMATS.into_iter().filter(|&format| format != Format::Json) {
            let size = render(certificate, format).len();
            assert!(size < if format == Format::Html { 2 << 20 } else { 1 << 16 }, "{format:?} takes {size} bytes");
        }
        assert!(render(certificate, Format::Json).contains("\"complete\":false"));
        let (summary, whole) = (render(certificate, Format::Text), render_whole(certificate, Format::Text));
        assert!(summary.lines().count() < 200 && summary.contains("--full"), "{summary}");
        assert!(!whole.contains("...") && !whole.contains("--full"));
        (summary, whole)
    })
}

/// Attacker plays the first move of the left side, and each reply leads to the pair before.
fn attack(left: TermRef, right: TermRef, replies: Vec<u32>) -> RefutedPair {
    let reach = vec![Reached { pattern: right, replies, drifts: vec![] }];
    RefutedPair { left, right, reason: Reason::Attack(Attack { side: Side::Left, attack: 0, stay: None, reach }) }
}

#[test]
fn a_long_derivation_is_summed_up_by_what_it_rests_on() {
    let mut draft = Draft::new(&format!("A -a-> eps\nB -a-> eps\nclaim it: A^{LENGTH} ~ B^{LENGTH}"));
    let (x, mut below) = (draft.node(Node::Var(0)), draft.node(Node::App(Head::Exit(0), vec![])));
    let base = vec![pair(draft.apply("A", &[x]), draft.apply("B", &[x]), 0)];
    let mut steps = vec![Step::Refl(x), Step::Refl(x), Step::Base(0), Step::Refl(below)];
    for _ in 0..LENGTH {
        let last = steps.len() as u32 - 1;
        steps.extend([Step::Decompose(draft.head("A"), vec![last]), Step::Instance(2, vec![(0, below)])]);
        steps.push(Step::Trans(last + 1, last + 2));
        below = draft.apply("B", &[below]);
    }
    let conclusion = steps.len() as u32 - 1;
    let (summary, whole) =
        explain(&draft.finish(Argument::Tableau(Tableau { base, steps, conclusion, auxiliary: vec![] })));
    insta::assert_snapshot!(summary);
    assert_eq!(whole.matches("by B1\n").count(), LENGTH);
}

#[test]
fn a_long_stack_without_runs_is_abbreviated() {
    let stack = "A B ".repeat(LENGTH / 2);
    let mut draft =
        Draft::new(&format!("empty-stack dead\nA -a-> eps\nB -b-> eps\nC -c-> eps\nclaim it: {stack} C !~ {stack}"));
    let mut right = draft.node(Node::App(Head::Nil, vec![]));
    let mut left = draft.apply("C", &[right]);
    let mut pairs = vec![attack(left, right, vec![])];
    for (before, top) in (0..LENGTH as u32).zip(["B", "A"].into_iter().cycle()) {
        (left, right) = (draft.apply(top, &[left]), draft.apply(top, &[right]));
        pairs.push(attack(left, right, vec![before]));
    }
    let (summary, whole) = explain(&draft.finish(Argument::Refutation(Refutation { pairs, ..Refutation::default() })));
    insta::assert_snapshot!(summary);
    assert_eq!(whole.matches("Attacker plays").count(), LENGTH + 1);
}

#[test]
fn terms_of_exponential_size_stay_shared() {
    const DEPTH: usize = 200;
    let chain: String = (0..DEPTH).map(|n| format!("d{n}(x) -d-> d{}(f(x, x))\n", n + 1)).collect();
    let rules = format!("empty-stack dead\nf(x, y) -l-> x\nf(x, y) -r-> y\nd{DEPTH}(x) -e-> x\nu -u-> u\nv -u-> v\n");
    let mut draft = Draft::new(&format!("{rules}{chain}claim it: d0(u) ~ d0(v)"));
    let (mut trees, mut classes) = (vec![draft.apply("u", &[]), draft.apply("v", &[])], Vec::new());
    for level in 0..=DEPTH {
        classes.push(trees.iter().map(|&tree| draft.apply(&format!("d{level}"), &[tree])).collect());
        classes.push(trees.clone());
        trees = trees.iter().map(|&tree| draft.apply("f", &[tree, tree])).collect();
    }
    let (summary, whole) = explain(&draft.finish(Argument::Partition(Partition { classes })));
    assert!(summary.contains("d2(f(f(u, u), f(u, u))) ~ d2(f(f(v, v), f(v, v)))"), "{summary}");
    assert!(whole.len() < 1 << 20, "{} bytes", whole.len());
}

#[test]
fn formulas_of_exponential_size_stay_shared() {
    const DEPTH: usize = 200;
    // Each side has three terms on a level. Each lacks a move to one of those on the level below, or lacks a letter.
    let name = |side: char, kind: usize, level: usize| format!("{side}{kind}.{level}");
    let order = [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)];
    let mut model = format!("claim it: L2.{DEPTH} !~ R1.{DEPTH}\n");
    for (side, (kind, to)) in ['L', 'R'].into_iter().flat_map(|side| order.map(|pair| (side, pair))) {
        model += &format!("{} -{to}-> Z\n", name(side, kind, 0));
        model.extend(
            (0..DEPTH).map(|level| format!("{} -a-> {}\n", name(side, kind, level + 1), name(side, to, level))),
        );
    }
    let mut draft = Draft::new(&model);
    let position = |level: usize, pair| (6 * level + order.iter().position(|&other| other == pair).unwrap()) as u32;
    let mut pairs = Vec::new();
    for (level, (s, t)) in (0..=DEPTH).flat_map(|level| order.map(|pair| (level, pair))) {
        let replies = (0..3).filter(|&to| to != t && level > 0).map(|to| position(level - 1, (t, to))).collect();
        let mut pair = attack(draft.apply(&name('L', s, level), &[]), draft.apply(&name('R', t, level), &[]), replies);
        if let Reason::Attack(attack) = &mut pair.reason {
            attack.attack = (t - usize::from(s < t)) as u32;
        }
        pairs.push(pair);
    }
    let (summary, whole) = explain(&draft.finish(Argument::Refutation(Refutation { pairs, ..Refutation::default() })));
    assert!(summary.contains("more subformulas"), "{summary}");
    assert!(whole.len() < 1 << 20, "{} bytes", whole.len());
}

#[test]
fn a_list_that_is_cut_within_a_row_counts_as_abridged() {
    let rules: String = (0..30).map(|letter| format!("A -a{letter}-> A A\nB -a{letter}-> B B\n")).collect();
    let certificate = prove(&format!("{rules}A -b-> eps\nB -b-> eps\nclaim it: A ~ B"), Default::default()).into();
    for full in [false, true] {
        let explanation = document(&certificate, &Options { full, ..Options::default() }).unwrap();
        assert_eq!([explanation.is_abridged(), explanation.text().contains("--full")], [!full; 2]);
    }
}

#[test]
fn the_limits_hold_for_all_claims_together() {
    let mut certificate = AnyCertificate::from(archived().remove("attack-silent").unwrap());
    let abridged = |certificate: &AnyCertificate, format, full| {
        let explanation = document(certificate, &Options { format, full, ..Options::default() }).unwrap();
        (explanation.is_abridged(), explanation.into_text())
    };
    assert!(!abridged(&certificate, Format::Text, false).0);
    let claim = certificate.statement.claims.remove(0);
    let proof = certificate.proofs.remove(&claim.name).unwrap();
    for name in (0..2000).map(|number| format!("c{number:04}")) {
        certificate.proofs.insert(name.clone(), proof.clone());
        certificate.statement.claims.push(pdacert_certs::statement::Claim { name, ..claim.clone() });
    }
    for format in FORMATS.into_iter().filter(|&format| format != Format::Json) {
        let (is_abridged, text) = abridged(&certificate, format, false);
        assert!(is_abridged && text.contains("more claims: 0 equivalent"), "{format:?}");
        assert!(text.len() < if format == Format::Html { 5 << 20 } else { 1 << 20 }, "{format:?}: {}", text.len());
    }
    assert_eq!(abridged(&certificate, Format::Json, false).1.matches("\"Refutation\"").count(), 2000);
    let (is_abridged, whole) = abridged(&certificate, Format::Text, true);
    assert!(!is_abridged && whole.matches("Attacker's strategy").count() == 2000);
}
