//! Refutes by the Distance rule: at the claim itself, or after some rounds of the game.

mod arena;
mod game;
mod pops;
mod table;
#[cfg(test)]
mod tests;

use std::mem;

use pdacert_certs::proof::{Goal, Reason, RefutedPair, TermRef};

use self::arena::Arena;
use self::game::Game;
use self::table::Table;
use super::{PATIENCE, decline, lengthen_turn, long_stack_symbols};
use crate::collections::length::Length;
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Question, Turn};

const NAME: &str = "distance";
/// The steps that the tables gain for each symbol of a long stack. The game's way down it gains as many.
const STEPS_PER_SYMBOL: u64 = 256;
/// A difference that is this many moves away does not wait for the general search.
const DEEP: Length = Length::Small(64);
/// The game keeps its first two tables, and more while all together have fewer entries than this.
const KEPT_ENTRIES: usize = 1 << 22;
/// The game never ends on a true claim, so it takes just one part in this many of a turn.
const GAME_SHARE: u64 = 4;

pub struct Refuter<'a> {
    question: Question<'a>,
    search: Option<Search<'a>>,
}

struct Search<'a> {
    arena: Arena<'a>,
    claim: [TermRef; 2],
    allowance: u64,
    stage: Stage,
    /// The table that tells the claim's sides apart at the least distance so far, and that distance.
    best: Option<(usize, Length)>,
}

enum Stage {
    Pops,
    /// The goals still to try, the next one last.
    Goals(Vec<Goal>),
    Game(Box<Game>),
}

impl<'a> Refuter<'a> {
    pub fn new(question: Question<'a>) -> Self {
        Self { question, search: None }
    }
}

impl Engine for Refuter<'_> {
    fn name(&self) -> &'static str {
        NAME
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        if let Some(search) = &mut self.search {
            return search.take_turn(meter);
        }
        let Question { pda, left, right } = self.question;
        if let Some(turn) = decline(self.question, meter) {
            return Ok(turn);
        }
        let mut arena = Arena::new(pda);
        let claim = [left, right].map(|side| arena.terms.closed(pda, side));
        let allowance = STEPS_PER_SYMBOL * long_stack_symbols(self.question);
        lengthen_turn(meter, NAME, allowance);
        self.search.insert(Search { arena, claim, allowance, stage: Stage::Pops, best: None }).take_turn(meter)
    }
}

impl Search<'_> {
    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let (share_ends, mut descent_ends) = (meter.spent() + meter.left_in_turn() / GAME_SHARE, 0);
        loop {
            meter.spend(mem::take(&mut self.arena.steps))?;
            match &mut self.stage {
                Stage::Pops => {
                    self.arena.pops.complete(self.arena.pda, meter)?;
                    self.stage = Stage::Goals(table::goals(self.arena.pda).into_iter().rev().collect());
                }
                Stage::Goals(goals) => match (goals.pop(), &self.best) {
                    (Some(goal), _) => self.try_goal(goal),
                    (None, Some((table, gap))) if *gap >= DEEP || meter.round() >= PATIENCE => {
                        let ([left, right], reason) = (self.claim, Reason::Distance(*table as u32));
                        return Ok(Turn::Found(self.arena.proof(vec![RefutedPair { left, right, reason }])));
                    }
                    (None, _) if meter.round() < PATIENCE => return Ok(Turn::Pass),
                    (None, _) => {
                        self.stage = Stage::Game(Box::new(Game::new(&mut self.arena, self.claim)));
                        meter.extend_turn();
                        descent_ends = meter.spent() + self.allowance;
                    }
                },
                Stage::Game(game) if game.is_won() => {
                    let pairs = game.strategy(&mut self.arena);
                    return Ok(Turn::Found(self.arena.proof(pairs)));
                }
                Stage::Game(game) => {
                    let hurries = game.is_descending() && meter.spent() < descent_ends;
                    if !hurries && meter.spent() > share_ends {
                        return Ok(Turn::Pass);
                    }
                    if !game.advance(&mut self.arena, hurries) {
                        return Ok(Turn::Resign);
                    }
                }
            }
        }
    }

    fn try_goal(&mut self, goal: Goal) {
        let arena = &mut self.arena;
        let Some(table) = Table::new(arena.pda, &arena.pops, goal, &mut arena.steps) else { return };
        let position = arena.tables.len();
        arena.tables.push(table);
        match arena.gap(position, self.claim) {
            Some(gap) if self.best.as_ref().is_none_or(|best| gap < best.1) => {
                // The game will not be played, so no other table is needed.
                arena.tables.drain(..position);
                self.best = Some((0, gap));
            }
            _ if position >= 2 && position * arena.tables[position].gauge.size() > KEPT_ENTRIES => {
                _ = arena.tables.pop()
            }
            _ => {}
        }
    }
}
