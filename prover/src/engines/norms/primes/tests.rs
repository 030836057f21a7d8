use fastrand::Rng;
use pdacert_certs::proof::Argument;
use pdacert_certs::statement::Verdict;

use super::Prover;
use super::fingerprint::MODULUS;
use crate::engines::norms::testing::{Naive, bytes, headers, levels, parse, run};
use crate::settle::Settled;

fn prove(model: &str) -> Vec<Option<Settled>> {
    run(|question| Box::new(Prover::new(question)), model, 1 << 28)
}

/// Checks that just the claims with `~` are proved, and gives the size of the largest proof.
#[track_caller]
fn proves_the_true_claims(model: &str) -> usize {
    let outcomes = prove(model);
    for (claim, outcome) in parse(model).claims.iter().zip(&outcomes) {
        assert_eq!(outcome.is_some(), claim.expected == Some(Verdict::Equivalent), "{} of\n{model}", claim.name);
    }
    outcomes.iter().flatten().map(bytes).max().unwrap_or(0)
}

/// `X` and `Y` take 2^(top + 1) - 1 moves, and `Z` one less.
fn doubling(top: usize) -> String {
    let rules = levels(top - 1, |j| {
        let i = j - 1;
        let k = j + 1;
        format!("X{k} -a-> X{j} X{j}\nY{k} -a-> Y{i} Y{j} Y0 Y{i}\nZ{k} -a-> X{j} Z{j}")
    });
    format!("X0 -a-> eps\nY0 -a-> eps\nX1 -a-> X0 X0\nY1 -a-> Y0 Y0\nZ1 -a-> X0\n{rules}")
}

#[test]
fn doubling_has_a_small_proof_in_every_mode() {
    let claims = "claim same: X60 ~ Y60\nclaim short: X60 !~ Z60\nclaim made-up: X60 ~ Y0 Z60";
    for header in headers().into_iter().chain(["relation language\n".to_owned()]) {
        assert!(proves_the_true_claims(&format!("{header}{}{claims}", doubling(60))) < 100_000);
    }
}

#[test]
fn norms_may_exceed_any_machine_word() {
    assert!(proves_the_true_claims(&format!("{}claim c: X300 ~ Y300", doubling(300))) < 500_000);
}

#[test]
fn states_may_change_where_each_top_has_one_exit() {
    let rules = levels(60, |k| {
        let j = k - 1;
        format!("p X{k} -a-> q X{j} X{j}\nq X{k} -a-> p X{j} X{j}\nr Y{k} -a-> r Y{j} Y{j}")
    });
    let model = format!("p X0 -a-> q\nq X0 -a-> p\nr Y0 -a-> r\n{rules}");
    proves_the_true_claims(&format!("empty-stack stop\n{model}claim c: p X60 X7 ~ r Y7 Y60"));
    proves_the_true_claims(&format!("{model}claim same: p X60 X7 ~ p X7 X60\nclaim exits: p X60 !~ r Y60"));
}

/// A word of [`doubling`]'s symbols that takes this many moves.
fn of_norm(mut norm: u64) -> String {
    let mut word = String::new();
    while norm > 0 {
        let level = (norm + 1).ilog2() - 1;
        (norm, word) = (norm - ((2 << level) - 1), format!("{word} X{level}"));
    }
    word
}

#[test]
fn a_collision_of_fingerprints_is_harmless() {
    let invisible = of_norm(MODULUS as u64 - 1);
    proves_the_true_claims(&format!("{}claim c:{invisible} X0 !~ X0", doubling(62)));
}

#[test]
fn unrelated_bases_are_added_up() {
    let sum = of_norm((3_u64.pow(26) - 1) / 2);
    let tripling = levels(25, |k| format!("T{k} -a-> T{j} T{j} T{j}", j = k - 1));
    let claims = format!("claim same: T25 ~{sum}\nclaim more: T25 !~{sum} X0");
    proves_the_true_claims(&format!("{}T0 -a-> eps\n{tripling}{claims}", doubling(45)));
}

/// With silent rules: the Fibonacci words `F`, which commute but for their last two letters.
fn fibonacci(top: usize) -> String {
    let rules = levels(top - 1, |j| format!("F{k} -tau-> F{j} F{i}", i = j - 1, k = j + 1));
    // `G` is `F` without those letters.
    let cut = levels(top - 3, |i| format!("G{k} -tau-> F{h} G{j}", h = i + 1, j = i + 2, k = i + 3));
    format!("F0 -b-> eps\nF1 -a-> eps\nG3 -a-> eps\n{rules}{cut}")
}

