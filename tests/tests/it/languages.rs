//! `relation language` on seeded random automata, against a naive oracle.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use pdacert::meter::{Limit, Progress};
use pdacert::pda::Pda;
use pdacert::settle::{Options, Question, Settled, Unknown, settle, take_turns};
use pdacert_certs::proof::{Argument, Side};
use pdacert_certs::statement::{Config, Label, Verdict};
use pdacert_certs::{Statement, parse};
use pdacert_check::Checker;

/// Saturates the facts "after `i` letters in state `p`, the symbol `X` can be popped after `j` letters in state `q`".
pub fn accepts(statement: &Statement, start: &Config, word: &[u32]) -> bool {
    type At = (u32, usize);
    let mut pops: BTreeSet<(At, u32, At)> = BTreeSet::new();
    let mut tops: BTreeSet<(At, u32)> = BTreeSet::new();
    let mut visited: BTreeSet<At> = BTreeSet::new();
    loop {
        let known = (pops.len(), tops.len());
        let heads = tops.clone();
        let mut run = |from: At, stack: &[u32], pops: &BTreeSet<(At, u32, At)>| {
            let mut places = BTreeSet::from([from]);
            for &symbol in stack {
                visited.extend(&places);
                tops.extend(places.iter().map(|&at| (at, symbol)));
                let after = |&at: &At| pops.range((at, symbol, (0, 0))..(at, symbol + 1, (0, 0))).map(|pop| pop.2);
                places = places.iter().flat_map(after).collect();
            }
            visited.extend(&places);
            places
        };
        let emptied = run((start.state, 0), &start.stack, &pops);
        for (at @ (state, read), symbol) in heads {
            for rule in statement.rules.iter().filter(|rule| (rule.state, rule.symbol) == (state, symbol)) {
                let read = match rule.label {
                    Label::Letter(letter) if word.get(read) == Some(&letter) => read + 1,
                    Label::Tau => read,
                    _ => continue,
                };
                let ends = run((rule.target.state, read), &rule.target.stack, &pops);
                pops.extend(ends.into_iter().map(|end| (at, symbol, end)));
            }
        }
        if known == (pops.len(), tops.len()) {
            return match &statement.finals {
                Some(finals) => finals.iter().any(|&state| visited.contains(&(state, word.len()))),
                None => emptied.iter().any(|&(_, read)| read == word.len()),
            };
        }
    }
}

/// By ascending length.
pub fn words(letters: usize, longest: usize) -> Vec<Vec<u32>> {
    let (mut words, mut position) = (vec![Vec::new()], 0);
    while let Some(word) = words.get(position).filter(|word| word.len() < longest).cloned() {
        words.extend((0..letters as u32).map(|letter| [&word[..], &[letter]].concat()));
        position += 1;
    }
    words
}

fn first_difference(statement: &Statement, longest: usize) -> Option<Vec<u32>> {
    let claim = &statement.claims[0];
    let differs = |word: &Vec<u32>| accepts(statement, &claim.left, word) != accepts(statement, &claim.right, word);
    words(statement.letters.len(), longest).into_iter().find(differs)
}

fn within(steps: u64) -> impl Fn(Progress) -> Option<Limit> {
    move |progress| (progress.steps > steps).then_some(Limit::Time)
}

pub fn settle_first(statement: &Statement, steps: u64) -> Result<Settled, Unknown> {
    let checker = Checker::new(statement).unwrap();
    settle(&checker, &Pda::new(statement), &statement.claims[0], Options::default(), &within(steps))
}

/// The word that the word search alone finds, and that the checker accepts.
pub fn find_word(statement: &Statement, shortest: bool, steps: u64) -> Option<(Vec<u32>, Side)> {
    let (checker, pda, claim) = (Checker::new(statement).unwrap(), Pda::new(statement), &statement.claims[0]);
    let (left, right) = (pda.start(&claim.left), pda.start(&claim.right));
    let engines = pdacert::words::engines(Question { pda: &pda, left: &left, right: &right }, Options { shortest });
    match take_turns(engines, &checker, claim, &within(steps)).map(|settled| settled.proof.argument) {
        Ok(Argument::Word(word)) => Some((word.letters, word.accepted_by)),
        Err(Unknown::Limit(_) | Unknown::Exhausted) => None,
        other => panic!("{other:?}\n{statement}"),
    }
}

#[derive(Clone)]
struct Rule {
    head: (usize, usize),
    label: &'static str,
    next: usize,
    pushed: Vec<usize>,
}

