//! What a claim means, read naively off section 2 of spec.md: whole configurations, and no terms.

use std::collections::BTreeSet;

use pdacert_certs::Statement;
use pdacert_certs::proof::{Argument, Proof, Side};
use pdacert_certs::statement::{Claim, Config, EmptyStack, Label, Relation, Verdict};

use super::game::{Moves, System};

/// None once the exit action is done.
pub type Place = Option<Config>;

/// Replaces the top symbol by a state and a stack.
fn replace_top(config: &Config, by: &Config) -> Config {
    Config { state: by.state, stack: [&by.stack, &config.stack[1..]].concat() }
}

/// Reads tuples and constants off the top. None for a constant's open component, which is nil.
fn resolve(statement: &Statement, config: &Config) -> Place {
    let mut config = config.clone();
    while let Some(constant) = config.stack.first().and_then(|top| statement.constants.get(top)) {
        let selector = statement.selectors.iter().position(|&state| state == config.state);
        config = match selector.and_then(|position| constant.components.get(position)) {
            None => Config { state: config.state, stack: config.stack[1..].to_vec() },
            Some(component) if !constant.recursive => replace_top(&config, component),
            Some(component) if component.stack.is_empty() => return None,
            Some(component) => Config { state: component.state, stack: [&component.stack[..], &config.stack].concat() },
        };
    }
    Some(config)
}

/// Nothing below a symbol that has no rules, or only rules that put it back at the bottom, can ever matter.
fn trim(statement: &Statement, mut config: Config) -> Config {
    let stays = |symbol: &u32| {
        let mut rules = statement.rules.iter().filter(|rule| rule.symbol == *symbol);
        !statement.constants.contains_key(symbol) && rules.all(|rule| rule.target.stack.last() == Some(symbol))
    };
    config.stack.truncate(config.stack.iter().position(stays).map_or(usize::MAX, |position| position + 1));
    config
}

fn steps(statement: &Statement, config: &Config) -> Vec<(Label, Place)> {
    let rules = statement.rules.iter();
    let applicable = rules.filter(|rule| rule.state == config.state && config.stack.first() == Some(&rule.symbol));
    applicable.map(|rule| (rule.label, place(statement, &replace_top(config, &rule.target)))).collect()
}

pub fn place(statement: &Statement, config: &Config) -> Place {
    resolve(statement, config).map(|config| trim(statement, config))
}

pub fn moves(statement: &Statement, place: &Place) -> Moves<Place> {
    let Some(config) = place else { return Vec::new() };
    match statement.empty_stack {
        EmptyStack::State if config.stack.is_empty() => return vec![(Some(format!("exit {}", config.state)), None)],
        EmptyStack::Stop if config.stack.is_empty() => return vec![(Some("exit".into()), None)],
        _ => {}
    }
    let name = |label| (label != Label::Tau || statement.relation == Relation::Strong).then(|| format!("{label:?}"));
    steps(statement, config).into_iter().map(|(label, target)| (name(label), target)).collect()
}

/// Whether the word is accepted, or none if the search runs out of room.
pub fn accepts(statement: &Statement, start: &Config, word: &[u32]) -> Option<bool> {
    const ROOM: usize = 150;
    let mut seen = BTreeSet::new();
    let mut pending = std::collections::VecDeque::from([(place(statement, start), 0)]);
    while let Some((place, read)) = pending.pop_front() {
        let Some(config) = place.filter(|config| seen.insert((config.clone(), read))) else { continue };
        let is_end = statement.finals.as_ref().map_or(config.stack.is_empty(), |finals| finals.contains(&config.state));
        if is_end && read == word.len() {
            return Some(true);
        }
        if seen.len() > ROOM {
            return None;
        }
        for (label, target) in steps(statement, &config) {
            match label {
                Label::Letter(letter) if word.get(read) == Some(&letter) => pending.push_back((target, read + 1)),
                Label::Tau => pending.push_back((target, read)),
                _ => {}
            }
        }
    }
    Some(false)
}

/// Every word of at most three letters.
pub fn short_words(statement: &Statement) -> Vec<Vec<u32>> {
    let (mut words, mut next) = (vec![Vec::new()], 0);
    while let Some(word) = words.get(next).filter(|word| word.len() < 3).cloned() {
        words.extend((0..statement.letters.len() as u32).map(|letter| [&word[..], &[letter]].concat()));
        next += 1;
    }
    words
}

/// The true verdict, as far as a bounded search can tell. `proof` only lends its word, if it has one.
pub fn verdict(statement: &Statement, claim: &Claim, proof: &Proof) -> Option<Verdict> {
    const ROOM: usize = 30;
    if statement.relation == Relation::Language {
        let answers = |word: &[u32]| [&claim.left, &claim.right].map(|side| accepts(statement, side, word));
        if let Argument::Word(word) = &proof.argument {
            let expected = [word.accepted_by == Side::Left, word.accepted_by == Side::Right];
            let answers = answers(&word.letters);
            assert!(answers.iter().zip(expected).all(|(answer, expected)| *answer != Some(!expected)), "{statement}");
            return (answers == expected.map(Some)).then_some(Verdict::Inequivalent);
        }
        let differs = |word: &Vec<u32>| matches!(answers(word), [Some(left), Some(right)] if left != right);
        return short_words(statement).iter().any(differs).then_some(Verdict::Inequivalent);
    }
    let sides = [&claim.left, &claim.right].map(|side| place(statement, side));
    let system = System::explore(&sides, ROOM, |place| moves(statement, place));
    let [left, right] = sides.map(|side| system.numbers[&side]);
    if !system.bisimilarity(true)[left][right] {
        return Some(Verdict::Inequivalent);
    }
    (system.is_complete() || system.bisimilarity(false)[left][right]).then_some(Verdict::Equivalent)
}
