//! Seeded claims about exponentially many copies of a random unit, which the two sides group in different bases.

use fastrand::Rng;
use pdacert_certs::statement::Verdict;

use super::testing::{headers, parse, run_both};

/// The stack symbols inside a unit, which is the symbol 0.
const INNER: usize = 2;

/// A rule of the unit or of a symbol inside it.
struct UnitRule {
    state: usize,
    symbol: usize,
    label: String,
    target: usize,
    pushed: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct Kind {
    most_states: usize,
    /// The right side has states of its own, numbered in another order.
    renames_states: bool,
    /// The left side makes silent moves that change nothing.
    has_inert_moves: bool,
    /// The unit makes silent moves that matter.
    has_silent_choices: bool,
}

/// Every symbol can be popped in every state. Labels repeat only where the states keep their names.
fn unit(rng: &mut Rng, states: usize, kind: Kind) -> Vec<UnitRule> {
    let mut rules = Vec::new();
    for (state, symbol) in (0..states).flat_map(|state| (0..=INNER).map(move |symbol| (state, symbol))) {
        for number in 0..rng.usize(2..=3) {
            let lowest = if number == 0 { symbol + 1 } else { 1 };
            let length = if lowest > INNER { 0 } else { rng.usize(..=2) };
            let label = match number {
                1 if kind.has_silent_choices && symbol > 0 => "tau".to_owned(),
                2 if !kind.renames_states && rng.bool() => "a0".to_owned(),
                _ => format!("a{number}"),
            };
            let pushed = (0..length * usize::from(label != "tau")).map(|_| rng.usize(lowest..=INNER)).collect();
            let target = if number == 1 { (state + 1) % states } else { rng.usize(..states) };
            rules.push(UnitRule { state, symbol, label, target, pushed });
        }
    }
    rules
}

/// One side of the claim.
struct Tower<'a> {
    name: char,
    base: u64,
    states: Vec<String>,
    has_inert_moves: bool,
    unit: &'a [UnitRule],
}

impl Tower<'_> {
    /// The groups that make so many copies of the unit, in random order.
    fn groups(&self, rng: &mut Rng, mut copies: u64) -> String {
        let mut groups = Vec::new();
        let mut level = 0;
        while copies > 0 {
            groups.extend((0..copies % self.base).map(|_| format!(" {}{level}", self.name)));
            copies /= self.base;
            level += 1;
        }
        match rng.u8(..4) {
            0 => rng.shuffle(&mut groups),
            1 => {}
            _ => groups.reverse(),
        }
        groups.concat()
    }

    fn rules(&self, rng: &mut Rng, levels: u32) -> String {
        let name = self.name;
        let mut text = String::new();
        for level in 0..=levels {
            text += &self.symbol(rng, 0, &format!("{name}{level}"), self.base.pow(level) - 1);
        }
        for inner in 1..=INNER {
            text += &self.symbol(rng, inner, &format!("{name}.in{inner}"), 0);
        }
        for (number, state) in self.states.iter().enumerate() {
            text += &format!("{state} {name}.end -c{number}-> {state}\n");
            if self.has_inert_moves {
                // A choice and a cycle, all of which only vanish.
                for (from, to) in [("V", "eps"), ("V", "W"), ("W", "V"), ("W", "T"), ("T", "eps")] {
                    text += &format!("{state} {from} -tau-> {state} {to}\n");
                }
            }
        }
        text
    }

    /// The rules of a symbol that behaves as one of the unit's, followed by so many units.
    fn symbol(&self, rng: &mut Rng, like: usize, name: &str, further: u64) -> String {
        let rest = self.groups(rng, further);
        let disguise = if self.has_inert_moves { rng.u8(..4) } else { u8::MAX };
        let mut text = String::new();
        // By the law `tau.(x + y) + x = x + y`, the symbol may hand over to a deputy, and keep some moves.
        let deputy = if disguise == 0 { format!("{name}.deputy") } else { name.to_owned() };
        for rule in self.unit.iter().filter(|rule| rule.symbol == like) {
            let pushed: String = rule.pushed.iter().map(|inner| format!(" {}.in{inner}", self.name)).collect();
            let litter = if self.has_inert_moves && rng.bool() { " V" } else { "" };
            let right = format!("-{}-> {}{litter}{pushed}{rest}\n", rule.label, self.states[rule.target]);
            text += &format!("{} {deputy} {right}", self.states[rule.state]);
            if disguise == 0 && rng.bool() {
                text += &format!("{} {name} {right}", self.states[rule.state]);
            }
        }
        for state in self.states.iter().filter(|_| disguise <= 1) {
            text += &format!("{state} {name} -tau-> {state} {deputy}\n");
        }
        text
    }
}

