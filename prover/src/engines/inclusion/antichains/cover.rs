//! The states whose words are known to be words of a given set, and why.

use pdacert_certs::proof::TermRef;

use super::automaton::Automaton;
use crate::pda::Label;

/// Why a state is in the cover.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// It is in the set itself.
    Given,
    /// This member has a silent move to it.
    Silent(TermRef),
    /// It is the left side of this pair, whose right side lies in the cover.
    Pair(usize),
}

pub(super) struct Cover {
    /// Each comes after those that it is caused by.
    pub members: Vec<(TermRef, Cause)>,
    /// By state, its position among the members.
    positions: Vec<Option<u32>>,
}

impl Cover {
    pub fn new(automaton: &Automaton) -> Self {
        Self { members: Vec::new(), positions: vec![None; automaton.size()] }
    }

    pub fn position(&self, state: TermRef) -> Option<usize> {
        self.positions[state as usize].map(|position| position as usize)
    }

    pub fn contains(&self, state: TermRef) -> bool {
        self.position(state).is_some()
    }

    /// Keeps just this many members.
    pub fn truncate(&mut self, count: usize) {
        self.members.drain(count..).for_each(|(state, _)| self.positions[state as usize] = None);
    }

    /// Adds the states, and all that they reach silently. Returns the number of moves that it has looked at.
    pub fn add(&mut self, automaton: &Automaton, states: &[TermRef], cause: Cause) -> usize {
        let mut next = self.members.len();
        let mut steps = states.len();
        states.iter().for_each(|&state| self.insert(state, cause));
        while let Some(&(state, _)) = self.members.get(next) {
            for &(_, target) in automaton.moves(state).iter().take_while(|(label, _)| *label == Label::Tau) {
                self.insert(target, Cause::Silent(state));
                steps += 1;
            }
            next += 1;
        }
        steps
    }

    fn insert(&mut self, state: TermRef, cause: Cause) {
        if !self.contains(state) {
            self.positions[state as usize] = Some(self.members.len() as u32);
            self.members.push((state, cause));
        }
    }
}