#[test]
fn words_that_never_align_are_recompressed() {
    let claims = "claim same: G50 F1 F0 ~ F50\nclaim swapped: G50 F0 F1 !~ F50";
    for header in ["", "relation language\n"] {
        let settled = prove(&format!("{header}{}{claims}", fibonacci(50)));
        assert!(settled[0].is_some() && settled[1].is_none());
    }
    let shifted = levels(50, |k| format!("U{k} -tau-> U{j} U{j}\nV{k} -tau-> V{j} V{j}", j = k - 1));
    let model = format!("A -a-> eps\nB -b-> eps\nU0 -a-> B\nV0 -b-> A\n{shifted}claim c: U50 A ~ A V50");
    let Argument::Tableau(tableau) = prove(&model).remove(0).unwrap().proof.argument else { panic!("no tableau") };
    assert!(!tableau.auxiliary.is_empty());
}

/// Names the blocks of a word by halving it. The whole is the last name.
fn halved(word: &[&str], name: &str, rules: &mut Vec<String>) -> String {
    if let [letter] = word {
        return (*letter).to_owned();
    }
    let [first, second] = [&word[..word.len() / 2], &word[word.len() / 2..]].map(|half| halved(half, name, rules));
    rules.push(format!("{name}{} -tau-> {first} {second}\n", rules.len()));
    format!("{name}{}", rules.len() - 1)
}

#[test]
fn recompression_agrees_with_spelling_out() {
    let mut recompressed = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut word = Vec::new();
        let mut rules = Vec::new();
        while word.len() < 257 {
            let block: Vec<&str> = (0..rng.usize(1..4)).map(|_| ["A", "B", "C"][rng.usize(..3)]).collect();
            word.extend(block.repeat(rng.usize(1..20)));
        }
        word.truncate(257);
        let mut other = word.clone();
        other.swap(rng.usize(..257), rng.usize(..257));
        // The blocks of the two sides are one letter apart, so they have no boundary in common.
        let left = format!("{} {}", halved(&word[..256], "L", &mut rules), word[256]);
        let right = format!("{} {}", other[0], halved(&other[1..], "R", &mut rules));
        let model = format!("A -a-> eps\nB -b-> eps\nC -c-> eps\n{}claim c: {left} ? {right}", rules.concat());
        let argument = prove(&model).remove(0).map(|settled| settled.proof.argument);
        assert_eq!(argument.is_some(), word == other, "seed {seed}");
        recompressed += usize::from(matches!(argument, Some(Argument::Tableau(proof)) if !proof.auxiliary.is_empty()));
    }
    assert!(recompressed >= 10, "{recompressed}");
}

#[test]
fn silent_steps_may_be_skipped_or_matched() {
    let idle = levels(60, |k| format!("T{k} -tau-> T{j} T{j}", j = k - 1));
    let choice = "C -tau-> X9 T3 X0\nC -c-> C X60\nC -d-> eps\nD -tau-> Y0 Y9\nD -c-> T2 D Y60\nD -d-> T60\n";
    let claims = "claim idle: T60 X60 T60 ~ Y60\nclaim choice: C ~ D";
    proves_the_true_claims(&format!("{}T0 -tau-> eps\n{idle}{choice}{claims}", doubling(60)));
    let pushing = "C -tau-> C X60\nC -c-> eps\nD -tau-> D Y60\nD -c-> eps\nT -tau-> eps\nclaim c: T C ~ T D";
    proves_the_true_claims(&format!("{}{pushing}", doubling(60)));
}

#[test]
fn unnormed_symbols_may_loop_and_absorb() {
    let rules = "U -u-> X60 U\nV -u-> Y0 Z60 V\nW -u-> Z60 W\nA -a-> A\nS -tau-> X60 S\nR -a-> Z60 R\n\
                 P -p-> eps\nP -q-> U\nQ -p-> eps\nQ -q-> V\nN -p-> eps\nN -q-> W\n\
                 G -g-> G G\nG -a-> eps\nH -g-> H H\nH -a-> X60\n";
    let claims = "claim loops: U ~ V\nclaim shorter: U !~ W\nclaim absorbed: X60 A ~ A\nclaim silent: S ~ R\n\
                  claim escapes: P X60 ~ Q Y60\nclaim elsewhere: P X60 !~ N X60\nclaim grows: G A !~ H A";
    proves_the_true_claims(&format!("{}{rules}{claims}", doubling(60)));
}

