//! Refutes by the Distance rule: at the claim itself, or after some rounds of the game.

mod arena;
mod game;
mod table;
#[cfg(test)]
mod tests;

use pdacert_certs::proof::{Goal, Reason, RefutedPair, TermRef};

use self::arena::Arena;
use self::game::DistanceGame;
use self::table::Table;
use super::tuning::PATIENCE;
use super::tuning::distance::{DEEP, GAME_SHARE, KEPT_ENTRIES, KEPT_TABLES, STEPS_PER_SYMBOL};
use super::{decline, lengthen_turn, long_stack_symbols};
use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Question, Turn};
use crate::proof::terms::Terms;

pub struct Refuter<'a> {
    question: Question<'a>,
    /// The extra steps that long stacks have earned, from the first turn that is not declined.
    allowance: Option<u64>,
    search: Option<DistanceSearch<'a>>,
}

struct DistanceSearch<'a> {
    arena: Arena<'a>,
    claim: [TermRef; 2],
    stage: Stage,
    /// The least distance at which a table tells the claim's sides apart. That table is then the first.
    least_gap: Option<Length>,
}

enum Stage {
    Pops,
    /// The goals still to try, the next one last.
    Goals(Vec<Goal>),
    Game(Box<DistanceGame>),
}

impl<'a> Refuter<'a> {
    pub fn new(question: Question<'a>) -> Self {
        Self { question, allowance: None, search: None }
    }
}

impl Engine for Refuter<'_> {
    fn name(&self) -> &'static str {
        "distance"
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let allowance = match self.allowance {
            Some(allowance) => allowance,
            None => {
                if let Some(turn) = decline(self.question, meter) {
                    return Ok(turn);
                }
                let allowance = STEPS_PER_SYMBOL * long_stack_symbols(self.question);
                lengthen_turn(meter, self.name(), allowance);
                *self.allowance.insert(allowance)
            }
        };
        let search = match &mut self.search {
            Some(search) => search,
            none => {
                let Question { pda, left, right } = self.question;
                let mut terms = Terms::default();
                let claim = [terms.closed_within(pda, left, meter)?, terms.closed_within(pda, right, meter)?];
                none.insert(DistanceSearch {
                    arena: Arena::new(pda, terms),
                    claim,
                    stage: Stage::Pops,
                    least_gap: None,
                })
            }
        };
        search.take_turn(allowance, meter)
    }
}

impl DistanceSearch<'_> {
    fn take_turn(&mut self, allowance: u64, meter: &mut Meter) -> Metered<Turn> {
        let share_ends = meter.spent() + meter.left_in_turn() / GAME_SHARE;
        let mut descent_ends = 0;
        loop {
            match &mut self.stage {
                Stage::Pops => {
                    self.arena.pops.complete(meter)?;
                    self.stage = Stage::Goals(table::goals(self.arena.pda).into_iter().rev().collect());
                }
                Stage::Goals(goals) => match (goals.last(), &self.least_gap) {
                    (Some(&goal), _) => {
                        try_goal(&mut self.arena, self.claim, goal, &mut self.least_gap, meter)?;
                        goals.pop();
                    }
                    (None, Some(gap)) if *gap >= DEEP || meter.round() >= PATIENCE => {
                        let [left, right] = self.claim;
                        let pair = RefutedPair { left, right, reason: Reason::Distance(0) };
                        return Ok(Turn::Found(self.arena.proof(vec![pair])));
                    }
                    (None, _) if meter.round() < PATIENCE => return Ok(Turn::Pass),
                    (None, _) => {
                        meter.extend_turn();
                        self.stage = Stage::Game(Box::new(DistanceGame::new(&mut self.arena, self.claim, meter)?));
                        descent_ends = meter.spent() + allowance;
                    }
                },
                Stage::Game(game) => {
                    // The game cannot resume in the middle of a pair, so it ends its turns itself.
                    meter.extend_turn();
                    if game.is_won() {
                        let pairs = game.strategy(&mut self.arena, meter)?;
                        return Ok(Turn::Found(self.arena.proof(pairs)));
                    }
                    let hurries = game.is_descending() && meter.spent() < descent_ends;
                    if !hurries && meter.spent() > share_ends {
                        return Ok(Turn::Pass);
                    }
                    if !game.advance(&mut self.arena, hurries, meter)? {
                        return Ok(Turn::Resign);
                    }
                }
            }
        }
    }
}

/// Makes the goal's table, and keeps it if it beats `least_gap` or the game has room for it.
fn try_goal(
    arena: &mut Arena,
    claim: [TermRef; 2],
    goal: Goal,
    least_gap: &mut Option<Length>,
    meter: &mut Meter,
) -> Metered<()> {
    let Some(mut table) = Table::new(arena.pda, &arena.pops, goal, meter)? else { return Ok(()) };
    let gap = table.gauge.gap(arena.pda, &arena.pops, &arena.terms, claim, meter)?;
    let kept = arena.tables.len();
    if gap.is_some() && (least_gap.is_none() || gap < *least_gap) {
        // The game will not be played, so no other table is needed.
        arena.tables = vec![table];
        *least_gap = gap;
    } else if least_gap.is_none() && (kept < KEPT_TABLES || kept * table.gauge.size() <= KEPT_ENTRIES) {
        arena.tables.push(table);
    }
    Ok(())
}