/// The claim `same` is true, and `short` lacks one unit.
fn model(seed: u64, kind: Kind) -> String {
    let rng = &mut Rng::with_seed(seed);
    let count = rng.usize(kind.most_states.min(2)..=kind.most_states);
    let unit = unit(rng, count, kind);
    let states: Vec<String> = (0..count).map(|state| format!("p{state}")).collect();
    let mut renamed = states.clone();
    if kind.renames_states {
        // Half of the time the new names are the old ones, which then mean other states.
        let letter = if rng.bool() { "p" } else { "q" };
        renamed.iter_mut().for_each(|state| *state = state.replace('p', letter));
        rng.shuffle(&mut renamed);
    }
    let left = Tower { name: 'L', base: rng.u64(2..=3), states, has_inert_moves: kind.has_inert_moves, unit: &unit };
    let right = Tower { name: 'R', base: 2, states: renamed, has_inert_moves: false, unit: &unit };
    let levels = if left.base == 2 { rng.u32(13..=24) } else { 8 };
    let copies = left.base.pow(levels);
    let header = headers().into_iter().filter(|header| {
        (!kind.has_inert_moves || header.contains("branching")) && !(kind.renames_states && header.contains("state"))
    });
    let mut text = rng.choice(header.collect::<Vec<_>>()).expect("some header suits");
    text += &(left.rules(rng, levels) + &right.rules(rng, copies.ilog2()));
    for (name, mark, copies) in [("same", "~", copies), ("short", "!~", copies - 1)] {
        let groups = right.groups(rng, copies);
        text += &format!("claim {name}: p0 L{levels} L.end {mark} {}{groups} R.end\n", right.states[0]);
    }
    text
}

#[track_caller]
fn settles_all(kind: Kind) {
    let is_settled = |&seed: &u64| {
        let model = model(seed, kind);
        let verdicts = run_both(&model, 1 << 27).into_iter().map(|settled| settled.map(|settled| settled.verdict));
        let expected: Vec<Option<Verdict>> = parse(&model).claims.iter().map(|claim| claim.expected).collect();
        verdicts.eq(expected)
    };
    let unsettled: Vec<u64> = (0..8).filter(|seed| !is_settled(seed)).collect();
    assert!(unsettled.is_empty(), "{unsettled:?}, of which the first is\n{}", model(unsettled[0], kind));
}

#[test]
fn units_may_change_the_state() {
    settles_all(Kind { most_states: 4, ..Kind::default() });
}

#[test]
fn the_sides_may_name_their_states_differently() {
    settles_all(Kind { most_states: 4, renames_states: true, ..Kind::default() });
}

#[test]
fn inert_silent_choices_are_skipped() {
    settles_all(Kind { most_states: 1, has_inert_moves: true, ..Kind::default() });
    settles_all(Kind { most_states: 3, has_inert_moves: true, ..Kind::default() });
}

#[test]
fn silent_choices_that_matter_are_matched() {
    settles_all(Kind { most_states: 3, has_silent_choices: true, ..Kind::default() });
}

#[test]
fn inert_silent_choices_may_stand_beside_those_that_matter() {
    settles_all(Kind { most_states: 3, has_inert_moves: true, has_silent_choices: true, ..Kind::default() });
}
