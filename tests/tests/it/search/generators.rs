//! Seeded automata: random ones, disguises that keep their behaviour, and near misses.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Deterministic,
    Strong,
    Popping,
    Pushing,
    PushingAndPopping,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Config {
    pub state: String,
    pub stack: Vec<String>,
}

type Head = (String, String);
pub type Move = (&'static str, Config);

#[derive(Clone)]
pub struct Automaton {
    pub class: Class,
    pub rules: BTreeMap<Head, Vec<Move>>,
    pub start: Config,
}

fn names(prefix: &str, count: usize) -> Vec<String> {
    (0..count).map(|number| format!("{prefix}{number}")).collect()
}

fn pick(rng: &mut Rng, names: &[String]) -> String {
    names[rng.usize(..names.len())].clone()
}

impl Config {
    pub fn random(rng: &mut Rng, (states, symbols): (usize, usize), height: usize) -> Self {
        let stack = (0..height).map(|_| pick(rng, &names("X", symbols))).collect();
        Self { state: pick(rng, &names("s", states)), stack }
    }

    pub fn text(&self, prefix: &str) -> String {
        let words: Vec<String> =
            [&self.state].into_iter().chain(&self.stack).map(|name| format!("{prefix}{name}")).collect();
        words.join(" ")
    }
}

impl Automaton {
    /// `size` is the numbers of states and symbols.
    pub fn random(rng: &mut Rng, class: Class, size: (usize, usize), letters: &[&'static str]) -> Self {
        let mut rules = BTreeMap::new();
        for state in names("s", size.0) {
            for symbol in names("X", size.1) {
                let mut moves: Vec<Move> = Vec::new();
                for _ in 0..[0, 1, 1, 2, 2, 2, 3, 3][rng.usize(..8)] {
                    let (label, height) = match (class, rng.u32(..4) == 0) {
                        (Class::Popping, true) => ("tau", usize::from(rng.u32(..4) == 0)),
                        (Class::Pushing, true) => ("tau", rng.usize(1..=2)),
                        (Class::PushingAndPopping, true) => ("tau", rng.usize(..=2)),
                        _ => (letters[rng.usize(..letters.len())], [0, 0, 0, 1, 1, 2, 2, 3][rng.usize(..8)]),
                    };
                    if class != Class::Deterministic || moves.iter().all(|known| known.0 != label) {
                        moves.push((label, Config::random(rng, size, height)));
                    }
                }
                rules.insert((state.clone(), symbol), moves);
            }
        }
        let height = rng.usize(1..=3);
        Self { class, rules, start: Config::random(rng, size, height) }
    }

    /// An automaton that is equivalent under `empty-stack stop`.
    pub fn disguised(&self, rng: &mut Rng) -> Self {
        match rng.u32(..if self.class == Class::Strong { 4 } else { 6 }) {
            0 => self.split(rng, true),
            1 => self.split(rng, false),
            2 => self.packed(rng),
            3 => self.top_in_state(),
            4 if self.class != Class::Pushing => self.littered(rng),
            _ => self.delayed(rng),
        }
    }

    /// One rule gets another target. That may or may not change the behaviour.
    pub fn near_miss(&self, rng: &mut Rng) -> Self {
        let mut changed = self.clone();
        let mut targets: Vec<&mut Config> = changed.rules.values_mut().flatten().map(|rule| &mut rule.1).collect();
        if let (Some(target), Some(other)) = (rng.choice(0..targets.len()), rng.choice(0..targets.len())) {
            *targets[target] = targets[other].clone();
        }
        changed
    }

    pub fn rule_count(&self) -> usize {
        self.rules.values().map(Vec::len).sum()
    }

    pub fn text(&self, prefix: &str) -> String {
        let mut text = String::new();
        for ((state, symbol), moves) in &self.rules {
            for (label, target) in moves {
                writeln!(text, "{prefix}{state} {prefix}{symbol} -{label}-> {}", target.text(prefix)).unwrap();
            }
        }
        text
    }

    /// A model with the one claim that the two starts are equivalent, or may be.
    pub fn against(&self, other: &Self) -> String {
        let claim = format!("claim c: {} ? {}", self.start.text("l"), other.start.text("r"));
        format!("empty-stack stop\n{}{}{claim}\n", self.text("l"), other.text("r"))
    }

    pub fn moves(&self, state: &str, symbol: &str) -> Vec<Move> {
        self.rules.get(&(state.into(), symbol.into())).cloned().unwrap_or_default()
    }

    /// The automaton with these moves, on the states and symbols that occur from `start` on.
    pub fn build(&self, start: Config, mut moves: impl FnMut(&str, &str) -> Vec<Move>) -> Self {
        let mut rules = BTreeMap::new();
        let (mut states, mut symbols) = (BTreeSet::new(), BTreeSet::new());
        let mut pending = vec![start.clone()];
        while !pending.is_empty() {
            for config in pending.drain(..) {
                states.insert(config.state);
                symbols.extend(config.stack);
            }
            for head in states.iter().flat_map(|state| symbols.iter().map(|symbol| (state.clone(), symbol.clone()))) {
                rules.entry(head).or_insert_with_key(|(state, symbol): &Head| {
                    let moves = moves(state, symbol);
                    pending.extend(moves.iter().map(|rule| rule.1.clone()));
                    moves
                });
            }
        }
        Self { class: self.class, rules, start }
    }

    /// Rewrites each target with `change`, after `original` has said what a head of the new automaton stands for.
    fn rewrite(&self, original: impl Fn(&str, &str) -> Vec<Move>, mut change: impl FnMut(Config) -> Config) -> Self {
        let start = change(self.start.clone());
        self.build(start, |state, symbol| {
            original(state, symbol).into_iter().map(|(label, target)| (label, change(target))).collect()
        })
    }

    /// Two copies of each state, or of each symbol.
    fn split(&self, rng: &mut Rng, states: bool) -> Self {
        let original = |state: &str, symbol: &str| {
            if states {
                self.moves(&state[..state.len() - 1], symbol)
            } else {
                self.moves(state, &symbol[..symbol.len() - 1])
            }
        };
        self.rewrite(original, |mut config| {
            let copied = if states { std::slice::from_mut(&mut config.state) } else { &mut config.stack[..] };
            copied.iter_mut().for_each(|name| name.push(if rng.bool() { 'a' } else { 'b' }));
            config
        })
    }

    /// Some symbols stand for two.
    fn packed(&self, rng: &mut Rng) -> Self {
        let glue = format!("+{}+", rng.u16(..));
        let original = |state: &str, symbol: &str| {
            let (top, below) = symbol.split_once(&glue).map_or((symbol, None), |(top, below)| (top, Some(below)));
            let mut moves = self.moves(state, top);
            moves.iter_mut().for_each(|rule| rule.1.stack.extend(below.map(String::from)));
            moves
        };
        self.rewrite(original, |mut config| {
            if config.stack.len() > 1 && rng.bool() {
                let position = rng.usize(..config.stack.len() - 1);
                let below = config.stack.remove(position + 1);
                config.stack[position] += &(glue.clone() + &below);
            }
            config
        })
    }

    /// The state remembers the top symbol, and the stack holds the rest.
    fn top_in_state(&self) -> Self {
        let lift = |mut config: Config, below: &str| {
            config.stack.push(below.into());
            Config {
                state: format!("{}/{}", config.state, config.stack.remove(0).replace('/', "|")),
                stack: config.stack,
            }
        };
        let end = format!("End{}", self.rules.len());
        self.build(lift(self.start.clone(), &end), |state, below| {
            let (state, top) = state.rsplit_once('/').unwrap();
            self.moves(state, top).into_iter().map(|(label, target)| (label, lift(target, below))).collect()
        })
    }

    /// Symbols that are popped silently lie among the others.
    fn littered(&self, rng: &mut Rng) -> Self {
        let junk = format!("Junk{}", rng.u16(..));
        let original = |state: &str, symbol: &str| self.moves(state, symbol);
        let mut littered = self.rewrite(original, |mut config| {
            if rng.u32(..3) == 0 {
                config.stack.insert(rng.usize(..=config.stack.len()), junk.clone());
            }
            config
        });
        if self.class == Class::Popping {
            // A silent step that left junk behind would push.
            let silent = littered.rules.values_mut().flatten().filter(|rule| rule.0 == "tau");
            silent.for_each(|rule| rule.1.stack.retain(|symbol| *symbol != junk));
        }
        for ((state, _), moves) in littered.rules.iter_mut().filter(|entry| entry.0.1 == junk) {
            moves.push(("tau", Config { state: state.clone(), stack: Vec::new() }));
        }
        littered
    }

    /// Some moves take a silent step more.
    fn delayed(&self, rng: &mut Rng) -> Self {
        let mut delayed = self.clone();
        let mut waits = Vec::new();
        for (_, target) in delayed.rules.values_mut().flatten().filter(|rule| !rule.1.stack.is_empty()) {
            if rng.u32(..3) == 0 {
                // Only where silent steps may push does the delay take in the whole word.
                let kept = if self.class == Class::Popping { target.stack.split_off(1) } else { Vec::new() };
                let wait = format!("Wait{}", rng.u32(..));
                waits.push(((target.state.clone(), wait.clone()), vec![("tau", target.clone())]));
                target.stack = [vec![wait], kept].concat();
            }
        }
        delayed.rules.extend(waits);
        delayed
    }
}

/// Two disguises of one random automaton, with at most `rules` rules each.
pub fn disguises(rng: &mut Rng, class: Class, size: (usize, usize), rules: usize) -> [Automaton; 2] {
    let original = Automaton::random(rng, class, size, &["a", "b", "c"][..rng.clone().usize(2..=3)]);
    [(); 2].map(|()| {
        (0..3).fold(original.clone(), |automaton, _| {
            let disguised = automaton.disguised(rng);
            if disguised.rule_count() <= rules { disguised } else { automaton }
        })
    })
}

/// A model of two states and three symbols, with open claims on short stacks.
pub fn tiny(rng: &mut Rng, class: Class, claims: usize) -> String {
    let automaton = Automaton::random(rng, class, (2, 3), &["a", "a", "b"]);
    let mut text = format!("empty-stack {}\n{}", ["stop", "dead", "state"][rng.usize(..3)], automaton.text(""));
    for claim in 0..claims {
        let [left, right] =
            [rng.usize(1..=3), rng.usize(1..=3)].map(|height| Config::random(rng, (2, 3), height).text(""));
        writeln!(text, "claim c{claim}: {left} ? {right}").unwrap();
    }
    text
}
