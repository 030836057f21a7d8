//! Refutes language equivalence by a word that just one side accepts.
//!
//! Both sides read the same prefix, each as the set of all configurations that it can then be in. As soon as their
//! shortest accepted words differ in length, the prefix and the shorter word show the difference. The breadth-first
//! search alone would find one in the end; two more searches go deep.

mod closure;
mod frontier;
mod lengths;
mod residuals;
mod stacks;
mod steps;
mod walks;

use pdacert_certs::proof::{Argument, Proof, Side, Word};
use pdacert_certs::statement::Relation;

use self::frontier::{Frontier, Order, Outcome};
use self::residuals::{Pair, Residuals};
use self::walks::Walks;
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Options, Question, Turn};

/// The steps that one search takes before the next has its go.
const SLICE: u64 = 1 << 10;
/// The steps spent on looking for a shortest word, once some word is known.
const SHORTENING: u64 = 1 << 21;

pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    if question.pda.statement.relation != Relation::Language {
        return Vec::new();
    }
    vec![Box::new(Words { question, wants_shortest: options.shortest, residuals: None, searches: None })]
}

/// After this prefix, the shortest words of the two sides differ in length.
struct Difference {
    prefix: Vec<u32>,
    pair: Pair,
}

struct Words<'a> {
    question: Question<'a>,
    wants_shortest: bool,
    residuals: Option<Residuals<'a>>,
    searches: Option<Searches>,
}

struct Searches {
    start: Pair,
    complete: Frontier,
    novel: Frontier,
    walks: Walks,
    /// The steps that each of the three has had.
    spent: [u64; 3],
}

impl Searches {
    fn new(start: Pair, order: Order) -> Self {
        let [complete, novel] = [order, Order::Novelty].map(|order| Frontier::new(order, start));
        Self { start, complete, novel, walks: Walks::new(start), spent: [0; 3] }
    }

    fn run(&mut self, residuals: &mut Residuals, meter: &mut Meter) -> Metered<Outcome> {
        loop {
            let next = (0..3).min_by_key(|&search| self.spent[search]).unwrap_or_default();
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
}

impl Engine for Words<'_> {
    fn name(&self) -> &'static str {
        "words"
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let Question { pda, left, right } = self.question;
        let residuals = self.residuals.get_or_insert_with(|| Residuals::new(pda));
        let searches = match &mut self.searches {
            Some(searches) => searches,
            None => {
                let start = [residuals.start(left, meter)?, residuals.start(right, meter)?];
                let order = if self.wants_shortest { Order::Shortest } else { Order::Breadth };
                self.searches.insert(Searches::new(start, order))
            }
        };
        let outcome = match self.wants_shortest {
            true => searches.complete.run(residuals, u64::MAX, meter)?,
            false => Some(searches.run(residuals, meter)?),
        };
        let Some(Outcome::Found(mut difference)) = outcome else { return Ok(Turn::Resign) };

        meter.extend_turn();
        if !self.wants_shortest
            && let Some(Outcome::Found(shortest)) =
                Frontier::new(Order::Shortest, searches.start).run(residuals, SHORTENING, meter)?
        {
            difference = shortest;
        }
        let Difference { prefix: mut letters, pair: [left, right] } = difference;
        let (accepted_by, rest) = if residuals.shortest(left) < residuals.shortest(right) {
            (Side::Left, left)
        } else {
            (Side::Right, right)
        };
        letters.extend(residuals.shortest_word(rest, meter)?);
        Ok(Turn::Found(Proof { terms: Vec::new(), argument: Argument::Word(Word { letters, accepted_by }) }))
    }
}
