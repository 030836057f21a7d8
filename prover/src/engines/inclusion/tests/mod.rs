//! Runs the engines alone, and fails if the checker refuses anything that they write.

mod exercises;
mod finite;
mod random;

use std::collections::BTreeSet;
use std::fmt::Write;

use pdacert_certs::AnyProof;
use pdacert_certs::proof::{Argument, Side};
use pdacert_check::Checker;

use crate::engine::meter::{Halt, Meter};
use crate::engine::{Learnt, Options, Question, Turn};
use crate::pda::Pda;

/// One side of a claim, as lines of a model. Its states and symbols start with `@`, which stands for the side.
struct Machine {
    start: String,
    finals: Vec<String>,
    rules: String,
}

/// Reads `S>aSb|;T>…`: capitals are nonterminals, and the first is the start.
fn grammar(text: &str) -> Machine {
    let mut rules = String::from("@s @Z -tau-> @f\n");
    for letter in text.chars().filter(char::is_ascii_lowercase).collect::<BTreeSet<_>>() {
        writeln!(rules, "@s @_{letter} -{letter}-> @s").unwrap();
    }
    for (nonterminal, bodies) in text.split(';').map(|line| line.split_once('>').unwrap()) {
        for body in bodies.split('|') {
            let pushed: String = body.chars().map(|symbol| format!(" @_{symbol}")).collect();
            writeln!(rules, "@s @_{nonterminal} -tau-> @s{pushed}").unwrap();
        }
    }
    Machine { start: format!("@s @_{} @Z", &text[..1]), finals: vec!["@f".into()], rules }
}

/// Reads `finals; state letter popped pushed state, …`, where `_` is nothing. It starts in the first state, with `Z`.
fn automaton(text: &str) -> Machine {
    let (finals, moves) = text.split_once(';').unwrap();
    let symbols: BTreeSet<char> = moves.chars().filter(char::is_ascii_uppercase).chain(['Z', '#']).collect();
    let mut rules = String::new();
    for line in moves.split(',') {
        let [from, letter, popped, pushed, to] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let label = if letter == "_" { "tau" } else { letter };
        for top in symbols.iter().filter(|&&top| popped == "_" || popped.starts_with(top)) {
            let kept = (popped == "_").then_some(*top);
            let pushed = pushed.chars().filter(|&symbol| symbol != '_').chain(kept);
            let pushed: String = pushed.map(|symbol| format!(" \"@{symbol}\"")).collect();
            writeln!(rules, "@{from} \"@{top}\" -{label}-> @{to}{pushed}").unwrap();
        }
    }
    let start = format!("@{} @Z \"@#\"", moves.split_whitespace().next().unwrap());
    Machine { start, finals: finals.split_whitespace().map(|state| format!("@{state}")).collect(), rules }
}

fn machine(text: &str) -> Machine {
    if text.contains('>') { grammar(text) } else { automaton(text) }
}

/// The model that compares two machines by final state.
fn model(left: &str, right: &str) -> String {
    let [left, right] = [(left, "L"), (right, "R")].map(|(text, side)| {
        let Machine { start, finals, rules } = machine(text);
        [start, finals.join(" "), rules].map(|part| part.replace('@', side))
    });
    let claim = format!("claim c: {} ? {}", left[0], right[0]);
    format!("relation language\nfinal {} {}\n{}{}{claim}\n", left[1], right[1], left[2], right[2])
}

#[derive(Debug, PartialEq, Eq)]
enum Outcome {
    Equal,
    /// Just one side accepts a word of this length.
    Differ(usize),
    /// With the sides that were found to be included in the other.
    Unknown(Vec<Side>),
}

/// Gives the engine with this name turns of `turn` steps, until it has had `steps`.
fn outcome(engine: &str, model: &str, steps: u64, turn: u64) -> Outcome {
    let statement = pdacert_certs::parse(model).unwrap_or_else(|error| panic!("{error:?} in\n{model}"));
    let claim = &statement.claims[0];
    let pda = Pda::new(&statement);
    let question = Question { pda: &pda, left: &pda.start(&claim.left), right: &pda.start(&claim.right) };
    let mut engine =
        super::engines(question, Options::default()).into_iter().find(|found| found.name() == engine).unwrap();
    let mut meter = Meter::new(&|_| None);
    while meter.spent() < steps {
        meter.start_turn("test", u32::MAX, turn);
        let proof: AnyProof = match (engine.take_turn(&mut meter), meter.take_handed_in()) {
            (_, Some(proof)) => proof,
            (Ok(Turn::Found(proof)), None) => proof.into(),
            (Ok(Turn::Pass) | Err(Halt::TurnOver), None) => continue,
            (Ok(Turn::Resign) | Err(Halt::Limit(_)), None) => break,
        };
        if let Err(rejection) = Checker::new(&statement).unwrap().check_any(claim, &proof) {
            panic!("{rejection} in\n{model}");
        }
        return match proof.as_version1().map(|proof| &proof.argument) {
            Some(Argument::Word(word)) => Outcome::Differ(word.letters.len()),
            _ => Outcome::Equal,
        };
    }
    let included = |fact| if let Learnt::Included(side) = fact { Some(side) } else { None };
    Outcome::Unknown(meter.knowledge().facts().filter_map(included).collect())
}

/// What the search on grammars makes of two machines in so many steps.
fn searched(left: &str, right: &str, steps: u64) -> Outcome {
    outcome("inclusion", &model(left, right), steps, 1 << 16)
}
