//! The engine for claims that reach finitely many terms: it lists them all, and refines a partition of them.

mod classes;
mod flat;
mod formula;
mod graph;
mod growth;
mod history;
mod listing;
mod pairs;
mod paths;
mod refine;
mod refined;
mod refute;
mod similar;
mod space;
#[cfg(test)]
mod tests;
mod truths;

use pdacert_certs::statement::{Config, Statement};

pub(crate) use self::flat::is_flat;
use self::graph::Graph;
use self::listing::Listing;
use self::refined::Refined;
use self::space::Space;
use crate::engine::meter::{Halt, Meter, Metered};
use crate::engine::{Engine, Options, Question, Turn};

/// A space that costs more steps than this is left to the other engines: some 8 million terms.
const LARGEST_SPACE: u64 = 1 << 28;
/// A strategy of this many steps is preferred to any other refutation, since a reader can play against it.
const SMALL_STRATEGY: u64 = 1 << 16;
/// A strategy that costs more steps than this, and than its system allows, would fill the memory.
const LARGEST_STRATEGY: u64 = 1 << 26;

pub fn engines<'a>(question: Question<'a>, options: Options) -> Vec<Box<dyn Engine + 'a>> {
    vec![Box::new(Finite { may_refute: question.takes_any_refutation(options), stage: Stage::New(question) })]
}

/// The same engine for a finite system written out, which needs no [`crate::pda::Pda`].
pub(crate) fn flat_engine(statement: &Statement, sides: [&Config; 2], options: Options) -> Option<Box<dyn Engine>> {
    let (listing, moves, claim) = flat::list(statement, sides)?;
    Some(Box::new(Finite { may_refute: !options.shortest, stage: Stage::Listed(listing, moves, claim) }))
}

struct Finite<'a> {
    may_refute: bool,
    stage: Stage<'a>,
}

enum Stage<'a> {
    New(Question<'a>),
    Exploring(Box<Space<'a>>, (u32, u32)),
    Listed(Listing, Graph, (u32, u32)),
    /// With the allowance that was too small.
    Refuting(Box<Refined>, u64),
    Over,
}

impl Engine for Finite<'_> {
    fn name(&self) -> &'static str {
        "finite"
    }

    /// Work that is about linear in the statement, or in a space that is complete, does not count against the turn.
    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let turn = meter.left_in_turn();
        meter.extend_turn();
        match std::mem::replace(&mut self.stage, Stage::Over) {
            Stage::New(question) if ((question.left.stack.len() + question.right.stack.len()) as u64) > turn => {
                self.pass(Stage::New(question))
            }
            Stage::New(Question { pda, left, right }) => {
                let mut space = Space::new(pda);
                let claim = (space.add(left), space.add(right));
                self.explore(space, claim, turn, meter)
            }
            Stage::Exploring(space, claim) => self.explore(*space, claim, turn, meter),
            Stage::Listed(listing, moves, claim) => {
                self.decide(Refined::new(listing, moves, claim, meter)?, turn, meter)
            }
            Stage::Over | Stage::Refuting(_, LARGEST_STRATEGY..) => Ok(Turn::Resign),
            Stage::Refuting(refined, tried) if turn < 2 * tried => self.pass(Stage::Refuting(refined, tried)),
            Stage::Refuting(refined, _) => self.refute(refined, turn, meter),
        }
    }
}

impl<'a> Finite<'a> {
    fn pass(&mut self, next: Stage<'a>) -> Metered<Turn> {
        self.stage = next;
        Ok(Turn::Pass)
    }

    fn explore(&mut self, mut space: Space<'a>, claim: (u32, u32), turn: u64, meter: &mut Meter) -> Metered<Turn> {
        let turn_ends = space.steps.saturating_add(turn).min(LARGEST_SPACE);
        while !space.is_complete() && space.steps < turn_ends {
            meter.spend(1 + space.expand())?;
        }
        if space.is_complete() {
            let (listing, moves) = space.into_parts();
            self.decide(Refined::new(listing, moves, claim, meter)?, turn, meter)
        } else if space.steps >= LARGEST_SPACE || growth::is_endless(space.pda, space.templates()) {
            Ok(Turn::Resign)
        } else {
            self.pass(Stage::Exploring(Box::new(space), claim))
        }
    }

    fn decide(&mut self, refined: Refined, turn: u64, meter: &mut Meter) -> Metered<Turn> {
        if refined.is_equivalent() {
            return Ok(Turn::Found(refined.partition()));
        } else if !self.may_refute {
            return Ok(Turn::Resign);
        }
        // A short strategy needs no classes, and so neither the rest of the refinement nor a list of all terms.
        match refined.strategy(None, SMALL_STRATEGY + refined.size() / 16, meter) {
            Err(Halt::TurnOver) => self.refute(Box::new(refined), turn, meter),
            result => result.map(Turn::Found),
        }
    }

    fn refute(&mut self, mut refined: Box<Refined>, turn: u64, meter: &mut Meter) -> Metered<Turn> {
        let (size, has_silent_moves) = (refined.size(), refined.system.has_silent_moves());
        let allowance = turn.max(16 * size + SMALL_STRATEGY);
        // On a large system, silent moves tend to make strategies huge.
        let formula_first = has_silent_moves && size > SMALL_STRATEGY / 4;
        for is_formula in [formula_first, !formula_first] {
            match if is_formula {
                refined.formula(4 * allowance, meter)
            } else {
                refined.over_classes(allowance, meter)
            } {
                Err(Halt::TurnOver) => {}
                result => return result.map(Turn::Found),
            }
        }
        self.pass(Stage::Refuting(refined, allowance))
    }
}
