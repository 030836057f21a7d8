//! On seeded random automata, what is printed about an inequivalence is true.

use std::collections::{BTreeMap, HashMap};

use fastrand::Rng;
use pdacert::explain::Format;
use pdacert::norms;
use pdacert::settle::{Options, Question, take_turns};
use pdacert_certs::Certificate;
use serde_json::Value;

use super::formats::check_page;
use super::logic::{Config, Parser, System, diamond, truth};
use super::{prove, prove_by, render, render_whole};

const STATES: [char; 2] = ['p', 'q'];
const SYMBOLS: [char; 3] = ['A', 'B', 'C'];
/// It has no rules.
const STUCK: &str = "Z";

fn stack(rng: &mut Rng, lengths: std::ops::RangeInclusive<usize>) -> String {
    (0..rng.usize(lengths)).map(|_| rng.choice(SYMBOLS).unwrap()).collect()
}

fn system(rng: &mut Rng) -> System {
    let (silent_rules_never_pop, longest) = (rng.bool(), rng.usize(1..=2));
    let silent_lengths = if silent_rules_never_pop { 1..=longest } else { 0..=1 };
    // Where every head can do every word, no word can tell two sides apart.
    let has_every_word = rng.u8(..4) > 0;
    let (letters, mut rules) = (&["a", "b"][..rng.usize(1..=2)], Vec::new());
    for (state, symbol) in STATES.into_iter().flat_map(|state| SYMBOLS.map(|symbol| (state, symbol))) {
        for &letter in letters.iter().filter(|_| has_every_word) {
            rules.push((state, symbol, letter, state, symbol.to_string()));
        }
        for _ in 0..rng.usize(1..=3) {
            let label = if rng.bool() { "tau" } else { rng.choice(letters).unwrap() };
            let pushed = stack(rng, if label == "tau" { silent_lengths.clone() } else { 0..=longest });
            let pushed = if rng.u8(..6) == 0 { STUCK.to_owned() } else { pushed };
            rules.push((state, symbol, label, rng.choice(STATES).unwrap(), pushed));
        }
    }
    let empty_stack = rng.choice(["dead", "dead", "stop", "state"]).unwrap();
    System { rules, is_strong: rng.u8(..5) == 0, empty_stack, silent_rules_never_pop }
}

fn spaced(state: char, stack: &str) -> String {
    stack.chars().fold(state.to_string(), |text, symbol| format!("{text} {symbol}"))
}

fn model(system: &System, sides: &[(char, String); 2]) -> String {
    let relation = if system.is_strong { "strong" } else { "branching" };
    let mut model = format!("relation {relation}\nempty-stack {}\n", system.empty_stack);
    for (state, symbol, label, next, pushed) in &system.rules {
        model += &format!("{state} {symbol} -{label}-> {}\n", spaced(*next, pushed));
    }
    model + &format!("claim it: {} ? {}\n", spaced(sides[0].0, &sides[0].1), spaced(sides[1].0, &sides[1].1))
}

/// `p A^2 B`, or none for what is not a configuration of at least one symbol.
fn read_config(text: &str) -> Config {
    let (state, stack) = text.split_once(' ')?;
    let run = |run: &str| {
        let (symbol, copies) = run.split_once('^').unwrap_or((run, "1"));
        ("ABCZ".contains(symbol)).then(|| symbol.repeat(copies.parse().unwrap()))
    };
    Some((state.parse().ok()?, stack.split(' ').map(run).collect::<Option<String>>()?))
}

/// Each move that the strategy tells of is one of the model's, but for symbols that never come to the top.
fn check_moves(system: &System, text: &str) -> usize {
    let told = text.lines().filter_map(|line| {
        let start = ["Attacker plays ", "Defender answers ", "Defender strays ", "Defender may go "];
        let step = start.iter().find_map(|start| line.trim().strip_prefix(start))?.split(',').next()?;
        let (from, rest) = step.split("  ").next()?.split_once(" -")?;
        let (label, to) = rest.split_once("-> ")?;
        Some((read_config(from)?, label, read_config(to)?))
    });
    let check = |(from, label, (state, stack)): ((char, String), &str, (char, String))| {
        let is_told = |(own, to): &(String, Config)| {
            own == label && to.as_ref().is_some_and(|to| to.0 == state && to.1.starts_with(&stack))
        };
        assert!(system.moves(&Some(from)).iter().any(is_told), "{text}");
    };
    told.map(check).count()
}

/// Left to itself, the search seldom needs Distance on automata this small.
fn prove_by_distance(model: &str) -> Certificate {
    prove_by(model, |checker, pda, claim, watch| {
        let (left, right) = (&pda.start(&claim.left), &pda.start(&claim.right));
        take_turns(norms::engines(Question { pda, left, right }, Options::default()), checker, claim, watch)
    })
}

#[test]
fn formulas_and_words_hold_on_one_side_and_fail_on_the_other() {
    let mut seen = BTreeMap::new();
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let system = system(rng);
        let sides = [(); 2].map(|()| (rng.choice(STATES).unwrap(), stack(rng, 1..=3)));
        let model = model(&system, &sides);
        let certificate = match seed % 4 {
            0 => prove_by_distance(&model),
            turn => prove(&model, Options { shortest: turn == 1 }),
        };
        if seed % 5 == 0 {
            check_page(&render(&certificate, Format::Html));
        }
        let text = render_whole(&certificate, Format::Text);
        let Some((_, section)) = text.split_once("Distinguishing formula\n") else { continue };
        let section = section.split_once("\n\n").unwrap().0;
        let rows = section.lines().map(|row| row.trim().split("  ").next().unwrap().split_once(" = ").unwrap());
        let definitions: HashMap<&str, &str> = rows.collect();
        let values = |formula| sides.clone().map(|side| system.satisfies(&Some(side), formula));
        let (formula, is_left) = (Parser::parse("F1", &definitions), section.contains("true on the left"));
        assert_eq!(values(&formula), [is_left, !is_left], "seed {seed}\n{model}\n{text}");

        let json: Value = serde_json::from_str(&render(&certificate, Format::Json)).unwrap();
        let word = &json["claims"][0]["word"];
        if let Some(labels) = word["labels"].as_array() {
            let can_do = labels.iter().rev().fold(truth(), |rest, label| diamond(label.as_str().unwrap(), rest));
            let values = sides.clone().map(|side| system.satisfies(&Some(side), &can_do));
            assert_eq!(values, [word["side"] == "left", word["side"] == "right"], "seed {seed}\n{model}\n{text}");
        }
        for feature in ["F1", "F2", "until", "not (", " and ", " or ", "[tau]", "<tau>", "^", "within("] {
            *seen.entry(feature).or_insert(0) += usize::from(section.contains(feature));
        }
        *seen.entry("a word").or_insert(0) += usize::from(word.is_object());
        *seen.entry("a pattern").or_insert(0) += usize::from(text.contains(" *"));
        *seen.entry("a move").or_insert(0) += check_moves(&system, &text);
    }

    assert!(seen.values().all(|&count| count > 0) && seen["F1"] > 200, "the sample is too narrow: {seen:?}");
}

#[test]
fn a_silent_move_that_a_pattern_covers_is_shown() {
    let text = render(&prove("X -tau-> X X\nX -a-> eps\nclaim it: X X !~ X X X", Options::default()), Format::Text);
    let is_covered = |line: &str| line.contains("Defender may go X") && line.contains(" *, a case of X");
    assert!(text.lines().any(is_covered), "{text}");
}
