//! Both sides of the limits on work and memory; all work is counted; and nothing recurses on deep input.

use pdacert_certs::proof::{Argument, Head, Node, Step};
use pdacert_certs::{limits, parse};
use pdacert_check::{Checker, Fault, Limits};

use crate::case::Case;
use crate::inclusion_case::InclusionCase;
use crate::rules::{VALID, distance::doubling, formula::GUARDED, terms::CONSTANT};

pub fn work(work: u64) -> Limits {
    Limits { work, ..Limits::default() }
}

pub fn cells(cells: u64) -> Limits {
    Limits { cells, ..Limits::default() }
}

/// The least limit under which the proof is accepted. Under each lower one that is tried, that limit is the reason.
pub fn least(case: &Case, limit: fn(u64) -> Limits, fault: Fault) -> u64 {
    least_passing(|value| case.check_within(limit(value)).inspect_err(|why| assert_eq!(why.fault, fault)).is_ok())
}

fn least_passing(passes: impl Fn(u64) -> bool) -> u64 {
    let mut high = (0..28).map(|power| 1 << power).find(|&value| passes(value)).expect("a valid proof");
    let mut low = high / 2;
    while high - low > 1 {
        let middle = low.midpoint(high);
        *(if passes(middle) { &mut high } else { &mut low }) = middle;
    }
    high
}

#[test]
fn the_limits_are_those_of_the_specification() {
    assert_eq!(Limits::default(), Limits { work: 4_294_967_296, cells: 268_435_456 });
    assert_eq!((limits::FILE_BYTES, limits::STATEMENT_SIZE), (1_073_741_824, 33_554_432));
    assert_eq!((limits::NESTING, limits::SELECTORS), (256, 9999));
}

/// A rise here makes the checker refuse large proofs that it used to accept, and a fall may be work left uncounted.
#[test]
fn what_each_rule_costs() {
    let mut transcript = String::new();
    let pushing_constant = CONSTANT.replace("p X -a-> p", "p X -a-> p\np X -a-> p X X");
    let wider_formula = GUARDED.replace("A Z", "A Z nil exit P").replace("0 then a", "0 then a not 0");
    let long_formula = chain_formula(200) + "modality then tau 0 0";
    let others = [
        ("a constant that pushes", &*pushing_constant),
        ("a wider formula", &*wider_formula),
        ("a formula on a long chain", &*long_formula),
    ];
    let written = VALID.into_iter().chain(others).map(|(name, text)| (name, Case::new(text)));
    for (name, case) in written.chain([("a shared context", shared_context(5)), ("a ladder", ladder(5))]) {
        let (work, cells) = (least(&case, work, Fault::WorkLimit), least(&case, cells, Fault::SizeLimit));
        transcript += &format!("{name}: work {work}, cells {cells}\n");
    }
    for (name, text) in crate::rules::inclusion::VALID {
        let case = InclusionCase::new(text);
        let least = least_passing(|value| case.check_within(work(value)).is_ok());
        transcript += &format!("{name}: work {least}\n");
    }
    let constants = parse("states p q\np X -a-> p X X X\nconstant V = (p X Y Y Y Y, q) V").unwrap();
    let least = least_passing(|value| Checker::with_limits(&constants, cells(value)).is_ok());
    transcript += &format!("compiling a constant: cells {least}\n");
    insta::assert_snapshot!(transcript);
}

#[test]
fn the_message_names_the_limit() {
    let case = Case::new(VALID[0].1);
    let [work, cells] = [work(0), cells(0)].map(|limits| case.check_within(limits).unwrap_err().to_string());
    assert_eq!(work, "the statement: checking takes more work than the limit allows [WorkLimit]");
    assert_eq!(cells, "the statement: checking needs more terms and table entries than the limit allows [SizeLimit]");
}

pub fn repeat(count: usize, piece: impl Fn(usize) -> String) -> String {
    (0..count).map(piece).collect()
}

/// Tells a silent chain with a letter at its end from a deadlock. More modalities may follow.
pub fn chain_formula(length: usize) -> String {
    let (rules, terms) =
        (repeat(length, |i| format!("S{i} -tau-> S{}\n", i + 1)), repeat(length + 1, |i| format!("S{i} ")));
    format!("{rules}S{length} -a-> Z\nclaim c: S0 !~ Z\n---\nterms {terms}Z\nmodality then a\n")
}

