//! The search for a word on what the readers make: wide tables, and grammars.

use std::fmt::Write;

use pdacert::meter::Meter;
use pdacert::pda::Pda;
use pdacert::settle::{Learnt, Options, Question, Turn};
use pdacert_certs::{Statement, parse};

use super::{combine, read};
use crate::languages::find_word;

/// What the search alone knows after so many steps, and whether it has resigned.
fn learnt(statement: &Statement, steps: u64) -> (Vec<Learnt>, bool) {
    let pda = Pda::new(statement);
    let [left, right] = [&statement.claims[0].left, &statement.claims[0].right].map(|side| pda.start(side));
    let mut engines = pdacert::words::engines(Question { pda: &pda, left: &left, right: &right }, Options::default());
    let meter = &mut Meter::new(&|_| None);
    meter.start_turn("words", 0, steps);
    let has_resigned = matches!(engines[0].take_turn(meter), Ok(Turn::Resign));
    (meter.knowledge().facts().collect(), has_resigned)
}

/// Twenty kinds of brackets. The right side counts how deep it is, and at the depth `limit` lacks the last kind.
fn brackets(limit: usize) -> Statement {
    let mut model = "relation language\nclaim c: L ? R0\nL -end->\nR0 -end->\n".to_owned();
    for kind in 0..20 {
        writeln!(model, "L -open{kind}-> L C{kind} L\nC{kind} -close{kind}->").unwrap();
        for depth in (0..=12).filter(|&depth| (depth, kind) != (limit, 19)) {
            writeln!(model, "R{depth} -open{kind}-> R{} C{kind} R{depth}\nR{depth} -end->", 12.min(depth + 1)).unwrap();
        }
    }
    parse(&model).unwrap()
}

#[test]
fn the_cost_of_a_shortest_word_follows_the_tables() {
    // There are more than 20^12 prefixes before the difference.
    for shortest in [false, true] {
        let (word, _) = find_word(&brackets(12), shortest, 1 << 18).unwrap();
        assert_eq!(word.len(), 13 * 3 + 1);
    }
}

#[test]
fn automata_that_keep_in_step_are_searched_to_the_end() {
    assert_eq!(learnt(&brackets(13), 1 << 18), (vec![Learnt::NoWordDiffers], true));
}

#[test]
fn an_endless_search_says_how_far_it_got() {
    let drifting = "relation language\nclaim c: X ? Y\nX -a-> X B B\nX -c->\nB -b->\nY -a-> Y D\nY -c->\nD -b-> B";
    let ambiguous = combine(read("l.bnf", "S -> S S | a S b | eps"), read("r.bnf", "S -> a S b S | eps")).statement;
    for statement in [parse(drifting).unwrap(), ambiguous] {
        let (facts, has_resigned) = learnt(&statement, 1 << 18);
        assert!(has_resigned || matches!(facts[..], [Learnt::SameWordsUpTo(6..)]), "{facts:?}");
        assert_eq!(has_resigned, facts == [Learnt::NoWordDiffers]);
    }
}

#[test]
fn a_difference_beyond_the_longest_word_is_not_denied() {
    let mut model = "relation language\nclaim c: X30 A ? X30 B\nA -a->\nB -b->\nX0 -x->\n".to_owned();
    (0..30).for_each(|level| writeln!(model, "X{} -x-> X{level} X{level}", level + 1).unwrap());
    let (facts, _) = learnt(&parse(&model).unwrap(), 1 << 18);
    assert!(!facts.contains(&Learnt::NoWordDiffers), "{facts:?}");
}

#[test]
fn a_rule_behind_many_familiar_phrases_is_reached() {
    // Each level has a phrase before the next, and only the last level differs.
    let mut grammar = String::new();
    (0..12).for_each(|level| writeln!(grammar, "S{level} -> stop | go P P S{} P", level + 1).unwrap());
    (0..10).for_each(|kind| writeln!(grammar, "P -> open{kind} P close{kind} | x x x | P and{kind} P").unwrap());
    let [left, right] = ["S12 -> stop", "S12 -> stop | halt"].map(|last| read("g.bnf", format!("{grammar}{last}")));
    let (word, _) = find_word(&combine(left, right).statement, false, 1 << 23).unwrap();
    assert_eq!(word.len(), 12 * 10 + 1);
}
