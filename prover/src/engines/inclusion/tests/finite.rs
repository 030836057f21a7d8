//! Finite automata, against the subset construction and in families where that is exponential.

use std::collections::{HashSet, VecDeque};

use fastrand::Rng;

use super::{Outcome, model, outcome};

const LABELS: [&str; 3] = ["_", "a", "b"];

/// State 0 is the start. A move is a state, a position in [`LABELS`] and a state.
#[derive(Clone)]
struct Finite {
    moves: Vec<[usize; 3]>,
    finals: Vec<usize>,
}

impl Finite {
    fn text(&self) -> String {
        let finals: Vec<_> = self.finals.iter().map(|state| format!("q{state}")).collect();
        let moves: String =
            self.moves.iter().map(|&[from, label, to]| format!(", q{from} {} Z Z q{to}", LABELS[label])).collect();
        format!("{}; start _ Z Z q0{moves}", finals.join(" "))
    }

    /// Sets of states are bits.
    fn after(&self, states: u64, label: usize) -> u64 {
        self.moves
            .iter()
            .filter(|found| states >> found[0] & 1 == 1 && found[1] == label)
            .fold(0, |set, found| set | 1 << found[2])
    }

    fn closure(&self, states: u64) -> u64 {
        let wider = states | self.after(states, 0);
        if wider == states { states } else { self.closure(wider) }
    }

    fn accepts(&self, states: u64) -> bool {
        self.finals.iter().any(|state| states >> state & 1 == 1)
    }
}

fn by_subsets(left: &Finite, right: &Finite) -> Outcome {
    let mut seen = HashSet::new();
    let mut pending = VecDeque::from([(1, 1, 0)]);
    while let Some((first, second, length)) = pending.pop_front() {
        let (first, second) = (left.closure(first), right.closure(second));
        if left.accepts(first) != right.accepts(second) {
            return Outcome::Differ(length);
        }
        if seen.insert((first, second)) {
            pending.extend([1, 2].map(|label| (left.after(first, label), right.after(second, label), length + 1)));
        }
    }
    Outcome::Equal
}

fn decided(left: &Finite, right: &Finite) -> Outcome {
    outcome("antichains", &model(&left.text(), &right.text()), 1 << 21, 200)
}

#[test]
fn random_automata_get_the_verdict_and_the_shortest_word_of_the_subset_construction() {
    let mut random = Rng::with_seed(4);
    let mut equal = 0;
    for _ in 0..600 {
        let states = random.usize(2..9);
        let mut random_move = || [random.usize(..states), random.usize(..5).div_ceil(2), random.usize(..states)];
        let left = Finite { moves: (0..3 * states).map(|_| random_move()).collect(), finals: vec![states - 1] };
        let mut right = left.clone();
        right.moves[0] = random_move();
        let expected = by_subsets(&left, &right);
        assert_eq!(decided(&left, &right), expected, "{} against {}", left.text(), right.text());
        equal += usize::from(expected == Outcome::Equal);
    }
    assert!((100..500).contains(&equal), "{equal}");
}

/// Guesses that one of these letters is the n-th from the end, on a separate row of states for each list.
fn from_the_end(n: usize, rows: &[&[usize]]) -> Finite {
    let mut automaton = Finite { moves: vec![[0, 1, 0], [0, 2, 0]], finals: Vec::new() };
    for (first, letters) in (1..).step_by(n).zip(rows) {
        automaton.moves.extend(letters.iter().map(|&letter| [0, letter, first]));
        automaton.moves.extend((first..first + n - 1).flat_map(|state| [[state, 1, state + 1], [state, 2, state + 1]]));
        automaton.finals.push(first + n - 1);
    }
    automaton
}

#[test]
fn the_thirtieth_letter_from_the_end() {
    let is_a = from_the_end(30, &[&[1]]);
    assert_eq!(decided(&is_a, &from_the_end(30, &[&[1], &[1]])), Outcome::Equal);
    assert_eq!(decided(&is_a, &from_the_end(30, &[&[1], &[2]])), Outcome::Differ(30));
    // The simulation settles a row that both sides have.
    assert_eq!(decided(&from_the_end(30, &[&[1], &[2]]), &from_the_end(30, &[&[2], &[1], &[1]])), Outcome::Equal);
    // Antichains alone need 2^30 sets here.
    assert_eq!(decided(&from_the_end(30, &[&[1, 2]]), &from_the_end(30, &[&[1], &[2]])), Outcome::Equal);
}

/// Each state is split in two, which share its moves at random, and silent moves join them. The rows make the pairs
/// outnumber the states, so that the simulation has its turn.
#[test]
fn disguised_automata_with_silent_moves_are_proved_equal() {
    let mut random = Rng::with_seed(5);
    for _ in 0..100 {
        let mut left = from_the_end(random.usize(4..9), &[&[1], &[2]]);
        let states = left.finals[1] + 1;
        left.moves.extend((0..2).map(|_| [random.usize(..states), random.usize(..3), random.usize(..states)]));
        let mut right = Finite { moves: (0..states).map(|state| [state, 0, states + state]).collect(), ..left.clone() };
        right.moves.extend(left.moves.iter().map(|&[from, label, to]| [from + states * random.usize(..2), label, to]));
        assert_eq!(decided(&left, &right), Outcome::Equal, "{} against {}", left.text(), right.text());
    }
}

#[test]
fn an_infinite_automaton_is_left_to_the_other_engine() {
    assert_eq!(outcome("antichains", &model("S>aSb|", "S>aSb|ab|"), u64::MAX, 200), Outcome::Unknown(Vec::new()));
}

#[test]
fn a_stack_with_a_bound_is_finite() {
    let model = model("S>TTaS|;T>UU;U>a|b", "S>XXXXaS|;X>b|a");
    assert_eq!(outcome("antichains", &model, u64::MAX, 200), Outcome::Equal);
}