#[test]
fn a_false_equation_does_not_sink_the_claim() {
    // Only its move into `Stuck` shows that neither `L` nor `R` is `P P`.
    let rules = "P -a-> eps\nP -b-> Stuck\nL -a-> P\nL -b-> L Stuck\nR -a-> P\nR -b-> R Stuck\n";
    proves_the_true_claims(&format!("{rules}claim same: L ~ R\nclaim split: L !~ P P"));
}

#[test]
fn a_long_stack_has_a_proof_of_linear_size() {
    let rules = "X -a-> eps\nX -b-> X X\nY -a-> X\nY -b-> X Y\nL -l-> X^50001\nM -l-> Y^25000 X\n";
    let claims = "claim packed: X^100000 ~ Y^50000\nclaim odd: X^100001 !~ Y^50000\nclaim in-rules: L ~ M";
    assert!(proves_the_true_claims(&format!("{rules}{claims}")) < 2_000_000);
}

/// A random grammar, and symbols for random words over it, whose own rules pack neighbours at random.
struct Disguise {
    rng: Rng,
    /// By symbol: the word of the first grammar that it stands for.
    words: Vec<Vec<usize>>,
}

impl Disguise {
    fn spelled(&mut self, mut word: &[usize]) -> String {
        let mut text = String::new();
        while !word.is_empty() {
            let fitting: Vec<usize> = (0..self.words.len()).filter(|&x| word.starts_with(&self.words[x])).collect();
            let symbol = fitting[self.rng.usize(..fitting.len())];
            (text, word) = (format!("{text} S{symbol}"), &word[self.words[symbol].len()..]);
        }
        if text.is_empty() { " eps".to_owned() } else { text }
    }

    /// The claim `same` holds by construction; `other` is a near miss.
    fn model(seed: u64, is_normed: bool) -> String {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..=3);
        let mut model = headers()[rng.usize(..6)].clone();
        let word = |rng: &mut Rng, symbols: usize, longest: usize| -> Vec<usize> {
            (0..if symbols == 0 { 0 } else { rng.usize(..=longest) }).map(|_| rng.usize(..symbols)).collect()
        };
        let mut rules = Vec::new();
        for symbol in 0..count {
            rules.extend((is_normed || rng.u8(..3) > 0).then(|| (symbol, "a", word(&mut rng, symbol, 2))));
            (0..rng.usize(..3))
                .for_each(|_| rules.push((symbol, ["a", "b"][rng.usize(..2)], word(&mut rng, count, 3))));
        }
        let claim = word(&mut rng, count, 40);
        let mut words: Vec<Vec<usize>> = (0..count).map(|symbol| vec![symbol]).collect();
        words.extend((0..8).map(|_| word(&mut rng, count, 4)).filter(|word| !word.is_empty()));
        let mut other = claim.clone();
        other.rotate_left(usize::from(!claim.is_empty()));
        let mut disguise = Self { rng, words: words.clone() };
        for (symbol, word) in words.iter().enumerate() {
            for (_, label, target) in rules.iter().filter(|rule| rule.0 == word[0]) {
                model += &format!("S{symbol} -{label}->{}\n", disguise.spelled(&[target, &word[1..]].concat()));
            }
        }
        let [left, right, other] = [&claim, &claim, &other].map(|word| disguise.spelled(word));
        format!("{model}S99 -a-> eps\nclaim other:{left} ?{other}\nclaim same:{left} ~{right}")
    }
}

#[test]
fn proves_every_disguise_of_a_normed_grammar() {
    let mut near_misses = [0, 0];
    for seed in 0..300 {
        let model = Disguise::model(seed, true);
        let outcomes = prove(&model);
        let statement = parse(&model);
        assert!(outcomes[1].is_some(), "seed {seed}:\n{model}");
        near_misses[usize::from(outcomes[0].is_some())] += 1;
        assert!(outcomes[0].is_none() || !Naive::new(&statement).differs(&statement.claims[0], 4), "seed {seed}");
    }
    assert!(near_misses[0] > 50 && near_misses[1] > 50, "{near_misses:?}");
}

#[test]
fn proves_disguises_with_unnormed_symbols() {
    let failed: Vec<u64> = (0..300).filter(|&seed| prove(&Disguise::model(seed, false))[1].is_none()).collect();
    assert!(failed.is_empty(), "{failed:?}");
}
