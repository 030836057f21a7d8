//! A best-first search for a pair of residuals whose shortest words differ in length.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::lengths::{Length, sum};
use super::residuals::{Pair, Residuals};
use super::tuning::{LONGEST_COMPLETION, LONGEST_WORD};
use super::{Difference, Outcome, learn_same_below};
use crate::engine::meter::{Meter, Metered};

/// Under [`Order::Novelty`], the priority of the first pair with its top symbols, or with some symbol below them.
/// A pair that differs has 0.
const NEW_AT_DEPTH_ONE: u32 = 1;
/// That of the first pair with its two topmost symbols. Later ones have more.
const NEW_AT_DEPTH_TWO: u32 = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// By the length of the prefix.
    Breadth,
    /// By the length of the shortest word with that prefix, so that the first difference gives a shortest word.
    Shortest,
    /// Pairs with states and top symbols that have seldom been seen together come first.
    Novelty,
}

struct Visit {
    pair: Pair,
    depth: Length,
    parent: u32,
    letter: u32,
}

pub struct Frontier {
    order: Order,
    visits: Vec<Visit>,
    /// The least depth at which each pair has been met.
    depths: HashMap<Pair, Length>,
    /// A priority, and a position in `visits`.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
    outlines: HashMap<u64, u32>,
    /// The symbols that have been seen near the top of a stack.
    symbols: FixedBitSet,
}

impl Frontier {
    pub fn new(order: Order, start: Pair) -> Self {
        let visits = vec![Visit { pair: start, depth: 0, parent: 0, letter: 0 }];
        let depths = HashMap::from_iter([(start, 0)]);
        Self {
            order,
            visits,
            depths,
            queue: [Reverse((0, 0))].into(),
            outlines: HashMap::default(),
            symbols: FixedBitSet::new(),
        }
    }

    /// Goes on for about this many steps.
    pub fn run(
        &mut self,
        residuals: &mut Residuals,
        steps: u64,
        meter: &mut Meter,
    ) -> Metered<Option<Outcome<Difference>>> {
        let end = meter.spent().saturating_add(steps);
        while meter.spent() < end {
            let Some(&Reverse((priority, position))) = self.queue.peek() else {
                return Ok(Some(Outcome::Exhausted { is_complete: !residuals.has_gaps() }));
            };
            let Visit { pair, depth, .. } = self.visits[position as usize];
            if differs(residuals, pair) {
                return Ok(Some(Outcome::Found(Difference { prefix: self.prefix(position), pair })));
            }
            match self.order {
                Order::Breadth => learn_same_below(depth, meter),
                Order::Shortest => learn_same_below((priority / 2).min(LONGEST_WORD), meter),
                Order::Novelty => {}
            }
            // The visit stays in the queue until nothing can interrupt it any more.
            let moves = residuals.moves(pair, meter)?;
            meter.spend(4 + 6 * moves.len())?;
            self.queue.pop();
            let completion = self.completion(residuals, priority, pair, &moves);
            for (letter, pair) in moves {
                let visit = Visit { pair, depth: depth + 1, parent: position, letter };
                if completion == Some(letter) { self.push(priority, visit) } else { self.add(residuals, visit) }
            }
        }
        Ok(None)
    }

    /// The letter that starts a shortest word of a pair that is new. Following these pops what the way to the pair has
    /// pushed, and so brings up the symbols that nothing but familiar pairs lead to.
    fn completion(&self, residuals: &Residuals, priority: u32, pair: Pair, moves: &[(u32, Pair)]) -> Option<u32> {
        let length = residuals.shortest(pair[0]);
        let is_due = self.order == Order::Novelty && priority <= NEW_AT_DEPTH_TWO && length <= LONGEST_COMPLETION;
        let completes = |&&(_, [left, right]): &&(u32, Pair)| left != right && residuals.shortest(left) < length;
        moves.iter().find(completes).filter(|_| is_due).map(|&(letter, _)| letter)
    }

    fn push(&mut self, priority: u32, visit: Visit) {
        self.queue.push(Reverse((priority, self.visits.len() as u32)));
        self.visits.push(visit);
    }

    fn add(&mut self, residuals: &Residuals, visit: Visit) {
        let Visit { pair: pair @ [left, right], depth, .. } = visit;
        let is_new = self.depths.get(&pair).is_none_or(|&known| depth < known && self.order == Order::Shortest);
        if left == right || !is_new {
            return;
        }
        self.depths.insert(pair, depth);
        let priority = match self.order {
            Order::Shortest => {
                let length = sum(depth, residuals.shortest(left).min(residuals.shortest(right)));
                length.saturating_mul(2).saturating_add(u32::from(!differs(residuals, pair)))
            }
            _ if differs(residuals, pair) => 0,
            Order::Breadth => depth,
            Order::Novelty => self.familiarity(residuals, pair),
        };
        self.push(priority, visit);
    }

    fn familiarity(&mut self, residuals: &Residuals, pair: Pair) -> u32 {
        let [one, two] = [1, 2].map(|depth| {
            let count = self.outlines.entry(residuals.outline(pair, depth)).or_default();
            *count += 1;
            *count
        });
        let mut has_new_symbol = false;
        for symbol in residuals.upper_symbols(pair) {
            has_new_symbol |= !self.symbols.contains(symbol as usize);
            self.symbols.grow_and_insert(symbol as usize);
        }
        if one == 1 || has_new_symbol { NEW_AT_DEPTH_ONE } else { NEW_AT_DEPTH_TWO + two - 1 }
    }

    fn prefix(&self, mut position: u32) -> Vec<u32> {
        let mut letters = Vec::new();
        while position != 0 {
            letters.push(self.visits[position as usize].letter);
            position = self.visits[position as usize].parent;
        }
        letters.reverse();
        letters
    }
}

pub fn differs(residuals: &Residuals, [left, right]: Pair) -> bool {
    residuals.shortest(left) != residuals.shortest(right)
}
