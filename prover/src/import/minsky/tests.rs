//! The reduction against direct simulation. With a cap on the counters both are finite, and must agree exactly.

use std::collections::{BTreeMap, BTreeSet};

use pdacert_certs::Statement;
use pdacert_certs::statement::{Config, Label};

use super::*;

type Counters = [usize; 3];

/// Whether some run is infinite and keeps each counter within the cap.
fn runs_for_ever(program: &Program, cap: usize) -> bool {
    let successors = |&(address, counters): &(Address, Counters)| {
        let with = |counter: Counter, value| -> Counters {
            COUNTERS.map(|j| if j == counter { value } else { counters[j - 1] })
        };
        match program.0[address - 1] {
            Instruction::Increment(e, next) => vec![(next, with(e, counters[e - 1] + 1))],
            Instruction::Guess(next) => (0..=cap).map(|value| (next, with(3, value))).collect(),
            Instruction::Test { counter, zero, .. } if counters[counter - 1] == 0 => vec![(zero, counters)],
            Instruction::Test { counter, positive, .. } => vec![(positive, with(counter, counters[counter - 1] - 1))],
            Instruction::Choose(first, second) => vec![(first, counters), (second, counters)],
            Instruction::Halt => vec![],
        }
    };
    // A run with more steps than there are configurations repeats one.
    let mut reached = BTreeSet::from([(1, [0; 3])]);
    for _ in 0..program.0.len() * (cap + 1).pow(3) {
        reached =
            reached.iter().flat_map(successors).filter(|(_, counters)| counters.iter().all(|&n| n <= cap)).collect();
    }
    !reached.is_empty()
}

/// The moves of the claim's two sides, numbered 0 and 1, and of all they reach with no counter above the cap.
fn capped_moves(statement: &Statement, cap: usize) -> Vec<Vec<(Label, usize)>> {
    let bottom = (0..).zip(&statement.symbols).find(|(_, name)| *name == "⊥").expect("a bottom symbol").0;
    let mut configs = vec![statement.claims[0].left.clone(), statement.claims[0].right.clone()];
    let mut numbers: BTreeMap<Config, usize> = configs.iter().cloned().zip(0..).collect();
    let mut moves = Vec::new();
    while let Some(Config { state, stack }) = configs.get(moves.len()).cloned() {
        let mut own = Vec::new();
        for rule in statement.rules.iter().filter(|rule| (rule.state, rule.symbol) == (state, stack[0])) {
            let mut stack = [&rule.target.stack[..], &stack[1..]].concat();
            stack.truncate(stack.iter().position(|&symbol| symbol == bottom).expect("the bottom is never popped") + 1);
            if stack.chunk_by(PartialEq::eq).all(|run| run.len() <= cap) {
                let target = numbers.entry(Config { state: rule.target.state, stack }).or_insert_with_key(|config| {
                    configs.push(config.clone());
                    configs.len() - 1
                });
                own.push((rule.label, *target));
            }
        }
        moves.push(own);
    }
    moves
}

/// Refines by signatures: the moves that a state has after silent steps inside its class.
fn first_two_are_branching_bisimilar(moves: &[Vec<(Label, usize)>]) -> bool {
    let mut classes = vec![0; moves.len()];
    while classes[0] == classes[1] {
        let signature = |state: usize| {
            let (mut seen, mut pending, mut signature) = (BTreeSet::from([state]), vec![state], BTreeSet::new());
            while let Some(next) = pending.pop() {
                for &(label, target) in &moves[next] {
                    if label != Label::Tau || classes[target] != classes[state] {
                        signature.insert((label, classes[target]));
                    } else if seen.insert(target) {
                        pending.push(target);
                    }
                }
            }
            (classes[state], signature)
        };
        let mut names = BTreeMap::new();
        let refined: Vec<usize> =
            (0..moves.len()).map(|state| *names.entry(signature(state)).or_insert(state)).collect();
        if refined == classes {
            return true;
        }
        classes = refined;
    }
    false
}

fn defender_wins(program: &Program, question: Question, cap: usize) -> bool {
    let statement = pdacert_certs::parse(&model(program, question)).expect("a model");
    first_two_are_branching_bisimilar(&capped_moves(&statement, cap))
}

fn program(text: &str) -> Program {
    Program::parse(&text.replace(" | ", "\n")).expect("a program")
}

fn random_program(random: &mut fastrand::Rng) -> Program {
    let length = random.usize(2..=4);
    let instruction = |_| {
        let (counter, first, second) = (random.usize(1..=2), random.usize(1..=length), random.usize(1..=length));
        match random.u8(..8) {
            0..3 => Instruction::Increment(counter, first),
            3..6 => Instruction::Test { counter, zero: first, positive: second },
            6 => Instruction::Choose(first, second),
            _ => Instruction::Halt,
        }
    };
    Program((0..length).map(instruction).collect())
}

#[test]
fn defender_wins_exactly_if_the_machine_can_run_for_ever() {
    let mut random = fastrand::Rng::with_seed(1404);
    let mut verdicts = [0; 2];
    for case in 0..80 {
        let (program, cap) = (random_program(&mut random), if case % 4 == 0 { 2 } else { 1 });
        let runs = runs_for_ever(&program, cap);
        assert_eq!(defender_wins(&program, Question::AnyRun, cap), runs, "{program:?}");
        verdicts[usize::from(runs)] += 1;
    }
    assert!(verdicts.iter().all(|&cases| cases >= 20), "{verdicts:?}");
}

#[test]
fn the_third_counter_demands_a_return_to_the_first_instruction() {
    for (text, recurs) in [
        ("1: halt", false),
        ("1: goto 1", true),
        ("1: goto 2 | 2: goto 2", false),
        ("1: goto 2 or 3 | 2: halt | 3: goto 1", true),
        ("1: c1 := c1 + 1 goto 2 | 2: if c1 = 0 goto 3 else c1 := c1 - 1 goto 1 | 3: halt", true),
        ("1: c2 := c2 + 1 goto 2 | 2: if c1 = 0 goto 3 else c1 := c1 - 1 goto 1 | 3: halt", false),
        ("1: c2 := c2 + 1 goto 2 | 2: if c2 = 0 goto 1 else c2 := c2 - 1 goto 2", true),
    ] {
        let program = program(text);
        assert_eq!(runs_for_ever(&program.with_countdown(), 2), recurs, "{text}");
        assert_eq!(defender_wins(&program, Question::Recurrence, 2), recurs, "{text}");
    }
}

#[test]
fn a_program_reads_back_as_it_is_shown() {
    let mut random = fastrand::Rng::with_seed(7015);
    for _ in 0..100 {
        let original = random_program(&mut random);
        let text: String = (1..).zip(&original.0).map(|(address, line)| format!("{address}: {line}\n")).collect();
        assert_eq!(Program::parse(&text), Ok(original));
    }
}

#[test]
fn the_papers_sentences_are_programs() {
    let paper =
        "1: c1:=c1+1 and then goto 2; | 2: IF c1 = 0 then goto 3; otherwise c1 := c1-1 and then goto 2. | 3: halt";
    assert_eq!(
        program(paper),
        program("1: c1 := c1 + 1 goto 2 | 2: if c1 = 0 goto 3 else c1 := c1 - 1 goto 2 | 3: halt")
    );
}
