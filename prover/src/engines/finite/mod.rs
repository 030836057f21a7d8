//! The engine for claims that reach finitely many terms: it lists them all, and refines a partition of them.

mod classes;
mod dead_ends;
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
mod tuning;

use pdacert_certs::statement::{Config, Statement};

pub(crate) use self::flat::is_flat;
use self::graph::Graph;
use self::listing::Listing;
use self::refined::Refined;
use self::space::TermSpace;
use self::tuning::{
    FORMULA_FACTOR, LARGE_SYSTEM, LARGEST_SPACE, LARGEST_STRATEGY, SIZE_PER_EARLY_STEP, SMALL_STRATEGY, STEPS_PER_SIZE,
    TURNS_PER_STACK,
};
use crate::engine::meter::{Halt, Meter, Metered};
use crate::engine::{Engine, Options, Question, Turn};

/// The engine `finite`.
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
    Exploring(Box<TermSpace<'a>>, (u32, u32)),
    Listed(Listing, Graph, (u32, u32)),
    /// The sides differ. The number is the last allowance of steps that was too small for a refutation.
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
            Stage::New(question @ Question { pda, left, right }) => {
                let mut space = TermSpace::new(pda);
                let add_sides = |meter: &mut Meter| Ok((space.add(left, meter)?, space.add(right, meter)?));
                match meter.within(turn.saturating_mul(TURNS_PER_STACK), add_sides)? {
                    Some(claim) => self.explore(space, claim, turn, meter),
                    None if turn >= LARGEST_SPACE / TURNS_PER_STACK => Ok(Turn::Resign),
                    None => self.pass(Stage::New(question)),
                }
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

    fn explore(&mut self, mut space: TermSpace<'a>, claim: (u32, u32), turn: u64, meter: &mut Meter) -> Metered<Turn> {
        let turn_ends = space.steps.saturating_add(turn).min(LARGEST_SPACE);
        while !space.is_complete() && space.steps < turn_ends {
            if meter.within(turn.saturating_mul(TURNS_PER_STACK), |meter| space.compile_next(meter))?.is_none() {
                let is_hopeless = turn >= LARGEST_SPACE / TURNS_PER_STACK;
                return if is_hopeless {
                    Ok(Turn::Resign)
                } else {
                    self.pass(Stage::Exploring(Box::new(space), claim))
                };
            }
            space.expand(meter)?;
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
        match refined.strategy(None, SMALL_STRATEGY + refined.size() / SIZE_PER_EARLY_STEP, meter) {
            Err(Halt::TurnOver) => self.refute(Box::new(refined), turn, meter),
            result => result.map(Turn::Found),
        }
    }

    fn refute(&mut self, mut refined: Box<Refined>, turn: u64, meter: &mut Meter) -> Metered<Turn> {
        let size = refined.size();
        let has_silent_moves = refined.system.has_silent_moves();
        let allowance = turn.max(STEPS_PER_SIZE * size + SMALL_STRATEGY);
        let formula_first = has_silent_moves && size > LARGE_SYSTEM;
        for is_formula in [formula_first, !formula_first] {
            match if is_formula {
                refined.formula(FORMULA_FACTOR * allowance, meter)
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