#[test]
fn a_modality_reads_a_silent_chain_only_back_to_the_last_move_that_fits() {
    const N: usize = 640;
    let chain = repeat(N, |i| format!("S{i} -a-> Z\n")) + &chain_formula(N);
    let cost = |more: &str| least(&Case::new(&format!("{chain}{more}")), work, Fault::WorkLimit);
    let with_no_fit = cost("modality not 0 then a\nmodality then a");
    assert!(with_no_fit - cost("modality 0 then a\nmodality then a") > N as u64 - 10);
}

/// Each proof is valid, has a size in proportion to n, and takes n² steps. A limit of n²/2 must stop it.
#[test]
fn quadratic_work_is_counted() {
    const N: usize = 600;
    let letters = repeat(N, |i| format!("X -a{i}-> X\n"));
    let word = "a0 ".repeat(N);
    let unfoldings = "qed [unfold X X]\n".repeat(N);
    let deep = format!("{}x0{}", "A(".repeat(N / 6), ")".repeat(N / 6));
    let instances = "let again [instance deep x0 nil]\n".repeat(6 * N);
    let tuples = repeat(N, |i| format!("claim d{i}: p ? p (p Z{i})\n"));
    let tables = "table a\n".repeat(N);
    for text in [
        format!("relation language\n{letters}X -b-> eps\nclaim c: X !~ Y\n---\nword left {word}b"),
        format!("{letters}claim c: X ~ X\n---\n{unfoldings}"),
        format!("A -a-> eps\nclaim c: eps ~ eps\n---\nlet deep [refl {deep}]\n{instances}qed [refl exit]"),
        format!("states p\n{tuples}p X -a-> 0\nclaim c: p X !~ p Y\n---\n{tables}distance p.X p.Y 0"),
    ] {
        let case = Case::new(&text);
        case.check().unwrap();
        assert_eq!(case.check_within(work((N * N / 2) as u64)).unwrap_err().fault, Fault::WorkLimit, "{text}");
    }
}

#[test]
fn a_pattern_without_any_is_compared_in_one_step() {
    let case = Case::new("A -a-> eps\nclaim c: A^49 !~ A^50\n---");
    let checker = Checker::with_limits(&case.statement, work(2000)).unwrap();
    let mut grammar = checker.grammar();
    let (left, right) = grammar.claim_terms(&case.statement.claims[0]).unwrap();
    assert!((0..100).all(|_| grammar.terms.covers(left, right) == Ok(false)));
}

#[test]
fn the_digits_of_distances_count_as_memory() {
    let pair = "\ndistance X3200(exit) nil 0";
    let cost = |pairs: usize| {
        let text = doubling(3200).replace("\ndistance", &format!("{}\ndistance", pair.repeat(pairs)));
        Case::new(&text).check_within(cells(1_500_000)).map_err(|rejection| rejection.fault).err()
    };
    assert_eq!((cost(0), cost(15_000)), (None, Some(Fault::SizeLimit)));
}

/// `A^depth` over a leaf, appended to the proof's terms.
fn tower(case: &mut Case, leaf: Node, depth: usize) -> u32 {
    let terms = &mut case.proof.terms;
    terms.push(leaf);
    for _ in 0..depth {
        terms.push(Node::App(Head::Top(0, 0), vec![terms.len() as u32 - 1]));
    }
    terms.len() as u32 - 1
}

