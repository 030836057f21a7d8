//! The searches by prefix, which need no determinism.
//!
//! Both sides read the same prefix, each as the set of all configurations that it can then be in. As soon as their
//! shortest accepted words differ in length, the prefix and the shorter word show the difference. The complete search
//! alone would find one in the end; two more go deep.

use pdacert_certs::proof::Word;

use super::frontier::{Frontier, Order};
use super::residuals::{Pair, Residuals};
use super::tuning::{SHORTENING, SLICE};
use super::walks::Walks;
use super::{Difference, Outcome, shrink};
use crate::engine::meter::{Meter, Metered};

pub struct Prefixes {
    start: Pair,
    /// Whether only the complete search runs, in the order that finds a shortest word.
    wants_shortest: bool,
    complete: Frontier,
    novel: Frontier,
    walks: Walks,
    /// The steps that each of the three has had.
    spent: [u64; 3],
}

impl Prefixes {
    pub fn new(start: Pair, wants_shortest: bool) -> Self {
        Self {
            start,
            wants_shortest,
            complete: Frontier::new(if wants_shortest { Order::Shortest } else { Order::Breadth }, start),
            novel: Frontier::new(Order::Novelty, start),
            walks: Walks::new(start),
            spent: [0; 3],
        }
    }

    /// After a halt, the next call goes on from there.
    pub fn run(&mut self, residuals: &mut Residuals, meter: &mut Meter) -> Metered<Outcome<Difference>> {
        let searches = if self.wants_shortest { 1 } else { self.spent.len() };
        loop {
            let next = (0..searches).min_by_key(|&search| self.spent[search]).unwrap_or_default();
            let before = meter.spent();
            let outcome = match next {
                0 => self.complete.run(residuals, SLICE, meter),
                1 => self.novel.run(residuals, SLICE, meter),
                _ => self.walks.run(residuals, SLICE, meter).map(|found| found.map(Outcome::Found)),
            };
            self.spent[next] += meter.spent() - before;
            if let Some(outcome) = outcome? {
                return Ok(outcome);
            }
        }
    }

    /// Spends a bounded number of steps on finding a shortest word, and failing that on a shorter one.
    pub fn shorten(&self, word: &mut Word, residuals: &mut Residuals, meter: &mut Meter) -> Metered<()> {
        match Frontier::new(Order::Shortest, self.start).run(residuals, SHORTENING, meter)? {
            Some(Outcome::Found(shortest)) => *word = shortest.word(residuals, meter)?,
            _ => _ = meter.within(SHORTENING, |meter| shrink::shrink(word, self.start, residuals, meter))?,
        }
        Ok(())
    }
}
