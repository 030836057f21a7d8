//! Plays the game on the claim, ever deeper.

use super::Setting;
use super::game::{Game, Player, Tactic};
use super::oracle::Oracle;
use super::space::Conf;
use crate::meter::{Meter, Metered};
use crate::settle::{Engine, Turn};

pub struct Refuter<'a> {
    setting: Setting<'a>,
    prepared: Option<(Oracle<'a>, [Conf; 2])>,
    game: Game,
    tactic: Tactic,
    /// The rounds at which the game in the present window last grew.
    last_growth: u32,
}

impl<'a> Refuter<'a> {
    pub(super) fn new(setting: Setting<'a>, tactic: Tactic) -> Self {
        Self { setting, prepared: None, game: Game::default(), tactic, last_growth: 0 }
    }
}

impl Engine for Refuter<'_> {
    fn name(&self) -> &'static str {
        if matches!(self.tactic, Tactic::Window { .. }) { "game in a window" } else { "game" }
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let (oracle, claim) = match &mut self.prepared {
            Some(prepared) => prepared,
            none => none.insert(self.setting.prepare(meter)?),
        };
        match self.tactic {
            _ if claim[0] == claim[1] => return Ok(Turn::Resign),
            Tactic::Window { .. } if !oracle.profile.grows_silently => return Ok(Turn::Resign),
            // Without silent steps, a level is a round.
            Tactic::Rounds(rounds) if !oracle.profile.has_silence => self.tactic = Tactic::Levels(rounds),
            _ => {}
        }
        loop {
            let size = self.game.size();
            if let Some(win) = (Player { game: &mut self.game, oracle, meter }).refute(*claim, self.tactic)? {
                return Ok(Turn::Found(std::mem::take(&mut self.game).strategy.into_proof(win, &mut oracle.space)));
            }
            self.tactic = match self.tactic {
                Tactic::Levels(level) => Tactic::Levels(level.saturating_add(1 + level / 8)),
                Tactic::Rounds(rounds) => Tactic::Rounds(rounds + 1),
                Tactic::Window { rounds, symbols } if rounds > self.last_growth + self.last_growth / 2 + 4 => {
                    (self.game, self.last_growth) = (Game::default(), 0);
                    Tactic::Window { rounds: 1, symbols: symbols + 1 }
                }
                Tactic::Window { rounds, symbols } => {
                    self.last_growth = if self.game.size() > size { rounds } else { self.last_growth };
                    Tactic::Window { rounds: rounds + 1, symbols }
                }
                Tactic::Guided(_) => return Ok(Turn::Resign),
            };
        }
    }
}
