//! Runs attempts at a tableau: one that goes on from turn to turn, and ever more that start afresh in other styles.

use super::Setting;
use super::game::Game;
use super::lemmas::{Attempt, Outcome, Style};
use super::oracle::Oracle;
use super::space::Conf;
use crate::engine::meter::{Meter, Metered};
use crate::engine::{Engine, Turn};

pub struct Portfolio<'a> {
    setting: Setting<'a>,
    may_refute: bool,
    running: Option<Running<'a>>,
}

struct Running<'a> {
    oracle: Oracle<'a>,
    /// The pairs on which attempts have clashed, as far as they are refuted.
    game: Game,
    claim: [Conf; 2],
    steady: Attempt,
    /// How often the steady attempt has failed.
    failures: u32,
    fresh: Attempt,
    restarts: u32,
    /// The steps that the fresh attempt has left.
    allowance: u64,
}

/// Few claims need lockstep pairs, so the rest are spared their preparation.
const LOCKSTEP_ROUND: u32 = 2;

/// The steps of the shortest fresh attempt.
const UNIT: u64 = 1 << 15;

/// The exponents of the sequence 1, 1, 2, 1, 1, 2, 4, … of Luby, Sinclair and Zuckerman.
fn luby(position: u32) -> u32 {
    let exponent = (position + 1).ilog2();
    if position + 1 == 1 << exponent { exponent - 1 } else { luby(position + 1 - (1 << exponent)) }
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(setting: Setting<'a>, may_refute: bool) -> Self {
        Self { setting, may_refute, running: None }
    }
}

impl Engine for Portfolio<'_> {
    fn name(&self) -> &'static str {
        if self.setting.lockstep { "lockstep lemmas" } else { "lemmas" }
    }

    fn weight(&self) -> u64 {
        match &self.running {
            _ if self.setting.lockstep => 1,
            Some(running) if running.failures > 1 => 1,
            Some(running) if running.failures > 0 || !running.steady.is_on_course() => 4,
            _ => 16,
        }
    }

    fn take_turn(&mut self, meter: &mut Meter) -> Metered<Turn> {
        let running = match &mut self.running {
            None if self.setting.lockstep && meter.round() < LOCKSTEP_ROUND => return Ok(Turn::Pass),
            Some(running) => running,
            none => {
                let (oracle, claim) = self.setting.prepare(meter)?;
                let [steady, fresh] = [(); 2].map(|()| Attempt::new(&oracle.space, claim, Style::new(0, 0)));
                none.insert(Running {
                    oracle,
                    game: Game::default(),
                    claim,
                    steady,
                    failures: 0,
                    fresh,
                    restarts: 0,
                    allowance: 0,
                })
            }
        };
        let steps = meter.left_in_turn();
        meter.extend_turn();

        let turn = running.work(meter, steps)?;
        Ok(match running.game.strategy.win_on(running.claim) {
            Some(win) if self.may_refute => {
                Turn::Found(std::mem::take(&mut running.game).strategy.into_proof(win, &mut running.oracle.space))
            }
            Some(_) => Turn::Resign,
            None => turn,
        })
    }
}

impl Running<'_> {
    fn work(&mut self, meter: &mut Meter, steps: u64) -> Metered<Turn> {
        let end = meter.spent() + steps;
        if self.differs(meter, steps / 64)? {
            return Ok(Turn::Resign);
        }
        let share = if self.steady.is_on_course() { steps - steps / 16 } else { steps / 3 };
        match self.steady.work(&mut self.oracle, &mut self.game, meter, share)? {
            Outcome::Proved(proof) => return Ok(Turn::Found(proof)),
            Outcome::Failed => {
                self.failures += 1;
                self.steady = Attempt::new(&self.oracle.space, self.claim, Style::new(self.failures, 0));
            }
            Outcome::Unfinished => {}
        }
        while meter.spent() < end && self.game.strategy.win_on(self.claim).is_none() {
            if self.allowance == 0 {
                self.restarts += 1;
                let length = luby(self.restarts);
                let effort = fastrand::Rng::with_seed(self.restarts.into()).u32(..=length + 2);
                (self.fresh, self.allowance) =
                    (Attempt::new(&self.oracle.space, self.claim, Style::new(effort, self.restarts)), UNIT << length);
            }
            let before = meter.spent();
            match self.fresh.work(&mut self.oracle, &mut self.game, meter, self.allowance.min(end - before))? {
                Outcome::Proved(proof) => return Ok(Turn::Found(proof)),
                Outcome::Failed => self.allowance = 0,
                Outcome::Unfinished => self.allowance = self.allowance.saturating_sub(meter.spent() - before),
            }
        }
        Ok(Turn::Pass)
    }

    /// Whether the claim's sides are plainly not bisimilar.
    fn differs(&mut self, meter: &mut Meter, steps: u64) -> Metered<bool> {
        let (oracle, [left, right]) = (&mut self.oracle, self.claim);
        if oracle.distances(left, meter)? != oracle.distances(right, meter)? {
            return Ok(true);
        }
        Ok(meter.within(steps, |meter| oracle.separation([left, right], u32::MAX, meter))?.flatten().is_some())
    }
}