#[derive(Clone)]
struct Automaton {
    states: usize,
    symbols: usize,
    rules: Vec<Rule>,
    finals: Option<Vec<usize>>,
}

impl Automaton {
    fn random(random: &mut Rng, is_deterministic: bool) -> Self {
        let (states, symbols) = (random.usize(1..=3), random.usize(1..=3));
        let finals = random.bool().then(|| vec![random.usize(..states)]);
        let mut automaton = Self { states, symbols, rules: Vec::new(), finals };
        for head in (0..states).flat_map(|state| (0..symbols).map(move |symbol| (state, symbol))) {
            let labels: Vec<&str> = match is_deterministic {
                true => [&["tau"][..], &["tau"], &["a"], &["b"], &["a", "b"], &["a", "b"], &["a", "b"], &[]]
                    [random.usize(..8)]
                .to_vec(),
                false => (0..random.usize(1..=3)).map(|_| ["a", "b", "tau"][random.usize(..3)]).collect(),
            };
            for label in labels {
                let (next, pushed) = automaton.random_target(random);
                automaton.rules.push(Rule { head, label, next, pushed });
            }
        }
        automaton
    }

    fn random_target(&self, random: &mut Rng) -> (usize, Vec<usize>) {
        let length = [0, 0, 1, 2, 2][random.usize(..5)];
        (random.usize(..self.states), (0..length).map(|_| random.usize(..self.symbols)).collect())
    }

    fn mutant(&self, random: &mut Rng) -> Self {
        let mut mutant = self.clone();
        if let Some(rule) = random.choice(&mut mutant.rules) {
            (rule.next, rule.pushed) = self.random_target(random);
        }
        mutant
    }

    /// The same language, still deterministic, with silent detours, dead ends and endless silent loops.
    fn disguise(&self, random: &mut Rng) -> Self {
        let mut disguise = self.clone();
        let (spin, scratch) = (self.states, self.symbols);
        (disguise.states, disguise.symbols) = (spin + 1, scratch + 1);
        let spun = vec![scratch; random.usize(1..=2)];
        disguise.rules.push(Rule { head: (spin, scratch), label: "tau", next: spin, pushed: spun });
        for position in 0..self.rules.len() {
            if random.bool() {
                // The detour takes over the finality of its end, which it may as well have.
                let (detour, next) = (disguise.states, self.rules[position].next);
                disguise.states += 1;
                disguise
                    .finals
                    .iter_mut()
                    .filter(|finals| finals.contains(&next))
                    .for_each(|finals| finals.push(detour));
                disguise.rules[position].next = detour;
                disguise.rules[position].pushed.insert(0, scratch);
                disguise.rules.push(Rule { head: (detour, scratch), label: "tau", next, pushed: Vec::new() });
            }
        }
        for head in (0..self.states).flat_map(|state| (0..self.symbols).map(move |symbol| (state, symbol))) {
            let labels: Vec<&str> = self.rules.iter().filter(|rule| rule.head == head).map(|rule| rule.label).collect();
            let label = if labels.is_empty() { "tau" } else { ["a", "b"][random.usize(..2)] };
            if !labels.contains(&"tau") && !labels.contains(&label) {
                disguise.rules.push(Rule { head, label, next: spin, pushed: vec![scratch] });
            }
        }
        disguise
    }

    /// The same language from a stack that is not in step: each symbol lies on a filler, which is popped silently.
    fn stretched(&self) -> Self {
        let filler = self.symbols;
        let mut stretched = Self { symbols: filler + 1, ..self.clone() };
        for rule in &mut stretched.rules {
            rule.pushed = rule.pushed.iter().flat_map(|&symbol| [symbol, filler]).collect();
        }
        let pop = |state| Rule { head: (state, filler), label: "tau", next: state, pushed: Vec::new() };
        stretched.rules.extend((0..self.states).map(pop));
        stretched
    }

    fn against(&self, other: &Self) -> Statement {
        let mut text = "relation language\nclaim c: p0 X0 X0 ? q0 X0 X0\n".to_owned();
        for (automaton, p) in [(self, 'p'), (other, 'q')] {
            for state in automaton.finals.iter().flatten() {
                writeln!(text, "final {p}{state}").unwrap();
            }
            for Rule { head: (state, symbol), label, next, pushed } in &automaton.rules {
                let pushed: Vec<String> = pushed.iter().map(|symbol| format!("X{symbol}")).collect();
                writeln!(text, "{p}{state} X{symbol} -{label}-> {p}{next} {}", pushed.join(" ")).unwrap();
            }
        }
        parse(&text).unwrap()
    }
}

