//! The runs of a deterministic automaton on the upper part of a stack, whatever lies below.

use foldhash::HashSet;

use super::stacks::{FLOOR, Set, Stacks};
use super::steps::Steps;
use crate::pda::{State, Symbol, TopId};

/// A state with the upper part of a stack, after all silent steps that need no more of it; or a run that is over.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Place {
    state: State,
    /// A single stack, which is [`FLOOR`] if it is empty.
    stack: Set,
}

impl Place {
    /// It accepts no word.
    pub const DEAD: Self = Self { state: State::MAX, stack: FLOOR };
    /// It accepts the empty word and no other.
    const DONE: Self = Self { state: State::MAX - 1, stack: FLOOR };

    pub fn is_over(self) -> bool {
        self == Self::DEAD || self == Self::DONE
    }

    /// Whether it cannot go on without the stack below.
    pub fn is_popped(self) -> bool {
        self.stack == FLOOR && !self.is_over()
    }
}

pub struct Runs<'a> {
    steps: Steps<'a>,
    stacks: Stacks,
    /// The tops that the present silent run has met and will never pop.
    lasting: HashSet<TopId>,
    /// By top, once it is known: where it settles with nothing below it.
    settled: Vec<Option<Place>>,
    symbols: Vec<Symbol>,
    /// Steps that no meter has been told of yet.
    pub unpaid: usize,
}

impl<'a> Runs<'a> {
    pub fn new(steps: Steps<'a>) -> Self {
        let settled = vec![None; steps.pda.tops.len()];
        Self { steps, stacks: Stacks::default(), lasting: HashSet::default(), settled, symbols: Vec::new(), unpaid: 0 }
    }

    /// Where the silent steps lead from this state and these symbols, the top first.
    pub fn start(&mut self, state: State, symbols: &[Symbol]) -> Place {
        self.unpaid += symbols.len();
        let stack = self.stacks.push(symbols, FLOOR);
        self.settle(Place { state, stack })
    }

    /// The top of a place that is neither popped nor over. It reads.
    pub fn top(&self, place: Place) -> Option<TopId> {
        self.stacks.edges(place.stack).first().map(|&(symbol, _)| self.steps.pda.top(place.state, symbol))
    }

    /// Whether a place that is not popped accepts the empty word.
    pub fn accepts(&self, place: Place) -> bool {
        self.top(place).map_or(place == Place::DONE, |top| self.steps.accepts(top))
    }

    /// Where `outer` is once its top has run to `inner`.
    pub fn resume(&mut self, outer: Place, inner: Place) -> Place {
        let Some(&(_, below)) = self.stacks.edges(outer.stack).first().filter(|_| !inner.is_over()) else {
            return inner;
        };
        if inner.is_popped() {
            let place = Place { stack: below, ..inner };
            return match *self.stacks.edges(below) {
                [(symbol, FLOOR)] => {
                    let top = self.steps.pda.top(place.state, symbol) as usize;
                    let settled = self.settled[top].unwrap_or_else(|| self.settle(place));
                    *self.settled[top].insert(settled)
                }
                _ => self.settle(place),
            };
        } else if below == FLOOR {
            return inner;
        }
        self.symbols.clear();
        let mut rest = inner.stack;
        while let Some(&(symbol, lower)) = self.stacks.edges(rest).first() {
            self.symbols.push(symbol);
            rest = lower;
        }
        self.unpaid += 2 * self.symbols.len();
        Place { stack: self.stacks.push(&self.symbols, below), ..inner }
    }

    fn settle(&mut self, mut place: Place) -> Place {
        let pda = self.steps.pda;
        if !self.lasting.is_empty() {
            self.lasting = HashSet::default();
        }
        while let Some(&(symbol, below)) = self.stacks.edges(place.stack).first() {
            self.unpaid += 2;
            let top = pda.top(place.state, symbol);
            place = match (pda.silent_exits(top).first(), self.steps.silent(top).next()) {
                (Some(&state), _) => Place { state, stack: below },
                // If a top that is never popped comes again, it comes for ever.
                (None, Some(rule)) if self.lasting.insert(top) => {
                    self.unpaid += pda.pushed(rule).len();
                    Place { state: rule.state, stack: self.stacks.push(pda.pushed(rule), below) }
                }
                _ if self.steps.reading(top).next().is_some() => break,
                _ if self.steps.accepts(top) => Place::DONE,
                _ => Place::DEAD,
            };
        }
        place
    }
}
