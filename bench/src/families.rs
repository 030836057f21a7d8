//! Seeded generators of the benchmark's inputs.

use std::fmt::Write;

use clap::ValueEnum;
use fastrand::Rng;

/// Pairs of finite systems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Shape {
    /// Four moves a state, a fifth of them silent, against a shuffled copy.
    Random,
    /// Two different unfoldings of one random system of a thousand states.
    Redundant,
    /// A ring of ten long silent chains, with a letter after each.
    Chains,
    /// One path of a single letter, which takes as many rounds of refinement as it has states. Strong only.
    Counter,
    /// As `random` with half of the moves silent, so that most states lie on one silent cycle. Branching only.
    Cycle,
    /// One silent chain, from each state of which a letter leads to a random one. Branching only.
    Spine,
    /// One path, each step of which is a letter or silent, so that its states differ only in depth. Branching only.
    Lossy,
}

impl Shape {
    pub fn relations(self) -> &'static [Relation] {
        match self {
            Self::Cycle | Self::Spine | Self::Lossy => &[Relation::Branching],
            Self::Counter => &[Relation::Strong],
            _ => Relation::value_variants(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Relation {
    Strong,
    Branching,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Verdict {
    Equivalent,
    Inequivalent,
}

const SILENT: usize = 0;
const LABELS: [&str; 5] = ["i", "send", "receive", "ack", "timeout"];
const DEGREE: usize = 4;

/// Source, label and target. State 0 is initial.
type Transitions = Vec<(usize, usize, usize)>;

/// The texts of two `.aut` files of about this many transitions each.
///
/// For an inequivalent pair, the right one has a different label on a move far from the initial state, or for
/// `lossy` is one step shorter.
pub fn finite(shape: Shape, size: usize, relation: Relation, verdict: Verdict) -> [String; 2] {
    let rng = &mut Rng::with_seed(1);
    let (left, mut right) = match shape {
        Shape::Random => {
            let system = random(size.div_ceil(DEGREE), rng);
            (system.clone(), system)
        }
        Shape::Cycle => {
            let mut system = random(size.div_ceil(DEGREE), rng);
            system.iter_mut().filter(|_| rng.u32(..8) < 3).for_each(|transition| transition.1 = SILENT);
            (system.clone(), system)
        }
        Shape::Spine => {
            let moves =
                |state| [(state, SILENT, state + 1), (state, rng.usize(1..LABELS.len()), rng.usize(..size / 2))];
            let system: Transitions = (0..size / 2).flat_map(moves).collect();
            (system.clone(), system)
        }
        Shape::Redundant => {
            let quotient = random(1000.min(size.div_ceil(DEGREE)), rng);
            (unfold(&quotient, size / quotient.len(), rng), unfold(&quotient, size / quotient.len(), rng))
        }
        Shape::Chains => (chains(size / 10), chains(size / 10 - usize::from(relation == Relation::Branching))),
        Shape::Counter => [(); 2].map(|()| (0..size).map(|state| (state, 1, state + 1)).collect()).into(),
        Shape::Lossy => (lossy(size / 2), lossy(size / 2 - usize::from(verdict == Verdict::Inequivalent))),
    };
    if verdict == Verdict::Inequivalent && shape != Shape::Lossy {
        let changed = farthest_letter(&right);
        // The silent cycle can do every old letter, and would hide the change.
        right[changed].1 = if shape == Shape::Cycle { LABELS.len() } else { right[changed].1 % (LABELS.len() - 1) + 1 };
    }
    [aut(left, None), aut(right, Some(rng))]
}

/// Each state but the first is the target of a move from an earlier one, so all are reachable.
fn random(states: usize, rng: &mut Rng) -> Transitions {
    let transition = |number: usize| {
        let is_tree = number % DEGREE < 2 && number / DEGREE * 2 + number % DEGREE + 1 < states;
        let target = if is_tree { number / DEGREE * 2 + number % DEGREE + 1 } else { rng.usize(..states) };
        (number / DEGREE, rng.usize(..LABELS.len()), target)
    };
    (0..states * DEGREE).map(transition).collect()
}

/// Copies of each state, whose moves lead to any copy of the target.
fn unfold(quotient: &Transitions, copies: usize, rng: &mut Rng) -> Transitions {
    let (states, copies) = (quotient.len() / DEGREE, copies.max(1));
    let all = (0..copies).flat_map(|copy| quotient.iter().map(move |&transition| (copy, transition)));
    all.map(|(copy, (from, label, to))| (copy * states + from, label, rng.usize(..copies) * states + to)).collect()
}

fn chains(length: usize) -> Transitions {
    let label = |state: usize| if (state + 1).is_multiple_of(length) { 1 + state / length % 4 } else { SILENT };
    (0..10 * length).map(|state| (state, label(state), (state + 1) % (10 * length))).collect()
}

fn lossy(length: usize) -> Transitions {
    (0..length).flat_map(|state| [(state, SILENT, state + 1), (state, 1, state + 1)]).collect()
}

/// The position of the last visible move that a breadth-first search meets. The transitions are sorted by source.
fn farthest_letter(transitions: &Transitions) -> usize {
    let (mut order, mut seen, mut last) = (vec![0], vec![false; transitions.len() + 1], 0);
    seen[0] = true;
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        let first = transitions.partition_point(|transition| transition.0 < state);
        for (position, &(_, label, to)) in (first..).zip(transitions[first..].iter().take_while(|t| t.0 == state)) {
            last = if label == SILENT { last } else { position };
            order.extend((!std::mem::replace(&mut seen[to], true)).then_some(to));
        }
        next += 1;
    }
    last
}

/// With a generator, the states get shuffled numbers. The lines are sorted by source, as tools write them.
fn aut(mut transitions: Transitions, rng: Option<&mut Rng>) -> String {
    let states = transitions.iter().map(|&(from, _, to)| from.max(to) + 1).max().unwrap_or(1);
    if let Some(rng) = rng {
        let mut numbers: Vec<usize> = (0..states).collect();
        rng.shuffle(&mut numbers[1..]);
        transitions.iter_mut().for_each(|(from, _, to)| (*from, *to) = (numbers[*from], numbers[*to]));
        transitions.sort_by_key(|transition| transition.0);
    }
    let mut text = format!("des (0, {}, {states})\n", transitions.len());
    for (from, label, to) in transitions {
        _ = writeln!(text, "({from}, \"{}\", {to})", LABELS.get(label).unwrap_or(&"error"));
    }
    text
}

fn claim(left: &str, verdict: Verdict, right: &str) -> String {
    format!("claim c: {left} {} {right}\n", if verdict == Verdict::Equivalent { "~" } else { "!~" })
}

/// Two grammars for one word of about 2^levels letters, or for words that differ in length by one.
pub fn doubling(levels: usize, verdict: Verdict) -> String {
    let mut text = String::from("relation strong\nempty-stack stop\nX0 -a->\nY0 -a->\nY1 -a-> Y0 Y0\nX1 -a-> X0 X0\n");
    for level in 2..=levels {
        let (less, least) = (level - 1, level - 2);
        _ = writeln!(text, "X{level} -a-> X{less} X{less}\nY{level} -a-> Y0 Y{least} Y{less} Y{least}");
    }
    let longer = if verdict == Verdict::Equivalent { "" } else { " Y0" };
    text + &claim(&format!("X{levels}"), verdict, &format!("Y{levels}{longer}"))
}

/// Two counters that can grow without bound, on stacks of this length, or of lengths that differ by one.
pub fn long_stacks(length: usize, verdict: Verdict) -> String {
    let rules = "empty-stack stop\nX -up-> X X\nX -down->\nY -up-> Z Y\nY -down->\nZ -up-> Y Z\nZ -down->\n";
    let other = length + usize::from(verdict == Verdict::Inequivalent);
    rules.to_owned() + &claim(&format!("X^{length}"), verdict, &format!("Y^{other}"))
}