#[test]
fn finds_a_shortest_word_whenever_the_oracle_does() {
    const LONGEST: usize = 4;
    let mut found = 0;
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let automaton = Automaton::random(random, seed % 4 == 0);
        let statement = automaton.against(&automaton.mutant(random));
        let expected = first_difference(&statement, LONGEST).map(|word| word.len());
        for shortest in [false, true] {
            let word = find_word(&statement, shortest, if expected.is_some() { 1 << 22 } else { 1 << 14 });
            let length = word.as_ref().map(|(letters, _)| letters.len()).filter(|&length| length <= LONGEST);
            assert_eq!(length, expected, "seed {seed}\n{statement}");
            let Some((letters, side)) = word else { continue };
            let claim = &statement.claims[0];
            assert_eq!(accepts(&statement, &claim.left, &letters), side == Side::Left, "seed {seed}");
            assert_eq!(accepts(&statement, &claim.right, &letters), side == Side::Right, "seed {seed}");
            found += 1;
        }
    }
    assert!(found > 200, "only {found} words");
}

#[test]
fn proves_deterministic_automata_equal_to_their_disguises() {
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let automaton = Automaton::random(random, true);
        let other = if seed % 2 == 0 { automaton.stretched() } else { automaton.clone() };
        let statement = automaton.against(&other.disguise(random));
        let verdict = settle_first(&statement, 1 << 24).map(|settled| settled.verdict);
        assert_eq!(verdict, Ok(Verdict::Equivalent), "seed {seed}\n{statement}");
    }
}

#[test]
fn settles_deterministic_near_misses_as_the_oracle_does() {
    let mut equivalent = 0;
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let automaton = Automaton::random(random, true);
        let statement = automaton.disguise(random).against(&automaton.mutant(random));
        let settled =
            settle_first(&statement, 1 << 24).unwrap_or_else(|why| panic!("seed {seed}: {why:?}\n{statement}"));
        if settled.verdict == Verdict::Equivalent {
            assert_eq!(first_difference(&statement, 4), None, "seed {seed}\n{statement}");
            equivalent += 1;
        }
    }
    assert!((20..180).contains(&equivalent), "{equivalent} of 200 are equivalent");
}

fn word_length(model: &str) -> Option<usize> {
    find_word(&parse(model).unwrap(), false, 1 << 24).map(|(letters, _)| letters.len())
}

#[test]
fn a_failure_of_bisimilarity_is_no_difference_of_language() {
    let model = "relation language\nX -a-> B\nX -a-> C\nB -b->\nC -c->\nY -a-> D\nD -b->\nD -c->\nclaim c: X ? Y";
    assert_eq!(word_length(model), None);
    assert!(settle_first(&parse(model).unwrap(), 1 << 18).is_err());
}

#[test]
fn reads_a_long_stack_to_its_end() {
    assert_eq!(
        word_length("relation language\nX -a->\nX -b-> X X\nY -c->\nZ -d->\nclaim c: X^20000 Y ? X^20000 Z"),
        Some(20001)
    );
}

#[test]
fn sees_through_endless_silent_pushing() {
    // `X` accepts a^n for all n >= 1; `Y` lacks a^2 alone.
    let model = "relation language\nX -tau-> X A\nX -a->\nA -a->\nY -a->\nY -tau-> X A A\nclaim c: X ? Y";
    assert_eq!(word_length(model), Some(2));
}

#[test]
fn finds_a_difference_that_needs_a_deep_and_mixed_stack() {
    // Both accept w c w^R. The right one counts its pops, and after 40 takes one more last letter.
    let mut model = "relation language\nfinal yes\nclaim c: p Z ? q Z\nr Z -e-> yes\ns40 Z -d-> yes\n".to_owned();
    for top in ["Z", "A", "B"] {
        for (state, popping) in [("p", "r"), ("q", "s0")] {
            writeln!(model, "{state} {top} -a-> {state} A {top}\n{state} {top} -b-> {state} B {top}").unwrap();
            writeln!(model, "{state} {top} -c-> {popping} {top}").unwrap();
        }
    }
    model += "r A -a-> r\nr B -b-> r\ns40 Z -e-> yes\ns40 A -a-> s40\ns40 B -b-> s40\n";
    for count in 0..40 {
        writeln!(model, "s{count} A -a-> s{0}\ns{count} B -b-> s{0}\ns{count} Z -e-> yes", count + 1).unwrap();
    }
    assert!(word_length(&model).is_some_and(|length| length >= 82));
}
