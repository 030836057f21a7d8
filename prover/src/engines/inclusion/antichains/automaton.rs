//! The finite automaton of all terms that the two sides of a claim can reach.

use std::collections::BinaryHeap;

use pdacert_certs::proof::TermRef;

use super::super::moves::moves;
use crate::engine::Question;
use crate::engine::meter::{Meter, Metered};
use crate::pda::{Label, Pda};
use crate::proof::terms::Terms;

/// The states are terms.
#[derive(Default)]
pub(super) struct Automaton {
    pub terms: Terms,
    pub sides: [TermRef; 2],
    /// By term; none for a term that is not reached.
    moves: Vec<Option<Vec<(Label, TermRef)>>>,
}

impl Automaton {
    /// A bound on the states' numbers.
    pub fn size(&self) -> usize {
        self.moves.len()
    }

    pub fn moves(&self, state: TermRef) -> &[(Label, TermRef)] {
        self.moves[state as usize].as_deref().unwrap_or_default()
    }
}

/// Lists the terms, the deepest first, so that a stack without a bound soon shows itself.
pub(super) struct Exploration<'a> {
    pda: &'a Pda<'a>,
    automaton: Automaton,
    /// By term.
    depths: Vec<usize>,
    /// A stack that gets deeper than this has grown twice under the same top, and can do so for ever.
    deepest: usize,
    pending: BinaryHeap<(usize, TermRef)>,
}

impl<'a> Exploration<'a> {
    pub fn new(Question { pda, left, right }: Question<'a>, meter: &mut Meter) -> Metered<Self> {
        let growth = |top| pda.own_rules(top).iter().map(|rule| pda.pushed(rule).len()).max().unwrap_or(0) + 1;
        let deepest = left.stack.len() + right.stack.len() + (0..pda.tops.len() as u32).map(growth).sum::<usize>();
        let mut automaton = Automaton::default();
        automaton.sides =
            [automaton.terms.closed_within(pda, left, meter)?, automaton.terms.closed_within(pda, right, meter)?];
        let mut exploration = Self { pda, automaton, depths: Vec::new(), deepest, pending: BinaryHeap::new() };
        exploration.automaton.sides.into_iter().for_each(|side| exploration.reach(side));
        Ok(exploration)
    }

    fn reach(&mut self, term: TermRef) {
        for next in self.depths.len() as TermRef..=term {
            let below = self.automaton.terms.arguments(next).iter().map(|&argument| self.depths[argument as usize]);
            self.depths.push(1 + below.max().unwrap_or(0));
            self.automaton.moves.push(None);
        }
        if self.automaton.moves[term as usize].is_none() {
            self.automaton.moves[term as usize] = Some(Vec::new());
            self.pending.push((self.depths[term as usize], term));
        }
    }

    /// None if the automaton is infinite. It goes on where the meter stopped it.
    pub fn run(&mut self, meter: &mut Meter) -> Metered<Option<Automaton>> {
        while let Some(&(depth, term)) = self.pending.peek() {
            if depth > self.deepest {
                return Ok(None);
            }
            let moves = moves(self.pda, &mut self.automaton.terms, term, meter)?;
            self.pending.pop();
            let steps = (1 + moves.len()) * (8 + self.automaton.terms.arguments(term).len());
            moves.iter().for_each(|&(_, target)| self.reach(target));
            self.automaton.moves[term as usize] = Some(moves);
            meter.spend(steps)?;
        }
        Ok(Some(std::mem::take(&mut self.automaton)))
    }
}
