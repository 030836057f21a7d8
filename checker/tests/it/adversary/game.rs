//! Branching bisimilarity by its definition, on as many states as there is room for. It shares nothing with the checker.

use std::collections::BTreeMap;

/// None is the silent label.
pub type Moves<S> = Vec<(Option<String>, S)>;

/// The first states that breadth-first search meets, numbered, with the starts first.
pub struct System<S> {
    pub numbers: BTreeMap<S, usize>,
    /// The moves of the states that were expanded, which come first.
    pub moves: Vec<Moves<usize>>,
}

impl<S: Ord + Clone> System<S> {
    pub fn explore(starts: &[S], room: usize, moves_of: impl Fn(&S) -> Moves<S>) -> Self {
        let (mut numbers, mut states, mut moves) = (BTreeMap::new(), Vec::new(), Vec::new());
        let mut number = |state: S, states: &mut Vec<S>| {
            *numbers.entry(state.clone()).or_insert_with(|| {
                states.push(state);
                states.len() - 1
            })
        };
        starts.iter().for_each(|start| _ = number(start.clone(), &mut states));
        while moves.len() < states.len() && states.len() <= room {
            let next = moves_of(&states[moves.len()]);
            moves.push(next.into_iter().map(|(label, target)| (label, number(target, &mut states))).collect());
        }
        Self { numbers, moves }
    }

    pub fn is_complete(&self) -> bool {
        self.moves.len() == self.numbers.len()
    }

    /// The greatest branching bisimulation, where all that rests on an unexpanded state is taken to hold if
    /// `hopeful`, and to fail if not. The truth lies between the two, which are equal on a complete system.
    pub fn bisimilarity(&self, hopeful: bool) -> Vec<Vec<bool>> {
        let (size, known) = (self.numbers.len(), self.moves.len());
        let start = |s: usize, t: usize| hopeful || s == t || (s < known && t < known);
        let mut related: Vec<Vec<bool>> = (0..size).map(|s| (0..size).map(|t| start(s, t)).collect()).collect();
        let closures: Vec<Vec<usize>> = (0..known).map(|state| self.silent_closure(state)).collect();
        loop {
            let mut changed = false;
            for (s, t) in (0..known).flat_map(|s| (0..known).map(move |t| (s, t))) {
                let is_answered = |(label, moved): &(Option<String>, usize)| {
                    let replies = |u: usize| match self.moves.get(u) {
                        Some(moves) => moves.iter().any(|(reply, to)| reply == label && related[*moved][*to]),
                        None => hopeful,
                    };
                    (label.is_none() && related[*moved][t])
                        || closures[t].iter().any(|&u| (related[s][u] || u >= known) && replies(u))
                };
                if related[s][t] && !self.moves[s].iter().all(is_answered) {
                    (related[s][t], related[t][s], changed) = (false, false, true);
                }
            }
            if !changed {
                return related;
            }
        }
    }

    fn silent_closure(&self, state: usize) -> Vec<usize> {
        let (mut reached, mut next) = (vec![state], 0);
        while let Some(&state) = reached.get(next) {
            for (label, target) in self.moves.get(state).into_iter().flatten() {
                if label.is_none() && !reached.contains(target) {
                    reached.push(*target);
                }
            }
            next += 1;
        }
        reached
    }
}
