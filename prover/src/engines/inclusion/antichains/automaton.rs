//! The finite automaton of all terms that the two sides of a claim can reach.

use std::collections::BinaryHeap;

use pdacert_certs::proof::{Node, TermRef};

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
    /// By term: the last shallower term on the way by which it was reached. That term's top is not popped in between.
    footings: Vec<Option<TermRef>>,
    pending: BinaryHeap<(usize, TermRef)>,
}

impl<'a> Exploration<'a> {
    pub fn new(Question { pda, left, right }: Question<'a>, meter: &mut Meter) -> Metered<Self> {
        let mut terms = Terms::default();
        let sides = [terms.closed_within(pda, left, meter)?, terms.closed_within(pda, right, meter)?];
        let automaton = Automaton { terms, sides, moves: Vec::new() };
        let mut exploration =
            Self { pda, automaton, depths: Vec::new(), footings: Vec::new(), pending: BinaryHeap::new() };
        sides.into_iter().for_each(|side| exploration.reach(side, None));
        Ok(exploration)
    }

    /// The term, its footing, the footing of that, and so on.
    fn descent(&self, term: Option<TermRef>) -> impl Iterator<Item = TermRef> {
        std::iter::successors(term, |&term| self.footings[term as usize])
    }

    fn reach(&mut self, term: TermRef, source: Option<TermRef>) {
        for next in self.depths.len() as TermRef..=term {
            let below = self.automaton.terms.arguments(next).iter().map(|&argument| self.depths[argument as usize]);
            self.depths.push(1 + below.max().unwrap_or(0));
            self.footings.push(None);
            self.automaton.moves.push(None);
        }
        if self.automaton.moves[term as usize].is_none() {
            let depth = self.depths[term as usize];
            let footing = self.descent(source).find(|&earlier| self.depths[earlier as usize] < depth);
            self.footings[term as usize] = footing;
            self.automaton.moves[term as usize] = Some(Vec::new());
            self.pending.push((depth, term));
        }
    }

    /// Whether the stack has grown between two visits of the term's top. It can then do so for ever.
    fn is_pumped(&self, term: TermRef, meter: &mut Meter) -> Metered<bool> {
        let head = |term| if let Node::App(head, _) = self.automaton.terms.node(term) { Some(head) } else { None };
        for earlier in self.descent(Some(term)).skip(1) {
            meter.spend(1)?;
            if head(earlier) == head(term) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// None if the automaton is infinite. It goes on where the meter stopped it.
    pub fn run(&mut self, meter: &mut Meter) -> Metered<Option<Automaton>> {
        while let Some(&(_, term)) = self.pending.peek() {
            if self.is_pumped(term, meter)? {
                return Ok(None);
            }
            let moves = moves(self.pda, &mut self.automaton.terms, term, meter)?;
            self.pending.pop();
            let steps = (1 + moves.len()) * (8 + self.automaton.terms.arguments(term).len());
            moves.iter().for_each(|&(_, target)| self.reach(target, Some(term)));
            self.automaton.moves[term as usize] = Some(moves);
            meter.spend(steps)?;
        }
        Ok(Some(std::mem::take(&mut self.automaton)))
    }
}
