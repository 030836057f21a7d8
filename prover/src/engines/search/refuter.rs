//! Plays the game on the claim, ever deeper.

use super::Setting;
use super::game::{Game, Player, Tactic};
use super::oracle::Oracle;
use super::space::Conf;
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Turn};

pub struct Refuter<'a> {
    setting: Setting<'a>,
    shortest: bool,
    prepared: Option<(Oracle<'a>, [Conf; 2])>,
    game: Game,
    depth: u32,
}

impl<'a> Refuter<'a> {
    pub(super) fn new(setting: Setting<'a>, shortest: bool) -> Self {
        Self { setting, shortest, prepared: None, game: Game::default(), depth: 1 }
    }
}

impl Engine for Refuter<'_> {
    fn name(&self) -> &'static str {
        "game"
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let (oracle, claim) = match &mut self.prepared {
            Some(prepared) => prepared,
            none => none.insert(self.setting.prepare(meter)?),
        };
        // Without silent steps, a level is a round.
        let counts_rounds = self.shortest && oracle.profile.has_silence;
        while claim[0] != claim[1] && self.depth < u32::MAX {
            let tactic = if counts_rounds { Tactic::Rounds(self.depth) } else { Tactic::Levels(self.depth) };
            if let Some(win) = (Player { game: &mut self.game, oracle, meter }).refute(*claim, tactic)? {
                return Ok(Turn::Found(std::mem::take(&mut self.game).strategy.into_proof(win, &mut oracle.space)));
            }
            self.depth = self.depth.saturating_add(if counts_rounds { 1 } else { 1 + self.depth / 8 });
        }
        Ok(Turn::Resign)
    }
}
