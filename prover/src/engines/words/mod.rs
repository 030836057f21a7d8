//! Refutes language equivalence by a word that just one side accepts.
//!
//! Deterministic automata are run in `lockstep`, which gives a shortest word at a cost that follows their tables.
//! The searches by `prefixes` take any automata, and also reach differences that only very long words show.

mod closure;
mod frontier;
mod lengths;
mod lockstep;
mod prefixes;
mod residuals;
mod runs;
mod shrink;
mod stacks;
mod steps;
mod tuning;
mod walks;

use pdacert_certs::proof::{Argument, Proof, Side, Word};
use pdacert_certs::statement::Relation;

use self::lengths::{Length, NEVER};
use self::lockstep::Lockstep;
use self::prefixes::Prefixes;
use self::residuals::{Pair, Residuals};
use self::steps::Steps;
use self::tuning::{HEAD_START_PER_RULE, HEAD_START_WEIGHT, PREFIX_SHARE, SHORTENING};
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Learnt, Options, Question, Turn};

/// The search for a word, under `relation language`.
pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    if question.pda.statement.relation != Relation::Language {
        return Vec::new();
    }
    vec![Box::new(Words { question, wants_shortest: options.shortest, searches: None })]
}

/// How a search ends.
enum Outcome<T> {
    Found(T),
    /// There is nothing more to look at. The search is complete if it has left out no word for being too long.
    Exhausted {
        is_complete: bool,
    },
}

/// After this prefix, the shortest words of the two sides differ in length.
struct Difference {
    prefix: Vec<u32>,
    pair: Pair,
}

impl Difference {
    /// The prefix, and then the shorter of those words.
    fn word(self, residuals: &mut Residuals, meter: &mut Meter) -> Metered<Word> {
        let Self { prefix: mut letters, pair: [left, right] } = self;
        let is_left = residuals.shortest(left) < residuals.shortest(right);
        letters.extend(residuals.shortest_word(if is_left { left } else { right }, meter)?);
        Ok(Word { letters, accepted_by: if is_left { Side::Left } else { Side::Right } })
    }
}

/// Reports that no word with fewer letters than this tells the sides apart.
fn learn_same_below(length: Length, meter: &mut Meter) {
    if let Some(longest) = length.checked_sub(1) {
        meter.learn(Learnt::SameWordsUpTo(longest.into()));
    }
}

struct Words<'a> {
    question: Question<'a>,
    wants_shortest: bool,
    searches: Option<Searches<'a>>,
}

struct Searches<'a> {
    /// None unless both sides are deterministic.
    lockstep: Option<Lockstep<'a>>,
    /// The steps that are left of its head start.
    head_start: u64,
    residuals: Residuals<'a>,
    /// None until the lengths that the residuals need are known.
    prefixes: Option<Prefixes>,
}

impl<'a> Searches<'a> {
    fn new(Question { pda, left, right }: Question<'a>, meter: &mut Meter) -> Metered<Self> {
        let steps = Steps { pda };
        // This cannot be resumed, and costs no more than the compiling before it.
        let tops = meter.within(u64::MAX, |meter| pda.reachable(&[left, right], meter))?.unwrap_or_default();
        let is_deterministic = tops.iter().all(|&top| steps.is_deterministic(top));
        let lockstep = is_deterministic.then(|| Lockstep::new(steps, [left, right]));
        let rules: usize = tops.iter().map(|&top| pda.own_rules(top).len()).sum();
        let head_start = if is_deterministic { HEAD_START_PER_RULE * rules as u64 } else { 0 };
        Ok(Self { lockstep, head_start, residuals: Residuals::new(steps, tops), prefixes: None })
    }

    fn run(&mut self, question: Question, wants_shortest: bool, meter: &mut Meter) -> Metered<Outcome<Word>> {
        let turn = meter.left_in_turn();
        let share = (turn - turn / PREFIX_SHARE).max(turn.min(self.head_start));
        self.head_start = self.head_start.saturating_sub(share);
        if let Some(lockstep) = &mut self.lockstep
            && let Some(outcome) = meter.within(share, |meter| lockstep.run(NEVER, meter))?
        {
            return Ok(outcome);
        }
        meter.spend(1)?;
        let residuals = &mut self.residuals;
        let prefixes = match &mut self.prefixes {
            Some(prefixes) => prefixes,
            None => {
                let start = [residuals.start(question.left, meter)?, residuals.start(question.right, meter)?];
                self.prefixes.insert(Prefixes::new(start, wants_shortest))
            }
        };
        let difference = match prefixes.run(residuals, meter)? {
            Outcome::Found(difference) => difference,
            Outcome::Exhausted { is_complete } => return Ok(Outcome::Exhausted { is_complete }),
        };
        meter.extend_turn();
        let mut word = difference.word(residuals, meter)?;
        if !wants_shortest {
            // A limit that cuts this short still leaves a word that shows the difference.
            _ = self.shorten(&mut word, meter);
        }
        Ok(Outcome::Found(word))
    }

    fn shorten(&mut self, word: &mut Word, meter: &mut Meter) -> Metered<()> {
        let bound = word.letters.len() as Length;
        if let Some(lockstep) = &mut self.lockstep
            && let Some(outcome) = meter.within(SHORTENING, |meter| lockstep.run(bound, meter))?
        {
            if let Outcome::Found(shortest) = outcome {
                *word = shortest;
            }
            return Ok(());
        }
        self.prefixes.as_ref().map_or(Ok(()), |prefixes| prefixes.shorten(word, &mut self.residuals, meter))
    }
}

impl Engine for Words<'_> {
    fn name(&self) -> &'static str {
        "words"
    }

    fn weight(&self) -> u64 {
        if self.searches.as_ref().is_some_and(|searches| searches.head_start > 0) { HEAD_START_WEIGHT } else { 1 }
    }

    fn only_refutes(&self) -> bool {
        true
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let searches = match &mut self.searches {
            Some(searches) => searches,
            None => self.searches.insert(Searches::new(self.question, meter)?),
        };
        Ok(match searches.run(self.question, self.wants_shortest, meter)? {
            Outcome::Found(word) => Turn::Found(Proof { terms: Vec::new(), argument: Argument::Word(word) }),
            Outcome::Exhausted { is_complete } => {
                if is_complete {
                    meter.learn(Learnt::NoWordDiffers);
                }
                Turn::Resign
            }
        })
    }
}
