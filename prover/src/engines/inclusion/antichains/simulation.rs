//! Which states simulate which, up to silent moves. A state that simulates another has all its words.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;
use pdacert_certs::proof::TermRef;

use super::automaton::Automaton;
use crate::pda::Label;

/// The greatest simulation, found in small pieces of work by refining the full relation.
pub(super) struct Simulation {
    /// By state: the moves that lead to it, ordered by label, each with its source.
    sources: Vec<Vec<(Label, TermRef)>>,
    /// By state: those that may still simulate it. None stands for all.
    simulators: Vec<Option<FixedBitSet>>,
    /// The states whose sources have yet to be refined by their simulators.
    pending: VecDeque<usize>,
    is_pending: Vec<bool>,
}

impl Simulation {
    pub fn new(automaton: &Automaton) -> Self {
        let size = automaton.size();
        let mut sources = vec![Vec::new(); size];
        for state in 0..size as TermRef {
            automaton.moves(state).iter().for_each(|&(label, target)| sources[target as usize].push((label, state)));
        }
        sources.iter_mut().for_each(|moves| moves.sort_unstable());
        Self { sources, simulators: vec![None; size], pending: (0..size).rev().collect(), is_pending: vec![true; size] }
    }

    pub fn is_complete(&self) -> bool {
        self.pending.is_empty()
    }

    /// False until the simulation is complete.
    pub fn holds(&self, state: TermRef, simulator: TermRef) -> bool {
        self.is_complete() && self.simulators[state as usize].as_ref().is_none_or(|set| set[simulator as usize])
    }

    /// Refines the sources of one state. Returns the steps that this took.
    pub fn refine(&mut self) -> usize {
        let Some(target) = self.pending.pop_front() else { return 0 };
        self.is_pending[target] = false;
        let size = self.sources.len();
        let mut steps = 1;
        for moves in self.sources[target].chunk_by(|a, b| a.0 == b.0) {
            let all = || (0..size).collect();
            let mut able = self.simulators[target].clone().unwrap_or_else(all);
            if moves[0].0 != Label::Tau {
                able = self.before(moves[0].0, &able, &mut steps);
            }
            for &(_, source) in moves {
                steps += 1 + size / 32;
                let simulators = self.simulators[source as usize].get_or_insert_with(all);
                if !simulators.is_subset(&able) {
                    simulators.intersect_with(&able);
                    if !std::mem::replace(&mut self.is_pending[source as usize], true) {
                        self.pending.push_front(source as usize);
                    }
                }
            }
        }
        steps
    }

    /// The states that reach one of these by silent moves, and then one with this label.
    fn before(&self, label: Label, targets: &FixedBitSet, steps: &mut usize) -> FixedBitSet {
        let sources = |state: usize, label| {
            let moves = &self.sources[state];
            let first = moves.partition_point(|&(other, _)| other < label);
            moves[first..].iter().take_while(move |&&(other, _)| other == label).map(|&(_, source)| source as usize)
        };
        let mut found = FixedBitSet::with_capacity(self.sources.len());
        let mut pending: Vec<usize> = targets.ones().flat_map(|target| sources(target, label)).collect();
        *steps += targets.count_ones(..) / 2;
        while let Some(state) = pending.pop() {
            *steps += 1;
            if !found.put(state) {
                pending.extend(sources(state, Label::Tau));
            }
        }
        found
    }
}