/// A claim about stacks of this depth, by Instance and Cancel on open terms as deep.
fn deep_tableau(depth: usize) -> Case {
    let mut case = Case::new(&format!(
        "A -tau-> eps\nclaim c: A^{depth} ~ A^{depth}\n---\nhead H 1\nrule H tau #0
        let open [refl x0]\nlet both [cancel x1 #0 open open]\nqed [instance open x0 exit]"
    ));
    let open = tower(&mut case, Node::Var(0), depth);
    let Argument::Tableau(tableau) = &mut case.proof.argument else { unreachable!() };
    let [Step::Refl(term), Step::Cancel(equations), _] = &mut tableau.steps[..] else { unreachable!() };
    (*term, equations[0].context, tableau.auxiliary[0].rules[0].1) = (open, open, open);
    case
}

/// The same for a pattern and a distance.
fn deep_refutation(depth: usize) -> Case {
    let mut case = Case::new(&format!(
        "A -a-> eps\nclaim c: A^{depth} !~ B\n---\ntable exit\nway A 0 0\ndistance exit B 0\nattack any B left 0\nreach B"
    ));
    let sides = [Node::App(Head::Exit(0), vec![]), Node::Any].map(|leaf| tower(&mut case, leaf, depth));
    let Argument::Refutation(refutation) = &mut case.proof.argument else { unreachable!() };
    refutation.pairs.iter_mut().zip(sides).for_each(|(pair, side)| pair.left = side);
    case
}

fn long_word(length: usize) -> Case {
    Case::new(&format!(
        "relation language\nA -a-> eps\nclaim c: A^{length} !~ B\n---\nword left {}",
        "a ".repeat(length)
    ))
}

fn silent_chain(length: usize) -> Case {
    let (rules, members) =
        (repeat(length, |i| format!("S{} -tau-> S{i}\n", i + 1)), repeat(length + 1, |i| format!("S{i} ")));
    Case::new(&format!("{rules}S0 -a-> Z\nclaim c: S0 ~ S{length}\n---\nclass {members}\nclass Z"))
}

fn heads_silent_by_the_next(length: usize) -> Case {
    let heads = repeat(length + 1, |i| format!("head H{i} 1\n"));
    let rules = repeat(length, |i| format!("rule H{i} tau H{}(x0)\n", i + 1));
    Case::new(&format!("claim c: p ~ p\n---\n{heads}{rules}rule H{length} tau x0\nqed [refl exit.p]"))
}

/// A Cancel whose context has 2^depth silent paths to its hole.
fn shared_context(depth: usize) -> Case {
    let mut case = Case::new(
        "claim c: p ~ p\n---\nhead H 2\nrule H tau x0\nrule H tau x1
        let open [refl x0]\nlet both [cancel x1 #0 open open]\nqed [refl exit.p]",
    );
    let terms = &mut case.proof.terms;
    terms.push(Node::Var(0));
    for _ in 0..depth {
        terms.push(Node::App(Head::Aux(0), vec![terms.len() as u32 - 1; 2]));
    }
    let shared = terms.len() as u32 - 1;
    let Argument::Tableau(tableau) = &mut case.proof.argument else { unreachable!() };
    let [Step::Refl(term), Step::Cancel(equations), _] = &mut tableau.steps[..] else { unreachable!() };
    (*term, equations[0].context) = (shared, shared);
    case
}

/// Two silent chains with crossed rungs, so that a formula finds one of them a term at a time.
fn ladder(length: usize) -> Case {
    let rails = repeat(length, |i| format!("A{i} -tau-> A{0}\nB{i} -tau-> B{0}\n", i + 1));
    let rungs = repeat(length, |i| format!("A{i} -tau-> B{0}\nB{i} -tau-> A{0}\n", length - 1 - i));
    let terms = ["A", "B"].map(|rail| repeat(length + 1, |i| format!("{rail}{i} "))).concat();
    Case::new(&format!("{rails}{rungs}B{length} -a-> Z\nclaim c: A0 !~ Z\n---\nterms {terms}Z\nmodality then a"))
}

/// A formula that lists a term as often as the term has moves.
fn repeated_term(count: usize) -> Case {
    let rules = repeat(count, |i| format!("A -a{i}-> Z\n"));
    let mut case = Case::new(&format!("{rules}claim c: A !~ Z\n---\nterms A Z\nmodality then a0"));
    case.proof.terms.extend(vec![case.proof.terms[0].clone(); count]);
    case
}

const FAMILIES: [fn(usize) -> Case; 4] = [deep_tableau, deep_refutation, long_word, silent_chain];

#[test]
fn counted_work_grows_linearly() {
    let others: [fn(usize) -> Case; 4] = [heads_silent_by_the_next, shared_context, ladder, repeated_term];
    for family in FAMILIES.into_iter().chain(others) {
        let small = least(&family(50), work, Fault::WorkLimit);
        family(500).check_within(work(11 * small)).unwrap();
    }
}

#[test]
fn deep_terms_need_no_deep_call_stack() {
    let check_all = || FAMILIES.iter().for_each(|family| _ = family(10_000).check().unwrap());
    std::thread::Builder::new().stack_size(128 * 1024).spawn(check_all).unwrap().join().unwrap();
}

#[test]
fn the_deepest_nesting_fits_the_stack_of_a_thread() {
    let term = format!("{}k{}", "f(".repeat(limits::NESTING), ")".repeat(limits::NESTING));
    let text = format!("f(x) -a-> x\nclaim c: {term} ~ {term}\n---\nqed [refl {term}]");
    std::thread::spawn(move || Case::new(&text).check().unwrap()).join().unwrap();
}
