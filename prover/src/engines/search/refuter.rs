//! Plays the game on the claim, ever deeper.

use super::Setting;
use super::game::{Player, Scoreboard, Tactic};
use super::oracle::Oracle;
use super::terms::Term;
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Learnt, Turn};

pub struct Refuter<'a> {
    setting: Setting<'a>,
    shortest: bool,
    prepared: Option<(Oracle<'a>, [Term; 2])>,
    scores: Scoreboard,
    depth: u32,
}

impl<'a> Refuter<'a> {
    pub(super) fn new(setting: Setting<'a>, shortest: bool) -> Self {
        Self { setting, shortest, prepared: None, scores: Scoreboard::default(), depth: 1 }
    }
}

impl Engine for Refuter<'_> {
    fn name(&self) -> &'static str {
        "game"
    }

    fn only_refutes(&self) -> bool {
        true
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let (oracle, claim) = match &mut self.prepared {
            Some(prepared) => prepared,
            none => none.insert(self.setting.prepare(meter)?),
        };
        if !self.shortest {
            let scores = &mut self.scores;
            let half = meter.left_in_turn() / 2;
            let exact = meter.within(half, |meter| Player { scores, oracle, meter }.refute(*claim, Tactic::Endings))?;
            if let Some(Some(win)) = exact {
                return Ok(Turn::Found(self.scores.strategy.proof(win, &oracle.grammar)));
            }
        }
        // Without silent steps, a level is a round.
        let counts_rounds = self.shortest && oracle.grammar.profile.has_silence;
        while claim[0] != claim[1] && self.depth < u32::MAX {
            let tactic = if counts_rounds { Tactic::Rounds(self.depth) } else { Tactic::Levels(self.depth) };
            if let Some(win) = (Player { scores: &mut self.scores, oracle, meter }).refute(*claim, tactic)? {
                return Ok(Turn::Found(self.scores.strategy.proof(win, &oracle.grammar)));
            }
            meter.learn(Learnt::AlikeForRounds(self.depth.into()));
            self.depth = self.depth.saturating_add(if counts_rounds { 1 } else { 1 + self.depth / 8 });
        }
        Ok(Turn::Resign)
    }
}
